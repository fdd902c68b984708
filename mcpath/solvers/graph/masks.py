"""Sets of colors as the bits of an int."""

from collections.abc import Iterable, Iterator

_MOST_REMEMBERED = 50_000


def mask_of(numbers: Iterable[int]) -> int:
    """The mask of distinct colors, or of anything else that is numbered."""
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
    """The summed weight of any mask, remembered since searches meet the same masks often."""

    def __init__(self, weight: list[int]) -> None:
        self._weight = weight

    def __missing__(self, mask: int) -> int:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        total, rest, weight = 0, mask, self._weight
        while rest:  # `colors_in`, inlined: this loop is hot
            color = rest.bit_length() - 1
            rest ^= 1 << color
            total += weight[color]
        self[mask] = total
        return total
