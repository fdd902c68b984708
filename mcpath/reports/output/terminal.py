"""Paragraphs and tables for a terminal or a pipe.

Lines break only between names, so none is ever cut: where one does not fit, the line runs long.
Text is never read as markup. Styles are rich's, and show only on a terminal.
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

_PAGE_WIDTH = 80
_GAP = "  "

Line = list[tuple[str, str]]  # pieces of text, each with its style


@dataclass(frozen=True, slots=True)
class Cell:
    """Words that a line may break between, but not within."""

    words: Sequence[str]
    style: str = ""
    right: bool = False

    def lines(self, width: float) -> list[str]:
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
        """How wide it comes out when wrapped at `limit`."""
        return max(map(cell_len, self.lines(limit)), default=0)


Value = Cell | str | float | None


def wrapped_text(text: str, style: str = "") -> Cell:
    """Running text, which may break at any space. As a block of its own, a paragraph."""
    return Cell(re.split(" (?!%)", text) if text else [], style)


def name_list(items: Sequence[str], style: str = "", most: int | None = None) -> Cell:
    """A list with commas, which may break only after one. A count stands for those past `most`.

    >>> name_list("abcd", most=3).words
    ['a,', 'b,', 'and 2 more']
    """
    if most is not None and len(items) > most:
        items = [*items[: most - 1], f"and {len(items) - most + 1:,} more"]
    return Cell([*(f"{item}," for item in items[:-1]), *items[-1:]], style)


def right_aligned(text: str, style: str = "") -> Cell:
    """A number already in words, such as "12 %", set to the right like any other."""
    return Cell([text], style, right=True)


@dataclass(frozen=True, slots=True)
class Table:
    """Rows under headers. A text is kept on one line, and a number is set to the right.

    A column with nothing in it is left out. Where the columns cannot fit side by side, a table
    drops those headed as `spare`; then one that `may_stack` sets each row as a short list
    instead of running long.
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[Value]]
    title: str = ""
    may_stack: bool = False
    spare: Sequence[str] = ()

    def lines(self, width: int, rule: str) -> Iterator[Line]:
        columns = []
        for index, header in enumerate(self.headers):
            cells = [_cell(row[index]) for row in self.rows]
            if any(cell.words for cell in cells):
                columns.append([Cell([header], "bold", any(x.right for x in cells)), *cells])
        if not columns:
            return
        room = width - len(_GAP) * (len(columns) - 1)
        widths = _fitted(columns, room)
        if self.spare and sum(widths) > room:
            yield from self._without_spare().lines(width, rule)
            return
        head, *body = zip(*columns, strict=True)
        yield from _paragraph(wrapped_text(self.title, "bold"), width)
        if self.may_stack and sum(widths) > room:
            yield from _stacked(head, body, width)
            return
        if any(self.headers):
            yield from _row(head, widths)
            yield [(_GAP.join(rule * each for each in widths), "dim")]
        for row in body:
            yield from _row(row, widths)

    def _without_spare(self) -> "Table":
        kept = [header not in self.spare for header in self.headers]
        rows = [list(compress(row, kept)) for row in self.rows]
        return Table(list(compress(self.headers, kept)), rows, self.title, self.may_stack)


Block = Cell | Table


def terminal_width() -> int:
    """The number of columns of the terminal, or 80 if there is none."""
    return shutil.get_terminal_size((_PAGE_WIDTH, 0)).columns


def write_blocks(blocks: Iterable[Block], stream: TextIO, width: int | None = None) -> None:
    """Write paragraphs and tables, with an empty line between them."""
    width = width or (terminal_width() if stream is sys.stdout else _PAGE_WIDTH)
    lines = _page(blocks, width, "─" if "utf" in (stream.encoding or "utf").lower() else "-")
    if not stream.isatty():
        stream.writelines("".join(text for text, _ in line) + "\n" for line in lines)
        return
    from rich.console import Console
    from rich.text import Text

    console = Console(file=stream, soft_wrap=True)
    for line in lines:
        console.print(Text.assemble(*line))


def _page(blocks: Iterable[Block], width: int, rule: str) -> Iterator[Line]:
    gap: list[Line] = []
    for block in blocks:
        lines = block.lines(width, rule) if isinstance(block, Table) else _paragraph(block, width)
        if first := next(lines, None):
            yield from (*gap, first)
            yield from lines
            gap = [[]]


def _paragraph(cell: Cell, width: int) -> Iterator[Line]:
    return ([(text, cell.style)] for text in cell.lines(width))


def _cell(value: Value) -> Cell:
    if isinstance(value, Cell):
        return value
    if value is None or isinstance(value, str):
        return Cell([value] if value else [])
    return right_aligned(format_number(value))


def _fitted(columns: Sequence[Sequence[Cell]], room: int) -> list[int]:
    """Column widths: the widest that can still wrap gives way, until all fit or none can."""
    widths = [max(cell.width(room) for cell in column) for column in columns]
    if sum(widths) <= room:
        return widths
    least = [max(cell.width(0) for cell in column) for column in columns]
    while sum(widths) > room and widths != least:
        loose = (index for index, width in enumerate(widths) if width > least[index])
        widths[max(loose, key=widths.__getitem__)] -= 1
    return widths


def _stacked(head: Sequence[Cell], body: Sequence[Sequence[Cell]], width: int) -> Iterator[Line]:
    yield from _paragraph(head[0], width)
    labels = [Cell([f"{_GAP}{header.words[0]}:"]) for header in head[1:]]
    indent = max((label.width(width) for label in labels), default=0)
    for first, *rest in body:
        yield from _paragraph(first, width)
        for label, cell in zip(labels, rest, strict=True):
            if cell.words:
                yield from _row(
                    [label, Cell(cell.words, cell.style)], [indent, width - indent - len(_GAP)]
                )


def _row(cells: Sequence[Cell], widths: Sequence[int]) -> Iterator[Line]:
    wrapped = [cell.lines(width) for cell, width in zip(cells, widths, strict=True)]
    for index in range(max(map(len, wrapped))):
        line: Line = []
        space = ""  # held back, so that no line ends in spaces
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
