"""JSON, JSON Lines and CSV. Records are written as they arrive, one whole line at a time."""

import csv
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TextIO

from mcpath.reports.output.formatting import printable

Record = Mapping[str, Any]

FORMULA_STARTS = ("=", "+", "-", "@")

_as_json = json.JSONEncoder(allow_nan=False, check_circular=False).encode
_LIST_SEPARATORS = frozenset(",;|")


def write_json(document: Record, stream: TextIO) -> None:
    """Write an object with a line for each field, and for each object in a list.

    A field may be an iterator, or a function that is called once the fields before it are written.
    """
    stream.write("{")
    for position, (name, value) in enumerate(document.items()):
        stream.write(f"{',' if position else ''}\n  {_as_json(name)}: ")
        value = value() if callable(value) else value
        is_list = isinstance(value, list) and len(value) > 0
        if isinstance(value, Iterator) or (is_list and isinstance(value[0], Mapping)):
            stream.write("[")
            for index, item in enumerate(value):
                stream.write(f"{',' if index else ''}\n    {_as_json(item)}")
            stream.write("\n  ]")
        else:
            stream.write(_as_json(value))
    stream.write("\n}\n")


def write_jsonl(records: Iterable[Record], stream: TextIO) -> None:
    """Write one JSON object per line."""
    for record in records:
        stream.write(_as_json(record) + "\n")
        stream.flush()


def write_csv(headers: Sequence[str], rows: Iterable[Sequence[Any]], stream: TextIO) -> None:
    """Write rows of values under their headers."""
    writer = csv.writer(stream, lineterminator="\n")
    if headers:
        writer.writerow(map(csv_cell, headers))
    for row in rows:
        writer.writerow(map(csv_cell, row))
        stream.flush()


def csv_cell(value: Any) -> str:
    """A value as CSV text. Text that a spreadsheet would run as a formula is escaped.

    >>> [csv_cell(value) for value in ("=1+1", -2, None, True, ["a", "b"], ["a;b"])]
    ["'=1+1", '-2', '', 'true', 'a; b', '["a;b"]']
    """
    if _is_list_of_names(value):
        # Each name is escaped, because a spreadsheet may split the cell at semicolons.
        return "; ".join(map(csv_cell, value))
    if not isinstance(value, str):
        return plain_text(value)
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(FORMULA_STARTS) else text


def plain_text(value: Any) -> str:
    """A value as the text of one cell, with nothing escaped."""
    if value is None:
        return ""
    if _is_list_of_names(value):
        return "; ".join(value)
    return value if isinstance(value, str) else _as_json(value)


def _is_list_of_names(value: Any) -> bool:
    """Whether the value is a list that can be joined with semicolons and split again."""
    if not isinstance(value, list | tuple):
        return False
    return all(isinstance(item, str) and _LIST_SEPARATORS.isdisjoint(item) for item in value)
