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
# These are told apart only within their duct or building, as in `2`, `orange` or `north`.
_POSITION = r"(inner ?duct|micro ?duct|entrance|riser|lateral|vault)s?"
_STRUCTURE = (
    rf"{_DUCT}|{_any_of(header_patterns.STRUCTURE_WORDS)}|{_POSITION}|rights? of way"
    r"|pole (line|route|lead)s?|fate shar(ed?|ing)"
    r"|risk (zone|area|domain|id|ref|code)s?|common risks?|share[ds] with"
    r"|(pinch|choke) ?points?|spofs?|single points? of failure"
)
_NAMING = (
    rf"({_any_of(header_patterns.ID_WORDS)}|name|label|list|group|section|segment|route|path"
    r"|bank|run|system|attachment)s?|used|shared|with"
)
# The next word says what a key is about: `Duct Ref` names a duct, and `Duct owner` does not.
_STRUCTURE_KEY = LazyPattern(rf"\b({_STRUCTURE})($| ({_NAMING})\b)")
_STRUCTURE_WORD = LazyPattern(rf"\b({_STRUCTURE})\b")
# The values under these can be codes, but of a product, a company or a document.
_OTHER_SUBJECT = LazyPattern(
    r"\b(material|spec|model|class|grade|rating|condition|diameter|colou?r|owner|provider|vendor"
    r"|contract|agreement|permit|licen[cs]e|drawing|order|project|year|domain|interface)"
)
_CODE = LazyPattern(r"[^\W\d]{1,6}[-_ #]{0,2}\d\S*")
_POSITION_KEY = LazyPattern(rf"\b{_POSITION}\b")
_DUCT_KEY = LazyPattern(rf"\b({_DUCT}|risk)\b")
_CABLE_ID = "id|ref|reference|no|nr|nbr|num|number|name"
_CABLE_KEY = LazyPattern(rf"\b(cable|sheath) ({_CABLE_ID})s?$")
_PLURAL_KEY = LazyPattern(rf"\b({_any_of(header_patterns.STRUCTURE_WORDS)})(?<=s)$")
_REMARK_WORDS = split_words(
    "note notes comment comments remark remarks description memo observation observations issue "
    "issues"
)
_RATING = "low|med|medium|moderate|high|critical"
# The colors that tell fibres, tubes and subducts apart.
_COLOR = "blue|orange|green|brown|slate|gr[ae]y|white|red|black|yellow|violet|rose|aqua"
_POSITION_VALUE = LazyPattern(rf"\d\d?|[a-z]|{_COLOR}|north|east|south|west|main|front|rear")
RATING = LazyPattern(_RATING, re.IGNORECASE)
FIBRE_COLOR = LazyPattern(_COLOR, re.IGNORECASE)
# Values that describe something and do not name it: answers, ratings and kinds.
_DESCRIPTION = LazyPattern(
    rf"y|n|yes|no|true|false|✓|\d+ ?mm|{_RATING}|aerial|overhead|(direct )?buried|underground|ug"
    r"|public|private|single|dual|diverse",
    re.IGNORECASE,
)
_KIND_OF_LAND = LazyPattern("easement|railroad|railway|highway|municipal|state|county|city|federal")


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


@lru_cache(maxsize=1024)
def may_name_structures(key: str) -> bool:
    """Whether a key is for structures, or has such a word among unknown ones: `Bridge Asset`."""
    if is_structure_key(key):
        return True
    words = _words(key)
    is_about_other = _PROPERTY.search(words) or _OTHER_SUBJECT.search(words) or is_amount_key(key)
    return _STRUCTURE_WORD.search(words) is not None and not is_about_other


def is_amount_key(key: str) -> bool:
    """Whether a key counts or measures something, as `Number of ducts` does."""
    return _AMOUNT.search(_words(key)) is not None


@lru_cache(maxsize=1024)
def is_duct_key(key: str) -> bool:
    """Whether a structure's key is for something that every link has, unlike a bridge."""
    return _DUCT_KEY.search(_words(key)) is not None and not names_other_links(key)


@lru_cache(maxsize=1024)
def is_cable_key(key: str) -> bool:
    """Whether a key names the cable that a link is in. A bare `Cable` is often its type."""
    return _CABLE_KEY.search(_words(key.replace("#", " no "))) is not None


@lru_cache(maxsize=1024)
def is_remark_key(key: str) -> bool:
    """Whether a key holds free text, as `Comments` does."""
    return not split_words(key).isdisjoint(_REMARK_WORDS)


@lru_cache(maxsize=1024)
def names_other_links(key: str) -> bool:
    """Whether a structure's key may list other links, as `Shared duct with` does."""
    return _words(key).endswith(" with")


def is_description(key: str, value: str) -> bool:
    """Whether a value under a structure's key names nothing, as `yes` or `Bridges: 2`.

    Under a key that only may be for structures, nothing but a code such as `X-77` is a name.
    """
    if may_name_structures(key) and not is_structure_key(key):
        return _CODE.fullmatch(value) is None
    if "right of way" in _words(key) and _KIND_OF_LAND.fullmatch(value.casefold()):
        return True
    if key == "ROW" and value.isdigit():  # the number of a row
        return True
    if _POSITION_KEY.search(_words(key)) and _POSITION_VALUE.fullmatch(value.casefold()):
        return True
    if value.isdigit() and len(value) < 3:
        return _PLURAL_KEY.search(_words(key)) is not None
    return _DESCRIPTION.fullmatch(value) is not None


@lru_cache(maxsize=1024)
def _words(key: str) -> str:
    key = re.sub(r"\b(ROW|RoW|R/W)\b", "right of way", key)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", key.replace("(s)", "s"))
    return " ".join(re.findall(r"[^\W\d_]+", spaced.lower()))
