"""A graph with its chains contracted, so that searches stop only where there is a choice."""

from collections.abc import Container
from typing import NamedTuple


class Hop(NamedTuple):
    """A run of links through nodes that have no other link."""

    end: int
    mask: int
    own: int
    cost: int
    key: int  # its lowest link, which is the same in both directions
    links: tuple[int, ...]


Hops = list[list[Hop]]  # by node; empty inside a chain


class Chains:
    """The hops between a graph's junctions, found once and patched for each query's two ends."""

    def __init__(
        self, arcs: list[list[tuple[int, int]]], mask: list[int], own: list[int], cost: list[int]
    ) -> None:
        self._arcs, self._mask, self._own, self._cost = arcs, mask, own, cost
        self._hops = [
            self._hops_from(node, ()) if len(arcs[node]) > 2 else [] for node in range(len(arcs))
        ]

    def between(self, source: int, target: int) -> Hops:
        """The hops when `source` and `target` count as junctions."""
        hops, stops = self._hops.copy(), (source, target)
        for stop in stops:
            if len(self._arcs[stop]) < 3:
                hops[stop] = self._hops_from(stop, stops)
                for hop in hops[stop]:
                    hops[hop.end] = self._hops_from(hop.end, stops)
        return hops

    def _hops_from(self, start: int, stops: Container[int]) -> list[Hop]:
        arcs, hops = self._arcs, []
        for node, link in arcs[start]:
            links = [link]
            while len(arcs[node]) == 2 and node not in stops:
                one, other = arcs[node]
                node, link = other if one[1] == link else one
                links.append(link)
            if node == start or (len(arcs[node]) == 1 and node not in stops):
                continue  # no simple path takes a loop or a dead end
            mask = own = cost = 0
            for link in links:
                mask |= self._mask[link]
                own += self._own[link]
                cost += self._cost[link]
            hops.append(Hop(node, mask, own, cost, min(links), tuple(links)))
        return hops
