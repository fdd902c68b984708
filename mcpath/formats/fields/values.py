"""Converting raw values to names, lists of names, booleans, points and attributes.

Each `as_` function raises BadValueError for a value that it cannot convert.
"""

import json
import math
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from numbers import Integral, Real
from typing import Any, TypeGuard

from mcpath.formats.fields.fault_log import BadValueError
from mcpath.formats.fields.numbers import COORDINATE, with_decimal_point
from mcpath.formats.fields.records import FormattedCell, NumberText, Unquoted
from mcpath.model.network import Point

MAX_DEPTH = 64
_SEQUENCES = (list, tuple, set, frozenset)

_NULLS = frozenset(("~", "null", "Null", "NULL"))
_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
SEPARATOR = re.compile(r"[,;|\r\n\uff0c\uff1b]")
_LIST_OF_CODES = re.compile(r"[\w./-]+(; ?[\w./-]+)*")
_INTEGERS = re.compile(r"\d+(\s+\d+)+")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,17})(\.\d{1,20})?([eE][+-]\d{1,3})?", re.ASCII)
_LIST_ITEM = r"""'[^'\\]*'|"[^"\\]*"|\d+(?:\.0*)?"""
# A list as Python prints it, or an array as numpy prints it (without commas).
_PYTHON_LIST = re.compile(rf"[\[({{]\s*({_LIST_ITEM})([\s,]+({_LIST_ITEM}))*[\s,]*[\])}}]")
_BRACKETED = re.compile(r"\[[^\[\]]*\]?")
_WKT_LINE = re.compile(r"LINESTRING ?Z? ?\(([^()]*)\)", re.IGNORECASE)


def is_blank(value: Any) -> bool:
    """Whether a value means "not given"."""
    if isinstance(value, str):
        return not value.strip() or (value in _NULLS and is_null(value))
    return value is None


def is_null(value: Any) -> bool:
    """Whether a value is the word `null`, or YAML's `~`, without quotes."""
    return type(value) is Unquoted and value in _NULLS


def lists_null(value: Any) -> bool:
    """Whether a value is a list with a null in it. The list may be written as JSON text."""
    if isinstance(value, str) and "null" in value:
        with suppress(BadValueError):
            value = parse_embedded_json(value)
    if not (isinstance(value, _SEQUENCES) and value):
        return False
    return any(item is None for item in _flattened(value))


def is_plain_text(value: Any) -> TypeGuard[str]:
    """Whether a value is a text that is not blank, and that `as_text` would not change."""
    return (
        type(value) in (str, Unquoted)
        and value.isascii()
        and value.strip() != ""
        and value not in _NULLS
    )


def plain_names(value: Any) -> list[str] | None:
    """Like `as_names` and faster, for the usual values. None for other values, and for a null."""
    if isinstance(value, list):
        return list(map(str, value)) if all(map(is_plain_text, value)) else None
    if is_plain_text(value) and _LIST_OF_CODES.fullmatch(value):
        return value.replace(" ", "").split(";")
    return None


def as_text(value: Any) -> str:
    """A single value as typed, in Unicode normal form NFC."""
    if type(value) is NumberText:
        return str(value).removesuffix(".0")
    if type(value) is FormattedCell:
        value = value.name
    if isinstance(value, str):
        return unicodedata.normalize("NFC", str(value))
    if isinstance(value, (Mapping, *_SEQUENCES)):
        raise BadValueError("", "give one name, in quotes if it contains brackets or a colon")
    # A data frame stores the name 101 as 101.0, and a missing name as NaN.
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def as_names(value: Any) -> list[str]:
    """The names in a list, or in one text.

    >>> as_names("a; b c|100 200"), as_names(["a; b"]), as_names('["a; b"]')
    (['a', 'b c', '100', '200'], ['a; b'], ['a; b'])
    """
    if is_blank(value):
        return []
    if type(value) is FormattedCell and value.problem:
        raise BadValueError(*value.problem)
    value = parse_embedded_json(value)
    if not isinstance(value, str):
        return list(filter(str.strip, map(as_text, _flattened(value))))
    text = as_text(value).strip()
    if _PYTHON_LIST.fullmatch(text) and not text[1:-1].replace(".", "").isdigit():
        return as_names([_list_item_name(item) for item in re.findall(_LIST_ITEM, text)])
    parts = SEPARATOR.split(text)
    if len(parts) > 1 and (_BRACKETED.fullmatch(text) or text.startswith('["')):
        raise BadValueError("which is not a JSON list", 'write ["a", "b"], or a; b')
    names: list[str] = []
    for part in filter(None, map(str.strip, parts)):
        names += part.split() if _INTEGERS.fullmatch(part) else [part]
    return names


