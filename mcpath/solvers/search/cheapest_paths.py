"""The cheapest path of one leg under constraints: the low level of the conflict-based search."""

import math
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

from mcpath.solvers.graph.chains import PathTree, Segment, Segments, hops_to
from mcpath.solvers.problem import NumberedLeg, Problem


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
        self._first_path: list[Segment] = []
        self.work = 0

    def under(self, constraints: Constraints) -> SegmentPath | None:
        """The cheapest path, or None if the constraints and the limits leave no path."""
        if constraints in self._paths:
            return self._paths[constraints]
        if len(self._stops) > 2:
            path = self._search_labels(constraints)
        else:
            path = self._search_from_better_end(constraints)
            if path and self._max_hops < math.inf and len(path.links()) > self._max_hops:
                path = self._search_labels(constraints)
        self._paths[constraints] = path
        return path

    def _search_from_better_end(self, constraints: Constraints) -> SegmentPath | None:
        """Start at the end that is nearer to the parts of the first path that must be avoided.

        A* is done once it is past these parts. From the other end, it would first try every way
        to them that costs less than the detour.
        """
        source, target = self._stops
        avoided_colors, avoided_ids, _ = constraints
        balance, from_middle = 0, 1 - len(self._first_path)
        for segment in self._first_path:
            if segment.mask & avoided_colors or segment.id in avoided_ids:
                balance += from_middle
            from_middle += 2
        if balance < 0:
            segments = self._search_nodes(source, target, constraints)
        else:
            segments = _reversed(self._search_nodes(target, source, constraints))
        self._first_path = self._first_path or segments
        return _path(segments) if segments else None

    def _search_nodes(self, start: int, goal: int, constraints: Constraints) -> list[Segment]:
        """A* without waypoints and without the hop limit. The list is empty if there is no path.

        It ends at the first node from which the tree of the goal has a path that is allowed.
        """
        segments, max_cost = self._segments, self._max_cost
        avoided_colors, avoided_ids, _ = constraints
        to_goal, tree_segment = self._tree_from(goal)
        # The tree may have the start inside one of its segments, and a path must not return there.
        closed_in_tree = set(avoided_ids)
        for segment in segments[start]:
            closed_in_tree.add(segment.id)
        cut_off = {start}  # the nodes whose path in the tree is not allowed
        cost_to = {start: 0}
        last_segment: dict[int, Segment] = {}
        # When estimates tie, the node that is further from the start goes first.
        heap: list[tuple[float, int, int]] = [(0, 0, start)]  # (estimate, -cost, node)
        path = []
        while heap:
            estimate, negated_cost, node = heappop(heap)
            if estimate > max_cost:
                break
            cost = cost_to[node]
            if cost != -negated_cost:
                continue
            at = node
            while at not in cut_off and (step := tree_segment[at]):
                cut_off.add(at)  # this is right unless the search ends here
                if step.mask & avoided_colors or step.id in closed_in_tree:
                    break
                at = step.reverse.end
            if at == goal:
                path = _joined_at(node, last_segment, tree_segment)
                break
            for segment in segments[node]:
                end, new_cost = segment.end, cost + segment.cost
                if end in cost_to and cost_to[end] <= new_cost:
                    continue
                if not (segment.mask & avoided_colors or segment.id in avoided_ids):
                    cost_to[end], last_segment[end] = new_cost, segment
                    heappush(heap, (new_cost + to_goal[end], -new_cost, end))
        self.work += 2 * len(cost_to) + len(cut_off)
        return path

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
                return _path(_segments_to_last(steps))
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


def _path(segments: list[Segment]) -> SegmentPath:
    cost, mask, ids = 0, 0, set()
    for segment in segments:
        cost += segment.cost
        mask |= segment.mask
        ids.add(segment.id)
    return SegmentPath(cost, mask, segments, ids)


def _reversed(segments: list[Segment]) -> list[Segment]:
    return [segment.reverse for segment in reversed(segments)]


def _joined_at(
    node: int, from_start: dict[int, Segment], from_goal: list[Segment | None]
) -> list[Segment]:
    """The path from the start to the goal through a node, given the last segments of two trees."""
    path, at = [], node
    while at in from_start:
        path.append(from_start[at])
        at = from_start[at].reverse.end
    path.reverse()
    while segment := from_goal[node]:
        path.append(segment.reverse)
        node = segment.reverse.end
    return path


def _segments_to_last(steps: list[tuple[int, Segment | None]]) -> list[Segment]:
    backwards = []
    previous, segment = steps[-1]
    while segment:
        backwards.append(segment)
        previous, segment = steps[previous]
    return backwards[::-1]
