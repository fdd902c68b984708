"""Contraction of chains of degree-2 nodes, so that searches stop only where there is a choice."""

from collections.abc import Container
from typing import NamedTuple


class Segment(NamedTuple):
    """A chain of links from one junction to the next, treated as a single arc."""

    end: int
    mask: int
    private_weight: int
    cost: int
    id: int  # the lowest link number, which is the same in both directions
    links: tuple[int, ...]


Segments = list[list[Segment]]  # the segments that leave each node; empty inside a chain


class Chains:
    """The segments between a graph's junctions, which are its nodes with three or more links."""

    def __init__(
        self,
        arcs: list[list[tuple[int, int]]],
        mask: list[int],
        private: list[int],
        cost: list[int],
    ) -> None:
        self._arcs, self._mask, self._private_weight, self._cost = arcs, mask, private, cost
        self._segments = [
            self._leaving(node, ()) if len(arcs[node]) > 2 else [] for node in range(len(arcs))
        ]

    def segments_for(self, source: int, target: int) -> Segments:
        """The segments for one request, in which `source` and `target` also count as junctions."""
        segments, terminals = self._segments.copy(), (source, target)
        for terminal in terminals:
            if len(self._arcs[terminal]) < 3:
                segments[terminal] = self._leaving(terminal, terminals)
                for segment in segments[terminal]:
                    segments[segment.end] = self._leaving(segment.end, terminals)
        return segments

    def _leaving(self, start: int, terminals: Container[int]) -> list[Segment]:
        """Follow each link of `start` to the next junction or terminal."""
        arcs, segments = self._arcs, []
        for node, link in arcs[start]:
            links = [link]
            while len(arcs[node]) == 2 and node not in terminals:
                first, second = arcs[node]
                node, link = second if first[1] == link else first
                links.append(link)
            if node == start or (len(arcs[node]) == 1 and node not in terminals):
                continue  # no simple path uses a loop or a chain that ends in a leaf
            mask = private_weight = cost = 0
            for link in links:
                mask |= self._mask[link]
                private_weight += self._private_weight[link]
                cost += self._cost[link]
            segments.append(Segment(node, mask, private_weight, cost, min(links), tuple(links)))
        return segments
