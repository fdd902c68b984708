"""How many disjoint paths join two sets of nodes, and the cut that allows no more."""

from collections import Counter, deque
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from mcpath.solvers.graph.indexed_graph import Graph

# Each node is split in two, so that it can have a capacity: flow arrives at (node, _ENTRY), and
# leaves from (node, _EXIT).
_ENTRY, _EXIT = 0, 1
_Side = tuple[int, int]
_Step = tuple[_Side, int | None]  # the other side, and the link to it, or None inside a node


class Cut(NamedTuple):
    """A minimum cut, which fewer paths can cross than were asked for.

    Attributes:
        paths: The number of disjoint paths that do exist.
        links: The links of the cut. Each one carries one of those paths.
        nodes: The nodes of the cut.
        closed: The closed links that would cross the cut.
    """

    paths: int
    links: set[int]
    nodes: set[int]
    closed: set[int]


def minimum_cut(
    graph: Graph,
    ends: Sequence[tuple[int, int]],
    closed: Container[int],
    *,
    node_disjoint: bool,
) -> Cut | None:
    """The cut that rules out disjoint paths between these pairs of ends, if a maximum flow has one.

    A flow may join any source to any target. So if the pairs differ, None does not prove that the
    paths exist. networkx is not used, because importing it takes longer than most requests.
    """
    flow = _Flow(graph, ends, closed, node_disjoint)
    for count in range(len(ends)):
        reached = flow.augment()
        if reached is not None:
            return flow.cut(count, reached)
    return None


class _Flow:
    """A flow of whole paths, which grows by Edmonds and Karp's method."""

    def __init__(
        self,
        graph: Graph,
        ends: Sequence[tuple[int, int]],
        closed: Container[int],
        node_disjoint: bool,
    ) -> None:
        self._arcs, self._closed = graph.arcs, closed
        self._supply = Counter(source for source, _ in ends)
        self._demand = Counter(target for _, target in ends)
        self._node_capacity = 1 if node_disjoint else len(ends)
        self._impassable = {*self._supply, *self._demand} if node_disjoint else set()
        self._through: dict[int, int] = {}
        self._used: set[tuple[int, int]] = set()  # (link, the node that the flow arrives at)

    def augment(self) -> Container[_Side] | None:
        """Add one path and return None, or return the sides that the sources can still reach."""
        came_from: dict[_Side, _Step | None] = {(node, _EXIT): None for node in +self._supply}
        queue = deque(came_from)
        while queue:
            side = queue.popleft()
            for next_side, link in self._residual_steps(side):
                if next_side not in came_from:
                    came_from[next_side] = side, link
                    if next_side[1] == _ENTRY and self._demand.get(next_side[0]):
                        self._push(next_side, came_from)
                        return None
                    queue.append(next_side)
        return came_from

    def cut(self, paths: int, reached: Container[_Side]) -> Cut:
        """The links and nodes that lead from the reached sides towards a target."""
        cut = Cut(paths, set(), set(), set())
        stack = [node for node in self._demand if (node, _ENTRY) not in reached]
        seen = set(stack)
        while stack:
            for neighbour, link in self._arcs[stack.pop()]:
                if (neighbour, _EXIT) in reached:
                    (cut.closed if link in self._closed else cut.links).add(link)
                elif (neighbour, _ENTRY) in reached:
                    cut.nodes.add(neighbour)
                elif neighbour not in seen:
                    seen.add(neighbour)
                    stack.append(neighbour)
        return cut

    def _residual_steps(self, side: _Side) -> Iterator[_Step]:
        node, used = side[0], self._used
        through = self._through.get(node, 0)
        if side[1] == _EXIT:
            for neighbour, link in self._arcs[node]:
                if (link, neighbour) not in used and link not in self._closed:
                    yield (neighbour, _ENTRY), link
            if through:
                yield (node, _ENTRY), None
            return
        if through < self._node_capacity and node not in self._impassable:
            yield (node, _EXIT), None
        if through or node in self._demand:
            for neighbour, link in self._arcs[node]:
                if (link, node) in used:
                    yield (neighbour, _EXIT), link

    def _push(self, side: _Side, came_from: dict[_Side, _Step | None]) -> None:
        """Send one unit along the steps that end at this side."""
        self._demand[side[0]] -= 1
        while step := came_from[side]:
            (node, kind), (before, link) = side, step
            if link is None:
                self._through[node] = self._through.get(node, 0) + (1 if kind == _EXIT else -1)
            elif kind == _ENTRY:
                self._used.add((link, node))
            else:
                self._used.remove((link, before[0]))
            side = before
        self._supply[side[0]] -= 1
