"""Paragraphs and tables for a terminal or a pipe.

Lines break only between names. If a name does not fit, the line is longer than the page.
Text is never read as markup. Styles are those of the rich library, and show only on a terminal.
"""

import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TextIO

from rich.cells import cell_len

from mcpath.reports.output.formatting import format_number, printable

_DEFAULT_WIDTH = 80
_GAP = "  "

Line = list[tuple[str, str]]  # pieces of text, each with its style


@dataclass(frozen=True, slots=True)
class Cell:
    """Words that a line may break between, but not within."""

    words: Sequence[str]
    style: str = ""
    right: bool = False

    def lines(self, width: float) -> list[str]:
        """The words, escaped and wrapped at `width`."""
        lines: list[str] = []
        used = 0
        for word in map(printable, self.words):
            used += 1 + cell_len(word)
            if lines and used <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
                used = cell_len(word)
        return lines

    def width(self, limit: float) -> int:
        """The width of the longest line when wrapped at `limit`."""
        return max(map(cell_len, self.lines(limit)), default=0)


Value = Cell | str | float | None


def wrapped_text(text: str, style: str = "") -> Cell:
    """Text that may break at spaces. Outside a table, it is a paragraph."""
    return Cell(re.split(" (?!%)", text) if text else [], style)


def name_list(items: Sequence[str], most: int | None = None) -> Cell:
    """A comma-separated list of at most `most` entries. The last one counts any hidden names.

    >>> name_list("abcd", most=3).words
    ['a,', 'b,', 'and 2 more']
    """
    if most is not None and len(items) > most:
        items = [*items[: most - 1], f"and {len(items) - most + 1:,} more"]
    return Cell([*(f"{item}," for item in items[:-1]), *items[-1:]])


def right_aligned(text: str) -> Cell:
    """A formatted number, such as "12 %", aligned to the right like other numbers."""
    return Cell([text], right=True)


@dataclass(frozen=True, slots=True)
class Table:
    """Rows under headers. A `str` stays on one line, and a number is aligned to the right.

    Empty columns are left out. A table that is too wide first drops its `optional_columns`. If it
    is still too wide and `may_stack` is set, each row is written as a short list.
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[Value]]
    title: str = ""
    may_stack: bool = False
    optional_columns: Sequence[str] = ()

    def lines(self, width: int, rule: str) -> Iterator[Line]:
        """The table laid out in `width`, with the character `rule` under the headers."""
        columns = []
        for index, header in enumerate(self.headers):
            cells = [_as_cell(row[index]) for row in self.rows]
            if any(cell.words for cell in cells):
                right = any(cell.right for cell in cells)
                columns.append([Cell([header], "bold", right), *cells])
        if not columns:
            return
        room = width - len(_GAP) * (len(columns) - 1)
        widths = _column_widths(columns, room)
        if self.optional_columns and sum(widths) > room:
            yield from self._without_optional_columns().lines(width, rule)
            return
        head, *body = zip(*columns, strict=True)
        yield from _paragraph_lines(wrapped_text(self.title, "bold"), width)
        if self.may_stack and sum(widths) > room:
            yield from _stacked_lines(head, body, width)
            return
        if any(self.headers):
            yield from _row_lines(head, widths)
            yield [(_GAP.join(rule * size for size in widths), "dim")]
        for row in body:
            yield from _row_lines(row, widths)

    def _without_optional_columns(self) -> "Table":
        kept = [header not in self.optional_columns for header in self.headers]
        rows = [list(compress(row, kept)) for row in self.rows]
        return Table(list(compress(self.headers, kept)), rows, self.title, self.may_stack)


Block = Cell | Table


def terminal_width() -> int:
    """The number of columns of the terminal, or 80 if there is none."""
    return shutil.get_terminal_size((_DEFAULT_WIDTH, 0)).columns


def write_blocks(blocks: Iterable[Block], stream: TextIO, width: int | None = None) -> None:
    """Write paragraphs and tables, with an empty line between them."""
    width = width or (terminal_width() if stream is sys.stdout else _DEFAULT_WIDTH)
    lines = _page_lines(blocks, width, "─" if "utf" in (stream.encoding or "utf").lower() else "-")
    if not stream.isatty():
        stream.writelines("".join(text for text, _ in line) + "\n" for line in lines)
        return
    from rich.console import Console
    from rich.text import Text

    console = Console(file=stream, soft_wrap=True)
    for line in lines:
        console.print(Text.assemble(*line))


def _page_lines(blocks: Iterable[Block], width: int, rule: str) -> Iterator[Line]:
    gap: list[Line] = []
    for block in blocks:
        lines = (
            block.lines(width, rule) if isinstance(block, Table) else _paragraph_lines(block, width)
        )
        if first := next(lines, None):
            yield from (*gap, first)
            yield from lines
            gap = [[]]


def _paragraph_lines(cell: Cell, width: int) -> Iterator[Line]:
    return ([(text, cell.style)] for text in cell.lines(width))


def _as_cell(value: Value) -> Cell:
    if isinstance(value, Cell):
        return value
    if value is None or isinstance(value, str):
        return Cell([value] if value else [])
    return right_aligned(format_number(value))


def _column_widths(columns: Sequence[Sequence[Cell]], room: int) -> list[int]:
    """Shrink the widest column that can still wrap, until the columns fit or none can shrink."""
    widths = [max(cell.width(room) for cell in column) for column in columns]
    if sum(widths) <= room:
        return widths
    minimum = [max(cell.width(0) for cell in column) for column in columns]
    while sum(widths) > room and widths != minimum:
        shrinkable = (index for index, width in enumerate(widths) if width > minimum[index])
        widths[max(shrinkable, key=widths.__getitem__)] -= 1
    return widths


def _stacked_lines(
    head: Sequence[Cell], body: Sequence[Sequence[Cell]], width: int
) -> Iterator[Line]:
    """Each row as its first cell, followed by an indented "Header: value" line per column."""
    yield from _paragraph_lines(head[0], width)
    labels = [Cell([f"{_GAP}{header.words[0]}:"]) for header in head[1:]]
    indent = max((label.width(width) for label in labels), default=0)
    for first, *rest in body:
        yield from _paragraph_lines(first, width)
        for label, cell in zip(labels, rest, strict=True):
            if cell.words:
                yield from _row_lines(
                    [label, Cell(cell.words, cell.style)], [indent, width - indent - len(_GAP)]
                )


def _row_lines(cells: Sequence[Cell], widths: Sequence[int]) -> Iterator[Line]:
    wrapped = [cell.lines(width) for cell, width in zip(cells, widths, strict=True)]
    for index in range(max(map(len, wrapped))):
        line: Line = []
        space = ""  # written only before more text, so that no line ends in spaces
        for cell, width, texts in zip(cells, widths, wrapped, strict=True):
            text = texts[index] if index < len(texts) else ""
            padding = " " * (width - cell_len(text))
            before, after = (padding, "") if cell.right else ("", padding)
            space += before
            if text:
                line += [(space, ""), (text, cell.style)]
                space = ""
            space += after + _GAP
        yield line
