"""Sets of links, each stored as the bits of an int, and the maximal sets among them."""

from collections import defaultdict
from collections.abc import Iterator


def members(links: int) -> Iterator[int]:
    """The links of a set, lowest first.

    >>> list(members(0b100101))
    [0, 2, 5]
    """
    while links:
        lowest = links & -links
        yield lowest.bit_length() - 1
        links ^= lowest


class SetFamily:
    """Sets of links, with an index that finds a superset of any given set quickly."""

    def __init__(self) -> None:
        self._sets: list[int] = []
        self._sets_with: defaultdict[int, int] = defaultdict(int)  # by link, a bit for each set

    def covers(self, links: int) -> bool:
        """Whether one of the sets contains all these links."""
        if not links:
            return True
        candidates = self._sets_with[links.bit_length() - 1]
        while candidates:
            missing = links & ~self._sets[candidates.bit_length() - 1]
            if not missing:
                return True
            candidates &= self._sets_with[missing.bit_length() - 1]
        return False

    def add(self, links: int) -> bool:
        """Add a set unless it is already covered. Return whether it was added."""
        if self.covers(links):
            return False
        bit = 1 << len(self._sets)
        for link in members(links):
            self._sets_with[link] |= bit
        self._sets.append(links)
        return True

    def maximal(self) -> list[int]:
        """The sets that are not a subset of another."""
        kept = SetFamily()
        for links in sorted(self._sets, key=int.bit_count, reverse=True):
            kept.add(links)
        return kept._sets
