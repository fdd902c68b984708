"""Which full links block a connection that has a route when the network is empty."""

from collections import Counter
from collections.abc import Container, Mapping, Sequence, Set

from mcpath.model.text import noun_and_names
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import Paths, Problem

_MAX_NAMES = 8


def blocked_reason(problem: Problem, spares: Sequence[Mapping[str, int]], paths: Paths) -> str:
    """Name the links that do not have enough capacity left for a request.

    Args:
        problem: The request, with unlimited capacity.
        spares: For each leg of the request, how many more paths fit on the links that are short.
        paths: A route with unlimited capacity, if one was searched for.
    """
    number = problem.graph.link_number
    rooms = [
        {number[link]: room for link, room in spare.items()}
        for leg, spare in zip(problem.request.legs, spares, strict=True)
        if not leg.links
    ]
    full = {link for room in rooms for link in room if room[link] <= 0}
    links: set[int] = set()
    if problem.is_plain:
        room_for_one = {link for room in rooms for link in room if room[link] == 1}
        links = _full_cut(problem, full, room_for_one)
    if not links:
        # No cut is full, so other constraints rule out the detours, or too few paths are left.
        load = Counter(link for path in paths for link in path)
        for room, path in zip(rooms, paths, strict=False):
            links.update(link for link in path if load[link] > room.get(link, load[link]))
    names = sorted(
        problem.graph.link_ids[link] for link in links or full & set(problem.usable_links())
    )
    place = f"on {noun_and_names('link', names, _MAX_NAMES)}" if names else "for it"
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
