"""The risks that a route has only because of its end sites, such as a building's one entry duct."""

from collections.abc import Sequence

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

    def colors(self, paths: Sequence[Path], existing: Sequence[Path] = ()) -> list[str]:
        """The colors that cut off an end site of `paths`, unless they are also shared elsewhere."""
        colors: set[str] = set()
        for path in paths:
            colors.update(self._site_colors(path.nodes[0]), self._site_colors(path.nodes[-1]))
        if colors and (len(paths) > 1 or existing):
            colors -= self._shared_elsewhere([*paths, *existing], colors)
        return sorted(colors)

    def _shared_elsewhere(self, paths: Sequence[Path], colors: set[str]) -> set[str]:
        """The colors that two paths share for another reason than an end site of both."""
        # Colors that are on the same paths have the same end sites to explain them.
        groups: list[tuple[list[Path], set[str]]] = [([], colors)]
        for path in paths:
            has = colors.intersection(path.colors)
            with_path = [([*exposed, path], group & has) for exposed, group in groups]
            without_path = [(exposed, group - has) for exposed, group in groups]
            groups = [(exposed, group) for exposed, group in with_path + without_path if group]
        shared: set[str] = set()
        for exposed, group in groups:
            if len(exposed) > 1:
                shared |= group - self._explained_by_end_sites(exposed, group)
        return shared

    def _explained_by_end_sites(self, paths: list[Path], colors: set[str]) -> set[str]:
        """The colors of an end of all these paths, if at most one path also has them elsewhere."""
        common_ends = paths[0].ends.intersection(*[path.ends for path in paths[1:]])
        explained = colors.intersection(frozenset().union(*map(self._site_colors, common_ends)))
        once = self._away_from_ends(paths[0], explained)
        for path in paths[1:-1]:
            found = self._away_from_ends(path, explained)
            explained -= once & found
            once |= found
        return explained - self._away_from_ends(paths[-1], once & explained)

    def _away_from_ends(self, path: Path, colors: set[str]) -> set[str]:
        """The colors that a path has not only next to the end sites that they cut off.

        This includes a color that is on all its links.
        """
        found: set[str] = set()
        if not colors:
            return found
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
        graph, network = self._graph, self._network
        links = [
            network.links[graph.link_ids[n]] for n in graph.links_of[graph.color_number[color]]
        ]
        nodes = [network.nodes[node] for link in links for node in (link.source, link.target)]
        members = self._cached_members[color] = (
            {link.id for link in links if color in link.colors or color == link.own_color},
            {node.id for node in nodes if color in node.colors},
        )
        return members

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
