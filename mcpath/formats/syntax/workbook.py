"""What the readers of XLSX and .xls workbooks share."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from mcpath.formats import limits
from mcpath.formats.syntax.delimited import Row, Rows
from mcpath.model.errors import Fault, InputError, McpathError, Place

Sheets = dict[str, Rows]


class MergedArea(NamedTuple):
    """Merged cells. Rows are counted from 1, and columns from 0."""

    first_row: int
    last_row: int
    first_column: int
    last_column: int


@contextmanager
def workbook_errors(file: str, cause: str) -> Iterator[None]:
    """Turn any error from a library into InputError. A damaged workbook causes many kinds."""
    try:
        yield
    except (McpathError, MemoryError):
        raise
    except Exception as error:
        fix = "open it in a spreadsheet, and save it as .xlsx or CSV, without a password"
        raise InputError(Fault(cause, fix, Place(file))) from error


def sheet_rows(
    cells_by_row: Iterable[list[str]],
    merged_areas: Collection[MergedArea],
    uncalculated: Mapping[int, str],
    file: str,
) -> Iterator[Row]:
    """Yield the rows of a sheet. A cell that is merged with the cell above gets its value.

    `uncalculated` has, by row number, a cell whose formula has no result.
    """
    merged = _merged_columns(merged_areas, file)
    across: dict[int, list[range]] = {}
    for area in merged_areas:
        if area.last_column > area.first_column:
            columns = range(area.first_column, area.last_column + 1)
            across.setdefault(area.first_row, []).append(columns)
    above: list[str] = []
    count = 0
    for line, cells in enumerate(cells_by_row, 1):
        count += len(cells) + 1
        limits.check_values(count, file, line)
        for column in merged.get(line, ()):
            cells.extend([""] * (column + 1 - len(cells)))
            cells[column] = above[column] if column < len(above) else ""
        above = cells
        yield Row(
            line,
            cells,
            merged=merged.get(line, ()),
            uncalculated=uncalculated.get(line, ""),
            merged_across=across.get(line, ()),
        )


def cell_name(row: int, column: int) -> str:
    """The name of a cell, from its row and column counted from 1.

    >>> cell_name(3, 4), cell_name(1, 27)
    ('D3', 'AA1')
    """
    return f"{column_letters(column)}{row}"


def column_letters(column: int) -> str:
    """The name of a column that is counted from 1, such as `D`."""
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def _merged_columns(areas: Iterable[MergedArea], file: str) -> dict[int, list[int]]:
    """For each row, the columns whose cell is merged with the cell above."""
    merged: dict[int, list[int]] = {}
    count = 0
    for area in areas:
        count += area.last_row - area.first_row
        limits.check_copies(count, "merged cells", file)
        for row in range(area.first_row + 1, area.last_row + 1):
            merged.setdefault(row, []).append(area.first_column)
    return merged
