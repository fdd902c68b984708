"""Parsing JSON, and looking up values in the result."""

import json
import re
from collections import deque
from collections.abc import Iterator
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import LocatedDict, NumberText, Record, Unquoted
from mcpath.model.errors import Fault, InputError, Place

_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?(\s*:)?|[{}\[\]]', re.DOTALL)
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


class JsonSyntaxError(InputError):
    """The text is not valid JSON. It may still be valid YAML."""


def parse_json(text: str, file: str) -> Any:
    """Parse JSON, keeping numbers as they were typed and the line of every key.

    Raises InputError if a key is repeated in one object, because the first value would be lost.
    """
    limits.check_values(text.count(","), file)
    limits.check_items(text.count('"Feature"'), file)  # GeoJSON: fail before the slow parsing
    log, object_lines = FaultLog(), _object_lines(text, file)

    def build_object(pairs: list[tuple[str, Any]]) -> LocatedDict:
        line, *key_lines = object_lines.popleft()
        mapping = LocatedDict(line)
        for (key, value), key_line in zip(pairs, key_lines, strict=True):
            if key in mapping:
                first = mapping.lines[key]
                cause = f"the key {quote_value(key)} is repeated; it first appears on line {first}"
                log.add(Fault(cause, "give it once", Place(file, key_line)))
            mapping[key], mapping.lines[key] = value, key_line
        return mapping

    try:
        tree = json.loads(
            text, object_pairs_hook=build_object, parse_int=Unquoted, parse_float=NumberText
        )
        if _SURROGATE.search(text):
            json.dumps(tree, ensure_ascii=False).encode()  # fails on half of a surrogate pair
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg.removesuffix(' at').lower()} at column {error.colno}"
        fix = "check the commas, brackets and quotes there"
        raise JsonSyntaxError(Fault(cause, fix, Place(file, error.lineno))) from None
    except UnicodeError:
        cause = "a \\u escape is half of a surrogate pair"
        raise InputError(Fault(cause, "write the whole character", Place(file))) from None
    log.check()
    return tree


def _object_lines(text: str, file: str) -> deque[list[int]]:
    """For each object, its first line and then the line of each key, in the order objects end.

    The standard parser gives no line numbers, and has no limit on nesting or length.
    """
    closed: deque[list[int]] = deque()
    open_objects: list[list[int]] = [[]]
    child_counts = [0]
    line, counted_to = 1, 0
    for token in _TOKEN.finditer(text):
        start = token.start()
        character = text[start]
        if character == '"' and not token[1]:
            continue
        line += text.count("\n", counted_to, start)
        counted_to = start
        if character == '"':
            open_objects[-1].append(line)
        elif character in "{[":
            child_counts[-1] += 1
            limits.check_items(child_counts[-1], file, line)
            limits.check_depth(len(open_objects), file, line)
            open_objects.append([line])
            child_counts.append(0)
        elif len(open_objects) > 1:
            lines = open_objects.pop()
            child_counts.pop()
            if character == "}":
                closed.append(lines)
    return closed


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
