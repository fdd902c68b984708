"""A report as an XLSX workbook, with the sheets Results, Summary and Options.

Rows are written as they arrive, so memory does not grow with the length of a batch.
"""

import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, count, islice
from pathlib import PurePath
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from rich.cells import cell_len

from mcpath.reports.output.formatting import printable
from mcpath.reports.output.grid import Grid
from mcpath.reports.output.json_csv import FORMULA_STARTS, plain_text
from mcpath.reports.output.report import Highlighted, LabelledValue, Report

# Excel's limits. It counts the length of a text in UTF-16 code units.
_MAX_ROWS = 1_048_576
_MAX_TEXT_LENGTH = 32_767
_MAX_DIGITS = 15

_CUT_MARK = " ... (too long for a cell; the JSON output has all of it)"
_ROWS_MEASURED = 500  # column widths must be written before the first row
_WRAP_WIDTH = 26
_MAX_WIDTH = 70
_MAX_VALUE_WIDTH = 90
_FILTER_BUTTON_WIDTH = 1
_PADDING = 4
_LINE_HEIGHT = 15  # in points
_MAX_HEIGHT = 409
_MARGIN = 0.3  # in inches
_PAGE_WIDTH = (
    175  # in characters, for landscape A4 or Letter with the text shrunk to about 8 points
)

_DECIMAL = re.compile(r"-?(?P<whole>0|[1-9][0-9]*)(\.(?P<decimals>[0-9]+))?")
_NOT_XML = re.compile("[\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as "A"

_BOLD = Font(name="Calibri", size=11, bold=True)
_HEADER_FILL = PatternFill("solid", fgColor="DDE5F0")
_FILLS = {
    tone: PatternFill("solid", fgColor=color)
    for tone, color in (("good", "C6EFCE"), ("warn", "FFEB9C"), ("bad", "FFC7CE"))
}
_TOP = Alignment(vertical="top")
_WRAPPED_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True, indent=1)


def write_workbook(report: Report, file: BinaryIO, inputs: Sequence[str] = ()) -> None:
    """Write the results, the summary, and the options with the names of the input files."""
    book = Workbook(write_only=True)
    book.properties.creator = "mcpath"
    try:
        rows, columns = report.workbook_rows(), report.workbook_columns
        last_columns = report.total_columns, report.attribute_columns
        measured = len(rows) + 1 if isinstance(rows, list) else _ROWS_MEASURED
        _add_results(book, Grid(rows, columns, *last_columns, report.path_count), measured)
        _add_labelled_values(book, "Summary", [*report.summary_rows(), *_note_rows(report)])
        # The reader needs no folders, and they may be private.
        files = [("Input file", PurePath(name).name) for name in inputs if name != "-"]
        _add_labelled_values(book, "Options", [*files, *report.option_rows()])
        book.save(file)
    finally:
        # A sheet that is left open, as after Ctrl-C, prints a traceback when Python exits.
        for sheet in book.worksheets:
            with suppress(Exception):
                sheet.close()


def _note_rows(report: Report) -> Iterator[LabelledValue]:
    """The warnings and then the notes, since the reader of a workbook did not see the terminal."""
    for note in sorted(dict.fromkeys(report.all_notes()), key=lambda note: not note.warning):
        yield ("Warning" if note.warning else "Note"), note.text


def _add_results(book: Workbook, grid: Grid, rows_measured: int) -> None:
    """Add the sheet Results. Rows that do not fit on one sheet continue on Results 2."""
    rows: Iterator[list[Any]] = iter(grid)
    for number in count(1):
        first_rows = list(islice(rows, min(rows_measured, _MAX_ROWS - 1)))
        if number > 1 and not first_rows:
            return
        sheet = _new_sheet(book, "Results" if number == 1 else f"Results {number}")
        columns = [[row[index] for row in first_rows] for index in range(len(grid.headers))]
        widths = list(map(_column_width, grid.headers, columns))
        _set_widths(sheet, widths)
        if 0 < len(first_rows) < rows_measured:  # otherwise a later row may fill a column
            _hide_empty_columns(sheet, columns)
        sheet.freeze_panes = "B2"
        _set_up_printing(sheet)
        _fill_results(sheet, grid, widths, islice(chain(first_rows, rows), _MAX_ROWS - 1))


def _column_width(header: str, values: Sequence[Any]) -> int:
    """Headers and long texts are wrapped, so that the sheet prints on few pages."""
    texts = [_text_of(value) for value in values[:_ROWS_MEASURED]]
    longest_word = _width(word for text in texts for word in text.split())
    for_header = _width(header.split()) + _FILTER_BUTTON_WIDTH
    return min(max(for_header, longest_word, min(_width(texts), _WRAP_WIDTH)), _MAX_WIDTH)


def _text_of(value: Any) -> str:
    return value.text if isinstance(value, Highlighted) else plain_text(value)


def _hide_empty_columns(sheet: Any, columns: Sequence[Sequence[Any]]) -> None:
    """They are not removed, so that formulas and scripts find each column in the same place."""
    for number, values in enumerate(columns, 1):
        if all(value in (None, "", []) for value in values):
            sheet.column_dimensions[get_column_letter(number)].hidden = True


