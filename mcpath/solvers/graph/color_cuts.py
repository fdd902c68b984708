"""The colors whose failure alone disconnects two nodes."""

from collections import deque

from mcpath.solvers.graph.masks import colors_in

_UNREACHED = -1  # a mask with every bit set


class ColorCuts:
    """Finds the separating colors of any two connected nodes, after one pass over the graph.

    `from_root[v]` is the mask of the colors that are on every path from the root of v's component
    to v. A color that is in exactly one of two nodes' masks is on every path between them. A color
    that is in both masks needs a connectivity test.
    """

    def __init__(self, arcs: list[list[tuple[int, int]]], mask: list[int]) -> None:
        self._arcs, self._mask = arcs, mask
        self._components: dict[int, dict[int, int]] = {}  # color -> node -> component
        self._last_answer = (-1, -1), 0  # one request asks several times
        self.from_root = [_UNREACHED] * len(arcs)
        # Few colors disconnect a root of high degree, so the masks and components stay small.
        for root in sorted(range(len(arcs)), key=lambda node: -len(arcs[node])):
            if self.from_root[root] == _UNREACHED:
                self._propagate_from(root)

    def between(self, source: int, target: int) -> int:
        """The mask of the colors that are on every path between two connected nodes."""
        first, second = self.from_root[source], self.from_root[target]
        mask = first ^ second
        if both := first & second:
            ends, known = self._last_answer
            if ends == (source, target):
                return known
            for color in colors_in(both):
                components = self._components.setdefault(color, {})
                if source not in components:
                    components.update(self._component_without(color, source))
                if components[source] != components.get(target):
                    mask |= 1 << color
            self._last_answer = (source, target), mask
        return mask

    def _propagate_from(self, root: int) -> None:
        """Find the greatest fixpoint of m[v] = AND over all arcs (u, v) of (m[u] | mask(u, v))."""
        from_root, mask = self.from_root, self._mask
        from_root[root] = 0
        queue, queued = deque([root]), {root}
        while queue:
            node = queue.popleft()
            queued.remove(node)
            for neighbour, link in self._arcs[node]:
                narrowed = from_root[neighbour] & (from_root[node] | mask[link])
                if narrowed != from_root[neighbour]:
                    from_root[neighbour] = narrowed
                    if neighbour not in queued:
                        queued.add(neighbour)
                        queue.append(neighbour)

    def _component_without(self, color: int, start: int) -> dict[int, int]:
        """The nodes that `start` reaches without the color's links, each mapped to `start`."""
        bit, reached, stack = 1 << color, {start: start}, [start]
        while stack:
            for neighbour, link in self._arcs[stack.pop()]:
                if neighbour not in reached and not self._mask[link] & bit:
                    reached[neighbour] = start
                    stack.append(neighbour)
        return reached
