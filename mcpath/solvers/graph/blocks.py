"""Components, bridges and cut nodes: what the shape of a network allows between two nodes."""

from collections import Counter
from typing import NamedTuple

_NONE = -1


class Passage(NamedTuple):
    """What every path between two nodes goes through, in order from the first."""

    blocks: list[int]
    bridges: list[int]
    cut_nodes: list[int]

    @property
    def is_one_path(self) -> bool:
        return len(self.bridges) == len(self.blocks)


class Blocks:
    """The biconnected components of a multigraph, by Hopcroft and Tarjan's depth-first search.

    networkx has this for simple graphs only, and takes longer to import than a route takes to find.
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

    def passage(self, source: int, target: int) -> Passage | None:
        """None if no path joins the two nodes."""
        if self._root[source] != self._root[target]:
            return None
        passage = Passage([], [], [])
        for node, link in self._tree_path(source, target):
            block = self.of_link[link]
            if passage.blocks and passage.blocks[-1] == block:
                continue
            passage.blocks.append(block)
            if node != source:
                passage.cut_nodes.append(node)
            if self._size[block] == 1:
                passage.bridges.append(link)
        return passage

    def _tree_path(self, source: int, target: int) -> list[tuple[int, int]]:
        """Each (node, the link that leaves it) on the way through the search tree."""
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
        depth, parent = self._depth, self._parent
        depth[root], self._root[root] = 0, root
        low = {root: 0}  # the least depth that a node's subtree reaches by one other link
        unassigned: list[int] = []
        stack = [(root, iter(arcs[root]))]
        while stack:
            node, onward = stack[-1]
            for neighbour, link in onward:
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
                    above, link = parent[node]
                    low[above] = min(low[above], low[node])
                    while low[node] >= depth[above] and self.of_link[link] == _NONE:
                        self.of_link[unassigned.pop()] = link
