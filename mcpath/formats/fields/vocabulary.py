"""Which field a key or a column header stands for."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain

from mcpath.formats.fields.numbers import Quantity

RISK_FIELD = "srlgs"
RISK_WORDS = "srlg srg color colour risk riskgroup sharedrisk sharedriskgroup sharedrisklinkgroup"

_RISK_KEYS = [word + plural for word in RISK_WORDS.split() for plural in ("s", "")]
_RISK_KEY = re.compile(rf"({'|'.join(_RISK_KEYS)})(ids?|names?|list)?\d*")
_HINTS_AT_RISKS = re.compile(r"srl?g|risk|duct|conduit|trench", re.IGNORECASE)
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# Ordinary words that happen to be one slip from a word for risks.
_NO_SLIPS = re.compile(r"(arg|colo|disk|org|seg)s?|rise|sig|src|srv")


def normalize_key(key: str) -> str:
    """A key without its case, spaces and punctuation."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", key).casefold())


def without_unit(key: str) -> str:
    """A key without what it has in brackets."""
    return _UNIT.sub("", key)


@lru_cache(maxsize=1024)
def is_form_of(key: str, word: str) -> bool:
    """Whether a key is a squashed word, or its plural, or that numbered or repeated.

    >>> is_form_of("Carrier 2", "carrier"), is_form_of("layer 21", "layer2")
    (True, False)
    """
    tail = r"(00\d+)?" if word[-1:].isdigit() else r"s?\d*"
    stem = word.removesuffix("s") if len(word) > 3 else word
    return bool(word) and re.fullmatch(re.escape(stem) + tail, normalize_key(key)) is not None


def looks_like_risk_key(key: str) -> bool:
    """Whether whatever stands under this key must not be passed over in silence."""
    return _HINTS_AT_RISKS.search(key) is not None


@dataclass(frozen=True, slots=True)
class Meaning:
    """The field that a key names, and the unit it gives. A weaker name yields to a stronger."""

    field: str
    unit: str = ""
    weak: int = 0
    numbered: bool = False  # one of several keys for the field, as `Link 2` is


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The fields of one kind of record.

    `names` has the other names of each field, squashed and set apart by spaces. Those after a `|`
    are weak: they count only where no other key names that field. A second `|` begins weaker ones.
    """

    kind: str
    names: Mapping[str, str]
    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    required: Sequence[str] = ()  # the fields by which a table's header is known
    guarded: Sequence[str] = ()  # besides those for risks, keys in which a slip loses a risk
    numbered: Sequence[str] = ()  # besides the risks, fields that may fill numbered columns

    def meaning(self, key: str) -> Meaning | None:
        return _meanings(self).get(key) or _meaning(self, key)

    def slip_from(self, key: str) -> str | None:
        """The key that `key` misses by one slip, if losing its value would lose a risk."""
        word = normalize_key(without_unit(key)).rstrip("0123456789")
        if _NO_SLIPS.fullmatch(word):
            return None
        guarded = [*self.guarded, *(_RISK_KEYS if RISK_FIELD in self.names else ())]
        return next((known for known in guarded if is_typo_of(word, known)), None)


@dataclass(frozen=True, slots=True)
class KeyMap:
    """What each of a record's keys is for; records with the same keys share one."""

    keys: Mapping[str, str]  # by field
    units: Mapping[str, str]  # by field
    risks: Sequence[str]
    more: Mapping[str, Sequence[str]]  # by field, its numbered keys besides that in `keys`
    others: Sequence[str]  # kept as attributes
    repeats: Sequence[tuple[str, str]]
    slips: Sequence[tuple[str, str]]


@lru_cache(maxsize=1024)
def map_keys(vocabulary: Vocabulary, keys: tuple[str, ...]) -> KeyMap:
    meanings = {key: meaning for key in keys if (meaning := vocabulary.meaning(key))}
    chosen: dict[str, str] = {}
    risks: dict[str, str] = {}
    more: dict[str, list[str]] = {}
    repeats = []
    for key, meaning in sorted(meanings.items(), key=lambda item: item[1].weak):
        if meaning.field == RISK_FIELD:
            first = risks.setdefault(key.strip().casefold(), key)
        else:
            first = chosen.setdefault(meaning.field, key)
        if first != key and (meaning.numbered or meanings[first].numbered) and not meaning.weak:
            more.setdefault(meaning.field, []).append(key)
        elif first != key and not meaning.weak:
            repeats.append((first, key))
    # A number under a weak name stays an attribute too, so that `--weight distance` finds it.
    used = {*risks.values(), *chain(*more.values())} | {
        key
        for name, key in chosen.items()
        if not (meanings[key].weak and name in vocabulary.quantities)
    }
    slips = [
        (key, meant) for key in keys if key not in meanings and (meant := vocabulary.slip_from(key))
    ]
    units = {name: meanings[key].unit for name, key in chosen.items()}
    others = [key for key in keys if key not in used]
    return KeyMap(chosen, units, [*risks.values()], more, others, repeats, slips)


@lru_cache(maxsize=64)
def _meanings(vocabulary: Vocabulary) -> dict[str, Meaning]:
    meanings = {}
    for name, synonyms in vocabulary.names.items():
        ranks = enumerate(f"{normalize_key(name)} {synonyms}".split("|"))
        words = {word: rank for rank, some in ranks for word in some.split()}
        units = vocabulary.quantities[name].units if name in vocabulary.quantities else {}
        for word, weak in words.items():
            for unit in filter(normalize_key, units):
                if len(word) > 2:
                    meanings[word + unit] = Meaning(name, unit, weak)
            meanings[word] = Meaning(name, weak=weak)
    return meanings


def _meaning(vocabulary: Vocabulary, key: str) -> Meaning | None:
    meanings, whole, word = (
        _meanings(vocabulary),
        normalize_key(key),
        normalize_key(without_unit(key)),
    )
    if whole in meanings:
        return meanings[whole]
    if RISK_FIELD in vocabulary.names and _RISK_KEY.fullmatch(word):
        return Meaning(RISK_FIELD)
    if (meaning := meanings.get(word)) and (unit := _UNIT.search(key)):
        return Meaning(meaning.field, normalize_key(unit[1]).removeprefix("in"), meaning.weak)
    stem = meanings.get(word.rstrip("0123456789"))
    if stem and stem.field in vocabulary.numbered and not stem.weak:
        return Meaning(stem.field, numbered=True)
    return None


def is_typo_of(typed: str, meant: str) -> bool:
    """Whether one letter is missing, extra or wrong, or two neighbours are swapped.

    >>> is_typo_of("srgls", "srlgs"), is_typo_of("rsk", "risk"), is_typo_of("ring", "risk")
    (True, True, False)
    """
    if typed == meant or abs(len(typed) - len(meant)) > 1:
        return False
    same = 0
    while typed[same : same + 1] == meant[same : same + 1]:
        same += 1
    typed, meant = typed[same:], meant[same:]
    swapped = typed[1::-1] + typed[2:]
    return meant in (typed[1:], swapped) or meant[1:] in (typed, typed[1:])
