"""Parsing JSON into strings, lists and mappings that keep their line numbers."""

import json
import re
from collections import deque
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import LocatedDict, NumberText, Unquoted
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
