"""The cheapest path of one leg under constraints: the low level of the conflict-based search."""

import math
from collections import deque
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

from mcpath.solvers.graph.chains import PathTree, Segment, Segments, hops_to
from mcpath.solvers.problem import NumberedLeg, Problem

_RECENT = 16  # how many earlier answers are tried before a search

_Direction = tuple[int, int, PathTree, set[int]]  # start, goal, its tree, segments at the start


class Constraints(NamedTuple):
    """What a path must avoid."""

    colors: int = 0  # a mask
    segments: frozenset[int] = frozenset()  # ids
    # Waypoints divide a path into parts. Each entry is a part's index and a node that it avoids.
    visits: frozenset[tuple[int, int]] = frozenset()

    def avoiding(self, ids: frozenset[int]) -> "Constraints":
        """These constraints with more segments to avoid."""
        return Constraints(self.colors, self.segments | ids, self.visits)


@dataclass(slots=True)
class SegmentPath:
    """A path over segments. If it has waypoints, two of its parts may still meet at a node."""

    cost: int
    mask: int
    segments: list[Segment]
    ids: set[int]  # of the segments

    def links(self) -> list[int]:
        """The links, from the source to the target."""
        links: list[int] = []
        for segment in self.segments:
            links += segment.links
        return links


class CheapestPaths:
    """Finds and caches the cheapest path within the limits, for given constraints.

    `segments` are those for the `terminals`, which are the stops of all the legs.
    """

    def __init__(
        self, problem: Problem, leg: NumberedLeg, terminals: frozenset[int], segments: Segments
    ) -> None:
        self._chains, self._segments, self._stops = problem.graph.chains, segments, leg.stops
        self._max_cost, self._max_hops = problem.max_cost, problem.max_hops
        # A tree that does not depend on the far end of the leg serves more requests.
        self._terminals = terminals if leg.via else terminals.difference(self._stops)
        self._paths: dict[Constraints, SegmentPath | None] = {}
        self._recent: deque[tuple[int, frozenset[int], SegmentPath | None]] = deque(maxlen=_RECENT)
        self._end_parts: tuple[SegmentPath, SegmentPath] | None = None  # of the first path found
        self._directions: dict[bool, _Direction] = {}  # by whether it starts at the source
        self.work = 0

    def under(self, constraints: Constraints) -> SegmentPath | None:
        """The cheapest path, or None if the constraints and the limits leave no path."""
        if constraints in self._paths:
            return self._paths[constraints]
        if len(self._stops) > 2:
            path = self._search_labels(constraints)
        else:
            path = self._without_waypoints(constraints)
        self._paths[constraints] = path
        return path

    def _without_waypoints(self, constraints: Constraints) -> SegmentPath | None:
        colors, ids = constraints.colors, constraints.segments
        # An answer under fewer constraints still holds, unless its path breaks the others.
        for other_colors, other_ids, path in self._recent:
            is_weaker = other_colors | colors == colors and other_ids <= ids
            if is_weaker and (not path or (not path.mask & colors and ids.isdisjoint(path.ids))):
                return path
        path = self._search_nodes(colors, ids)
        if path and self._max_hops < math.inf and len(path.links()) > self._max_hops:
            path = self._search_labels(constraints)
        self._recent.append((colors, ids, path))
        return path

    def _starts_at_source(self, colors: int, ids: frozenset[int]) -> bool:
        """Whether more of what must be avoided is near the source than near the target.

        A* is done once it is past these obstacles. From the other end, it would first try every
        way to them that costs less than the detour.
        """
        if not self._end_parts:
            if not (first := next(iter(self._paths.values()), None)):
                return False
            length = (len(first.segments) + 2) // 3
            self._end_parts = (
                path_over(first.segments[:length]),
                path_over(first.segments[-length:]),
            )
        near_source, near_target = self._end_parts
        excess = (colors & near_source.mask).bit_count() - (colors & near_target.mask).bit_count()
        if ids:
            excess += len(ids & near_source.ids) - len(ids & near_target.ids)
        return excess > 0

    def _search_nodes(self, colors: int, ids: frozenset[int]) -> SegmentPath | None:
        """A* without waypoints and without the hop limit, avoiding these colors and segments.

        It ends at the first node from which the tree of the goal has a path that is allowed.
        """
        segments, max_cost = self._segments, self._max_cost
        is_forward = self._starts_at_source(colors, ids)
        direction = self._directions.get(is_forward) or self._direction(is_forward)
        start, goal, (to_goal, from_goal), ids_at_start = direction
        # The tree may have the start inside one of its segments, and a path must not return there.
        closed_in_tree = ids | ids_at_start if ids else ids_at_start
        cut_off = {start}  # the nodes whose path in the tree is not allowed
        cost_to = [0] * len(segments)
        from_start: list[Segment | None] = [None] * len(segments)
        # When estimates tie, the node that is further from the start goes first.
        heap: list[tuple[float, int, int]] = [(0, 0, start)]  # (estimate, -cost, node)
        settled: set[int] = set()
        path = None
        while heap:
            estimate, _, node = heappop(heap)
            if node in settled:
                continue
            if estimate > max_cost:
                break
            settled.add(node)
            cost, at = cost_to[node], node
            while at not in cut_off and (step := from_goal[at]):
                cut_off.add(at)  # this is right unless the search ends here
                if step.mask & colors or step.id in closed_in_tree:
                    break
                at = step.start
            if at == goal:
                trees = (from_start, from_goal) if is_forward else (from_goal, from_start)
                path = path_over(_joined_at(node, *trees))
                break
            for segment in segments[node]:
                end = segment.end
                if end in settled or segment.mask & colors or segment.id in ids:
                    continue
                new_cost = cost + segment.cost
                if not from_start[end] or new_cost < cost_to[end]:
                    cost_to[end], from_start[end] = new_cost, segment
                    heappush(heap, (new_cost + to_goal[end], -new_cost, end))
        self.work += 3 * len(cut_off) + len(segments) // 100
        return path

    def _direction(self, is_forward: bool) -> _Direction:
        start, goal = self._stops if is_forward else self._stops[::-1]
        ids_at_start = {segment.id for segment in self._segments[start]}
        direction = self._directions[is_forward] = start, goal, self._tree_from(goal), ids_at_start
        return direction

    def _tree_from(self, stop: int) -> PathTree:
        return self._chains.tree_from(stop, self._terminals)

    def _search_labels(self, constraints: Constraints) -> SegmentPath | None:
        """A* over (part, node, hops). A node is settled again only if that saves hops."""
        stops, (avoided_colors, avoided_ids, avoided_visits) = self._stops, constraints
        costs_left, hops_left = self._costs_left, self._hops_left
        counts_hops = self._max_hops < math.inf
        fewest_hops: dict[tuple[int, int], int] = {}
        steps: list[tuple[int, Segment | None]] = []  # (the index of the previous step, segment)
        # Each entry is (estimate, -cost, hops, part, node, previous step, segment id, segment).
        heap: list[tuple[float, int, int, int, int, int, int, Segment | None]]
        heap = [(0, 0, 0, 0, stops[0], -1, -1, None)]
        while heap:
            _, negated_cost, hops, part, node, previous, _, arrival = heappop(heap)
            self.work += 3
            if node == stops[part + 1]:
                part += 1
            if fewest_hops.get((part, node), math.inf) <= hops:
                continue
            fewest_hops[part, node] = hops
            steps.append((previous, arrival))
            if node == stops[-1]:
                return path_over(_segments_to_last(steps))
            for segment in self._segments[node]:
                if segment.mask & avoided_colors or segment.id in avoided_ids:
                    continue
                end = segment.end
                if (part, end) in avoided_visits or (end in stops and end != stops[part + 1]):
                    continue
                cost = segment.cost - negated_cost
                estimate = cost + costs_left[part][end]
                new_hops = hops + len(segment.links) if counts_hops else 0
                if estimate > self._max_cost or estimate == math.inf:
                    continue
                if not counts_hops or new_hops + hops_left[part][end] <= self._max_hops:
                    step = len(steps) - 1, segment.id, segment
                    heappush(heap, (estimate, -cost, new_hops, part, end, *step))
        return None

    @cached_property
    def _costs_left(self) -> list[list[float]]:
        return self._through_later_stops([self._tree_from(stop).cost for stop in self._stops[1:]])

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


def path_over(segments: list[Segment]) -> SegmentPath:
    """The path that has these segments."""
    cost, mask, ids = 0, 0, set()
    for segment in segments:
        cost += segment.cost
        mask |= segment.mask
        ids.add(segment.id)
    return SegmentPath(cost, mask, segments, ids)


def _joined_at(
    node: int, from_source: list[Segment | None], from_target: list[Segment | None]
) -> list[Segment]:
    """The path through a node, given the segment by which each of two trees reaches each node."""
    path, at = [], node
    while segment := from_source[at]:
        path.append(segment)
        at = segment.start
    path.reverse()
    while segment := from_target[node]:
        path.append(segment.reverse)
        node = segment.start
    return path


def _segments_to_last(steps: list[tuple[int, Segment | None]]) -> list[Segment]:
    backwards = []
    previous, segment = steps[-1]
    while segment:
        backwards.append(segment)
        previous, segment = steps[previous]
    return backwards[::-1]
