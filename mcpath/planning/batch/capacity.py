"""Tracking the link capacity that routes use, in exact arithmetic."""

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
_CAPACITY_NAME = re.compile(r"(?i).*(bandwidth|capacity)|(bw|cap|speed|rate|[mgt]bps)(?![a-z])")


@dataclass(frozen=True, slots=True)
class LinkLoad:
    """How full one link is.

    Attributes:
        link: The id of the link.
        load: The bandwidth that the routes use on it, in both directions together.
        capacity: Its capacity.
    """

    link: str
    load: float
    capacity: float


class LinkCapacities:
    """The capacity left on each link. A link without one gets `default`, or has no limit.

    Both directions share one capacity, and each path of a pair uses the full bandwidth. Numbers
    are added as decimals, so three demands of 0.1 exactly fill a capacity of 0.3.
    """

    def __init__(self, network: Network, default: float | None = None) -> None:
        self.capacity = {
            link.id: as_decimal(capacity)
            for link in network.links.values()
            if (capacity := default if link.capacity is None else link.capacity) is not None
        }
        self._left = dict(self.capacity)

    def spare(self, bandwidth: float = 1) -> SpareCapacity:
        """How many paths of this bandwidth fit on each link, for links where fewer than two do."""
        once = as_decimal(bandwidth)
        twice = _EXACT.add(once, once)
        return {link: int(left >= once) for link, left in self._left.items() if left < twice}

    def take(self, route: Route, bandwidth: float = 1) -> None:
        """Reserve the bandwidth on each of the route's paths."""
        self._add(route, as_decimal(-bandwidth))

    def release(self, route: Route, bandwidth: float = 1) -> None:
        """Free the bandwidth that `take` reserved."""
        self._add(route, as_decimal(bandwidth))

    def fullest(self, most: int) -> list[LinkLoad]:
        """The links in use with the highest utilization, fullest first."""
        loads = [
            LinkLoad(link, clean_number(float(load)), clean_number(float(capacity)))
            for link, capacity in self.capacity.items()
            if (load := _EXACT.subtract(capacity, self._left[link]))
        ]
        return heapq.nsmallest(
            most, loads, key=lambda link: (link.capacity / link.load, -link.load)
        )

    def _add(self, route: Route, amount: Decimal) -> None:
        left = self._left
        for path in route.paths:
            for link in path.links:
                if link in left:
                    left[link] = _EXACT.add(left[link], amount)


def unused_capacity_notes(network: Network) -> list[Note]:
    """A warning for each link attribute whose name suggests that it is a capacity."""
    keys = dict.fromkeys(key for link in network.links.values() for key in link.attributes)
    text = "the link attribute {!r} is not used as a capacity; to use it, rename it 'capacity'"
    return [Note(text.format(key), warning=True) for key in keys if _CAPACITY_NAME.match(key)]


def as_decimal(number: float) -> Decimal:
    """The number as the user wrote it, without binary rounding errors.

    >>> 3 * as_decimal(0.1) == as_decimal(0.3)
    True
    """
    return Decimal(str(number))
