"""Columns such as `Fibre path`, which are read only if a file with the lower layer is given."""

import re
from collections.abc import Sequence

from mcpath.formats.fields.header_words import split_words
from mcpath.formats.fields.placeholders import NameKind, name_kind
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import UPPER_LINK
from mcpath.formats.fields.values import as_text
from mcpath.formats.tables.columns import match_words
from mcpath.formats.tables.table import Table

_COUNT = re.compile(r"\d+ ?[a-z]*", re.IGNORECASE)
_FIBRE_NUMBERS = re.compile(r"\d.*")  # such as `13-14` or `48F G.652`


def mark_unread_underlays(table: Table, rows: Sequence[Record]) -> None:
    """Mark the rows that give a lower path in a column that is not read, and warn."""
    keys = [key for key in table.unused_columns if _has_lower_paths(table, key)]
    if table.source.has_underlay or not keys:
        return
    from mcpath.formats.path_notation.reader import is_no_path

    for key in keys:
        paths = ((row, as_text(row.fields[key]).strip()) for row in rows)
        riding = [row for row, path in paths if path and not is_no_path(path)]
        for row in riding:
            row.mark_unverified(f"its path under {key!r} is not read")
        if riding:
            table.source.warn(
                f"in {table.place.file}, the column {key!r} is not read, so the links that have a "
                "path there are unverified; give the lower layer with --underlay FILE, or use "
                f"--column 'underlay={key}' if those spans are links of this network"
            )


def _has_lower_paths(table: Table, key: str) -> bool:
    """Whether a column has paths. Under `Spans` or `Fibres`, it may have counts instead."""
    match = match_words(UPPER_LINK, key)
    if not match or match.field != "underlay" or key in table.chosen:
        return False
    words = split_words(key)
    if words.isdisjoint(("spans", "sections", "segments", "fibres", "fibers")):
        return True
    number = _COUNT if words.isdisjoint(("fibres", "fibers")) else _FIBRE_NUMBERS
    values = [value for value in table.first_values(key) if name_kind(value) is NameKind.REAL]
    return not all(map(number.fullmatch, values))
