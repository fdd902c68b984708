"""Which colors cut one node off from another."""

from collections import deque

from mcpath.solvers.graph.masks import colors_in

_UNREACHED = -1  # every bit set


class Separation:
    """Answers for any two connected nodes, from one pass over the graph.

    `from_root[v]` is the mask of the colors that every path from its component's root to v uses.
    A color in just one of two nodes' masks lies on every path between them. One in both does so
    only if it leaves the two in different pieces.
    """

    def __init__(self, arcs: list[list[tuple[int, int]]], mask: list[int]) -> None:
        self._arcs, self._mask = arcs, mask
        self._pieces: dict[int, dict[int, int]] = {}  # color -> node -> the first node of its piece
        self.from_root = [_UNREACHED] * len(arcs)
        # Few colors cut a well-linked root off, which keeps the masks and the pieces small.
        for root in sorted(range(len(arcs)), key=lambda node: -len(arcs[node])):
            if self.from_root[root] == _UNREACHED:
                self._spread_from(root)

    def between(self, source: int, target: int) -> int:
        """The mask of the colors whose failure alone parts two connected nodes."""
        first, second = self.from_root[source], self.from_root[target]
        mask = first ^ second
        for color in colors_in(first & second):
            if self._piece(color, source) != self._piece(color, target):
                mask |= 1 << color
        return mask

    def _spread_from(self, root: int) -> None:
        """Find the greatest fixpoint of must[v] = AND over arcs (u, v) of must[u] | mask(u, v)."""
        must, mask = self.from_root, self._mask
        must[root] = 0
        queue, queued = deque([root]), {root}
        while queue:
            node = queue.popleft()
            queued.remove(node)
            for neighbour, link in self._arcs[node]:
                narrowed = must[neighbour] & (must[node] | mask[link])
                if narrowed != must[neighbour]:
                    must[neighbour] = narrowed
                    if neighbour not in queued:
                        queued.add(neighbour)
                        queue.append(neighbour)

    def _piece(self, color: int, start: int) -> int:
        pieces = self._pieces.setdefault(color, {})
        if start not in pieces:
            bit, piece, stack = 1 << color, {start: start}, [start]
            while stack:
                for neighbour, link in self._arcs[stack.pop()]:
                    if neighbour not in piece and not self._mask[link] & bit:
                        piece[neighbour] = start
                        stack.append(neighbour)
            pieces.update(piece)
        return pieces[start]
