"""A quick first route for any legs: the cheapest path for each one in turn."""

from dataclasses import replace
from itertools import pairwise

from mcpath.solvers.problem import NumberedLeg, Path, Paths, Problem
from mcpath.solvers.shortest import close_links, shortest_path


def one_after_another(problem: Problem) -> Paths | None:
    """Paths that avoid the earlier ones, or None. The caller must check the other constraints."""
    graph, paths = problem.graph, []
    used = set[int]().union(*problem.taken)
    for leg in problem.legs:
        path = _path_of(problem, leg, used | leg.closed)
        if path is None:
            return None
        paths.append(path)
        used.update(path)
        if problem.disjoint == "node":
            for node in graph.nodes_along(leg.source, path)[1:-1]:
                used.update(link for _, link in graph.arcs[node])
    return paths


def _path_of(problem: Problem, leg: NumberedLeg, closed: set[int]) -> Path | None:
    """Go from stop to stop, without touching a later stop or a node that was already visited."""
    graph, path = problem.graph, list[int]()
    for start, end in pairwise(leg.stops):
        nodes = {*leg.stops, *graph.nodes_along(leg.source, path)} - {start, end}
        at_nodes = {link for node in nodes for _, link in graph.arcs[node]}
        part = replace(problem, legs=(NumberedLeg(start, end),))
        shortest = shortest_path(part, close_links(graph.cost, closed | at_nodes))
        if shortest is None:
            return None
        path += shortest[0]
    return path
