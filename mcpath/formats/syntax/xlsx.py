"""Reading the sheets of an XLSX workbook as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import cached_property
from typing import Any
from xml.parsers import expat

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.worksheet.cell_range import CellRange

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

_UNREADABLE = "this is not a readable XLSX workbook"
# How a workbook writes a character by its code. Zero and surrogates are not characters of a text.
_ESCAPE = re.compile(r"_x(?!0000|[Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_LINE_BREAK = re.compile(r"\r\n?")


def read_sheets(data: bytes, file: str) -> Sheets:
    """For each sheet, by name, a function that reads its rows."""
    with workbook_errors(file, _UNREADABLE), warnings.catch_warnings(action="ignore"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        # A member never unzips to more than the size that it declares.
        limits.check_bytes(sum(member.file_size for member in archive.infolist()), file)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        is_stale = _asks_for_calculation(archive)
        return {
            sheet.title: _Sheet(sheet, archive, is_stale, file).rows for sheet in book.worksheets
        }


def _asks_for_calculation(archive: zipfile.ZipFile) -> bool:
    """Whether the program that wrote the workbook left its formulas for a spreadsheet to calculate.

    openpyxl cannot tell, because it reports `fullCalcOnLoad` as true where the file omits it.
    """
    settings: dict[str, str] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if _local_name(tag) == "calcPr":
            settings.update(attributes)

    for name in archive.namelist():
        if name.casefold().endswith("workbook.xml"):
            parser = _xml_parser()
            parser.StartElementHandler = start
            parser.Parse(archive.read(name), True)
    is_incomplete = settings.get("calcCompleted") in ("0", "false")
    return is_incomplete or settings.get("fullCalcOnLoad") in ("1", "true")


class _Sheet:
    """One sheet. Its rows can be read many times."""

    def __init__(self, sheet: Any, archive: zipfile.ZipFile, is_stale: bool, file: str) -> None:
        self._sheet, self._archive, self._is_stale, self._file = sheet, archive, is_stale, file

    def rows(self) -> Iterator[Row]:
        """Yield the rows from the top."""
        with workbook_errors(self._file, _UNREADABLE):
            self._sheet.reset_dimensions()  # the dimensions stored in the file are often wrong
            cells = ([_text_of(cell) for cell in row] for row in self._sheet.iter_rows())
            yield from sheet_rows(cells, self._scan.merged, self._scan.uncalculated, self._file)

    @cached_property
    def _scan(self) -> "_SheetScan":
        return _SheetScan(self._archive.read(self._sheet._worksheet_path), self._is_stale)


class _SheetScan:
    """The merged cells and uncalculated formulas of a sheet, which openpyxl does not report."""

    def __init__(self, xml: bytes, is_stale: bool) -> None:
        self.merged: list[MergedArea] = []
        self.uncalculated: dict[int, str] = {}  # by row, the first such cell
        self._is_stale = is_stale
        self._row = self._cells_after_named = 0
        self._named_cell = ""  # the last cell in this row that states its place, which is optional
        self._is_text = self._has_formula = False
        self._result: list[str] | None = None
        self._parser = _xml_parser()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.Parse(xml, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = _local_name(tag)
        if tag == "c":
            self._is_text = attributes.get("t") in ("str", "inlineStr")
            self._has_formula, self._result = False, None
            self._cells_after_named += 1
            if "r" in attributes:
                self._named_cell, self._cells_after_named = attributes["r"], 0
        elif tag in ("v", "is"):
            self._result = self._result or []
            self._parser.CharacterDataHandler = self._result.append
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._row = int(float(attributes.get("r", self._row + 1)))
            self._named_cell, self._cells_after_named = "", 0
        elif tag == "mergeCell":
            area = CellRange(attributes["ref"])
            self.merged.append(
                MergedArea(area.min_row, area.max_row, area.min_col - 1, area.max_col - 1)
            )

    def _end(self, tag: str) -> None:
        tag = _local_name(tag)
        if tag in ("v", "is"):
            self._parser.CharacterDataHandler = None
        elif tag == "c" and self._has_formula and not self._has_result():
            column = coordinate_to_tuple(self._named_cell)[1] if self._named_cell else 0
            name = cell_name(self._row, column + self._cells_after_named)
            self.uncalculated.setdefault(self._row, name)

    def _has_result(self) -> bool:
        if self._result is None:
            return False
        result = "".join(self._result).strip()
        if self._is_stale:
            return result not in ("", "0", "0.0")  # what libraries store in place of a result
        return self._is_text or result != ""


def _xml_parser() -> expat.XMLParserType:
    def refuse_entity(*_: object) -> None:
        raise ValueError("a workbook declares no XML entities")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse_entity
    return parser


def _local_name(tag: str) -> str:
    return tag.rpartition(":")[2]


def _text_of(cell: Any) -> str:
    value = cell.value
    if not isinstance(value, str):
        return "" if value is None else cell_text(value, cell.number_format or "")
    if "_x" not in value:
        return value
    return _LINE_BREAK.sub("\n", _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value))
