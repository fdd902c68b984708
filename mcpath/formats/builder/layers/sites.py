"""Finding the lower node at which each upper node stands, which is called its site here."""

from collections.abc import Mapping, Sequence

from mcpath.formats.builder.layers.layer import Layer, Underlay
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.model.network import NODE_COLOR_PREFIX, Link
from mcpath.model.text import count_noun, join_names

Ends = tuple[str, str]


class Sites:
    """The sites of the nodes of the layer `own`.

    A node's sites are the lower nodes that the file says support it. Otherwise its site is the
    lower node with its name, or else the one at which the underlays of all its links end.
    """

    def __init__(
        self, own: Layer, lower: Sequence[Layer], supporting: Mapping[str, Sequence[str]]
    ) -> None:
        self._own, self._layers, self._supporting = own, [*lower, own], supporting
        self._inferred: dict[tuple[Layer, str], str] = {}
        self._upper_only: set[str] = set()

    def find(self, name: str) -> tuple[Layer | None, str]:
        """The nearest layer that has this node, and the node's id. If none has it, its name."""
        for layer in self._layers:
            if node_id := layer.node_id(name):
                return layer, node_id
        return None, name

    def supporting(self, node: str) -> list[tuple[Layer | None, str]]:
        """The lower nodes that the file says support a node."""
        return [self.find(name) for name in self._supporting.get(node, ())]

    def stated(self, node: str, layer: Layer) -> list[str]:
        """The sites of a node in one layer that follow from the file or from the node's name."""
        if layer is self._own:
            return [] if node in self._upper_only else [node]
        sites = []
        for home, site in self.supporting(node):
            if home is layer:
                sites.append(site)
            elif home:  # the supporting node may itself stand at a node of this layer
                colors = home.network.nodes[site].colors
                deeper = (color.removeprefix(NODE_COLOR_PREFIX) for color in colors)
                sites += [name for name in deeper if name in layer.network.nodes]
        if not sites and (same_name := layer.node_id(node)):
            sites.append(same_name)
        return sites

    def of(self, node: str, layer: Layer) -> list[str]:
        """The sites of a node in one layer. Call `infer` first."""
        inferred = self._inferred.get((layer, node))
        return [inferred] if inferred else self.stated(node, layer)

    def infer(self, underlays: Mapping[str, Underlay], log: FaultLog) -> None:
        """Find the sites that are not stated from the ends of the underlays, by link id."""
        links = self._own.network.links
        self._upper_only = self._nodes_without_lower_links(underlays)
        for layer in self._layers:
            paths = [
                (links[link_id], ride.ends)
                for link_id, underlay in underlays.items()
                for ride in underlay.rides
                if ride.layer is layer and ride.ends and not underlay.missing_links
            ]
            for node, site in self._infer_in(layer, paths).items():
                self._inferred[layer, node] = site
        if places := [f"{node} at {site}" for (_, node), site in self._inferred.items()]:
            log.note(
                f"the site of {count_noun(len(places), 'node')} is taken from the ends of the "
                f"underlays: {join_names(places, most=4)}"
            )

    def _nodes_without_lower_links(self, underlays: Mapping[str, Underlay]) -> set[str]:
        """The nodes that belong only to the upper part of a network that holds several layers."""
        riding, ridden = set(), set()
        for link_id, underlay in underlays.items():
            for ride in underlay.rides:
                if ride.layer is self._own:
                    riding.add(link_id)
                    ridden.update(ride.links)
        nodes = set(self._own.network.nodes)
        for link in self._own.network.links.values():
            if link.id in ridden or link.id not in riding:
                nodes -= {link.source, link.target}
        return nodes

    def _infer_in(self, layer: Layer, paths: Sequence[tuple[Link, Ends]]) -> dict[str, str]:
        """The site of each node without a stated one, unless its paths contradict each other."""
        candidates: dict[str, set[str]] = {}
        neighbors: dict[str, list[str]] = {}
        for link, ends in paths:
            for node, other in ((link.source, link.target), (link.target, link.source)):
                if not self.stated(node, layer):
                    free_ends = set(ends) - set(self.stated(other, layer))
                    candidates[node] = candidates.get(node, free_ends) & free_ends
                    neighbors.setdefault(node, []).append(other)

        def settle_neighbors(settled: list[str]) -> None:
            while settled:
                node = settled.pop()
                for other in neighbors[node]:
                    if len(candidates.get(other, ())) == 2 and candidates[node] < candidates[other]:
                        candidates[other] -= candidates[node]
                        settled.append(other)

        settle_neighbors([node for node, sites in candidates.items() if len(sites) == 1])
        # Where both directions would fit, a path is taken to be written from source to target.
        for link, ends in paths:
            for node, site in zip((link.source, link.target), ends, strict=True):
                if len(candidates.get(node, ())) == 2:
                    candidates[node] = {site}
                    settle_neighbors([node])
        inferred = {node: min(sites) for node, sites in candidates.items() if sites}
        # A path with two different ends cannot join two nodes at one site: part of it is missing.
        conflicting = {
            node
            for link, _ in paths
            if inferred.get(link.source) == inferred.get(link.target)
            for node in (link.source, link.target)
        }
        return {node: site for node, site in inferred.items() if node not in conflicting}
