"""Warnings about table rows that can be read, but may not mean what the user intended."""

from collections.abc import Mapping, Sequence

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.vocabulary import KeyMap
from mcpath.formats.files import Source
from mcpath.formats.syntax.delimited import Row


class RowWarnings:
    """Checks rows, and gives each kind of warning only for the first row that needs it."""

    def __init__(
        self,
        source: Source,
        header: Row,
        keys: Mapping[int, str],
        layout: KeyMap,
        delimiter: str,
        sample: Sequence[Row],
    ) -> None:
        self._source, self._delimiter = source, delimiter
        self._first_column = min(keys)
        self._last_column = max(keys)
        widths = (len(row.cells) for row in sample if len(row.cells) >= len(header.cells))
        self._width = min(widths, default=len(header.cells))
        self._srlgs_last = keys[self._last_column] in layout.risks
        self._pending_checks = [self._cell_without_header]
        indexes = {key: index for index, key in keys.items()}
        self._columns = {field: indexes[key] for field, key in layout.keys.items()}
        if any(self._has(row.cells, "bandwidth") for row in sample):
            self._pending_checks.append(self._empty_bandwidth)
        if delimiter:
            self._pending_checks.append(self._extra_cells)
        if not all(row.cells and row.cells[0].startswith("#") for row in sample):
            self._pending_checks.append(self._commented_out)

    def check(self, row: Row) -> None:
        """Add any new warning about this row to the notes of the source."""
        for check_cells in self._pending_checks.copy():
            if row.cells and (warning := check_cells(row.cells)):
                self._source.warn(f"{self._source.place(row.line)}: {warning}")
                self._pending_checks.remove(check_cells)

    def _cell_without_header(self, cells: Sequence[str]) -> str:
        """Numbers to the left of the first header are row numbers. Other text may be lost data."""
        texts = (cell.strip() for cell in cells[: self._first_column])
        text = next((text for text in texts if text and not text.isdigit()), None)
        return f"{quote_value(text)} is not read, because its column has no header" if text else ""

    def _extra_cells(self, cells: Sequence[str]) -> str:
        """An unquoted delimiter shifts the later cells. No error shows it if the last is empty."""
        if self._srlgs_last or len(cells) <= self._width or not cells[self._last_column].strip():
            return ""
        fix = f"if a cell contains {self._delimiter!r}, put it in quotes"
        return f"the row has more cells than the header; {fix}"

    def _has(self, cells: Sequence[str], field: str) -> bool:
        """Whether a row has a value for a field."""
        index = self._columns.get(field, len(cells))
        return index < len(cells) and bool(cells[index].strip())

    def _empty_bandwidth(self, cells: Sequence[str]) -> str:
        is_connection = self._has(cells, "source") or self._has(cells, "working")
        if self._has(cells, "bandwidth") or not is_connection:
            return ""
        return "the bandwidth is empty, although other rows have one; each empty one is read as 1"

    def _commented_out(self, cells: Sequence[str]) -> str:
        if not cells[0].startswith("#"):
            return ""
        return "the row begins with # but is read as data; if it is a comment, remove it"
