"""The sets of links that run together in one corridor.

Two links are in a common set if and only if one runs close to the other for long enough. A larger
set needs this to be true for every pair in it, and all its links must run together in one place.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import networkx as nx

from mcpath.geo.stretches import CloseStretches, Stretch, overlap, total_length
from mcpath.geo.surfaces import Floats
from mcpath.planning.derive.maximal_sets import SetFamily, members
from mcpath.solvers.graph.masks import mask_of


class Corridor(NamedTuple):
    """Where a set of links runs together, and for how long (as an angle)."""

    middle: Floats  # of its longest stretch
    length: float
    lines: list[Floats]


def corridor_sets(close: CloseStretches, min_length: float) -> dict[int, Corridor]:
    """The sets of two or more links that are close to each other for `min_length` in total."""
    corridors = _Corridors(close, min_length)
    family = SetFamily()
    for link, seed in corridors.seeds():
        if not family.covers(seed):
            family.add(corridors.grow(link, seed))
    return {links: corridors.measure(links) for links in family.maximal()}


class _Corridors:
    """Builds sets of links from the stretches where pairs of links are close."""

    def __init__(self, close: CloseStretches, min_length: float) -> None:
        self._close, self._min_length = close, min_length
        # For each link, the links that run beside it for long enough.
        self._beside = [
            {other: stretches for other, stretches in along.items() if self._long_enough(stretches)}
            for along in close.along
        ]
        self._pairs: nx.Graph[int] = nx.Graph(
            (link, other) for link, others in enumerate(self._beside) for other in others
        )

    def seeds(self) -> Iterator[tuple[int, int]]:
        """Sets to grow, each with its link: links that run together with no gap, then pairs."""
        seen: set[int] = set()
        for link in self._pairs:
            for links in self._continuous_sets(link):
                if links not in seen:
                    seen.add(links)
                    cliques = nx.find_cliques(nx.Graph(self._pairs.subgraph(members(links))))
                    yield from ((link, clique) for clique in sorted(map(mask_of, cliques)))
        for link, others in enumerate(self._beside):
            yield from ((link, mask_of((link, other))) for other in others)

    def grow(self, link: int, links: int) -> int:
        """Add each further link that runs with the whole set along `link` for long enough."""
        beside, shared = self._beside[link], self._shared_stretches(link, links)
        for other in sorted(beside, key=lambda other: -total_length(beside[other])):
            if all(self._pairs.has_edge(other, member) for member in members(links)):
                narrowed = overlap(shared, beside[other])
                if self._long_enough(narrowed):
                    links, shared = links | 1 << other, narrowed
        return links

    def measure(self, links: int) -> Corridor:
        """The corridor of a set, measured along the link that runs in it for longest."""
        shared = {link: self._shared_stretches(link, links) for link in members(links)}
        candidates = [link for link in shared if shared[link]]
        link = max(candidates, key=lambda link: total_length(shared[link]))
        start, end = max(shared[link], key=lambda stretch: stretch[1] - stretch[0])
        middle = self._close.point(link, (start + end) / 2)
        lines = [self._close.line(link, stretch) for stretch in shared[link]]
        return Corridor(middle, total_length(shared[link]), lines)

    def _continuous_sets(self, link: int) -> Iterator[int]:
        """At each point where another link joins this one, the links that then stay beside it."""
        spans = [
            (start, end - self._min_length, other)
            for other, stretches in self._beside[link].items()
            for start, end in stretches
            if end - self._min_length >= start
        ]
        for here in sorted({start for start, _, _ in spans}):
            beside = {other for start, latest, other in spans if start <= here <= latest}
            yield mask_of(beside | {link})

    def _shared_stretches(self, link: int, links: int) -> list[Stretch]:
        """The stretches of `link` that are close to all the other links of the set."""
        along = self._close.along[link]
        return reduce(overlap, (along.get(other, []) for other in members(links) if other != link))

    def _long_enough(self, stretches: list[Stretch]) -> bool:
        return bool(stretches) and total_length(stretches) >= self._min_length
