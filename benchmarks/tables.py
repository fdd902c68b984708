"""Markdown tables, and their place on the page."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Table(NamedTuple):
    """One table. Its title is the heading above it on the page."""

    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]]


def figure(number: float) -> str:
    """Format a number with two significant digits, or as a whole number if it is 10 or more."""
    return f"{number:,.0f}" if number >= 9.95 else f"{number:#.2g}"


def print_table(table: Table) -> list[str]:
    """Print the title, and each row as soon as it is measured. Return the lines of the table."""
    lines = [_line(table.header), "|---" + "|--:" * (len(table.header) - 1) + "|"]
    print(f"### {table.title}\n", *lines, sep="\n")
    for row in table.rows:
        lines.append(_line(row))
        print(lines[-1], flush=True)
    print()
    return lines


def replace_table(page: str, title: str, lines: Sequence[str]) -> str:
    """The page with these lines in place of the first table of the section with this title."""
    section = rf"^#+ {re.escape(title)}\n(?:(?![#|]).*\n)*"
    match = re.search(section + r"((?:\|.*\n)+)", page, re.MULTILINE)
    if match is None:
        raise ValueError(f"the page has no table under the heading {title!r}")
    return page[: match.start(1)] + "\n".join(lines) + "\n" + page[match.end(1) :]


def _line(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"
