"""Connections that arrive, hold one unit of capacity on each path, and leave."""

import heapq
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from mcpath.model.route import Route
from mcpath.planning.batch.capacity import LinkCapacities
from mcpath.solvers.router import Router, SpareCapacity

_MAX_CACHED_ROUTES = 20_000


class Arrival(NamedTuple):
    """A request for a connection. Both times are in mean holding times."""

    time: float
    source: str
    target: str
    holding: float


def poisson_arrivals(nodes: Sequence[str], load: float, seed: int) -> Iterator[Arrival]:
    """Yield arrivals without end. A seed gives the same pairs and holding times at any load."""
    rng, now = random.Random(f"traffic {seed}"), 0.0
    while True:
        now += rng.expovariate(load)
        first, second = sorted(rng.sample(range(len(nodes)), 2))
        yield Arrival(now, nodes[first], nodes[second], rng.expovariate(1))


class LiveNetwork:
    """A network with connections in progress. `capacity` is for links that have none."""

    def __init__(self, router: Router, capacity: float | None) -> None:
        self._router = router
        self._capacities = LinkCapacities(router.network, capacity)
        self._spare_when_empty = self._spare()
        self._cached_route_when_empty = lru_cache(_MAX_CACHED_ROUTES)(self._route_when_empty)
        self._departures: list[tuple[float, int, Route]] = []
        self._admitted = 0

    def offer(self, arrival: Arrival) -> Route | None:
        """Route an arrival in the spare capacity. Return None if the empty network has no route."""
        while self._departures and self._departures[0][0] <= arrival.time:
            self._capacities.release(heapq.heappop(self._departures)[-1])
        route = self._cached_route_when_empty(arrival.source, arrival.target)
        if route.status in ("infeasible", "blocked"):
            return None
        spare = self._spare()
        if spare != self._spare_when_empty and not _is_still_best(route, spare):
            route = self._router.route(arrival.source, arrival.target, spare=spare)
        if route.paths:
            self._capacities.take(route)
            self._admitted += 1
            departure = arrival.time + arrival.holding
            heapq.heappush(self._departures, (departure, self._admitted, route))
        return route

    def _spare(self) -> SpareCapacity:
        return self._capacities.spare(paths=max(2, self._router.options.path_count))

    def _route_when_empty(self, source: str, target: str) -> Route:
        return self._router.route(source, target, spare=self._spare_when_empty)


def _is_still_best(route: Route, spare: SpareCapacity) -> bool:
    """Whether a route from the empty network can be used again without a new search.

    A best route is still best if it fits. A heuristic might now choose another route.
    """
    if not (route.cost_optimal or route.method == "shortest"):
        return False
    needed = Counter(link for path in route.paths for link in path.links if link in spare)
    return all(paths <= spare[link] for link, paths in needed.items())
