"""Warnings about keys that are kept only as attributes, but may hold risks or other input."""

import re
from functools import lru_cache
from typing import Any

from mcpath.formats.fields.records import LocatedDict
from mcpath.formats.fields.risk_keys import names_other_links
from mcpath.formats.fields.values import MAX_DEPTH
from mcpath.formats.fields.vocabulary import (
    KeyMap,
    Vocabulary,
    is_typo_of,
    looks_like_risk_key,
    normalize_key,
    without_unit,
)

_IMPORTANT_TEXT_FIELDS = ("geometry", "unplaced", "unverified", "inactive", "underlay")


def ignored_key_warning(
    key: str, value: Any, vocabulary: Vocabulary, key_map: KeyMap, is_column: bool
) -> str:
    """The warning for a key that is not read as any field, or "" if it looks harmless."""
    kind, meant = vocabulary.kind, _intended_field(vocabulary, key)
    if meant in ("links", "nodes") and kind == "network" and isinstance(value, list):
        return f"the list {key!r} is not read, because {key_map.keys.get(meant)!r} is used"
    if meant in _important_fields(vocabulary) and meant not in key_map.keys:
        return f"the {kind} key {key!r} is not read; did you mean {meant!r}?"
    if kind == "SRLG" and (looks_like_risk_key(key) or _may_list_members(key, value)):
        return f"the SRLG key {key!r} is not read; members go under 'links' or 'nodes'"
    if looks_like_risk_key(key) or _contains_risk_key(value):
        if names_other_links(key):
            return f"the {kind} key {key!r} is not read; give those {kind}s a common SRLG"
        fix = f"use --column {f'srlgs={key}'!r}" if is_column else "put them under 'srlgs'"
        return f"the {kind} key {key!r} is not read as SRLGs; if it lists SRLGs, {fix}"
    return ""


@lru_cache(maxsize=64)
def _important_fields(vocabulary: Vocabulary) -> tuple[str, ...]:
    """The fields, other than risks, that change a result if they are not read."""
    others = [field for field in _IMPORTANT_TEXT_FIELDS if field in vocabulary.names]
    return (*vocabulary.quantities, *others)


@lru_cache(maxsize=1024)
def _intended_field(vocabulary: Vocabulary, key: str) -> str:
    """The list for which the key is a synonym, or the important field that it misspells, or ""."""
    fields = _important_fields(vocabulary)
    if meaning := vocabulary.meaning(key):
        return "" if meaning.field in fields else meaning.field
    word = normalize_key(without_unit(key))
    # In a short name only swapped letters count: `cots` is a typo of `cost`, but `host` is not.
    candidates = (field for field in fields if len(field) > 4 or sorted(field) == sorted(word))
    return next((field for field in candidates if is_typo_of(word, field)), "")


def _may_list_members(key: str, value: Any) -> bool:
    return isinstance(value, list) or bool(re.search("link|span|fib|member", key, re.IGNORECASE))


def _contains_risk_key(value: Any, depth: int = 0) -> bool:
    if depth > MAX_DEPTH or (isinstance(value, LocatedDict) and value.is_template):
        return False
    if isinstance(value, dict):
        if any(looks_like_risk_key(str(key)) for key in value):
            return True
        value = list(value.values())
    return isinstance(value, list) and any(_contains_risk_key(item, depth + 1) for item in value)
