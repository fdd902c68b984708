"""The cheapest path of one leg under constraints: the low level of the conflict-based search."""

import math
from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

from mcpath.solvers.graph.chains import Segment, Segments, costs_to, hops_to


class Constraints(NamedTuple):
    """What a path must avoid."""

    colors: int = 0  # a mask
    segments: frozenset[int] = frozenset()  # ids
    # Waypoints divide a path into parts. Each entry is a part's index and a node that it avoids.
    visits: frozenset[tuple[int, int]] = frozenset()

    def avoiding(self, ids: frozenset[int]) -> "Constraints":
        """These constraints with more segments to avoid."""
        return Constraints(self.colors, self.segments | ids, self.visits)


class SegmentPath(NamedTuple):
    """A path over segments. If it has waypoints, two of its parts may still meet at a node."""

    cost: int
    mask: int
    segments: list[Segment]
    ids: set[int]  # of the segments

    def links(self) -> list[int]:
        """The links, from the source to the target."""
        return [link for segment in self.segments for link in segment.links]


class CheapestPaths:
    """Finds and caches the cheapest path within the limits, for given constraints.

    `stops` are the source, the waypoints in their order, and the target.
    """

    def __init__(
        self, segments: Segments, stops: Sequence[int], max_cost: float, max_hops: float
    ) -> None:
        self._segments, self._stops = segments, stops
        self._max_cost, self._max_hops = max_cost, max_hops
        self._costs_to_stop = [costs_to(stop, segments) for stop in stops[1:]]
        self._paths: dict[Constraints, SegmentPath | None] = {}
        self.work = 0

    def under(self, constraints: Constraints) -> SegmentPath | None:
        """The cheapest path, or None if the constraints and the limits leave no path."""
        if constraints in self._paths:
            return self._paths[constraints]
        if len(self._stops) > 2:
            path = self._search_labels(constraints)
        else:
            path = self._search_nodes(constraints)
            if path and self._max_hops < math.inf and len(path.links()) > self._max_hops:
                path = self._search_labels(constraints)
        self._paths[constraints] = path
        return path

    def _search_nodes(self, constraints: Constraints) -> SegmentPath | None:
        """A* without waypoints and without the hop limit, which settles each node once."""
        segments, max_cost = self._segments, self._max_cost
        avoided_colors, avoided_ids, _ = constraints
        (source, target), to_target = self._stops, self._costs_to_stop[0]
        cost_to = {source: 0}
        previous: dict[int, tuple[int, Segment]] = {}
        # When estimates tie, the node that is further from the source goes first.
        heap: list[tuple[float, int, int]] = [(0, 0, source)]  # (estimate, -cost, node)
        path = None
        while heap:
            estimate, negated_cost, node = heappop(heap)
            if estimate > max_cost:
                break
            if node == target:
                path = _path(-negated_cost, _segments_to(target, previous))
                break
            cost = cost_to[node]
            if cost != -negated_cost:
                continue
            for segment in segments[node]:
                end, new_cost = segment.end, cost + segment.cost
                if end in cost_to and cost_to[end] <= new_cost:
                    continue
                if not (segment.mask & avoided_colors or segment.id in avoided_ids):
                    cost_to[end], previous[end] = new_cost, (node, segment)
                    heappush(heap, (new_cost + to_target[end], -new_cost, end))
        self.work += 2 * len(cost_to)
        return path

    def _search_labels(self, constraints: Constraints) -> SegmentPath | None:
        """A* over (part, node, hops). A node is settled again only if that saves hops."""
        stops, (avoided_colors, avoided_ids, avoided_visits) = self._stops, constraints
        costs_left, hops_left = self._costs_left, self._hops_left
        counts_hops = self._max_hops < math.inf
        fewest_hops: dict[tuple[int, int], int] = {}
        steps: list[tuple[int, Segment | None]] = []  # (the index of the previous step, segment)
        # Each entry is (estimate, -cost, hops, part, node, previous step, segment).
        heap: list[tuple[float, int, int, int, int, int, Segment | None]]
        heap = [(0, 0, 0, 0, stops[0], -1, None)]
        while heap:
            _, negated_cost, hops, part, node, previous, arrival = heappop(heap)
            self.work += 3
            if node == stops[part + 1]:
                part += 1
            if fewest_hops.get((part, node), math.inf) <= hops:
                continue
            fewest_hops[part, node] = hops
            steps.append((previous, arrival))
            if node == stops[-1]:
                return _path(-negated_cost, _segments_to_last(steps))
            for segment in self._segments[node]:
                end, mask, _, added_cost, segment_id, links = segment
                if mask & avoided_colors or segment_id in avoided_ids:
                    continue
                if (part, end) in avoided_visits or (end in stops and end != stops[part + 1]):
                    continue
                cost = added_cost - negated_cost
                estimate = cost + costs_left[part][end]
                new_hops = hops + len(links) if counts_hops else 0
                if estimate > self._max_cost or estimate == math.inf:
                    continue
                if not counts_hops or new_hops + hops_left[part][end] <= self._max_hops:
                    heappush(heap, (estimate, -cost, new_hops, part, end, len(steps) - 1, segment))
        return None

    @cached_property
    def _costs_left(self) -> list[list[float]]:
        return self._through_later_stops(self._costs_to_stop)

    @cached_property
    def _hops_left(self) -> list[list[float]]:
        return self._through_later_stops(
            [hops_to(stop, self._segments) for stop in self._stops[1:]]
        )

    def _through_later_stops(self, to_stop: list[list[float]]) -> list[list[float]]:
        """For each part and node, the distance to the target by way of the remaining waypoints."""
        lengths = [to_stop[part][start] for part, start in enumerate(self._stops[:-1])]
        after = [sum(lengths[part + 1 :]) for part in range(len(lengths))]
        return [
            [distance + rest for distance in distances]
            for distances, rest in zip(to_stop, after, strict=True)
        ]


def _path(cost: int, segments: list[Segment]) -> SegmentPath:
    mask = 0
    for segment in segments:
        mask |= segment.mask
    return SegmentPath(cost, mask, segments, {segment.id for segment in segments})


def _segments_to(node: int, previous: dict[int, tuple[int, Segment]]) -> list[Segment]:
    backwards = []
    while node in previous:
        node, segment = previous[node]
        backwards.append(segment)
    return backwards[::-1]


def _segments_to_last(steps: list[tuple[int, Segment | None]]) -> list[Segment]:
    backwards = []
    previous, segment = steps[-1]
    while segment:
        backwards.append(segment)
        previous, segment = steps[previous]
    return backwards[::-1]
