"""Sets of colors as bit masks: bit n of an int is set if color n is in the set."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from operator import getitem

_MAX_CACHED = 50_000
_CACHED_BEFORE_TABLES = 500  # a short search would not repay the time to build the tables


def mask_of(numbers: Iterable[int]) -> int:
    """The mask with these bits set. The numbers must be distinct."""
    return sum(1 << number for number in numbers)


def colors_in(mask: int) -> Iterator[int]:
    """The colors of a mask, highest first.

    >>> list(colors_in(0b1010))
    [3, 1]
    """
    while mask:
        color = mask.bit_length() - 1
        mask ^= 1 << color
        yield color


class MaskWeights(dict[int, int]):
    """A cache of the total weight of each mask, because searches see the same masks often."""

    def __init__(self, weight: list[int]) -> None:
        self._weight = weight

    def __missing__(self, mask: int) -> int:
        if len(self) > _MAX_CACHED:
            self.clear()
        total, rest, weight = 0, mask, self._weight
        if len(self) > _CACHED_BEFORE_TABLES and 24 * mask.bit_count() > len(weight):
            tables = self._weight_of_byte
            total, rest = sum(map(getitem, tables, mask.to_bytes(len(tables), "little"))), 0
        while rest:  # the same as `colors_in`, inlined for speed
            color = rest.bit_length() - 1
            rest ^= 1 << color
            total += weight[color]
        self[mask] = total
        return total

    @cached_property
    def _weight_of_byte(self) -> list[list[int]]:
        """For each byte of a mask, the weight of each value. It is faster for a dense mask."""
        tables = []
        for start in range(0, len(self._weight), 8):
            table = [0]
            for weight in self._weight[start : start + 8]:
                table += [total + weight for total in table]
            tables.append(table)
        return tables
