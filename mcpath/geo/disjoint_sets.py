"""The union-find structure, which groups the things that are joined to each other."""

from collections.abc import Iterable


class DisjointSets:
    """Groups of the numbers from 0 to `size` - 1. The lowest number stands for its group."""

    def __init__(self, size: int, pairs: Iterable[tuple[int, int]] = ()) -> None:
        self._parent = list(range(size))
        for first, second in pairs:
            self.union(first, second)

    def find(self, item: int) -> int:
        """The number that stands for the item's group."""
        parent = self._parent
        while parent[item] != item:
            parent[item] = parent[parent[item]]
            item = parent[item]
        return item

    def union(self, first: int, second: int) -> bool:
        """Merge the groups of two items. Return False if they were one group already."""
        low, high = sorted((self.find(first), self.find(second)))
        self._parent[high] = low
        return low != high
