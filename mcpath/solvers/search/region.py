"""The part of the graph that an LP relaxation covers, made as small as possible."""

from collections import defaultdict
from typing import NamedTuple

from mcpath.solvers.problem import Problem

OUTSIDE = -1  # the node that stands for everything outside the region


class Edge(NamedTuple):
    """A chain of links between two nodes of a region. A route uses all of them or none."""

    start: int
    end: int
    mask: int
    private_weight: int
    cost: int
    links: tuple[int, ...]


class Region:
    """The `size` junctions nearest to the ends, among those that a simple path can visit.

    Attributes:
        ends: The source and the target.
        edges: The edges with at least one end in the region. The other end may be `OUTSIDE`.
        edges_at: For each node, the numbers of its edges.
        entering: For each node, the arcs that enter it. Edge n has arc 2n from its start to its
            end, and arc 2n + 1 back.
        units: The number of paths.
        capacity: For each edge, how many of the paths may use it. Only a bridge can take two, and
            its colors are forced.
        forced: The mask of the colors that every solution is known to have.
    """

    def __init__(self, problem: Problem, size: int) -> None:
        self.ends = problem.source, problem.target
        self.units = len(problem.legs)
        self.edges = _join_in_series(_edges_near_ends(problem, size), self.ends)
        self.edges_at = _edges_by_node(self.edges)
        self.entering: dict[int, list[int]] = {node: [] for node in self.edges_at}
        for number, edge in enumerate(self.edges):
            self.entering[edge.end].append(2 * number)
            self.entering[edge.start].append(2 * number + 1)
        self.capacity = [2 if problem.sharable.issuperset(edge.links) else 1 for edge in self.edges]
        self._is_node_disjoint = problem.disjoint == "node"
        self.forced = problem.unavoidable()
        for end in self.ends:
            self.forced |= self._colors_to_leave(end)

    def fits_one_path(self, node: int) -> bool:
        """Whether at most one path can pass through this node."""
        if node == OUTSIDE or node in self.ends:
            return False
        if self.units == 1 or self._is_node_disjoint:
            return True
        return sum(map(self.capacity.__getitem__, self.edges_at[node])) < 4

    def colors_on_any_two(self, edge_numbers: list[int]) -> int:
        """The mask of the colors that at most one of these edges lacks."""
        missing_once = missing_twice = 0
        for number in edge_numbers:
            missing = ~self.edges[number].mask
            missing_twice |= missing_once & missing
            missing_once |= missing
        return ~missing_twice

    def _colors_to_leave(self, end: int) -> int:
        """The colors that a pair cannot avoid at one end, because it needs two edges there."""
        numbers = self.edges_at[end]
        if self.units == 1 or any(self.capacity[number] > 1 for number in numbers):
            return 0
        return self.colors_on_any_two(numbers)


def _edges_near_ends(problem: Problem, size: int) -> list[Edge]:
    """The segments that a breadth-first search from both ends finds in the blocks between them."""
    segments = problem.graph.chains.segments_for(problem.source, problem.target)
    block_of, blocks = problem.graph.blocks.of_link, set(problem.block_path.blocks)
    queue = [problem.source, problem.target]
    inside = set(queue)
    edges: dict[int, Edge] = {}
    for node in queue:
        for segment in segments[node]:
            if segment.id in edges or block_of[segment.id] not in blocks:
                continue
            if segment.end not in inside and len(inside) < size:
                inside.add(segment.end)
                queue.append(segment.end)
            end = segment.end if segment.end in inside else OUTSIDE
            edges[segment.id] = Edge(
                node, end, segment.mask, segment.private_weight, segment.cost, segment.links
            )
    return list(edges.values())


def _edges_by_node(edges: list[Edge]) -> dict[int, list[int]]:
    edges_at = defaultdict(list)
    for number, edge in enumerate(edges):
        edges_at[edge.start].append(number)
        edges_at[edge.end].append(number)
    return dict(edges_at)


def _join_in_series(edges: list[Edge], ends: tuple[int, int]) -> list[Edge]:
    """Join the two edges of each junction whose other links lead only to dead ends."""
    edges_at, remaining = _edges_by_node(edges), dict(enumerate(edges))
    for node, numbers in edges_at.items():
        if len(numbers) != 2 or node == OUTSIDE or node in ends:
            continue
        kept, dropped = numbers
        first, second = remaining[kept], remaining[dropped]
        start = first.start if first.end == node else first.end
        end = second.start if second.end == node else second.end
        if start != end:
            remaining[kept] = Edge(
                start,
                end,
                first.mask | second.mask,
                first.private_weight + second.private_weight,
                first.cost + second.cost,
                first.links + second.links,
            )
            del remaining[dropped]
            edges_at[end][edges_at[end].index(dropped)] = kept
    return list(remaining.values())
