"""Splitting the lines of a CSV or TSV file into cells."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from mcpath.formats import limits

_SEP_LINE = re.compile(r'\s*"?sep=([^\w\n"])', re.IGNORECASE)
_MAX_CELLS = 200_000  # far more than any row has, even with a geometry in one of its cells


class Row(NamedTuple):
    """One row of a table. If it cannot be split into cells, `problem` says why."""

    line: int
    cells: list[str]
    problem: str = ""
    merged: Sequence[int] = ()  # in a workbook, the columns that are merged with the row above
    uncalculated: str = ""  # in a workbook, a cell whose formula has no result
    merged_across: Sequence[range] = ()  # in a workbook, the columns of each cell that has several


# Each call starts again at the top of the file.
Lines = Callable[[], Iterator[str]]
Rows = Callable[[], Iterator[Row]]


def rows_by_delimiter(lines: Lines) -> dict[str, Rows]:
    """For each possible delimiter, a function that reads the rows with that delimiter.

    If the file begins with a line such as `sep=;`, only that delimiter is possible.
    """
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
    declared = _SEP_LINE.match(next(lines()))
    delimiters = declared[1] if declared else ",;\t|"
    return {delimiter: partial(_rows, lines, delimiter) for delimiter in delimiters}


def _rows(lines: Lines, delimiter: str) -> Iterator[Row]:
    padding = re.compile(rf'(?<=") +(?={re.escape(delimiter)}|$)')

    def clean_line(line: str) -> str:
        if line.count(delimiter) > _MAX_CELLS:
            return '""?\n'  # invalid CSV, so the row is refused before its cells fill memory
        return padding.sub("", line) if '" ' in line else line

    reader = csv.reader(
        map(clean_line, lines()), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    while True:
        first_line = reader.line_num + 1
        try:
            yield Row(first_line, next(reader))
        except StopIteration:
            return
        except csv.Error:
            extent = f", up to line {reader.line_num}" if reader.line_num > first_line else ""
            yield Row(first_line, [], f"the row cannot be split into cells{extent}")
