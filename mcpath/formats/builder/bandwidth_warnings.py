"""Keys that may make a plan overbook its links, or leave a demand unprotected, unnoticed."""

import re
from functools import lru_cache

from mcpath.formats.fields.numbers import ONE_RATE
from mcpath.formats.fields.synonyms import DEMAND
from mcpath.formats.fields.vocabulary import is_typo_of, map_keys, normalize_key, without_unit
from mcpath.model.errors import Note

_BIT_RATE = r"([kmgt])b(ps|its?|s|itps|itsec)"
# Each matches a whole word of a key.
_LIKE = {
    "bandwidth": rf"bandw.*|bw|speed|size|load|(bit|data|line)?rate|traffic|capacity|throughput"
    rf"|volume|{_BIT_RATE}",
    "protect": r"protect.*|divers(e|ity)|redundan.*|resilien.*",
}


@lru_cache(maxsize=1024)
def unit_notes(key: str | None) -> tuple[Note, ...]:
    """What to say of a key for capacity or bandwidth that states a unit other than Gb/s."""
    if key is None:
        return ()
    whole = normalize_key(key)
    rate = re.search(rf"{_BIT_RATE}$", whole)
    unit = rate[1] if rate else whole.removeprefix(normalize_key(without_unit(key)))
    if unit in ("", "g", "gb"):
        return ()
    text = f"the numbers under {key!r} are used without conversion; {ONE_RATE}"
    return (Note(text, warning=unit in ("k", "m", "t")),)


@lru_cache(maxsize=1024)
def demand_notes(keys: tuple[str, ...]) -> tuple[Note, ...]:
    """What to say of demands with these keys."""
    found = map_keys(DEMAND, keys)
    unread = (
        Note(f"the demands' {key!r} is not read; did you mean {field!r}?", warning=True)
        for key in found.others
        for field in ("bandwidth", "protect", "disjoint")
        if key not in found.keys.values()
        if is_typo_of(normalize_key(without_unit(key)), field)
        or (field not in found.keys and _is_like(key, field, has_id="id" in found.keys))
    )
    return (*unread, *unit_notes(found.keys.get("bandwidth")))


def _is_like(key: str, field: str, has_id: bool) -> bool:
    if field == "bandwidth" and normalize_key(without_unit(key)) == "demand":
        return has_id or key != without_unit(key)  # a plain `Demand` is likelier the id
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", re.sub(r"/s\b", "s", key))
    return field in _LIKE and any(re.fullmatch(_LIKE[field], word.lower()) for word in words)
