"""The bandwidth that routes take from links, in exact arithmetic."""

import heapq
import re
from dataclasses import dataclass
from decimal import MAX_PREC, Context, Decimal

from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import clean_number
from mcpath.solvers.router import SpareCapacity

_EXACT = Context(prec=MAX_PREC)
_LIKE_A_CAPACITY = re.compile(r"(?i).*(bandwidth|capacity)|(bw|cap|speed|rate|[mgt]bps)(?![a-z])")


@dataclass(frozen=True, slots=True)
class LinkLoad:
    link: str
    load: float
    capacity: float


class LinkCapacities:
    """The capacity left on each link that has one, or on the others `default`, if given.

    Both directions draw on one pool, and each path of a pair takes the whole bandwidth. Numbers
    count as they are written, so 0.1 three times fills 0.3.
    """

    def __init__(self, network: Network, default: float | None = None) -> None:
        self.capacity = {
            link.id: as_written(capacity)
            for link in network.links.values()
            if (capacity := default if link.capacity is None else link.capacity) is not None
        }
        self._left = dict(self.capacity)

    def spare(self, bandwidth: float = 1) -> SpareCapacity:
        """The links with room for fewer than two paths of this bandwidth, as a Router takes it."""
        one = as_written(bandwidth)
        two = _EXACT.add(one, one)
        return {link: int(left >= one) for link, left in self._left.items() if left < two}

    def take(self, route: Route, bandwidth: float = 1) -> None:
        self._add(route, as_written(-bandwidth))

    def release(self, route: Route, bandwidth: float = 1) -> None:
        self._add(route, as_written(bandwidth))

    def fullest(self, most: int) -> list[LinkLoad]:
        """The links in use that have the least share of their capacity left."""
        loads = [
            LinkLoad(link, clean_number(float(load)), clean_number(float(capacity)))
            for link, capacity in self.capacity.items()
            if (load := _EXACT.subtract(capacity, self._left[link]))
        ]
        return heapq.nsmallest(most, loads, key=lambda x: (x.capacity / x.load, -x.load))

    def _add(self, route: Route, amount: Decimal) -> None:
        left = self._left
        for path in route.paths:
            for link in path.links:
                if link in left:
                    left[link] = _EXACT.add(left[link], amount)


def unread_capacity_notes(network: Network) -> list[Note]:
    """A warning for each attribute of the links that looks like a capacity under another name."""
    keys = dict.fromkeys(key for link in network.links.values() for key in link.attributes)
    return [
        Note(
            f"the link attribute {key!r} is not used as a capacity; to use it, rename it 'capacity'",
            warning=True,
        )
        for key in keys
        if _LIKE_A_CAPACITY.match(key)
    ]


def as_written(number: float) -> Decimal:
    """The decimal that a float stands for.

    >>> 3 * as_written(0.1) == as_written(0.3)
    True
    """
    return Decimal(str(number))
