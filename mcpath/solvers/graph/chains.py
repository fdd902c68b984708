"""Contraction of chains of degree-2 nodes, so that searches stop only where there is a choice."""

import math
from collections.abc import Container, Set
from heapq import heappop, heappush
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

    def segments_for(self, *terminals: int) -> Segments:
        """The segments for one request, in which its ends and waypoints also count as junctions."""
        segments = self._segments.copy()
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


def ids_with_links(segments: Segments, links: Set[int]) -> frozenset[int]:
    """The ids of the segments that have any of these links."""
    if not links:
        return frozenset()
    every = (segment for leaving in segments for segment in leaving)
    return frozenset(segment.id for segment in every if not links.isdisjoint(segment.links))


def costs_to(target: int, segments: Segments) -> list[float]:
    """The least cost from each junction to the target, by Dijkstra's algorithm."""
    distance = [math.inf] * len(segments)
    distance[target] = 0
    heap = [(0, target)]
    while heap:
        so_far, node = heappop(heap)
        if so_far == distance[node]:
            for end, _, _, cost, _, _ in segments[node]:
                if so_far + cost < distance[end]:
                    distance[end] = so_far + cost
                    heappush(heap, (so_far + cost, end))
    return distance


def hops_to(target: int, segments: Segments) -> list[float]:
    """The least number of links from each junction to the target."""
    by_hops = [
        [Segment(segment.end, 0, 0, len(segment.links), 0, ()) for segment in leaving]
        for leaving in segments
    ]
    return costs_to(target, by_hops)