def _set_up_printing(sheet: Any) -> None:
    """Spread a wide sheet over several pages, each with the header and the first column."""
    widths = [column.width for column in sheet.column_dimensions.values() if not column.hidden]
    pages, used = 1, sum(widths[:1])
    for width in widths[1:]:
        if used + width > _PAGE_WIDTH:
            pages, used = pages + 1, widths[0]
        used += width
    sheet.page_setup.fitToWidth, sheet.page_setup.pageOrder = pages, "overThenDown"
    sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:A"
    sheet.print_options.gridLines = True


def _fill_results(sheet: Any, grid: Grid, widths: Sequence[int], rows: Iterable[list[Any]]) -> None:
    headers = [_cell(sheet, header) for header in grid.headers]
    for header in headers:
        header.font, header.fill = _BOLD, _HEADER_FILL
    _append(sheet, 1, headers, widths)
    last_row = 1
    for row in rows:
        own, carried_over = row[: grid.first_attribute], row[grid.first_attribute :]
        cells = [None if value in (None, []) else _cell(sheet, value) for value in own]
        cells += [_carried_over_cell(sheet, value) for value in carried_over]
        last_row += 1
        _append(sheet, last_row, cells, widths)
    if headers:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(headers))}{last_row}"


def _add_labelled_values(book: Workbook, title: str, rows: Sequence[LabelledValue]) -> None:
    if not rows:
        return
    sheet = _new_sheet(book, title)
    labels, values = zip(*rows, strict=True)
    widths = [min(_width(labels), _MAX_WIDTH), min(_width(values), _MAX_VALUE_WIDTH)]
    _set_widths(sheet, widths)
    for number, (label, value) in enumerate(rows, 1):
        label_cell, value_cell = _cell(sheet, label), _cell(sheet, value)
        label_cell.font, value_cell.alignment = _BOLD, _WRAPPED_LEFT
        _append(sheet, number, [label_cell, value_cell], widths)


def _append(sheet: Any, number: int, cells: Sequence[Any], widths: Sequence[int]) -> None:
    """Add a row that is high enough for its text. Not every program works the height out."""
    texts = ((cell.value, width) for cell, width in zip(cells, widths, strict=True) if cell)
    lines = max((_line_count(text, width) for text, width in texts), default=1)
    if lines > 1:
        sheet.row_dimensions[number].height = min(lines * _LINE_HEIGHT, _MAX_HEIGHT)
    sheet.append(cells)
    sheet.row_dimensions.pop(number, None)


def _line_count(value: Any, width: int) -> int:
    if not isinstance(value, str):
        return 1
    room = max(1, width - _PADDING)
    lines = value.split("\n")
    return sum(len(textwrap.wrap(line, room)) if len(line) > room else 1 for line in lines)


def _new_sheet(book: Workbook, title: str) -> Any:
    sheet = book.create_sheet(title)
    sheet.page_setup.orientation = "landscape"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0  # as many pages long as it takes
    sheet.oddFooter.center.text = "&A, page &P of &N"
    sheet.page_margins.left = sheet.page_margins.right = _MARGIN
    return sheet


def _width(values: Iterable[Any]) -> int:
    """The width, in characters, of a column that shows these values whole."""
    return max((cell_len(plain_text(value)) for value in values), default=1) + _PADDING


def _set_widths(sheet: Any, widths: Iterable[int]) -> None:
    for number, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = width


def _cell(sheet: Any, value: Any) -> Any:
    """A cell with a number, a truth value or text. Text is never a formula or an error value."""
    if isinstance(value, Highlighted):
        cell = _cell(sheet, value.text)
        if value.tone in _FILLS:
            cell.fill = _FILLS[value.tone]
        return cell
    if value is None or (isinstance(value, int | float) and math.isfinite(value)):
        cell = WriteOnlyCell(sheet, value)
        cell.alignment = _TOP
        return cell
    text = _cell_text(str(value) if isinstance(value, float) else plain_text(value))
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    cell.alignment = _WRAPPED_LEFT
    if text.lstrip().startswith(FORMULA_STARTS):
        cell.quotePrefix = True  # it then stays text even if someone edits the cell
    return cell


def _carried_over_cell(sheet: Any, value: Any) -> Any:
    """A cell for text from the user's table. It is a number if that looks exactly the same."""
    if value is None or value == "":
        return None
    match = _DECIMAL.fullmatch(value) if isinstance(value, str) else None
    decimals = (match["decimals"] or "") if match else ""
    if match is None or len(match["whole"] + decimals) > _MAX_DIGITS:
        return _cell(sheet, value)
    cell = _cell(sheet, float(value) if decimals else int(value))
    cell.number_format = f"0.{'0' * len(decimals)}" if decimals else "0"
    return cell


def _cell_text(text: str) -> str:
    """The text with the characters that a workbook cannot hold escaped, and cut if too long."""
    text = "\n".join(map(printable, text.replace("\r\n", "\n").split("\n")))
    text = _NOT_XML.sub(lambda match: ascii(match[0]).strip("'"), text)
    text = _LOOKS_ESCAPED.sub("_x005F_", text)
    encoded = text.encode("utf-16-le")
    if len(encoded) <= 2 * _MAX_TEXT_LENGTH:
        return text
    kept = encoded[: 2 * (_MAX_TEXT_LENGTH - len(_CUT_MARK))]
    return kept.decode("utf-16-le", errors="ignore") + _CUT_MARK
