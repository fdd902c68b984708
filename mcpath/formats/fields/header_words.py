"""Recognizing a column header by its words, in any order, as in `A End Site` and `Site (A)`."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

_WORD = re.compile(r"[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+")
# Spellings that the pattern above would split in the wrong place, or drop.
_RESPELLED = {
    "PoP": "Pop",
    "UoM": "Uom",
    "#": " no ",
    "(s)": "s",
    "(S)": "S",
    "'s": "s",
    "b/s": "bps",
}
_FILLERS = frozenset(("of", "the", "and", "or", "at", "for"))


@lru_cache(maxsize=4096)
def split_words(header: str) -> frozenset[str]:
    """The words and numbers of a header, in lower case.

    >>> sorted(split_words("AEndSite #2")), sorted(split_words("conduit_IDs"))
    (['2', 'a', 'end', 'no', 'site'], ['conduit', 'ids'])
    """
    text = unicodedata.normalize("NFKC", header)
    for spelling, replacement in _RESPELLED.items():
        text = text.replace(spelling, replacement)
    return frozenset(word.casefold() for word in _WORD.findall(text)) - _FILLERS


class HeaderPattern:
    """The headers that have a word from each `needed` group, and otherwise only `optional` words.

    A group is a string of words separated by spaces. Any unknown word prevents a match, so a
    pattern for `Duct ID` does not match `Duct size`. A `numbered` header may also have a number.
    A `fallback` pattern is used only in a table that has no other column for the field.

    >>> pattern = HeaderPattern("span link", "id ref", optional="fibre")
    >>> [pattern.matches(split_words(text)) for text in ("Fibre Span Ref", "Span", "Span ID Date")]
    [True, False, False]
    """

    def __init__(
        self, *needed: str, optional: str = "", numbered: bool = False, fallback: bool = False
    ) -> None:
        self._needed = [frozenset(group.split()) for group in needed]
        self._allowed = frozenset(optional.split()).union(*self._needed)
        self._numbered = numbered
        self.fallback = fallback

    def matches(self, words: frozenset[str], units: Collection[str] = ()) -> bool:
        """Whether a header with these words fits the pattern. It may also have one of `units`."""
        if any(words.isdisjoint(group) for group in self._needed):
            return False
        others = words - self._allowed
        return all(word in units or (self._numbered and word.isdigit()) for word in others)


# For each field, its patterns, the most certain first. If a header fits the patterns of two
# fields, it goes to the field that is listed first.
FieldPatterns = Mapping[str, Sequence[HeaderPattern]]
