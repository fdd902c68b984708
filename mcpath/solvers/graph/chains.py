"""Contraction of chains of degree-2 nodes, so that searches stop only where there is a choice."""

import math
from collections.abc import Container, Sequence, Set
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import NamedTuple

MAX_CACHED_NODES = 500_000  # in each cache of a graph; for the trees, that is about 15 MB


@dataclass(slots=True, eq=False)  # the searches read slots faster than the fields of a tuple
class Segment:
    """A chain of links from one junction to the next, treated as a single arc. Never change one."""

    end: int
    mask: int
    private_weight: int
    cost: int
    id: int  # the lowest link number, which is the same in both directions
    links: tuple[int, ...]
    # These two are set for the segments that `Chains` makes.
    start: int = field(init=False)
    reverse: "Segment" = field(init=False, repr=False)


Segments = list[Sequence[Segment]]  # the segments that leave each node; empty inside a chain
_Changes = dict[int, Sequence[Segment]]  # the same, for the few nodes that terminals change


class PathTree(NamedTuple):
    """The cheapest paths from a root to every junction. Both lists are by node."""

    cost: list[float]
    last_segment: list[Segment | None]  # None at the root, and where no path arrives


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
        self._trees: dict[tuple[int, frozenset[int]], PathTree] = {}
        self._changes: dict[int, _Changes] = {}  # by terminal
        self._most_cached = max(1, MAX_CACHED_NODES // max(1, len(arcs)))
        by_node: list[list[Segment]] = [[] for _ in arcs]
        for node, leaving in enumerate(arcs):
            if len(leaving) > 2:
                for segment in self._leaving(node, (), above=node):
                    by_node[node].append(segment)
                    by_node[segment.end].append(segment.reverse)
        # Each request copies this list. That reads less memory with tuples, as most are empty.
        self._segments: Segments = [tuple(sorted(found, key=_first_link)) for found in by_node]

    def segments_for(self, *terminals: int) -> Segments:
        """The segments for one request, in which its ends and waypoints also count as junctions."""
        changes: _Changes = {}
        for terminal in terminals:
            if len(self._arcs[terminal]) < 3:
                own = self._changes.get(terminal) or self._changes_for_one(terminal)
                if not own[terminal] or not changes.keys().isdisjoint(own):
                    changes = self._changes_for(terminals)  # two of them may be on one chain
                    break
                changes |= own
        segments = self._segments.copy()
        for node, leaving in changes.items():
            segments[node] = leaving
        return segments

    def tree_from(self, root: int, terminals: frozenset[int] = frozenset()) -> PathTree:
        """The cheapest paths over `segments_for(root, *terminals)`. Later requests reuse them."""
        tree = self._trees.get((root, terminals))
        if tree is None:
            if len(self._trees) >= self._most_cached:
                self._trees.clear()
            tree = _dijkstra(root, self.segments_for(root, *terminals))
            self._trees[root, terminals] = tree
        return tree

    def _changes_for_one(self, terminal: int) -> _Changes:
        if len(self._changes) >= self._most_cached:
            self._changes.clear()
        changes = self._changes[terminal] = self._changes_for((terminal,))
        return changes

    def _changes_for(self, terminals: tuple[int, ...]) -> _Changes:
        """The segments that leave the terminals inside chains, and the junctions next to them."""
        arcs = self._arcs
        changes: _Changes = {}
        for terminal in terminals:
            if len(arcs[terminal]) < 3:
                changes[terminal] = self._leaving(terminal, terminals)
                for segment in changes[terminal]:
                    if len(arcs[segment.end]) > 2:
                        leaving = changes.get(segment.end, self._segments[segment.end])
                        changes[segment.end] = _with(leaving, segment.reverse)
        return changes

    def _leaving(self, start: int, terminals: Container[int], above: int = -1) -> list[Segment]:
        """Follow each link of `start` to the next junction or terminal.

        Only the segments that end at a node with a number `above` this one are returned.
        """
        arcs, segments = self._arcs, []
        for node, link in arcs[start]:
            links = [link]
            while len(arcs[node]) == 2 and node not in terminals:
                first, second = arcs[node]
                node, link = second if first[1] == link else first
                links.append(link)
            if node == start or (len(arcs[node]) == 1 and node not in terminals):
                continue  # no simple path uses a loop or a chain that ends in a leaf
            if node > above:
                segments.append(self._segment(start, node, tuple(links)))
        return segments

    def _segment(self, start: int, end: int, links: tuple[int, ...]) -> Segment:
        mask = private_weight = cost = 0
        for link in links:
            mask |= self._mask[link]
            private_weight += self._private_weight[link]
            cost += self._cost[link]
        segment = Segment(end, mask, private_weight, cost, min(links), links)
        reverse = Segment(start, mask, private_weight, cost, segment.id, links[::-1])
        segment.start, segment.reverse = start, reverse
        reverse.start, reverse.reverse = end, segment
        return segment


def _first_link(segment: Segment) -> int:
    return segment.links[0]


def _with(leaving: Sequence[Segment], new: Segment) -> list[Segment]:
    """The segments of a junction, with a new one in place of any that starts on the same link."""
    changed = list(leaving)
    for position, segment in enumerate(leaving):
        if segment.links[0] == new.links[0]:
            changed[position] = new
            return changed
    return sorted([*leaving, new], key=_first_link)


def ids_with_links(segments: Segments, links: Set[int]) -> frozenset[int]:
    """The ids of the segments that have any of these links."""
    if not links:
        return frozenset()
    every = (segment for leaving in segments for segment in leaving)
    return frozenset(segment.id for segment in every if not links.isdisjoint(segment.links))


def costs_to(target: int, segments: Segments) -> list[float]:
    """The least cost from each junction to the target."""
    return _dijkstra(target, segments).cost


def hops_to(target: int, segments: Segments) -> list[float]:
    """The least number of links from each junction to the target."""
    by_hops: Segments = [
        [Segment(segment.end, 0, 0, len(segment.links), 0, ()) for segment in leaving]
        for leaving in segments
    ]
    return costs_to(target, by_hops)


def _dijkstra(root: int, segments: Segments) -> PathTree:
    size = len(segments)
    cost_to = [math.inf] * size
    last_segment: list[Segment | None] = [None] * size
    is_settled = [False] * size
    cost_to[root] = 0
    heap = [root]  # each entry is cost * size + node, which compares faster than a tuple
    while heap:
        entry = heappop(heap)
        node = entry % size
        if is_settled[node]:
            continue
        is_settled[node], cost = True, entry // size
        for segment in segments[node]:
            end = segment.end
            if not is_settled[end]:
                new_cost = cost + segment.cost
                if not last_segment[end] or new_cost < cost_to[end]:
                    cost_to[end], last_segment[end] = new_cost, segment
                    heappush(heap, new_cost * size + end)
    return PathTree(cost_to, last_segment)
