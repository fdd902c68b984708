"""The value of a table's cell, without what a spreadsheet adds to it."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from mcpath.formats.fields.records import FormattedCell, Unquoted, formatted_cell
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.vocabulary import RISK_FIELD
from mcpath.formats.files import Source
from mcpath.formats.syntax.delimited import Row

_WHOLE = re.compile(r"\s*(\d+)([.,])(00?)\s*")
_GUARDED = re.compile(r"""='?"(.*)"|'([=+\-@].*)""", re.DOTALL)  # how CSV keeps text as text


class Cells:
    """Reads the cells of one table, by column."""

    def __init__(
        self,
        source: Source,
        keys: Mapping[int, str],
        numeric: Sequence[int],
        decimal: str,
        body: Callable[[], Iterator[Row]],
    ) -> None:
        self._source, self._numeric = source, numeric
        self._decimal, self._body = decimal, body
        meanings = {index: LINK.meaning(key) for index, key in keys.items()}
        self._risks = {index for index, x in meanings.items() if x and x.field == RISK_FIELD}
        self._names: dict[str, str] = {}  # of a workbook's SRLGs, by their value
        self._warned: set[str] = set()

    def value(self, cell: str, column: int) -> str:
        if self._source.is_zip and column in self._risks:
            self._mind_formats(cell)
        if type(cell) is FormattedCell:
            return cell
        if whole := _WHOLE.fullmatch(cell):
            if whole[2] == ".":
                return Unquoted(whole[1])  # a spreadsheet's 101.0 for the id 101
            if self._decimal in (",", "?"):
                return self._whole_or_list(whole[1], whole[3], column)
        if guarded := _GUARDED.fullmatch(cell):
            return guarded[2] or guarded[1]
        return Unquoted(cell.replace("\u00a0", " "))

    def _whole_or_list(self, number: str, zero: str, column: int) -> str:
        """`7,0` is 7 where a program wrote the whole column so. Elsewhere it may be 7 and 0."""
        typed, both = f"{number},{zero}", f"{number}|{zero}"
        if column not in self._numeric and column in self._mixed:
            doubt = f"typed as {typed!r}, which may be one name or two"
            return formatted_cell(number, doubt=(doubt, f"write {number}, or {both} for two"))
        if column in self._risks and self._decimal == "?":
            self._warn("comma", f"the SRLG {typed!r} is read as {number}; write {both} for two")
        return Unquoted(number)

    @cached_property
    def _mixed(self) -> set[int]:
        """The columns that hold anything else than such numbers; those of risks count as one."""
        mixed = {
            index
            for row in self._body()
            for index, cell in enumerate(row.cells)
            if cell.strip() and not _WHOLE.fullmatch(cell)
        }
        return mixed | self._risks if mixed & self._risks else mixed

    def _mind_formats(self, cell: str) -> None:
        """One SRLG must not become two because only some of its cells have a format."""
        name = cell.name if type(cell) is FormattedCell else cell
        if (other := self._names.setdefault(cell, name)) != name:
            both = f"{other!r} and {name!r}"
            self._warn("format", f"one number is shown as {both}, which are read as two SRLGs")

    def _warn(self, kind: str, text: str) -> None:
        if kind not in self._warned:
            self._warned.add(kind)
            self._source.warn(f"in {self._source.name}, {text}")
