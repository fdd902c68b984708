"""The sets of links that run together in one corridor.

Two links are in a common set exactly if one runs close to the other for long enough. More than two
are in one set only if that holds for every two of them, and they all run together in one place.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import networkx as nx

from mcpath.geo.arcs import Arcs
from mcpath.geo.stretches import Closeness, Stretch, common, total
from mcpath.geo.surfaces import Floats
from mcpath.planning.derive.maximal_sets import Family, members
from mcpath.solvers.graph.masks import mask_of


class Corridor(NamedTuple):
    middle: Floats  # of its longest stretch
    length: float


def corridor_sets(arcs: Arcs, reach: float, min_length: float) -> dict[int, Corridor]:
    """The sets of two or more links within `reach` of each other for `min_length` in all."""
    corridors = _Corridors(Closeness(arcs, reach), min_length)
    found = Family()
    for link, seed in corridors.seeds():
        if not found.covers(seed):
            found.add(corridors.grown(link, seed))
    return {links: corridors.measured(links) for links in found.maximal()}


class _Corridors:
    def __init__(self, closeness: Closeness, min_length: float) -> None:
        self._closeness, self._min_length = closeness, min_length
        # By link, the links that it runs beside for long enough.
        self._beside = [
            {other: stretches for other, stretches in along.items() if self._suffice(stretches)}
            for along in closeness.along
        ]
        self._pairs: nx.Graph[int] = nx.Graph(
            (link, other) for link, others in enumerate(self._beside) for other in others
        )

    def seeds(self) -> Iterator[tuple[int, int]]:
        """Sets that run together along some link: without a break, and then any pair left over."""
        seen: set[int] = set()
        for link in self._pairs:
            for company in self._unbroken(link):
                if company not in seen:
                    seen.add(company)
                    cliques = nx.find_cliques(nx.Graph(self._pairs.subgraph(members(company))))
                    yield from ((link, clique) for clique in sorted(map(mask_of, cliques)))
        for link, others in enumerate(self._beside):
            yield from ((link, mask_of((link, other))) for other in others)

    def grown(self, link: int, links: int) -> int:
        """The set with each further link that keeps it company along `link` for long enough."""
        beside, shared = self._beside[link], self._shared(link, links)
        for other in sorted(beside, key=lambda other: -total(beside[other])):
            if all(self._pairs.has_edge(other, member) for member in members(links)):
                narrowed = common(shared, beside[other])
                if self._suffice(narrowed):
                    links, shared = links | 1 << other, narrowed
        return links

    def measured(self, links: int) -> Corridor:
        """The corridor along whichever of the links runs in it for longest."""
        shared = {link: self._shared(link, links) for link in members(links)}
        link = max(filter(shared.get, shared), key=lambda link: total(shared[link]))
        start, end = max(shared[link], key=lambda stretch: stretch[1] - stretch[0])
        return Corridor(self._closeness.point(link, (start + end) / 2), total(shared[link]))

    def _unbroken(self, link: int) -> Iterator[int]:
        """The link and those that stay beside it, from wherever one of them joins it."""
        long = [
            (start, end - self._min_length, other)
            for other, stretches in self._beside[link].items()
            for start, end in stretches
            if end - self._min_length >= start
        ]
        for here in sorted({start for start, _, _ in long}):
            yield mask_of(
                {link, *(other for start, latest, other in long if start <= here <= latest)}
            )

    def _shared(self, link: int, links: int) -> list[Stretch]:
        along = self._closeness.along[link]
        return reduce(common, (along.get(other, []) for other in members(links) if other != link))

    def _suffice(self, stretches: list[Stretch]) -> bool:
        return bool(stretches) and total(stretches) >= self._min_length
