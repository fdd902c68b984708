"""Rows of a table that can be read, though perhaps not as they were meant."""

from collections.abc import Mapping, Sequence

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.vocabulary import KeyMap
from mcpath.formats.files import Source
from mcpath.formats.syntax.delimited import Row


class RowWarnings:
    """Warns of the first row of each doubtful kind."""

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
        self._margin = min(keys)
        self._last = max(keys)
        widths = (len(row.cells) for row in sample if len(row.cells) >= len(header.cells))
        self._width = min(widths, default=len(header.cells))
        self._ends_in_risks = keys[self._last] in layout.risks
        self._unseen = [self._unheaded]
        if delimiter:
            self._unseen.append(self._shifted)
        if not all(row.cells and row.cells[0].startswith("#") for row in sample):
            self._unseen.append(self._commented_out)

    def check(self, row: Row) -> None:
        for find in self._unseen[:]:
            if row.cells and (doubt := find(row.cells)):
                self._source.warn(f"{self._source.place(row.line)}: {doubt}")
                self._unseen.remove(find)

    def _unheaded(self, cells: Sequence[str]) -> str:
        """Numbers before the first header count the rows; anything else may matter."""
        texts = (cell.strip() for cell in cells[: self._margin])
        text = next((text for text in texts if text and not text.isdigit()), None)
        return f"{quote_value(text)} is not read, because its column has no header" if text else ""

    def _shifted(self, cells: Sequence[str]) -> str:
        """A delimiter within a cell pushes the rest along, unseen if the last cell is empty."""
        if len(cells) <= self._width or not cells[self._last].strip() or self._ends_in_risks:
            return ""
        fix = f"if a cell contains {self._delimiter!r}, put it in quotes"
        return f"the row has more cells than the header; {fix}"

    def _commented_out(self, cells: Sequence[str]) -> str:
        if not cells[0].startswith("#"):
            return ""
        return "the row begins with # but is read as data; if it is a comment, remove it"
