"""Searches that ignore colors: Dijkstra's shortest path and Suurballe's shortest disjoint pair."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import Path, Paths, Problem

Lengths = Sequence[float]  # by link: ints, so that sums are exact, or CLOSED
Arc = tuple[int, int, int]  # (from, to, link)

CLOSED = math.inf  # the length of a link that must not be used


def dijkstra(
    graph: Graph, lengths: Lengths, source: int, target: int | None = None
) -> tuple[list[float], dict[int, tuple[int, int]]]:
    """Distances from `source`, and each node's (previous node, link). Stops at `target`."""
    arcs = graph.arcs
    distance = [math.inf] * len(arcs)
    distance[source] = 0
    previous: dict[int, tuple[int, int]] = {}
    heap: list[tuple[float, int]] = [(0, source)]
    while heap:
        so_far, node = heappop(heap)
        if node == target:
            break
        if so_far > distance[node]:
            continue
        for neighbour, link in arcs[node]:
            new_length = so_far + lengths[link]
            if new_length < distance[neighbour]:
                distance[neighbour], previous[neighbour] = new_length, (node, link)
                heappush(heap, (new_length, neighbour))
    return distance, previous


def shortest_length(graph: Graph, lengths: Lengths, source: int, target: int) -> float:
    """The length of the shortest path, or infinity if there is no path."""
    return dijkstra(graph, lengths, source, target)[0][target]


def shortest_between(graph: Graph, lengths: Lengths, source: int, target: int) -> Path | None:
    """The links of the shortest path between two different nodes, or None if there is no path."""
    _, previous = dijkstra(graph, lengths, source, target)
    if target not in previous:
        return None
    return [link for _, _, link in _arcs_to(target, previous)]


def shortest_path(problem: Problem, lengths: Lengths) -> Paths | None:
    """A list that holds the shortest path, or None if there is no path."""
    path = shortest_between(problem.graph, lengths, problem.source, problem.target)
    return None if path is None else [path]


def shortest_pair(problem: Problem, lengths: Lengths) -> Paths | None:
    """The disjoint pair of least total length (Suurballe, 1974), in two runs of Dijkstra.

    The second run may follow links of the first path backwards, which cancels them in both.
    The pair shares no links, except bridges that the problem allows it to share.
    """
    distance, previous = dijkstra(problem.graph, lengths, problem.source, problem.target)
    if problem.target not in previous:
        return None
    first = _arcs_to(problem.target, previous)
    second = _augmenting_path(problem, lengths, first, distance)
    if second is None:
        return None
    opposite = {(end, start, link) for start, end, link in second}.intersection(first)
    cancelled = {link for _, _, link in opposite}
    return paths_in_flow(problem, (arc for arc in first + second if arc[2] not in cancelled), 2)


def shortest(problem: Problem, lengths: Lengths) -> Paths | None:
    """The shortest path or pair, whichever the problem asks for."""
    search = shortest_path if problem.protect == "none" else shortest_pair
    return search(problem, lengths)


def paths_in_flow(problem: Problem, flow: Iterable[Arc], count: int) -> Paths:
    """Decompose a flow into simple paths. Cycles, which links of cost 0 allow, are dropped."""
    leaving = defaultdict(list)
    for start, end, link in flow:
        leaving[start].append((end, link))
    source, target, paths = problem.source, problem.target, []
    for _ in range(count):
        node = source
        arrivals: dict[int, int] = {}  # node -> the link that reached it, in the order walked
        while node != target:
            node, link = leaving[node].pop()
            if node == source:
                arrivals.clear()
            elif node in arrivals:
                while next(reversed(arrivals)) != node:
                    arrivals.popitem()
            else:
                arrivals[node] = link
        paths.append(list(arrivals.values()))
    return paths


def close_links(lengths: Lengths, links: Iterable[int]) -> list[float]:
    """A copy of `lengths` in which these links cannot be used."""
    changed = list(lengths)
    for link in links:
        changed[link] = CLOSED
    return changed


def path_length(lengths: Lengths, path: Path) -> float:
    """The total length of the links of a path."""
    return sum(map(lengths.__getitem__, path))


def _arcs_to(node: int, previous: dict[int, tuple[int, int]]) -> list[Arc]:
    arcs = []
    while node in previous:
        before, link = previous[node]
        arcs.append((before, node, link))
        node = before
    return arcs[::-1]


def _augmenting_path(
    problem: Problem, lengths: Lengths, first: list[Arc], distance: list[float]
) -> list[Arc] | None:
    """The shortest path in the residual graph of `first`, with `distance` as node potentials."""
    arcs, target = problem.graph.arcs, problem.target
    farthest = distance[target]  # the first run stopped here, so greater distances are not final
    backwards = {end: (end, start, link) for start, end, link in first}
    used = {link for _, _, link in first} - problem.sharable.intersection(
        problem.block_path.bridges
    )
    # A node-disjoint path cannot cross the first path. Where they meet, it must follow it back.
    must_turn = backwards.keys() - {target} if problem.disjoint == "node" else set()
    reached = [math.inf] * len(arcs)
    steps: dict[int, tuple[Arc, ...]] = {}
    heap: list[tuple[float, int, tuple[Arc, ...]]] = [(0, problem.source, ())]
    while heap and target not in steps:
        so_far, node, step = heappop(heap)
        if node in steps:
            continue
        steps[node] = step
        if node in backwards:
            heappush(heap, (so_far, backwards[node][1], (backwards[node],)))
        so_far += min(distance[node], farthest)
        for neighbour, link in arcs[node]:
            new_length = so_far + lengths[link] - min(distance[neighbour], farthest)
            if new_length < reached[neighbour] and link not in used:
                reached[neighbour], step = new_length, ((node, neighbour, link),)
                if neighbour in must_turn:
                    step += (backwards[neighbour],)
                heappush(heap, (new_length, step[-1][1], step))
    if target not in steps:
        return None
    path: list[Arc] = []
    while steps[target]:
        path += reversed(steps[target])
        target = steps[target][0][0]
    return path[::-1]
