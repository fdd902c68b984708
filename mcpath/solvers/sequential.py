"""A quick first route for any legs: the cheapest path for each one in turn."""

from itertools import pairwise

from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import NumberedLeg, Path, Paths, Problem
from mcpath.solvers.shortest import Lengths, close_links, shortest_between


def one_after_another(problem: Problem, lengths: Lengths | None = None) -> Paths | None:
    """Paths that avoid the earlier ones, or None. The caller must check the other constraints.

    The `lengths` of the links are their costs by default.
    """
    graph, paths = problem.graph, []
    used = set[int]().union(*problem.taken)
    for leg in problem.legs:
        path = _path_of(graph, lengths or graph.cost, leg, used | leg.closed)
        if path is None:
            return None
        paths.append(path)
        used.update(path)
        if problem.disjoint == "node":
            for node in graph.nodes_along(leg.source, path)[1:-1]:
                used.update(link for _, link in graph.arcs[node])
    return paths


def _path_of(graph: Graph, lengths: Lengths, leg: NumberedLeg, closed: set[int]) -> Path | None:
    """Go from stop to stop, without touching a later stop or a node that was already visited."""
    path: Path = []
    for start, end in pairwise(leg.stops):
        nodes = {*leg.stops, *graph.nodes_along(leg.source, path)} - {start, end}
        at_nodes = {link for node in nodes for _, link in graph.arcs[node]}
        part = shortest_between(graph, close_links(lengths, closed | at_nodes), start, end)
        if part is None:
            return None
        path += part
    return path
