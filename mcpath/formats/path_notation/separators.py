"""Cutting a text at its separators, and grouping the pieces into names.

A name may contain a separator, so it may consist of several pieces.
"""

import re
from collections.abc import Iterator, Sequence

from mcpath.formats.path_notation.index import NameIndex

# Longer symbols come first, because they contain shorter ones.
_SYMBOLS = (
    *("<-->", "<->", "<=>", "-->", "<>", "->", "=>", ">>", "--", ">"),
    *"→↔⇄⇒⟶⟷,;\uff0c\uff1b\u3001|/\\+~\u2013\u2014\u2212\u2010\u2011-",
)
LIST_SEPARATORS = (",", ";")  # these have a space only after them

Word = tuple[str, int]  # a name, and the number of the piece that follows it


class Separators:
    """The ways to cut a text. The patterns are compiled here, not at import, to start up faster."""

    def __init__(self) -> None:
        self._patterns = {symbol: _with_and_without_spaces(symbol) for symbol in _SYMBOLS}
        symbols = "|".join(map(re.escape, _SYMBOLS))
        self._mixed = re.compile(rf"(?i)(,\s+and\s|\s(?:to|and|then|&)\s|{symbols}|\n)")

    def cuts(self, text: str) -> list["Pieces"]:
        """The text as cut by each separator that it contains."""
        return [
            Pieces(parts)
            for symbol in _SYMBOLS
            if symbol in text
            for pattern in self._patterns[symbol]
            if len(parts := pattern.split(text)) > 1
        ]

    def loose_cuts(self, text: str) -> list["Pieces"]:
        """The text as cut by all separators at once, and as cut at its spaces."""
        cuts = self._mixed.split(text), re.split(r"(\s+)", text)
        return [Pieces(parts) for parts in cuts if len(parts) > 1]


def _with_and_without_spaces(symbol: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A symbol is two separators, so that `A-B - C` has only the names `A-B` and `C`."""
    escaped = re.escape(symbol)
    spaces = r"\s" if symbol in LIST_SEPARATORS else rf"(?<=\s{escaped})\s"
    return re.compile(f"({escaped})(?={spaces})"), re.compile(f"({escaped})(?!{spaces})")


class Pieces:
    """A text that is cut at each separator."""

    def __init__(self, parts: Sequence[str]) -> None:
        """`parts` has the pieces, with the separator between each two."""
        self._parts = parts
        self.count = len(parts) // 2 + 1
        self._known_names: dict[NameIndex, dict[int, list[Word]]] = {}

    @classmethod
    def of_names(cls, names: Sequence[str]) -> "Pieces":
        """Pieces that are whole names, and so are never joined."""
        return cls([part for name in names for part in ("\0", name)][1:] or [""])

    @property
    def is_list(self) -> bool:
        """Whether the text is one piece, or is cut only at commas or semicolons."""
        return all(separator in LIST_SEPARATORS for separator in self._parts[1::2])

    def text(self, start: int, end: int) -> str:
        """The pieces from `start` to just before `end`, with the separators between them."""
        return "".join(self._parts[2 * start : 2 * end - 1]).strip()

    def _names_at(self, start: int, names: NameIndex) -> list[Word]:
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

    def known_names(self, names: NameIndex) -> dict[int, list[Word]]:
        """The names by their first piece. Empty if the pieces cannot all be grouped into names."""
        if names not in self._known_names:
            words_at: dict[int, list[Word]] = {}
            starts = [0]
            for start in starts:
                if start < self.count and start not in words_at:
                    words_at[start] = words = self._names_at(start, names)
                    starts += [end for _, end in words]
            self._known_names[names] = words_at if self.count in starts else {}
        return self._known_names[names]

    def closest_names(self, names: NameIndex) -> list[str]:
        """The grouping into names that leaves the least text unknown."""
        # For each piece: the unknown characters from there on, where its word ends, and if known.
        best = {self.count: (0, self.count, True)}
        for start in reversed(range(self.count)):
            unknown = len(self.text(start, start + 1)) + 1 + best[start + 1][0]
            options = [(best[end][0], end, True) for _, end in self._names_at(start, names)]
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
