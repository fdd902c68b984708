"""Matching the keys and column headers of a file to fields."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain

from mcpath.formats.fields.header_words import FieldPatterns, split_words
from mcpath.formats.fields.numbers import Quantity

RISK_FIELD = "srlgs"
RISK_WORDS = "srlg srg color colour risk riskgroup sharedrisk sharedriskgroup sharedrisklinkgroup"

_RISK_KEYS = [word + plural for word in RISK_WORDS.split() for plural in ("s", "")]
_RISK_KEY = re.compile(rf"({'|'.join(_RISK_KEYS)})(ids?|names?|list)?\d*")
_RISK_HINT = re.compile(r"srl?g|risk", re.IGNORECASE)
_DUCT_HINT = re.compile(r"(?<!pro)(?<!con)duct|conduit|trench", re.IGNORECASE)
# With one of these words, a key such as `Duct size` describes a duct and does not name it.
_DUCT_PROPERTY = re.compile(r"size|diameter|depth|width|length|material|type|owner(ship)?|count")
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# Ordinary words that happen to be one typo away from a word for risks.
_NOT_TYPOS = re.compile(r"(arg|colo|disk|org|seg)s?|rise|sig|src|srv")


def normalize_key(key: str) -> str:
    """A key without its case, spaces and punctuation."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", key).casefold())


def without_unit(key: str) -> str:
    """A key without the part in brackets, such as the `(km)` in `Length (km)`."""
    return _UNIT.sub("", key)


@lru_cache(maxsize=1024)
def is_form_of(key: str, word: str) -> bool:
    """Whether a key is the normalized `word`, its plural, or a numbered or repeated form of it.

    >>> is_form_of("Carrier 2", "carrier"), is_form_of("layer 21", "layer2")
    (True, False)
    """
    # A repeated key has a suffix such as `002`.
    suffix = r"(00\d+)?" if word[-1:].isdigit() else r"s?\d*"
    stem = word.removesuffix("s") if len(word) > 3 else word
    return bool(word) and re.fullmatch(re.escape(stem) + suffix, normalize_key(key)) is not None


@lru_cache(maxsize=1024)
def looks_like_risk_key(key: str) -> bool:
    """Whether a key may hold risks, so that ignoring it needs a warning."""
    if _RISK_HINT.search(key):
        return True
    return bool(_DUCT_HINT.search(key)) and not any(map(_DUCT_PROPERTY.fullmatch, split_words(key)))


def is_color_key(key: str) -> bool:
    """Whether a key can hold either SRLGs or the color to draw in."""
    return normalize_key(key) in ("color", "colour")


def unit_in_brackets(key: str) -> str:
    """The normalized unit of a key such as `Length (km)` or `Length (in km)`, or ""."""
    match = _UNIT.search(key)
    return normalize_key(re.sub(r"(?i)^\s*in\s+", "", match[1])) if match else ""


