"""A fast parser for simple YAML, as programs write it for large networks.

In simple YAML each value is on one line, brackets hold only names and numbers, and there are no
anchors, tags, escapes, empty values or comments after a value. This parser reports no faults. It
leaves every other text to `yaml_tree`, which gives the same tree for simple YAML.
"""

import re
from functools import cache
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.records import LocatedDict, LocatedList, Unquoted

_MAX_OPEN = 8  # levels of indentation; far below the limit on nesting
_MAX_VALUE_LENGTH = 10_000  # so that one line is far below the limit on items

_KEY = r"[A-Za-z0-9_]{1,100}+"
_SCALAR = r"""-?\w[\w./()+#-]*(?: [\w(][\w./()+#-]*)*|"[^"\\]*"|'[^']*'"""
_LIST = rf"\[(?:(?:{_SCALAR})(?:, (?:{_SCALAR}))*)?\]"
_LINE = re.compile(rf"^( *+)(- )?+(?:({_KEY}):(?: ++|$))?+(.*+)", re.MULTILINE)
_SCALARS = re.compile(_SCALAR)
_FLOW_LIST = re.compile(_LIST)
_PAIRS = re.compile(rf"\b({_KEY}): ({_SCALAR}|{_LIST})")


class NotSimpleError(Exception):
    """The text is not simple YAML. It may still be valid."""


def parse_simple_yaml(text: str) -> Any:
    """The tree of a simple YAML document. Raises NotSimpleError for any other text.

    >>> parse_simple_yaml("links:\\n- source: A\\n  srlgs: [duct 1, '7']")
    {'links': [{'source': 'A', 'srlgs': ['duct 1', '7']}]}
    """
    text = text.replace("\r\n", "\n")
    if _most_values(text) > limits.MAX_VALUES or not text.replace("\n", "").isprintable():
        raise NotSimpleError
    return _Parser().parse(text)


def _most_values(text: str) -> int:
    """An upper bound on the values in simple YAML, as `limits` counts them."""
    lines = text.count("\n") + 1  # each can begin a list and a mapping, and end a scalar
    in_lines = text.count(":") + text.count(",") + 2 * (text.count("[") + text.count("{"))
    return 3 * lines + in_lines + limits.text_weight(text)


class _Parser:
    def __init__(self) -> None:
        self._scalar = cache(_read_scalar)  # names and numbers repeat, so equal ones are shared
        self._root = LocatedDict()  # it holds the document under the key ""
        # The open collections, the innermost last, with the column of their keys or dashes.
        self._open: list[tuple[int, Any]] = [(-1, self._root)]
        self._open_key: str | None = ""  # a key whose value begins on the next line

    def parse(self, text: str) -> Any:
        """The tree of the whole text."""
        for line, (spaces, dash, key, value) in enumerate(_LINE.findall(text), 1):
            if dash:
                self._add_item(len(spaces), key, value, line)
            elif key:
                self._add_key(self._collection(len(spaces), LocatedDict, line), key, value, line)
            elif value and value[0] != "#":
                raise NotSimpleError
        if self._open_key is not None:
            raise NotSimpleError
        return self._root[""]

    def _add_item(self, column: int, key: str, value: str, line: int) -> None:
        items = self._collection(column, LocatedList, line)
        item = LocatedDict(line) if key else self._value(value, line)
        items.append(item)
        items.lines.append(line)
        if key:
            self._open.append((column + len("- "), item))
            self._add_key(item, key, value, line)

    def _add_key(self, mapping: Any, key: str, value: str, line: int) -> None:
        if key in mapping:
            raise NotSimpleError
        mapping.lines[key] = line
        if value:
            mapping[key] = self._scalar(value) or self._value(value, line)
        else:
            self._open_key = key

    def _collection(self, column: int, kind: type[Any], line: int) -> Any:
        """The list or mapping that a line belongs to. Those inside it are closed."""
        if self._open_key is not None:
            return self._begin(self._open_key, column, kind, line)
        open_column, collection = self._open[-1]
        while open_column != column or type(collection) is not kind:
            if open_column < column:
                raise NotSimpleError
            self._open.pop()
            open_column, collection = self._open[-1]
        if len(collection) >= limits.MAX_ITEMS:
            raise NotSimpleError
        return collection

    def _begin(self, key: str, column: int, kind: type[Any], line: int) -> Any:
        """Begin the value of a key. Only a list can be in the same column as its key."""
        key_column, mapping = self._open[-1]
        least_column = key_column if kind is LocatedList else key_column + 1
        if column < least_column or len(self._open) > _MAX_OPEN:
            raise NotSimpleError
        mapping[key] = LocatedList() if kind is LocatedList else LocatedDict(line)
        self._open.append((column, mapping[key]))
        self._open_key = None
        return mapping[key]

    def _value(self, text: str, line: int) -> Any:
        if text == "[]":
            return LocatedList()
        if (scalar := self._scalar(text)) is not None:
            return scalar
        if len(text) > _MAX_VALUE_LENGTH:
            raise NotSimpleError
        return self._flow_mapping(text, line) if text[:1] == "{" else self._flow_list(text, line)

    def _flow_list(self, text: str, line: int) -> LocatedList:
        if not _FLOW_LIST.fullmatch(text):
            raise NotSimpleError
        items = LocatedList()
        items += map(self._scalar, _SCALARS.findall(text))
        items.lines = [line] * len(items)
        return items

    def _flow_mapping(self, text: str, line: int) -> LocatedDict:
        pairs = _PAIRS.findall(text)
        mapping = LocatedDict(line)
        for key, value in pairs:
            mapping[key], mapping.lines[key] = self._value(value, line), line
        has_only_pairs = text == "{" + ", ".join(map(": ".join, pairs)) + "}"
        if len(mapping) < len(pairs) or not has_only_pairs:
            raise NotSimpleError
        return mapping


def _read_scalar(text: str) -> str | None:
    """The value of a text that is one scalar, or None."""
    if not _SCALARS.fullmatch(text):
        return None
    return text[1:-1] if text[0] in "\"'" else Unquoted(text)
