"""The risks that a route has only because of its end sites, such as a building's one entry duct."""

from collections.abc import Sequence
from itertools import groupby

from mcpath.model.network import NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Network
from mcpath.model.risks import Risks
from mcpath.model.route import Path
from mcpath.solvers.graph.indexed_graph import Graph

_MAX_END_SITE_KM = 0.5


class EndSites:
    """Finds the `end_site_colors` of routes. `graph` is the whole network, with no link avoided."""

    def __init__(self, network: Network, risks: Risks, graph: Graph) -> None:
        self._network, self._risks, self._graph = network, risks, graph
        self._cached_site_colors: dict[str, frozenset[str]] = {}

    def colors(self, paths: Sequence[Path], existing: Sequence[Path] = ()) -> list[str]:
        """The colors that cut off an end site of `paths`, unless they are also shared elsewhere."""
        candidates: set[str] = set()
        for path in paths:
            candidates |= self._site_colors(path.nodes[0]) | self._site_colors(path.nodes[-1])
        if not candidates or (len(paths) == 1 and not existing):
            return sorted(candidates)
        all_paths = [*paths, *existing]
        return sorted([c for c in candidates if not self._is_shared_elsewhere(all_paths, c)])

    def _is_shared_elsewhere(self, paths: Sequence[Path], color: str) -> bool:
        """Whether two paths share a color for another reason than an end site of both."""
        exposed = [path for path in paths if color in path.colors]
        if len(exposed) < 2:
            return False
        common_ends = frozenset.intersection(*[path.ends for path in exposed])
        if not any(color in self._site_colors(node) for node in common_ends):
            return True
        clear_paths = 0
        for path in exposed:
            if self._only_at_ends(path, color):
                clear_paths += 1
                if clear_paths == len(exposed) - 1:
                    return False
        return True

    def _only_at_ends(self, path: Path, color: str) -> bool:
        """Whether a path has the color only next to the end sites that it cuts off.

        At least one link of the path must be free of the color.
        """
        has_color = []  # for each link, and for each inner node that has the color
        for link_id, node in zip(path.links, path.nodes[1:], strict=True):
            link = self._network.links[link_id]
            has_color.append(color in link.colors or color == link.own_color)
            if node != path.nodes[-1] and color in self._network.nodes[node].colors:
                has_color.append(True)
        runs = [value for value, _ in groupby(has_color)]
        if color in self._site_colors(path.nodes[0]) and runs[0]:
            del runs[0]
        if color in self._site_colors(path.nodes[-1]) and runs and runs[-1]:
            del runs[-1]
        return runs == [False]

    def _site_colors(self, node: str) -> frozenset[str]:
        """The colors that are on every link of a node.

        A lower span or another node lies beyond the site, so its color is never one of them. Nor
        is a long corridor, which the links share on their way from the site.
        """
        if node not in self._cached_site_colors:
            graph = self._graph
            links = (graph.link_ids[link] for _, link in graph.arcs[graph.node_number[node]])
            common = frozenset.intersection(*map(self._risks.of_link.__getitem__, links))
            beyond_site = (SPAN_COLOR_PREFIX, NODE_COLOR_PREFIX)
            self._cached_site_colors[node] = frozenset(
                color
                for color in common
                if not color.startswith(beyond_site) and not self._is_long(color)
            )
        return self._cached_site_colors[node]

    def _is_long(self, color_id: str) -> bool:
        color = self._network.colors.get(color_id)
        return color is not None and (color.length or 0) > _MAX_END_SITE_KM