def _list_item_name(item: str) -> str:
    """An item of a printed Python list without its quotes, or without the `.0` of a number."""
    return item.partition(".")[0] if item[0].isdigit() else item[1:-1]


def _flattened(value: Any, depth: int = 0) -> list[Any]:
    if not isinstance(value, _SEQUENCES) or depth > MAX_DEPTH:
        return [value]
    items: list[Any] = []
    for item in _ordered(value):
        items += [item] if isinstance(item, str) else _flattened(item, depth + 1)
    return items


def _ordered(items: Any) -> Any:
    """The items in a repeatable order: sets are sorted."""
    return sorted(items, key=str) if isinstance(items, (set, frozenset)) else items


def parse_embedded_json(value: Any) -> Any:
    """Parse text that is a JSON list or object. Any other value is returned unchanged."""
    if isinstance(value, str) and value.lstrip()[:1] in ("[", "{"):
        with suppress(ValueError, RecursionError):
            parsed = json.loads(
                value, parse_int=Unquoted, parse_float=NumberText, object_pairs_hook=_unique_keys
            )
            json.dumps(parsed, ensure_ascii=False).encode()  # rejects an unpaired surrogate
            return parsed
    return value


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise BadValueError("which repeats a key", "give each key once")
    return mapping


def as_boolean(value: Any) -> bool:
    """True for `true`, `yes` or `1`, and False for `false`, `no` or `0`."""
    if (boolean := _BOOLEANS.get(str(value).strip().lower())) is None:
        raise BadValueError("", "give true or false")
    return boolean


def as_point(value: Any) -> Point:
    """Two coordinates. A third coordinate (the height) is dropped."""
    value = parse_embedded_json(value)
    if not isinstance(value, list | tuple) or len(value) not in (2, 3):
        raise BadValueError("", "give each point as [lon, lat] or [x, y]")
    return COORDINATE.read(value[0]), COORDINATE.read(value[1])


def as_line(value: Any) -> tuple[Point, ...]:
    """The points of a line that is given as a list, as GeoJSON or as WKT."""
    value = parse_embedded_json(getattr(value, "__geo_interface__", value))
    if isinstance(value, Mapping):
        value = value.get("coordinates")
    elif isinstance(value, str) and (match := _WKT_LINE.fullmatch(value.strip())):
        value = [point.split() for point in match[1].split(",")]
    if not isinstance(value, list | tuple) or len(value) == 1:
        raise BadValueError("", "give a list of two or more [lon, lat] or [x, y] points")
    return tuple(map(as_point, value))


def as_attribute(value: Any, decimal: str | None = None, depth: int = 0) -> Any:
    """A value that JSON can store. For a table cell, `decimal` is the decimal mark."""
    if isinstance(value, Unquoted):
        return _infer_type(value if decimal is None else with_decimal_point(value, decimal))
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real) and math.isfinite(value):
        return float(value)
    if depth > MAX_DEPTH - 8:  # a saved file adds levels around the attribute
        raise BadValueError("which is nested too deeply")
    if isinstance(value, Mapping):
        return {str(key): as_attribute(item, None, depth + 1) for key, item in value.items()}
    if isinstance(value, _SEQUENCES):
        return [as_attribute(item, None, depth + 1) for item in _ordered(value)]
    return as_text(str(value))


@lru_cache(maxsize=4096)  # values such as owners and statuses repeat often
def _infer_type(text: str) -> Any:
    """Unquoted text as a number or boolean, unless that changes its spelling, as in `1.10`."""
    if match := _NUMBER.fullmatch(text):
        number = float(text) if match[2] or match[3] else int(text)
        if repr(number) == text or (match[3] and math.isfinite(number)):
            return number
    if text in ("true", "false"):
        return text == "true"
    return None if not text or text in _NULLS else as_text(str(text))
