"""Tracking the link capacity that routes use, in exact arithmetic."""

import heapq
import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import MAX_PREC, Context, Decimal
from itertools import accumulate, repeat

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

    Both directions share one capacity, and each path of a route uses the full bandwidth. Numbers
    are added as decimals, so three demands of 0.1 exactly fill a capacity of 0.3.
    """

    def __init__(self, network: Network, default: float | None = None) -> None:
        self.capacity = {
            link.id: as_decimal(capacity)
            for link in network.links.values()
            if (capacity := default if link.capacity is None else link.capacity) is not None
        }
        self._left = dict(self.capacity)

    def spare(self, bandwidth: float = 1, paths: int = 2) -> SpareCapacity:
        """How many paths of this bandwidth fit on each link, where fewer than `paths` do."""
        return self._spare([as_decimal(bandwidth)] * paths)

    def spare_for_legs(self, bandwidths: Sequence[float]) -> SpareCapacity | list[SpareCapacity]:
        """The spare capacity for legs with these bandwidths. It rules out no route that fits.

        If they differ, each leg is counted together with the narrowest of the others. That is
        exact for two legs. For more, check the route with `has_room`.
        """
        if len(set(bandwidths)) == 1:
            return self.spare(bandwidths[0], len(bandwidths))
        amounts = list(map(as_decimal, bandwidths))
        return [
            self._spare([own, *sorted(amounts[:position] + amounts[position + 1 :])])
            for position, own in enumerate(amounts)
        ]

    def has_room(self, route: Route, bandwidths: Sequence[float]) -> bool:
        """Whether the route's paths fit together, each with its own bandwidth."""
        loads = self._loads(route, bandwidths)
        return all(load <= self._left[link] for link, load in loads.items())

    def take(self, route: Route, bandwidth: float | Sequence[float] = 1) -> None:
        """Reserve one bandwidth on all of the route's paths, or its own on each."""
        for link, load in self._loads(route, bandwidth).items():
            self._left[link] = _EXACT.subtract(self._left[link], load)

    def release(self, route: Route, bandwidth: float = 1) -> None:
        """Free the bandwidth that `take` reserved."""
        self.take(route, -bandwidth)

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

    def _spare(self, amounts: Sequence[Decimal]) -> SpareCapacity:
        """How many of these amounts fit on each link, in this order, where not all of them do."""
        sums = list(accumulate(amounts, _EXACT.add))
        total = sums[-1]
        return {link: bisect(sums, left) for link, left in self._left.items() if left < total}

    def _loads(self, route: Route, bandwidth: float | Sequence[float]) -> dict[str, Decimal]:
        """What the route puts on each link that has a capacity."""
        bandwidths = bandwidth if isinstance(bandwidth, Sequence) else repeat(bandwidth)
        loads = defaultdict[str, Decimal](Decimal)
        for path, amount in zip(route.paths, map(as_decimal, bandwidths), strict=False):
            for link in path.links:
                if link in self._left:
                    loads[link] = _EXACT.add(loads[link], amount)
        return loads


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
