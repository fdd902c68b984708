"""Recognizing keys that name a risk, such as `vendor-srlgs`, `Duct Ref` or `Bridge / Crossing`.

Every header that a table can read as SRLGs is among them. So such a column is either read, or
is checked for risks that links share.
"""

import re
from functools import lru_cache

from mcpath.formats.fields import header_patterns
from mcpath.formats.fields.header_words import split_words
from mcpath.formats.fields.lazy_pattern import LazyPattern
from mcpath.formats.fields.vocabulary import without_unit


def _any_of(words: str) -> str:
    return "|".join(words.split())


_SRLG = LazyPattern(r"\b(\w*srlgs?\w*|srgs?|shared risks?|risk groups?)\b")
# With one of these words, a key describes risks and does not name them.
_PROPERTY = LazyPattern(
    r"\b(count|type|length|cost|weight|penalty|status|source|date|updated|checked|verified"
    r"|notes?|comments?|remarks?|description|policy|protection|diverse|disjoint|probability)\b"
)
_AMOUNT = LazyPattern(
    r"\b((number|no|num|nr) of|total|spare|free|km|distance|size|depth|percent)\b"
)
_DUCT = rf"({_any_of(header_patterns.DUCT_WORDS)}|trenches)(ids?)?"
_STRUCTURE = (
    rf"{_DUCT}|{_any_of(header_patterns.STRUCTURE_WORDS)}|rights? of way|pole (line|route)s?"
    r"|risk (zone|area|domain|id|ref|code)s?|common risks?|share[ds] with"
    r"|(pinch|choke) ?points?|spofs?|single points? of failure"
)
_NAMING = (
    rf"({_any_of(header_patterns.ID_WORDS)}|name|label|list|group|section|segment|route|path"
    r"|bank)s?|used|shared|with"
)
# The next word says what a key is about: `Duct Ref` names a duct, and `Duct owner` does not.
_STRUCTURE_KEY = LazyPattern(rf"\b({_STRUCTURE})($| ({_NAMING})\b)")
_DUCT_KEY = LazyPattern(rf"\b({_DUCT}|risk)\b")
_CABLE_KEY = LazyPattern(r"\b(cable|sheath) (id|ref|reference|no|number|name)s?$")
_PLURAL_KEY = LazyPattern(rf"\b({_any_of(header_patterns.STRUCTURE_WORDS)})(?<=s)$")
_REMARK_WORDS = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
# Values that describe something and do not name it: answers, ratings and ways to lay a cable.
_DESCRIPTION = LazyPattern(
    r"y|n|yes|no|true|false|✓|\d+ ?mm|low|medium|high|aerial|overhead|buried|underground",
    re.IGNORECASE,
)


@lru_cache(maxsize=1024)
def is_srlg_key(key: str) -> bool:
    """Whether a key lists SRLGs, as `vendor-srlgs` does and `SRLG count` does not."""
    words = _words(key)
    return _SRLG.search(words) is not None and _PROPERTY.search(words) is None


@lru_cache(maxsize=1024)
def is_structure_key(key: str) -> bool:
    """Whether a key names something that links can share, such as a duct or a bridge.

    >>> [is_structure_key(key) for key in ("Carrier Duct Ref", "Tunnel", "Duct condition")]
    [True, True, False]
    """
    if is_amount_key(key):
        return False
    if any(pattern.matches(split_words(key)) for pattern in header_patterns.STRUCTURES):
        return True
    words = _words(key)
    if _PROPERTY.search(words):
        return False
    # Brackets can say whose ids these are, as in `Duct ID (north)`, or give a unit: `Duct (m)`.
    has_unit = re.search(r"[(\[](k?m|mm|ft|mi|%)[)\]]", key, re.IGNORECASE)
    readings = (words, _words(without_unit(key)))
    return not has_unit and any(map(_STRUCTURE_KEY.search, readings))


def is_amount_key(key: str) -> bool:
    """Whether a key counts or measures something, as `Number of ducts` does."""
    return _AMOUNT.search(_words(key)) is not None


@lru_cache(maxsize=1024)
def is_duct_key(key: str) -> bool:
    """Whether a structure's key is for something that every link has, unlike a bridge."""
    return _DUCT_KEY.search(_words(key)) is not None and not names_other_links(key)


@lru_cache(maxsize=1024)
def is_cable_key(key: str) -> bool:
    """Whether a key names the cable that a link is in."""
    return _CABLE_KEY.search(_words(key)) is not None


@lru_cache(maxsize=1024)
def is_remark_key(key: str) -> bool:
    """Whether a key holds free text, as `Comments` does."""
    return not split_words(key).isdisjoint(_REMARK_WORDS)


@lru_cache(maxsize=1024)
def names_other_links(key: str) -> bool:
    """Whether a structure's key may list other links, as `Shared duct with` does."""
    return _words(key).endswith(" with")


def is_description(key: str, value: str) -> bool:
    """Whether a value under a structure's key names nothing, as `yes` or `Bridges: 2`."""
    if value.isdigit() and len(value) < 3:
        return _PLURAL_KEY.search(_words(key)) is not None
    return _DESCRIPTION.fullmatch(value) is not None


@lru_cache(maxsize=1024)
def _words(key: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", key.replace("(s)", "s"))
    return " ".join(re.findall(r"[^\W\d_]+", spaced.lower()))
