"""The cheapest disjoint paths between two nodes, by successive shortest paths in a flow."""

import math
from heapq import heappop, heappush

from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.shortest import paths_in_flow


def cheapest_disjoint_paths(problem: Problem) -> Paths | None:
    """One path for each leg, at the least summed cost, ignoring colors, waypoints and limits.

    Returns None if there are no such paths, or if they are not a flow: that is, if the legs have
    different ends or may share links.
    """
    graph, source, target = problem.graph, problem.source, problem.target
    if problem.sharable or any(
        (leg.source, leg.target) != (source, target) for leg in problem.legs
    ):
        return None
    # To limit a node to one path, links arrive at the node and leave from a copy of it.
    to_copy = len(graph.arcs) if problem.disjoint == "node" else 0
    flow = _Flow(len(graph.arcs) + to_copy)
    numbers = {}
    for node, leaving in enumerate(graph.arcs):
        if to_copy:
            flow.add_arc(node, node + to_copy, 0)
        for end, link in leaving:
            numbers[node, end, link] = flow.add_arc(node + to_copy, end, graph.cost[link])
    if not all(flow.augment(source + to_copy, target) for _ in problem.legs):
        return None
    used = [
        (start, end, link)
        for (start, end, link), number in numbers.items()
        # Flow in both directions, which a link of cost 0 allows, cancels out.
        if flow.is_full[number] and not flow.is_full[numbers[end, start, link]]
    ]
    return paths_in_flow(problem, used, len(problem.legs))


class _Flow:
    """A flow on arcs of capacity 1. Arc `n ^ 1` is the reverse of arc `n` in the residual graph."""

    def __init__(self, node_count: int) -> None:
        self.is_full: list[bool] = []
        self._leaving: list[list[tuple[int, int, int]]] = [[] for _ in range(node_count)]
        self._potential: list[float] = [0] * node_count  # makes every reduced cost at least 0

    def add_arc(self, start: int, end: int, cost: int) -> int:
        """Add an empty arc, and return its number."""
        number = len(self.is_full)
        self.is_full += (False, True)
        self._leaving[start].append((end, cost, number))
        self._leaving[end].append((start, -cost, number + 1))
        return number

    def augment(self, source: int, target: int) -> bool:
        """Send one more unit along the cheapest residual path. Return False if there is none."""
        potential, is_full = self._potential, self.is_full
        distance = [math.inf] * len(potential)
        distance[source] = 0
        previous: dict[int, tuple[int, int]] = {}
        heap: list[tuple[float, int]] = [(0, source)]
        while heap and heap[0][1] != target:
            so_far, node = heappop(heap)
            if so_far == distance[node]:
                for end, cost, number in self._leaving[node]:
                    reduced = so_far + cost + potential[node] - potential[end]
                    if reduced < distance[end] and not is_full[number]:
                        distance[end], previous[end] = reduced, (node, number)
                        heappush(heap, (reduced, end))
        if target not in previous:
            return False
        for node, length in enumerate(distance):
            potential[node] += min(length, distance[target])
        node = target
        while node != source:
            node, number = previous[node]
            is_full[number], is_full[number ^ 1] = True, False
        return True
