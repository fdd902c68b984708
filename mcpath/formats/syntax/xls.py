"""Reading the sheets of an .xls workbook (Excel 97 to 2003) as rows of text."""

import io
import struct
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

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
            name: partial(_rows, book, index, is_calculated, file)
            for index, name in enumerate(book.sheet_names())
        }


def _rows(book: Any, index: int, is_calculated: bool, file: str) -> Iterator[Row]:
    with workbook_errors(file, _UNREADABLE):
        sheet = book.sheet_by_index(index)
        cells = ([_text_of(cell, book) for cell in sheet.row(row)] for row in range(sheet.nrows))
        merged = [MergedArea(top + 1, bottom, left) for top, bottom, left, _ in sheet.merged_cells]
        uncalculated = {} if is_calculated else _formulas_without_result(book, index)
        yield from sheet_rows(cells, merged, uncalculated, file)


def _formulas_without_result(book: Any, index: int) -> dict[int, str]:
    """By row, the first formula that has no result. xlrd does not say which cells are formulas."""
    cells: dict[int, str] = {}
    position, kind = book._sh_abs_posn[index], None
    while kind != _END_RECORD:
        kind, size = struct.unpack_from("<HH", book.mem, position)
        if kind == _FORMULA_RECORD:
            row, column, _style, result = struct.unpack_from("<HHH8s", book.mem, position + 4)
            if result in _NO_RESULTS:
                cells.setdefault(row + 1, cell_name(row + 1, column + 1))
        position += 4 + size
    return cells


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
