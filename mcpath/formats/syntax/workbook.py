"""Reading the sheets of an XLSX workbook as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from mcpath.formats import limits
from mcpath.formats.syntax.delimited import Row, Rows
from mcpath.formats.syntax.number_formats import cell_text
from mcpath.model.errors import Fault, InputError, McpathError, Place

Sheets = dict[str, Rows]

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+(\d+))"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def read_sheets(data: bytes, file: str) -> Sheets:
    """For each sheet, by name, a function that reads its rows."""
    import openpyxl

    with _workbook_errors(file), warnings.catch_warnings(action="ignore"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        # A member never unzips to more than the size that it declares.
        limits.check_bytes(sum(member.file_size for member in archive.infolist()), file)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        return {sheet.title: partial(_rows, sheet, archive, file) for sheet in book.worksheets}


@contextmanager
def _workbook_errors(file: str) -> Iterator[None]:
    """Turn any error from openpyxl into InputError. A damaged workbook causes many kinds."""
    try:
        yield
    except (McpathError, MemoryError):
        raise
    except Exception as error:
        fix = "open it in a spreadsheet, and save it as .xlsx or CSV"
        raise InputError(Fault("this is not a readable XLSX workbook", fix, Place(file))) from error


def _rows(sheet: Any, archive: zipfile.ZipFile, file: str) -> Iterator[Row]:
    with _workbook_errors(file):
        # In read-only mode, openpyxl does not report merged cells or uncalculated formulas.
        xml = archive.read(sheet._worksheet_path)
        merged = _merged_columns(xml, file)
        formulas = {int(match[2]): match[1].decode() for match in _UNCALCULATED.finditer(xml)}
        sheet.reset_dimensions()  # the dimensions stored in the file are often wrong
        above: list[str] = []
        count = 0
        for line, raw_cells in enumerate(sheet.iter_rows(), 1):
            count += len(raw_cells) + 1
            limits.check_values(count, file, line)
            cells = [_cell_text(cell) for cell in raw_cells]
            for column in merged.get(line, ()):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = above[column] if column < len(above) else ""
            above = cells
            yield Row(line, cells, merged=merged.get(line, ()), uncalculated=formulas.get(line, ""))


def _merged_columns(xml: bytes, file: str) -> dict[int, list[int]]:
    """For each row, the columns whose cell is merged with the cell above and shares its value."""
    from openpyxl.worksheet.cell_range import CellRange

    merged: dict[int, list[int]] = {}
    count = 0
    for reference in _MERGED.findall(xml):
        area = CellRange(reference.decode())
        count += area.max_row - area.min_row
        limits.check_copies(count, "merged cells", file)
        for row in range(area.min_row + 1, area.max_row + 1):
            merged.setdefault(row, []).append(area.min_col - 1)
    return merged


def _cell_text(cell: Any) -> str:
    is_number = isinstance(
        cell.value, int | float
    )  # reading the format is slow, so skip it for text
    return cell_text(cell.value, (cell.number_format or "") if is_number else "")
