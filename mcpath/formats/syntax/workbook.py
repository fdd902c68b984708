"""Reading the sheets of an XLSX workbook as rows of text, with number formats applied."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.records import formatted_cell
from mcpath.formats.syntax.delimited import Row, Rows
from mcpath.model.errors import Fault, InputError, McpathError, Place

Sheets = dict[str, Rows]

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+(\d+))"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_FORMAT_TOKEN = r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|.'
_FORMAT_AS_TEXT = "format the column as text, and type the names again"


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
    """The value of a cell as text.

    A formatted number keeps both its exact value, used as a quantity, and the text that the
    spreadsheet displays, used as a name.
    """
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return _number_text(value, cell.number_format or "")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        problem = "a date or time (spreadsheets turn text such as 1-2 or 12:30 into one)"
        text = str(value).removesuffix(" 00:00:00")
        return formatted_cell(text, problem=(problem, _FORMAT_AS_TEXT))
    return str(value).replace("_x000D_", "")


def _number_text(value: float, number_format: str) -> str:
    if number_format.endswith("%"):
        return f"{value * 100:.15g}%"
    exact = str(int(value)) if value % 1 == 0 else repr(value)
    if number_format in ("", "General", "@"):
        return exact
    name = _displayed(exact, number_format)
    if name is None:
        problem = f"which the cell's format {number_format!r} shows differently"
        return formatted_cell(exact, problem=(problem, _FORMAT_AS_TEXT))
    return name if name == exact or set(number_format) == {"0"} else formatted_cell(exact, name)


def _displayed(exact: str, number_format: str) -> str | None:
    """The text that a format displays, or None if it rounds, groups digits or is too complex.

    Grouped digits are not a safe name: `100,200` may have been typed as two names.

    >>> _displayed("7", '"SRLG-"000'), _displayed("1.1", "0.00"), _displayed("100200", "#,##0")
    ('SRLG-007', '1.10', None)
    """
    pieces = _parse_format(number_format)
    if pieces is None or (exact.startswith("-") and ";" in number_format) or "e" in exact:
        return None
    whole, _, fraction = exact.removeprefix("-").partition(".")
    placeholders = "".join(symbol for symbol, _ in pieces)
    before, _, after = placeholders.partition(".")
    if placeholders == "@":
        return "".join(exact if symbol else text for symbol, text in pieces).strip()
    whole = whole.lstrip("0").zfill(before.count("0")) or "0"
    is_grouped = "," in placeholders and len(whole) > 3
    if is_grouped or before.endswith(",") or len(fraction) > len(after):
        return None
    if fraction:  # 7.00 is the name 7, as in any table
        fraction = "." + fraction.ljust(after.count("0"), "0")
    # Digits fill the slots from the right, and the first slot takes all remaining digits.
    slots = [index for index, (symbol, _) in enumerate(pieces) if symbol in ("0", "#")]
    slots = slots[: len(before.replace(",", ""))]
    if not slots or "@" in placeholders:
        return None
    texts = [text for _, text in pieces]
    for slot in reversed(slots[1:]):
        whole, texts[slot] = whole[:-1], whole[-1:]
    texts[slots[0]] = whole
    texts[slots[-1]] += fraction
    sign = "-" if exact.startswith("-") else ""
    return sign + "".join(texts).strip()


@lru_cache(maxsize=256)
def _parse_format(number_format: str) -> list[tuple[str, str]] | None:
    """Split the format for positive numbers into (placeholder, "") and ("", literal text) pairs.

    Returns None for a format with an exponent, a fraction, a percentage or a condition.
    """
    pieces = []
    for token in re.findall(_FORMAT_TOKEN, number_format[:255]):
        if token == ";":
            break
        if token in ("E", "e", "/", "%") or token[:2] in ("[<", "[>", "[="):
            return None
        if token in ("0", "#", "?", ".", ",", "@") or token.lower() == "general":
            pieces.append(("@" if token.isalpha() else token.replace("?", "#"), ""))
        elif token.startswith("[$"):  # a currency, then its locale
            pieces.append(("", token[2:-1].partition("-")[0]))
        elif token[0] not in "[_*":  # colors and padding
            pieces.append(("", token[1:-1] if token[0] == '"' else token[-1]))
    return pieces
