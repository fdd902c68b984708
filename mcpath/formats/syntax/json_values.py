"""Looking up values in parsed JSON, which may not have the shape that a reader expects."""

import math
from collections.abc import Iterator
from typing import Any

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.records import Record
from mcpath.model.costs import as_float
from mcpath.model.errors import Fault, InputError, Place


def value_at(value: Any, *path: str) -> Any:
    """The value under these nested keys, or None. A YANG module prefix on a key is ignored."""
    for name in path:
        if not isinstance(value, dict):
            return None
        value = next((value[key] for key in value if key.rpartition(":")[2] == name), None)
    return value


def values_at(value: Any, *path: str) -> list[Any]:
    """All values under these nested keys, with any YANG module prefix. Lists are flattened.

    >>> values_at({"a:hop": [{"id": 1}, {"id": [2, 3]}], "b:hop": {"id": 4}}, "hop", "id")
    [1, 2, 3, 4]
    """
    values = _flattened(value) if isinstance(value, list) else [value]
    for name in path:
        suffix, parents, values = f":{name}", values, []
        for parent in parents:
            for key in parent if isinstance(parent, dict) else ():
                if key == name or key.endswith(suffix):
                    item = parent[key]
                    values += _flattened(item) if isinstance(item, list) else [item]
        if not values:
            return values
    return [item for item in values if item is not None]


def _flattened(items: list[Any]) -> list[Any]:
    flat = []
    for item in items:
        flat += _flattened(item) if isinstance(item, list) else [item]
    return flat


def text_at(value: Any, *path: str) -> str:
    """The first text or number under these nested keys, without surrounding spaces, or ""."""
    for item in values_at(value, *path):
        if isinstance(item, str):
            return item.strip()
    return ""


def sorted_by_number(items: list[Any], key: str) -> list[Any]:
    """The objects in order of the number under a key. Those without a number come last."""

    def number(item: Any) -> float:
        value = as_float(text_at(item, key))
        return math.inf if math.isnan(value) else value

    return sorted(items, key=number)


def object_records(value: Any, kind: str, file: str) -> Iterator[Record]:
    """Yield each object in a list as a record. Raise InputError if an item is not an object."""
    if not isinstance(value, list):
        value = [] if value is None else [value]
    for number, item in enumerate(value, 1):
        place = Place(file, getattr(item, "line", None), f"{kind} number {number}")
        if not isinstance(item, dict):
            cause = f"{quote_value(item)} is not a valid {kind}"
            raise InputError(Fault(cause, "give an object", place))
        yield Record(item, place)
