"""Warnings about keys that could silently overbook a link or leave a demand unprotected."""

import re
from functools import lru_cache

from mcpath.formats.fields.numbers import SAME_UNIT_RULE
from mcpath.formats.fields.synonyms import DEMAND
from mcpath.formats.fields.vocabulary import (
    Vocabulary,
    is_typo_of,
    map_keys,
    normalize_key,
    without_unit,
)
from mcpath.model.errors import Note

_BIT_RATE = r"([kmgt])b(ps|its?|s|itps|itsec)"
# Words that suggest a field. Each pattern must match a whole word of the key.
_RELATED_WORDS = {
    "bandwidth": rf"bandw.*|bw|speed|size|load|(bit|data|line)?rate|traffic|capacity|throughput"
    rf"|volume|{_BIT_RATE}",
    "protect": r"protect.*|divers(e|ity)|redundan.*|resilien.*",
}


@lru_cache(maxsize=1024)
def unit_notes(key: str | None) -> tuple[Note, ...]:
    """A note if the key for a capacity or bandwidth gives a unit other than Gb/s."""
    if key is None:
        return ()
    normalized = normalize_key(key)
    rate = re.search(rf"{_BIT_RATE}$", normalized)
    unit = rate[1] if rate else normalized.removeprefix(normalize_key(without_unit(key)))
    if unit in ("", "g", "gb"):
        return ()
    text = f"the numbers under {key!r} are used without conversion; {SAME_UNIT_RULE}"
    return (Note(text, warning=unit in ("k", "m", "t")),)


@lru_cache(maxsize=1024)
def demand_notes(keys: tuple[str, ...], vocabulary: Vocabulary = DEMAND) -> tuple[Note, ...]:
    """Notes on the keys of a demand: ignored keys that look important, and unusual units."""
    warnings = (
        Note(f"the demands' {key!r} is not read; did you mean {field!r}?", warning=True)
        for key, field in suggested_fields(keys, vocabulary)
    )
    return (*warnings, *unit_notes(map_keys(vocabulary, keys).keys.get("bandwidth")))


def suggested_fields(
    keys: tuple[str, ...], vocabulary: Vocabulary = DEMAND
) -> list[tuple[str, str]]:
    """Each key of a demand that is not read but looks important, with the field that it may be."""
    key_map = map_keys(vocabulary, keys)
    return [
        (key, field)
        for key in key_map.others
        if key not in key_map.keys.values()
        for field in ("bandwidth", "protect", "disjoint")
        if is_typo_of(normalize_key(without_unit(key)), field)
        or (field not in key_map.keys and _suggests(key, field, has_id="id" in key_map.keys))
    ]


def _suggests(key: str, field: str, has_id: bool) -> bool:
    """Whether the key has a word related to the field, as `Speed` is to `bandwidth`."""
    if field == "bandwidth" and normalize_key(without_unit(key)) == "demand":
        return has_id or key != without_unit(key)  # `Demand` without a unit is usually the id
    pattern = _RELATED_WORDS.get(field)
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", re.sub(r"/s\b", "s", key))
    return pattern is not None and any(re.fullmatch(pattern, word.lower()) for word in words)
