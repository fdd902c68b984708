"""Reading the value of a table cell, and undoing what a spreadsheet did to it."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from mcpath.formats.fields.records import FormattedCell, Unquoted, formatted_cell
from mcpath.formats.files import Source
from mcpath.formats.syntax.delimited import Row

_WHOLE_NUMBER = re.compile(r"\s*(\d+)([.,])(00?)\s*")
_ESCAPED_TEXT = re.compile(r"""='?"(.*)"|'([=+\-@].*)""", re.DOTALL)  # ="007" or '=A1


class CellReader:
    """Reads the cells of one table."""

    def __init__(
        self,
        source: Source,
        srlg_columns: set[int],
        numeric_columns: Sequence[int],
        decimal: str,
        body: Callable[[], Iterator[Row]],
    ) -> None:
        self._source, self._numeric_columns = source, numeric_columns
        self._decimal, self._body = decimal, body
        self._srlg_columns, self._is_workbook = srlg_columns, source.is_workbook
        self._displayed_names: dict[str, str] = {}  # for each SRLG in a workbook, by its value
        self._warned: set[str] = set()

    def value(self, cell: str, column: int) -> str:
        """The value of a cell in the column with this index."""
        if self._is_workbook and column in self._srlg_columns:
            self._check_same_format(cell)
        if type(cell) is FormattedCell:
            return cell
        if cell[:1].isalpha():  # the usual case: neither a number nor an escaped text
            return Unquoted(cell.replace("\u00a0", " "))
        if whole := _WHOLE_NUMBER.fullmatch(cell):
            if whole[2] == ".":
                return Unquoted(whole[1])  # a spreadsheet may write the id 101 as 101.0
            if self._decimal in (",", "?"):
                return self._whole_or_list(whole[1], whole[3], column)
        if escaped := _ESCAPED_TEXT.fullmatch(cell):
            return escaped[2] or escaped[1]
        return Unquoted(cell.replace("\u00a0", " "))

    def _whole_or_list(self, number: str, zero: str, column: int) -> str:
        """Read `7,0` as 7 if the whole column is written that way. Otherwise it may be 7 and 0."""
        typed, two_names = f"{number},{zero}", f"{number}|{zero}"
        if column not in self._numeric_columns and column in self._mixed_columns:
            problem = f"typed as {typed!r}, which may be one name or two"
            fix = f"write {number}, or {two_names} for two"
            return formatted_cell(number, problem=(problem, fix))
        if column in self._srlg_columns and self._decimal == "?":
            fix = f"write {two_names} for two"
            self._warn("comma", f"the SRLG {typed!r} is read as {number}; {fix}")
        return Unquoted(number)

    @cached_property
    def _mixed_columns(self) -> set[int]:
        """The columns with any value that is not like `7,0`. All SRLG columns count as one."""
        mixed = {
            index
            for row in self._body()
            for index, cell in enumerate(row.cells)
            if cell.strip() and not _WHOLE_NUMBER.fullmatch(cell)
        }
        return mixed | self._srlg_columns if mixed & self._srlg_columns else mixed

    def _check_same_format(self, cell: str) -> None:
        """Warn if one number has two formats, because it is then read as two SRLGs."""
        name = cell.name if type(cell) is FormattedCell else cell
        if (other := self._displayed_names.setdefault(cell, name)) != name:
            names = f"{other!r} and {name!r}"
            self._warn("format", f"one number is shown as {names}, which are read as two SRLGs")

    def _warn(self, kind: str, text: str) -> None:
        """Give only the first warning of each kind."""
        if kind not in self._warned:
            self._warned.add(kind)
            self._source.warn(f"in {self._source.name}, {text}")
