"""A regular expression that is compiled on first use.

A long pattern takes milliseconds to compile, and most files need only a few of the patterns.
"""

import re
from functools import cached_property


class LazyPattern:
    """Like the result of `re.compile`, for the methods that it has.

    >>> LazyPattern("ducts?").search("two ducts").start()
    4
    """

    def __init__(self, pattern: str, flags: int = 0) -> None:
        self._pattern, self._flags = pattern, flags

    def search(self, text: str) -> re.Match[str] | None:
        """The first match anywhere in the text."""
        return self._compiled.search(text)

    def fullmatch(self, text: str) -> re.Match[str] | None:
        """The match of the whole text."""
        return self._compiled.fullmatch(text)

    def sub(self, replacement: str, text: str) -> str:
        """The text with every match replaced."""
        return self._compiled.sub(replacement, text)

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self._pattern, self._flags)
