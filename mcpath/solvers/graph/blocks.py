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
        self._top: dict[int, int] = {}  # for each block, its node that is nearest to the root
        self.of_link = [_NONE] * link_count
        for root in range(len(arcs)):
            if self._root[root] == _NONE:
                self._explore(arcs, root)
        self._size = Counter(self.of_link)
        self._last_answer = (_NONE, _NONE), BlockPath([], [], [])  # one request asks several times

    def between(self, source: int, target: int) -> BlockPath | None:
        """The blocks, bridges and cut nodes between two nodes; None if no path joins them."""
        if self._root[source] != self._root[target]:
            return None
        ends, block_path = self._last_answer
        if ends != (source, target):
            block_path = self._climb(source, target)
            self._last_answer = (source, target), block_path
        return block_path

    def _climb(self, source: int, target: int) -> BlockPath:
        depth, top, of_link, parent = self._depth, self._top, self.of_link, self._parent
        # Both ends climb the tree one block at a time. A step is a block and the node before it.
        up, down = [], []
        while source != target:
            first = of_link[parent[source][1]] if depth[source] else _NONE
            second = of_link[parent[target][1]] if depth[target] else _NONE
            if first == second:
                up.append((first, source))
                break
            if second == _NONE or (first != _NONE and depth[top[first]] >= depth[top[second]]):
                up.append((first, source))
                source = top[first]
            else:
                target = top[second]
                down.append((second, target))
        blocks, bridges, nodes = [], [], []
        for block, node in up + down[::-1]:
            blocks.append(block)
            nodes.append(node)
            if self._size[block] == 1:
                bridges.append(block)  # a block has the number of one of its links
        return BlockPath(blocks, bridges, nodes[1:])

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
                        self._top[link] = parent_node
