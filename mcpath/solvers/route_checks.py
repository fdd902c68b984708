"""Checks a finished route against its request, by ids, without anything that a solver used."""

from collections.abc import Set
from itertools import combinations, product

from mcpath.model.options import Disjoint
from mcpath.model.request import Request
from mcpath.model.route import Route


def is_disjoint(route: Route, disjoint: Disjoint | None, bridges: Set[str] = frozenset()) -> bool:
    """Whether every two paths differ, and share only what `disjoint` allows.

    `bridges` are the links that `disjoint="max"` lets the paths share.
    """
    if disjoint == "node" and route.shared_nodes:
        return False
    if not route.shared_links:
        return True
    if disjoint != "none" and not bridges >= set(route.shared_links):
        return False
    new = [set(path.links) for path in route.paths]
    existing = [set(path.links) for path in route.existing_paths]
    return all(
        first != second for first, second in (*combinations(new, 2), *product(new, existing))
    )


def passes_waypoints(route: Route, request: Request) -> bool:
    """Whether each path passes the waypoints of its leg, in their order."""
    return all(
        tuple(node for node in path.nodes if node in leg.via) == leg.via
        for leg, path in zip(request.legs, route.paths, strict=True)
        if leg.via
    )
