"""JSON, JSON Lines and CSV. Records are written as they arrive, one whole line at a time."""

import csv
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TextIO

from mcpath.reports.output.formatting import printable

Record = Mapping[str, Any]

_as_json = json.JSONEncoder(allow_nan=False).encode
_FORMULA_STARTS = ("=", "+", "-", "@")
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


def write_csv(rows: Iterable[Record], stream: TextIO, columns: Sequence[str] = ()) -> None:
    """Write rows under a header: `columns`, or else the fields of the first row."""
    writer = csv.writer(stream, lineterminator="\n")
    if columns:
        writer.writerow(columns)
    for row in rows:
        if not columns:
            columns = list(row)
            writer.writerow(columns)
        writer.writerow([csv_cell(row.get(column)) for column in columns])
        stream.flush()


def csv_cell(value: Any) -> str:
    """A value as CSV text. Text that a spreadsheet would run as a formula is escaped.

    >>> [csv_cell(value) for value in ("=1+1", -2, None, True, ["a", "b"], ["a;b"])]
    ["'=1+1", '-2', '', 'true', 'a; b', '["a;b"]']
    """
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        plain = all(isinstance(item, str) and _LIST_SEPARATORS.isdisjoint(item) for item in value)
        # Each name is escaped, because a spreadsheet may split the cell at semicolons.
        return "; ".join(map(csv_cell, value)) if plain else _as_json(value)
    if not isinstance(value, str):
        return _as_json(value)
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
