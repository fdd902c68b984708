"""Biconnected components (blocks), bridges and cut nodes."""

from collections import Counter
from typing import NamedTuple

_NONE = -1


class BlockPath(NamedTuple):
    """The path in the block-cut tree: what every path between two nodes crosses, in order."""

    blocks: list[int]
    bridges: list[int]
    cut_nodes: list[int]

    @property
    def has_single_path(self) -> bool:
        """Whether every block is a bridge, so that only one path joins the two nodes."""
        return len(self.bridges) == len(self.blocks)


class Blocks:
    """The biconnected components of a multigraph, by Hopcroft and Tarjan's depth-first search.

    `of_link` gives the block of each link. networkx is not used because it does this only for
    simple graphs, and importing it takes longer than finding a route.
    """

    def __init__(self, arcs: list[list[tuple[int, int]]], link_count: int) -> None:
        self._depth = [_NONE] * len(arcs)
        self._parent = [(_NONE, _NONE)] * len(arcs)  # (node, link) in the search tree
        self._root = [_NONE] * len(arcs)
        self.of_link = [_NONE] * link_count
        for root in range(len(arcs)):
            if self._root[root] == _NONE:
                self._explore(arcs, root)
        self._size = Counter(self.of_link)

    def between(self, source: int, target: int) -> BlockPath | None:
        """The blocks, bridges and cut nodes between two nodes; None if no path joins them."""
        if self._root[source] != self._root[target]:
            return None
        path = BlockPath([], [], [])
        for node, link in self._tree_path(source, target):
            block = self.of_link[link]
            if path.blocks and path.blocks[-1] == block:
                continue
            path.blocks.append(block)
            if node != source:
                path.cut_nodes.append(node)
            if self._size[block] == 1:
                path.bridges.append(link)
        return path

    def _tree_path(self, source: int, target: int) -> list[tuple[int, int]]:
        """The path in the search tree, as pairs of a node and the link that leaves it."""
        depth, parent = self._depth, self._parent
        up, down = [], []
        while source != target:
            if depth[source] >= depth[target]:
                up.append((source, parent[source][1]))
                source = parent[source][0]
            else:
                down.append(parent[target])
                target = parent[target][0]
        return up + down[::-1]

    def _explore(self, arcs: list[list[tuple[int, int]]], root: int) -> None:
        """Search one component, with an explicit stack because paths can be very long."""
        depth, parent = self._depth, self._parent
        depth[root], self._root[root] = 0, root
        low = {root: 0}  # the least depth that a node's subtree reaches by one back edge
        unassigned: list[int] = []
        stack = [(root, iter(arcs[root]))]
        while stack:
            node, unexplored = stack[-1]
            for neighbour, link in unexplored:
                if depth[neighbour] == _NONE:
                    depth[neighbour] = low[neighbour] = depth[node] + 1
                    parent[neighbour], self._root[neighbour] = (node, link), root
                    unassigned.append(link)
                    stack.append((neighbour, iter(arcs[neighbour])))
                    break
                if depth[neighbour] < depth[node] and link != parent[node][1]:
                    low[node] = min(low[node], depth[neighbour])
                    unassigned.append(link)
            else:
                stack.pop()
                if node != root:
                    parent_node, link = parent[node]
                    low[parent_node] = min(low[parent_node], low[node])
                    while low[node] >= depth[parent_node] and self.of_link[link] == _NONE:
                        self.of_link[unassigned.pop()] = link
