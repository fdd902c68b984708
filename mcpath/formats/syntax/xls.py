"""Reading the sheets of an .xls workbook (Excel 97 to 2003) as rows of text."""

import io
import struct
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import xlrd

from mcpath.formats import limits
from mcpath.formats.syntax.cell_text import cell_text
from mcpath.formats.syntax.delimited import Row
from mcpath.formats.syntax.workbook import (
    MergedArea,
    Sheets,
    cell_name,
    sheet_rows,
    workbook_errors,
)

_UNREADABLE = "this is not a readable .xls workbook, or it is encrypted"
# Spreadsheets add this stream when they save. Libraries, which calculate nothing, leave it out.
_SAVED_BY_A_SPREADSHEET = "\x05SummaryInformation".encode("utf-16-le")
_FORMULA_RECORD, _END_RECORD = 0x0006, 0x000A
_CELL_RANGE_RECORDS = (0x00BD, 0x00BE)  # numbers or blanks; the record ends with the last column
_CELL_RECORDS = {_FORMULA_RECORD, *_CELL_RANGE_RECORDS, 0x00FD, 0x0201, 0x0203, 0x0205, 0x027E}
_TWO_NUMBERS = struct.Struct("<HH")
# What libraries store in place of a formula's result: the number 0, or an empty text.
_NO_RESULTS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")


def read_sheets(data: bytes, file: str) -> Sheets:
    """For each sheet, by name, a function that reads its rows."""
    with workbook_errors(file, _UNREADABLE):
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),  # by default it prints its warnings among the results
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        is_calculated = _SAVED_BY_A_SPREADSHEET in data
        return {
            name: _Sheet(book, index, is_calculated, file).rows
            for index, name in enumerate(book.sheet_names())
        }


class _Sheet:
    """One sheet. Its rows can be read many times."""

    def __init__(self, book: Any, index: int, is_calculated: bool, file: str) -> None:
        self._book, self._index, self._is_calculated, self._file = book, index, is_calculated, file

    def rows(self) -> Iterator[Row]:
        """Yield the rows from the top."""
        with workbook_errors(self._file, _UNREADABLE):
            limits.check_values(self._cell_count, self._file)  # fail before the slow parsing
            sheet = self._book.sheet_by_index(self._index)
            cells = ([_text_of(cell, self._book) for cell in row] for row in sheet.get_rows())
            merged = [
                MergedArea(top + 1, end, left, right - 1)
                for top, end, left, right in sheet.merged_cells
            ]
            yield from sheet_rows(cells, merged, self._uncalculated, self._file)

    @cached_property
    def _cell_count(self) -> int:
        """The number of cells, with the empty ones before the last cell of each row."""
        widths: dict[int, int] = {}
        data = self._book.mem
        for kind, start, end in self._records():
            if kind in _CELL_RECORDS:
                row, column = _TWO_NUMBERS.unpack_from(data, start)
                if kind in _CELL_RANGE_RECORDS:
                    (column,) = struct.unpack_from("<H", data, end - 2)
                widths[row] = column + 1
        return sum(widths.values())

    @cached_property
    def _uncalculated(self) -> dict[int, str]:
        """By row, the first formula without a result. xlrd does not say which cells have one."""
        cells: dict[int, str] = {}
        for kind, start, _ in () if self._is_calculated else self._records():
            if kind == _FORMULA_RECORD:
                row, column, _style, result = struct.unpack_from("<HHH8s", self._book.mem, start)
                if result in _NO_RESULTS:
                    cells.setdefault(row + 1, cell_name(row + 1, column + 1))
        return cells

    def _records(self) -> Iterator[tuple[int, int, int]]:
        """Yield the kind of each record of the sheet, and where its content starts and ends."""
        data, end, kind = self._book.mem, self._book._sh_abs_posn[self._index], 0
        while kind != _END_RECORD:
            kind, size = _TWO_NUMBERS.unpack_from(data, end)
            start, end = end + 4, end + 4 + size
            yield kind, start, end


def _text_of(cell: Any, book: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return cell_text(bool(cell.value), "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode), "")
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return cell_text(cell.value, getattr(number_format, "format_str", None) or "")
    return str(cell.value)
