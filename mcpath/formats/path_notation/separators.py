"""Cutting a text at its separators, and grouping the pieces into names.

A name may contain a separator, so it may consist of several pieces.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mcpath.formats.path_notation.index import NameIndex

# Longer symbols come first, because they contain shorter ones.
_SYMBOLS = (
    *("<-->", "<->", "<=>", "-->", "<>", "->", "=>", ">>", "--", ">"),
    *"→↔⇄⇒⟶⟷,;\uff0c\uff1b\u3001|/\\+~\u2013\u2014\u2212\u2010\u2011-",
)
_PUNCTUATION = (",", ";")  # these have a space only after them

Word = tuple[str, int]  # a name, and the number of the piece that follows it


class Separator(NamedTuple):
    """A symbol, with the patterns that find it between spaces and anywhere."""

    symbol: str
    spaced: re.Pattern[str]
    anywhere: re.Pattern[str]


def _separator(symbol: str) -> Separator:
    pattern = f"({re.escape(symbol)})"
    before = "" if symbol in _PUNCTUATION else rf"(?<=\s{pattern[1:-1]})"
    return Separator(symbol, re.compile(rf"{pattern}{before}(?=\s)"), re.compile(pattern))


class Separators:
    """The patterns that cut a path. They are compiled here, not at import, to start up faster."""

    def __init__(self) -> None:
        self._all = [_separator(symbol) for symbol in _SYMBOLS]
        symbols = "|".join(map(re.escape, _SYMBOLS))
        self.mixed = re.compile(rf"(?i)(,\s+and\s|\s(?:to|and|then|&)\s|(?:{symbols})\s*|\n)")
        self.spaces = re.compile(r"(\s+)")

    def found_in(self, text: str) -> list[Separator]:
        """The separators that occur in a text."""
        return [separator for separator in self._all if separator.symbol in text]


class Pieces:
    """A text that is cut at each separator."""

    def __init__(self, parts: Sequence[str]) -> None:
        """`parts` has the pieces, with the separator between each two."""
        self._parts = parts
        self.count = len(parts) // 2 + 1

    @classmethod
    def of_names(cls, names: Sequence[str]) -> "Pieces":
        """Pieces that are whole names, and so are never joined."""
        return cls([part for name in names for part in ("\0", name)][1:] or [""])

    def text(self, start: int, end: int) -> str:
        """The pieces from `start` to just before `end`, with the separators between them."""
        return "".join(self._parts[2 * start : 2 * end - 1]).strip()

    def names_at(self, start: int, names: NameIndex) -> list[Word]:
        """The known names that begin with this piece."""
        words, parts = [], self._parts
        text, end = parts[2 * start], start + 1
        while True:
            is_name, may_continue = names.look_up(text)
            if is_name:
                words.append((text.strip(), end))
            if not may_continue or end == self.count:
                return words
            text += parts[2 * end - 1] + parts[2 * end]
            end += 1

    def are_all_names(self, names: NameIndex) -> bool:
        """Whether the pieces can be grouped into two or more known names."""
        reached = {end for _, end in self.names_at(0, names) if end < self.count}
        for start in range(1, self.count):
            if start in reached:
                reached.update(end for _, end in self.names_at(start, names))
        return self.count in reached

    def closest_names(self, names: NameIndex) -> list[str]:
        """The grouping into names that leaves the least text unknown."""
        # For each piece: the unknown characters from there on, where its word ends, and if known.
        best = {self.count: (0, self.count, True)}
        for start in reversed(range(self.count)):
            unknown = len(self.text(start, start + 1)) + 1 + best[start + 1][0]
            options = [(best[end][0], end, True) for _, end in self.names_at(start, names)]
            best[start] = min([*options, (unknown, start + 1, False)])
        return list(self._words(best, names))

    def _words(self, best: dict[int, tuple[int, int, bool]], names: NameIndex) -> Iterator[str]:
        start = 0
        while start < self.count:
            _, end, is_known = best[start]
            # Where names contain this separator, unknown pieces in a row are one wrong name.
            while not is_known and not best[end][2] and names.contain(self._separator_before(end)):
                end += 1
            yield self.text(start, end)
            start = end

    def _separator_before(self, piece: int) -> str:
        """The separator, with a space on each side where the text has one."""
        before, symbol, after = self._parts[2 * piece - 2 : 2 * piece + 1]
        return (" " if before.endswith(" ") else "") + symbol + (" " if after[:1] == " " else "")
