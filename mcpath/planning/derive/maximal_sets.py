"""Sets of links, each as the bits of an int, and the largest among them."""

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


class Family:
    """Sets of links, indexed to tell quickly whether one of them holds another set."""

    def __init__(self) -> None:
        self._sets: list[int] = []
        self._holders: defaultdict[int, int] = defaultdict(int)  # by link, a bit for each set

    def covers(self, links: int) -> bool:
        if not links:
            return True
        holders = self._holders[links.bit_length() - 1]
        while holders:
            missing = links & ~self._sets[holders.bit_length() - 1]
            if not missing:
                return True
            holders &= self._holders[missing.bit_length() - 1]
        return False

    def add(self, links: int) -> bool:
        """Take in a set, unless it is covered already."""
        if self.covers(links):
            return False
        bit = 1 << len(self._sets)
        for link in members(links):
            self._holders[link] |= bit
        self._sets.append(links)
        return True

    def maximal(self) -> list[int]:
        """The sets that lie within no other."""
        kept = Family()
        return [x for x in sorted(self._sets, key=int.bit_count, reverse=True) if kept.add(x)]
