"""JSON with its numbers as typed, the line of every key, and no key given twice."""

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
    """The text is not JSON, though it may yet be YAML."""


def parse_json(text: str, file: str) -> Any:
    limits.check_values(text.count(","), file)
    log, outline = FaultLog(), _outline(text, file)

    def block(pairs: list[tuple[str, Any]]) -> LocatedDict:
        line, *key_lines = outline.popleft()
        mapping = LocatedDict(line)
        for (key, value), key_line in zip(pairs, key_lines, strict=True):
            if key in mapping:
                cause = f"the key {quote_value(key)} is repeated; it first appears on line {mapping.lines[key]}"
                log.add(Fault(cause, "give it once", Place(file, key_line)))
            mapping[key], mapping.lines[key] = value, key_line
        return mapping

    try:
        tree = json.loads(text, object_pairs_hook=block, parse_int=Unquoted, parse_float=NumberText)
        if _SURROGATE.search(text):
            json.dumps(tree, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg.removesuffix(' at').lower()} at column {error.colno}"
        fix = "check the commas, brackets and quotes there"
        raise JsonSyntaxError(Fault(cause, fix, Place(file, error.lineno))) from None
    except UnicodeError:
        cause = "a \\u escape is half of a surrogate pair"
        raise InputError(Fault(cause, "write the whole character", Place(file))) from None
    log.check()
    return tree


def _outline(text: str, file: str) -> deque[list[int]]:
    """The lines of each object and of its keys, in the order in which the objects end.

    The standard parser tells neither, and has no bound on nesting or length.
    """
    ended: deque[list[int]] = deque()
    begun: list[list[int]] = [[]]
    children = [0]
    line, counted = 1, 0
    for token in _TOKEN.finditer(text):
        start = token.start()
        mark = text[start]
        if mark == '"' and not token[1]:
            continue
        line += text.count("\n", counted, start)
        counted = start
        if mark == '"':
            begun[-1].append(line)
        elif mark in "{[":
            children[-1] += 1
            limits.check_items(children[-1], file, line)
            limits.check_depth(len(begun), file, line)
            begun.append([line])
            children.append(0)
        elif len(begun) > 1:
            lines = begun.pop()
            children.pop()
            if mark == "}":
                ended.append(lines)
    return ended


def member(value: Any, *path: str) -> Any:
    """What lies under these keys, or None. A YANG module's prefix on a key is passed over."""
    for name in path:
        if not isinstance(value, dict):
            return None
        value = next((value[key] for key in value if key.rpartition(":")[2] == name), None)
    return value


def objects(value: Any, kind: str, file: str) -> Iterator[Record]:
    """The objects of a list, as records. Anything else in it is bad input."""
    if not isinstance(value, list):
        value = [] if value is None else [value]
    for number, item in enumerate(value, 1):
        place = Place(file, getattr(item, "line", None), f"{kind} number {number}")
        if not isinstance(item, dict):
            raise InputError(Fault(f"{quote_value(item)} is not a valid {kind}", "give an object", place))
        yield Record(item, place)
