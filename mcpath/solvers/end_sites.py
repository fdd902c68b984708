"""The risks that a route has only because of its end sites, such as a building's one entry duct."""

from collections.abc import Sequence

from mcpath.model.corridors import is_long_corridor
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
        self._cached_members: dict[str, tuple[set[str], set[str]]] = {}
        self._beyond_site = frozenset(filter(self._is_beyond_site, graph.color_ids))
        self._nodes_with: dict[str, set[str]] = {}
        for node in network.nodes.values():
            for color in node.colors:
                self._nodes_with.setdefault(color, set()).add(node.id)

    def colors(self, paths: Sequence[Path], existing: Sequence[Path] = ()) -> list[str]:
        """The colors that cut off an end site of `paths`, unless they are also shared elsewhere."""
        colors: set[str] = set()
        for path in paths:
            colors.update(self._site_colors(path.nodes[0]), self._site_colors(path.nodes[-1]))
        if colors and (len(paths) > 1 or existing):
            all_paths = [*paths, *existing]
            colors -= self._without_common_site(all_paths, colors)
            # One path may also have the color elsewhere, but two would share it there.
            elsewhere: set[str] = set()
            for path in all_paths[:-1]:
                found = self._away_from_ends(path, colors)
                colors -= elsewhere & found
                elsewhere |= found
            colors -= self._away_from_ends(all_paths[-1], colors & elsewhere)
        return sorted(colors)

    def _without_common_site(self, paths: Sequence[Path], colors: set[str]) -> set[str]:
        """The colors that several paths have, unless they cut off an end of all these paths."""
        ends = paths[0].ends
        if all(path.nodes[0] in ends and path.nodes[-1] in ends for path in paths):
            return set()
        found = set()
        for color in colors:
            exposed = [path.ends for path in paths if color in path.colors]
            if len(exposed) > 1 and not any(
                color in self._site_colors(node) for node in frozenset.intersection(*exposed)
            ):
                found.add(color)
        return found

    def _away_from_ends(self, path: Path, colors: set[str]) -> set[str]:
        """Those of the colors that a path has, but not only next to the end sites they cut off.

        This includes a color that is on all its links.
        """
        found: set[str] = set()
        links, nodes = path.links, path.nodes
        at_source, at_target = self._site_colors(nodes[0]), self._site_colors(nodes[-1])
        for color in colors:
            member_links, member_nodes = self._cached_members.get(color) or self._members(color)
            start, end = 0, len(links)
            if color in at_source:
                while start < end and links[start] in member_links:
                    start += 1
            if color in at_target:
                while start < end and links[end - 1] in member_links:
                    end -= 1
            on_node = member_nodes and not member_nodes.isdisjoint(nodes[start + 1 : end])
            if start == end or on_node or not member_links.isdisjoint(links[start:end]):
                found.add(color)
        return found

    def _members(self, color: str) -> tuple[set[str], set[str]]:
        """The ids of the links and of the nodes that have a color themselves."""
        graph = self._graph
        links = set(map(graph.link_ids.__getitem__, graph.links_of[graph.color_number[color]]))
        nodes = self._nodes_with.get(color, set())
        if nodes:  # the graph also has the color on every link of these nodes
            links = {link for link in links if color in self._network.links[link].colors}
        self._cached_members[color] = links, nodes
        return links, nodes

    def _site_colors(self, node: str) -> frozenset[str]:
        """The colors that are on every link of a node.

        A lower span or another node lies beyond the site, so its color is never one of them. Nor
        is a long corridor, which the links share on their way from the site.
        """
        if node not in self._cached_site_colors:
            graph, of_link = self._graph, self._risks.of_link
            (_, first), *others = graph.arcs[graph.node_number[node]]
            common = of_link[graph.link_ids[first]]
            for _, link in others:
                common &= of_link[graph.link_ids[link]]
            self._cached_site_colors[node] = common - self._beyond_site
        return self._cached_site_colors[node]

    def _is_beyond_site(self, color_id: str) -> bool:
        if color_id.startswith((SPAN_COLOR_PREFIX, NODE_COLOR_PREFIX)):
            return True
        color = self._network.colors.get(color_id)
        return color is not None and is_long_corridor(color, _MAX_END_SITE_KM)
