"""Words that people write in place of an SRLG, such as `TBC` or `none`."""

import re
from collections.abc import Collection
from enum import Enum, auto
from functools import lru_cache

from mcpath.formats.fields.lazy_pattern import LazyPattern
from mcpath.model.names import normalize_name


class NameKind(Enum):
    """What a name in a list of SRLGs says."""

    REAL = auto()  # an SRLG
    NONE = auto()  # that there is no SRLG
    UNKNOWN = auto()  # that the SRLGs are not known
    UNCERTAIN = auto()  # an SRLG that is not certain, such as `rail?` or `rail (TBC)`


# `n/a` and `-` are not here, because they can also mean "not available".
_NONE = re.compile(r"none|nil|not shared|no (shared )?(srlgs?|risks?)")
_NOT_DONE = (
    "known|available|applicable|disclosed|provided|supplied|given|stated|specified|recorded"
    "|surveyed|confirmed|verified|checked|assigned|defined|determined|documented|mapped|set|sure"
)
_TO_DO = "confirmed|determined|advised|announced|defined|decided|surveyed|verified|checked|provided"
# These mean doubt wherever they are in a name.
_CLEAR_DOUBT = (
    rf"to be ({_TO_DO})|(not|none) (yet )?({_NOT_DONE})|un({_NOT_DONE})|unkown|unclear|uncertain"
    r"|awaited|withheld|confidential|redacted|no (\w+ )?(data|info|information|records?|details)"
    r"|survey (required|needed|due)|(needs?|requires?) (a )?(survey|checking)|not shared by"
    r"|(not|won t|cannot|refuse[ds] to|decline[ds] to) (disclose|say|share|tell|provide)"
)
_DOUBT = rf"t ?b ?[acd]|pending|awaiting|{_CLEAR_DOUBT}"
# These are placeholders only if they stand alone, because real names contain them too.
_UNKNOWN_ALONE = (
    "n ?a|n k|n d|nan|null|unk|tbv|missing|blank|empty|xxx+|to ?do|to (confirm|check|follow)"
    "|(do not|don t|dont) know|no (data|info|information|records?|idea)|not on record|none known"
    "|on request|requested|(under )?nda|(ask|check with) (the )?(carrier|supplier|provider|owner)"
    "|unbekannt|k a|keine angaben?|inconnue?|non communiqué|à confirmer|desconocid[oa]"
    "|various|varies|multiple|ditto|idem|(same )?as (above|previous)|same|see (notes?|above|below)"
    "|desconhecid[oa]|pendiente|sconosciut[oa]|onbekend|ukjent|okänd|nieznany|неизвестно|不明|未知"
)
# Words that add nothing to a placeholder, as in `duct unknown` or `pending survey`.
_FILLER = (
    "srlgs?|risks?|ducts?|conduit|route|path|survey|carrier|supplier|provider|owner|data|info"
    "|information|details|confirmation|still|currently|yet|by|from|with|the|available|will"
)
_LEASED = "(leased|off ?net)( (ducts?|fib(re|er)s?|lines?))?"
# A remark that consists of these words says who has the name, why it is secret, or what to do.
_PARTY = "vendor|carrier|supplier|provider|lessor|landlord|partner|others|i?lec"
_SECRET = "proprietary|restricted|classified|sensitive"
_TASK = "verify|verification|confirm|check|locate|research|investigate"
_REMARK_WORD = (
    rf"{_PARTY}|{_SECRET}|{_TASK}|{_FILLER}|needs?|needed|requires?|required|must|to|in|per|field"
    "|site|owned|provided|managed"
)
_ONLY_REMARK_WORDS = LazyPattern(rf"({_REMARK_WORD})( ({_REMARK_WORD}))*")
_KEY_REMARK_WORD = LazyPattern(rf"\b({_PARTY}|{_SECRET}|{_TASK}|needs?|needed|required)\b")
_UNKNOWN = LazyPattern(_UNKNOWN_ALONE)
_UNCERTAIN = LazyPattern(
    r"(third|3rd) party( ducts?)?|(same( ducts?| route)? as|see|refer to|ditto) .*"
    r"|.* (pending|assumed|probably|maybe)|(assumed|probably|possibly|maybe) .*"
    r"|.* to (confirm|advise|check|provide|follow)|(ask|check with) .*|nk"
    rf"|{_LEASED}"
)
# The longer patterns below all contain this one, so they are needed only if it is found.
_ANY_DOUBT = LazyPattern(rf"\b({_DOUBT})")
_ONLY_DOUBT = LazyPattern(rf"(({_FILLER}) )*({_DOUBT})( ({_FILLER}|{_DOUBT}))*")
_BEGINS_WITH_DOUBT = LazyPattern(
    rf"({_DOUBT})( ?\d+| (by|from|with|until|under|at|as) .*)|(pending|awaiting) \S+ .*"
)
# A street can have any word in its name, as `Unknown Soldier Road` does.
_STREET = r" \w+ (road|rd|street|st|avenue|ave|lane|way|square|bridge)\b"
_DOUBT_AMONG_WORDS = LazyPattern(rf"\b({_CLEAR_DOUBT})\b(?!{_STREET})")
# Such as `100200` or `D-17`: the usual kind of name, which needs none of the other patterns.
_CODE = re.compile(r"([A-Za-z]{1,2}[-_]?)?[0-9]+")
_NOT_AVAILABLE = re.compile(r"n/a\b(?![-/])")
_SIGNS = "?-_.*~/ \u2013\u2014\uff1f\"'\u201c\u201d\u3003"  # the last five are ditto marks
_CODE_AS_A_WORD = re.compile(r"(^| )tb[acd]( |$)")
_REMARK_SEPARATOR = re.compile(r"[()\[\]:/+&]| [-\u2013\u2014] ")


