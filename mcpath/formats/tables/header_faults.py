"""The errors for a table whose headers are not recognized."""

import re
from collections.abc import Sequence
from itertools import combinations, groupby, islice

from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.header_patterns import ROUTE_WORDS
from mcpath.formats.fields.header_words import split_words
from mcpath.formats.fields.vocabulary import Vocabulary
from mcpath.formats.files import Source
from mcpath.formats.syntax.delimited import Row
from mcpath.formats.syntax.workbook import column_letters
from mcpath.formats.tables.header_search import MAX_COLUMNS, HeaderSearch, grids_of
from mcpath.model.errors import Fault, Place, did_you_mean, keyword
from mcpath.model.text import join_names

_NUMBER = re.compile(r"[+-]?\d[\d., ]*")
_TOP_ROWS = 10  # an unknown header is expected within this many rows of the top
_COMPARED_ROWS, _COMPARED_COLUMNS = 200, 40


def has_path_column(headers: Sequence[str]) -> bool:
    """Whether a header names a working or backup path, as only a table of routes has."""
    patterns = [ROUTE_WORDS[role][0] for role in ("working", "backup")]
    return any(
        words in ({"working"}, {"backup"}) or any(pattern.matches(words) for pattern in patterns)
        for words in map(split_words, headers)
    )


def missing_header_fault(
    source: Source, vocabulary: Vocabulary, choices: ColumnChoices | None, sheets: Sequence[str]
) -> Fault:
    """Say which columns are missing from the widest early row, and how to name them."""
    tops = [
        (grid, row) for grid in grids_of(source, sheets) for row in islice(grid.rows(), _TOP_ROWS)
    ]
    grid, header = max(tops, key=lambda top: len(_filled(top[1])), default=(None, Row(1, [])))
    headers = _filled(header)[:MAX_COLUMNS]
    required = [_field_name(field, vocabulary) for field in vocabulary.required]
    where = f" of the sheet {sheets[0]!r}" if len(sheets) == 1 else ""
    columns = "the column" if len(required) == 1 else "the columns"
    cause = f"no header row{where} has {columns} {join_names([repr(name) for name in required])}"
    place = Place(source.name, header.line)
    if grid is None or not headers:
        return Fault(cause, "add one", place)
    if vocabulary.kind != "route" and has_path_column(headers):
        return Fault(
            cause, "this looks like a table of routes; check the order of the files", place
        )

    if choices and (fault := choices.fault_among(headers, vocabulary, vocabulary.required)):
        return fault

    known = HeaderSearch(vocabulary, choices).fields(headers, by_words=True)
    unknown = [cell for cell in headers if cell not in known and len(cell) < 200]
    present = {_field_name(meaning.field, vocabulary) for meaning in known.values()}
    missing = [name for name in required if name not in present] or required
    for name in missing:
        if typo := next((cell for cell in unknown if did_you_mean(cell, [name])), None):
            option = keyword("column", f"{name}={typo}")
            return Fault(cause, f"did you mean {name!r} for {typo!r}? If so, add {option}", place)
    body = [row for row in islice(grid.rows(), _COMPARED_ROWS) if row.line > header.line]
    ends = _likely_ends(header, body) if missing == ["source", "target"] else {}
    options = " ".join(keyword("column", f"{name}={ends.get(name, 'HEADER')}") for name in missing)
    listing = join_names([quote_value(cell) for cell in headers], most=8)
    return Fault(cause, f"this line has {listing}. Name {columns}, as in {options}", place)


def no_header_error(cell: str, index: int, header: Row, delimiter: str) -> tuple[str, str]:
    """The cause and the fix for a cell in a column without a header. A sheet has no delimiter."""
    column = index + 1 if delimiter else column_letters(index + 1)
    where = f"{quote_value(cell)} is in column {column}"
    for columns in header.merged_across:
        if index in columns and (text := "".join(header.cells[columns.start : columns.stop])):
            cause = f"{where}, under the header {quote_value(text)}, which is merged across columns"
            return cause, "unmerge it, and give each column its own header, all in one row"
    quoting = f", or quote a cell that contains {delimiter!r}" if delimiter else ""
    return f"{where}, which has no header", f"name the column{quoting}"


def table_above(preamble: Sequence[Row], body: Sequence[Row]) -> Row | None:
    """The header of another table among the rows above a table, or None if they are a title."""
    below = {cell for row in body for cell in _filled(row) if not _NUMBER.fullmatch(cell)}
    for is_wide, rows in groupby(preamble, key=_has_several_cells):
        block = list(rows)
        # The first rows of a block can be a title with several cells.
        for start, header in enumerate(block if is_wide else ()):
            if _is_table(header, block[start + 1 :], below):
                return header
    return None


def _has_several_cells(row: Row) -> bool:
    cells = _filled(row)
    return len(cells) > 1 and not cells[0].startswith("#") and not cells[0].endswith(":")


def _is_table(header: Row, rows: Sequence[Row], names_below: set[str]) -> bool:
    """Whether rows are records, and not labels with their values such as `Version, 3`."""
    headers = _filled(header)
    if not rows or any(map(_NUMBER.fullmatch, headers)):
        return False
    if any(len(names_below.intersection(_filled(row))) > 1 for row in rows):
        return True
    if len(rows) < 2:
        return False
    columns = _columns(header, rows)
    has_numbers = any(cells and all(map(_NUMBER.fullmatch, cells)) for cells in columns.values())
    return bool(_likely_ends(header, rows)) or (len(headers) > 2 and (has_numbers or len(rows) > 3))


def _likely_ends(header: Row, rows: Sequence[Row]) -> dict[str, str]:
    """The two headers whose columns have the most names in common, as the ends of links do."""
    names = {
        name: {cell for cell in cells if not _NUMBER.fullmatch(cell)}
        for name, cells in _columns(header, rows).items()
    }
    common = {pair: len(names[pair[0]] & names[pair[1]]) for pair in combinations(names, 2)}
    if not any(common.values()):
        return {}
    source, target = max(common, key=common.__getitem__)
    return {"source": source, "target": target}


def _columns(header: Row, rows: Sequence[Row]) -> dict[str, list[str]]:
    """The cells that are not empty, by header."""
    columns: dict[str, list[str]] = {}
    for row in rows:
        for name, cell in zip(header.cells[:_COMPARED_COLUMNS], row.cells, strict=False):
            if name.strip() and cell.strip():
                columns.setdefault(name.strip(), []).append(cell.strip())
    return columns


def _filled(row: Row) -> list[str]:
    return [cell.strip() for cell in row.cells if cell.strip()]


def _field_name(field: str, vocabulary: Vocabulary) -> str:
    """The name that users know a field by. The id of an SRLG is in the column `srlg`."""
    return "srlg" if (vocabulary.kind, field) == ("SRLG", "id") else field
