"""Which full links block a connection that has a route when the network is empty."""

from collections.abc import Container, Set

from mcpath.model.text import join_names
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import Paths, Problem

_MAX_NAMES = 8


def blocked_reason(problem: Problem, full: Set[int], room_for_one: Set[int], paths: Paths) -> str:
    """Name the links that do not have enough capacity left for a connection.

    Args:
        problem: The connection, with unlimited capacity.
        full: The links that have no room for a path.
        room_for_one: The links that have room for one path, but not for two.
        paths: A route with unlimited capacity, if one was searched for.
    """
    links = _full_cut(problem, full, room_for_one)
    if not links:
        # No cut is full, so the limits rule out the detours, or only one path is left.
        used = [link for path in paths for link in path]
        links = {link for link in used if link in full}
        links |= {link for link in used if link in room_for_one and used.count(link) > 1}
    names = sorted(
        problem.graph.link_ids[link] for link in links or full & set(problem.usable_links())
    )
    place = "for it"
    if names:
        place = f"on {'link' if len(names) == 1 else 'links'} {join_names(names, most=_MAX_NAMES)}"
    return f"a route exists, but not enough capacity is left {place}"


def _full_cut(problem: Problem, full: Set[int], room_for_one: Set[int]) -> set[int]:
    """The links without enough room in a cut that the route cannot cross, if there is one."""
    if links := _full_links_between_ends(problem, full):
        return links
    remaining = problem.without(full) if problem.protect != "none" else None
    if remaining is None:
        return set()
    for bridge in remaining.block_path.bridges:
        if bridge not in problem.sharable:
            return _full_links_between_ends(problem, full | {bridge}) - {bridge}
        if bridge in room_for_one:
            return _full_links_between_ends(problem, full | {bridge})
    if problem.disjoint == "node" and remaining.block_path.cut_nodes:
        return _full_links_between_ends(problem, full, {remaining.block_path.cut_nodes[0]})
    return set()


def _full_links_between_ends(
    problem: Problem, full: Set[int], closed_nodes: Set[int] = frozenset()
) -> set[int]:
    """A minimal set of full links that separates the ends, or an empty set if none does."""
    graph = problem.graph
    source_side = _reachable(graph, problem.source, full, closed_nodes)
    if problem.target in source_side:
        return set()
    target_side = _reachable(graph, problem.target, (), source_side | closed_nodes)
    arcs = (arc for node in source_side for arc in graph.arcs[node])
    return {link for neighbour, link in arcs if neighbour in target_side}


def _reachable(
    graph: Graph, start: int, closed_links: Container[int], closed_nodes: Container[int]
) -> set[int]:
    reached, stack = {start}, [start]
    while stack:
        for node, link in graph.arcs[stack.pop()]:
            if node not in reached and link not in closed_links and node not in closed_nodes:
                reached.add(node)
                stack.append(node)
    return reached