@dataclass(frozen=True, slots=True)
class Meaning:
    """The field that a key names, and the unit that the key gives."""

    field: str
    unit: str = ""
    weak: int = 0  # if several keys name one field, the lowest value wins
    numbered: bool = False  # one of several keys for the field, such as `Link 2`


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The fields of one kind of record.

    `names` maps each field to its synonyms, normalized and separated by spaces. Synonyms after a
    `|` are weak: they count only if no other key names the field. A second `|` starts weaker ones.

    Tables also recognize headers by their `words`. What a table decides about its own headers is
    stored in the `columns` of a copy of the vocabulary, and overrides the synonyms.
    """

    kind: str
    names: Mapping[str, str]
    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    required: Sequence[str] = ()  # the fields that identify a table's header row
    typo_checked: Sequence[str] = ()  # keys, other than risk keys, where a typo loses a risk
    numbered: Sequence[str] = ()  # fields, other than risks, that can have numbered columns
    words: FieldPatterns = field(default_factory=dict)
    columns: Mapping[str, Meaning | None] = field(default_factory=dict)

    def meaning(self, key: str) -> Meaning | None:
        """What a key means, or None if it names no field."""
        if key in self.columns:
            return self.columns[key]
        return _synonym_table(self).get(key) or _parse_key(self, key)

    def typo_of(self, key: str) -> str | None:
        """The known key that `key` misspells, if ignoring its value would lose a risk."""
        word = normalize_key(without_unit(key)).rstrip("0123456789")
        if key in self.columns or _NOT_TYPOS.fullmatch(word):
            return None
        known_keys = [*self.typo_checked, *(_RISK_KEYS if RISK_FIELD in self.names else ())]
        return next((known for known in known_keys if is_typo_of(word, known)), None)


@dataclass(frozen=True, slots=True)
class KeyMap:
    """How the keys of a record are used. Records with the same keys share one KeyMap."""

    keys: Mapping[str, str]  # by field
    units: Mapping[str, str]  # by field
    risks: Sequence[str]
    colors: Sequence[str]  # those of `risks` that may hold drawing colors instead
    numbered: Mapping[str, Sequence[str]]  # by field: numbered keys, other than the one in `keys`
    others: Sequence[str]  # kept as attributes
    repeats: Sequence[tuple[str, str]]  # two keys that name the same field
    typos: Sequence[tuple[str, str]]  # a key, and the known key that it misspells


@lru_cache(maxsize=1024)
def map_keys(vocabulary: Vocabulary, keys: tuple[str, ...]) -> KeyMap:
    """Choose a key for each field, and classify the remaining keys."""
    meanings = {key: meaning for key in keys if (meaning := vocabulary.meaning(key))}
    chosen: dict[str, str] = {}
    risks: dict[str, str] = {}
    numbered: dict[str, list[str]] = {}
    repeats = []
    for key, meaning in sorted(meanings.items(), key=lambda item: item[1].weak):
        if meaning.field == RISK_FIELD:
            first = risks.setdefault(key.strip().casefold(), key)
        else:
            first = chosen.setdefault(meaning.field, key)
        if first == key or meaning.weak:
            continue
        if meaning.numbered or meanings[first].numbered:
            numbered.setdefault(meaning.field, []).append(key)
        else:
            repeats.append((first, key))
    used = {*risks.values(), *chain(*numbered.values())}
    for name, key in chosen.items():
        # A number under a weak synonym is also an attribute, so that `--weight distance` finds it.
        if not (meanings[key].weak and name in vocabulary.quantities):
            used.add(key)
    typos = [
        (key, meant) for key in keys if key not in meanings and (meant := vocabulary.typo_of(key))
    ]
    units = {name: meanings[key].unit for name, key in chosen.items()}
    others = [key for key in keys if key not in used]
    colors = list(filter(is_color_key, risks.values()))
    return KeyMap(chosen, units, list(risks.values()), colors, numbered, others, repeats, typos)


@lru_cache(maxsize=64)
def _synonym_table(vocabulary: Vocabulary) -> dict[str, Meaning]:
    """The meaning of every normalized synonym, alone and followed by each of its units."""
    meanings = {}
    for name, synonyms in vocabulary.names.items():
        ranks = enumerate(f"{normalize_key(name)} {synonyms}".split("|"))
        words = {word: rank for rank, group in ranks for word in group.split()}
        units = vocabulary.quantities[name].units if name in vocabulary.quantities else {}
        for word, weak in words.items():
            for unit in filter(normalize_key, units):
                if len(word) > 2:
                    meanings[word + unit] = Meaning(name, unit, weak)
            meanings[word] = Meaning(name, weak=weak)
    return meanings


@lru_cache(maxsize=4096)
def _parse_key(vocabulary: Vocabulary, key: str) -> Meaning | None:
    """The meaning of a key that needs normalizing, or that has a unit or a number."""
    meanings = _synonym_table(vocabulary)
    whole, word = normalize_key(key), normalize_key(without_unit(key))
    if whole in meanings:
        return meanings[whole]
    if RISK_FIELD in vocabulary.names and _RISK_KEY.fullmatch(word):
        return Meaning(RISK_FIELD)
    if (meaning := meanings.get(word)) and _UNIT.search(key):
        return Meaning(meaning.field, unit_in_brackets(key), meaning.weak)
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
    while typed and meant and typed[0] == meant[0]:
        typed, meant = typed[1:], meant[1:]
    extra, missing, wrong = typed[1:] == meant, typed == meant[1:], typed[1:] == meant[1:]
    swapped = typed[1:2] + typed[:1] + typed[2:] == meant
    return extra or missing or wrong or swapped