@lru_cache(maxsize=65_536)
def name_kind(name: str) -> NameKind:
    """Whether a name is an SRLG or a placeholder. In case of doubt, the risks are unknown.

    >>> [name_kind(name).name for name in ("T.B.C.", "none", "rail (tbc)", "pending-bridge")]
    ['UNKNOWN', 'NONE', 'UNCERTAIN', 'REAL']
    """
    if _CODE.fullmatch(name):
        return NameKind.REAL
    text = normalize_name(name)
    words = _words(text)
    has_doubt = _ANY_DOUBT.search(words) is not None
    if _is_unknown(words, has_doubt) or not text.strip(_SIGNS):
        return NameKind.UNKNOWN
    if _NONE.fullmatch(words):
        return NameKind.UNKNOWN if "?" in text else NameKind.NONE
    remarks = (_words(part) for part in _REMARK_SEPARATOR.split(text))
    is_uncertain = (
        "?" in (text[0], text.rstrip(")]")[-1:])
        or _CODE_AS_A_WORD.search(text)
        or (has_doubt and _DOUBT_AMONG_WORDS.search(words))
        or _NOT_AVAILABLE.match(text)
        or any(_is_doubt(remark, has_doubt) for remark in remarks)
    )
    return NameKind.UNCERTAIN if is_uncertain else NameKind.REAL


def value_kind(value: str) -> NameKind:
    """Like `name_kind`, for an attribute. `Leased` names no duct, but it can be an owner."""
    words = _words(normalize_name(value))
    is_owner = "?" not in value and re.fullmatch(f"{_LEASED}|{_PARTY}", words)
    return NameKind.REAL if is_owner else name_kind(value)


def may_mean_none(name: str) -> bool:
    """Whether a placeholder can also mean that there is nothing, as `-` and `n/a` can."""
    return "?" not in name and _words(name.casefold()) in ("", "n a", "na", "not applicable")


def has_lone_zero(names: Collection[str]) -> bool:
    """Whether `0` is the only number among other names. A lookup of an empty cell gives 0."""
    return "0" in names and len(names) > 1 and sum(map(str.isdigit, names)) == 1


def _is_unknown(words: str, has_doubt: bool) -> bool:
    return bool(_UNKNOWN.fullmatch(words) or (has_doubt and _ONLY_DOUBT.fullmatch(words)))


def _is_doubt(remark: str, has_doubt: bool) -> bool:
    # A short part such as the `NA` in `region:NA` is more likely to be a code.
    if len(remark) > 2 and _is_unknown(remark, has_doubt):
        return True
    if _KEY_REMARK_WORD.search(remark) and _ONLY_REMARK_WORDS.fullmatch(remark):
        return True
    return bool(
        _UNCERTAIN.fullmatch(remark) or (has_doubt and _BEGINS_WITH_DOUBT.fullmatch(remark))
    )


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text))
