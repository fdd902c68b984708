"""The cheapest disjoint paths between two nodes, by successive shortest paths in a flow."""

import math
from heapq import heappop, heappush

from mcpath.solvers.graph.chains import Segment
from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.search.cheapest_paths import SegmentPath, path_over
from mcpath.solvers.shortest import paths_in_flow


def cheapest_disjoint_paths(problem: Problem) -> Paths | None:
    """One path for each leg, at the least summed cost, ignoring colors, waypoints and limits.

    Returns None if there are no such paths, or if they are not a flow: that is, if the legs have
    different ends or may share links.
    """
    paths = cheapest_segment_paths(problem)
    return None if paths is None else [path.links() for path in paths]


def cheapest_segment_paths(problem: Problem) -> list[SegmentPath] | None:
    """The same as `cheapest_disjoint_paths`, but over segments."""
    if problem.sharable:
        return None
    legs = problem.legs
    for leg in legs:
        if leg.source != legs[0].source or leg.target != legs[0].target:
            return None
    flow = _Flow(problem)
    for _ in legs[1:] if flow.follow_tree() else legs:
        if not flow.augment():
            return None
    arcs = [(segment.end, segment.start, segment.id) for segment in flow.segments.values()]
    return [
        path_over([flow.segments[number].reverse for number in path])
        for path in paths_in_flow(problem, arcs, len(legs))
    ]


class _Flow:
    """A flow of at most one unit on each segment.

    It runs from the target to the source, because the tree of the source is already there.

    Attributes:
        segments: By id, the segments that carry flow, in the direction of the flow.
    """

    def __init__(self, problem: Problem) -> None:
        self.segments: dict[int, Segment] = {}
        chains = problem.graph.chains
        self._start, self._goal = problem.target, problem.source
        self._leaving = chains.segments_for(self._start, self._goal)
        self._is_node_disjoint = problem.disjoint == "node"
        self._tree = chains.tree_from(self._goal)
        # A lower bound on the cost to the goal, which makes every reduced cost at least 0.
        self._potential = self._tree.cost.copy()

    def follow_tree(self) -> bool:
        """Send the first unit along the tree, with no search. Return whether that was possible."""
        to_goal, from_goal = self._tree
        leaving = self._leaving[self._start]
        first = min(leaving, key=lambda segment: segment.cost + to_goal[segment.end])
        path, node = {first.id: first}, first.end
        ids_at_start = {segment.id for segment in leaving}
        while segment := from_goal[node]:
            if segment.id in ids_at_start:  # links of cost 0 may lead back through the start
                return False
            path[segment.id], node = segment.reverse, segment.start
        self.segments = path
        return True

    def augment(self) -> bool:
        """Send one more unit along the cheapest residual path. Return False if there is none."""
        flow, potential, goal = self.segments, self._potential, self._goal
        must_turn = self._ways_back() if self._is_node_disjoint else {}
        cost_to = [math.inf] * len(potential)
        cost_to[self._start] = -math.inf  # no path returns to the start
        arrival: dict[int, Segment] = {}
        settled: dict[int, int] = {}
        heap: list[tuple[float, int, int]] = [(0, 0, self._start)]  # (estimate, cost, node)
        while heap and goal not in settled:
            _, cost, node = heappop(heap)
            if node in settled:
                continue
            settled[node] = cost
            for segment in self._leaving[node]:
                end, new_cost = segment.end, cost + segment.cost
                if segment.id in flow:
                    if flow[segment.id].end == end:
                        continue
                    new_cost = cost - segment.cost
                elif end in must_turn:
                    end, new_cost = must_turn[end].end, new_cost - must_turn[end].cost
                if new_cost < cost_to[end]:
                    cost_to[end], arrival[end] = new_cost, segment
                    heappush(heap, (new_cost + potential[end], new_cost, end))
        if goal not in settled:
            return False
        for node, cost in settled.items():
            potential[node] = settled[goal] - cost
        self._send(arrival, must_turn)
        return True

    def _ways_back(self) -> dict[int, Segment]:
        """For each node that the flow passes through, the segment that leads back along the flow.

        A node-disjoint path cannot cross the flow. Where they meet, it must follow the flow back.
        """
        flow = self.segments.values()
        return {segment.end: segment.reverse for segment in flow if segment.end != self._goal}

    def _send(self, arrival: dict[int, Segment], must_turn: dict[int, Segment]) -> None:
        node = self._goal
        while node != self._start:
            segment = arrival[node]
            if segment.end != node:
                del self.segments[must_turn[segment.end].id]
            if self.segments.pop(segment.id, None) is None:
                self.segments[segment.id] = segment
            node = segment.start
