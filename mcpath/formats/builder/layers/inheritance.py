"""What links and nodes take on from the layers below them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from mcpath.formats.builder.layers.layer import Layer, Ride, Underlay
from mcpath.formats.builder.layers.sites import Sites
from mcpath.formats.builder.srlgs import Srlgs, is_layer_color
from mcpath.formats.builder.unverified import Member, with_reasons
from mcpath.model.geography import length_km
from mcpath.model.names import normalize_name
from mcpath.model.network import NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Color, Link, Node
from mcpath.model.text import clean_number

_IN_SPAN = " in span "


class Inheritance:
    """Updates `nodes` and `links`, which start as those of the layer `own`.

    The details of each new `span:` and `node:` risk are given to `srlgs`.
    """

    def __init__(self, own: Layer, lower: Sequence[Layer], sites: Sites, srlgs: Srlgs) -> None:
        self._own, self._lower, self._sites, self._srlgs = own, lower, sites, srlgs
        self.nodes, self.links = dict(own.network.nodes), dict(own.network.links)
        self._spans: dict[tuple[Layer, str], str] = {}

    def add_sites(self, node_id: str, layers: Iterable[Layer]) -> None:
        """Give a node the risks of the nodes that support it, and of its site in these layers."""
        node = self.nodes[node_id]
        supporting = self._sites.supporting(node_id)
        sites = [(layer, site) for layer in layers for site in self._sites.of(node_id, layer)]
        for layer, site_id in dict.fromkeys([*supporting, *sites]):
            site = self._node(layer, site_id)
            if site_id != node_id or layer is not self._own:
                node = self._with_risks_of(node, site)
                node = with_reasons(node, [_reason("site", site)])
            # A site with the node's own name is a risk only if a link passes through it.
            has_same_name = normalize_name(site_id) == normalize_name(node_id)
            if (layer, site_id) in supporting or not has_same_name:
                node = _with_colors(node, [self._node_color(site)])
            elif node.probability is None and site.probability is not None:
                attributes = {"probability": site.probability, **node.attributes}
                node = replace(node, probability=site.probability, attributes=attributes)
        self.nodes[node_id] = node

    def add_underlay(self, link_id: str, underlay: Underlay) -> None:
        """Give a link what it takes on. Links of its own layer that it rides must be complete."""
        link = self.links[link_id]
        ends = (link.source, link.target)
        colors: list[str] = []
        lower_links: list[Link] = []
        passed: list[Node] = []
        for ride in underlay.rides:
            lower_links += [self._link(ride.layer, name) for name in ride.links]
            colors += [self._span_color(ride.layer, name) for name in ride.links]
            end_sites = {site for end in ends for site in self._sites.of(end, ride.layer)}
            passed += [self._node(ride.layer, n) for n in ride.neighbors if n not in end_sites]
            for site in sorted(end_sites) if ride.layer is not self._own else ():
                srlgs = self._renamed(ride.layer.network.nodes[site].colors)
                colors += [color for color in srlgs if not is_layer_color(color)]
        for layer, name in map(self._sites.find, underlay.nodes):
            if not any(self._stands_at(end, layer, name) for end in ends):
                passed.append(self._node(layer, name))
        colors += [self._missing_span_color(name) for name in underlay.missing_links]
        colors += map(self._node_color, passed)
        link = _with_colors(self._with_risks_of(link, *lower_links, *passed), colors)

        reasons = [_reason("span", lower) for lower in lower_links]
        reasons += [_reason("site", node) for node in passed]
        # One inherited reason is enough, and more would multiply with each layer.
        link = with_reasons(link, [*underlay.reasons, next(filter(None, reasons), "")])
        if link.length is None and not underlay.reasons:
            lengths = (self._length(ride) for ride in underlay.rides)
            link = replace(link, length=next((km for km in lengths if km is not None), None))
        if not link.inactive:
            link = replace(link, inactive=next(filter(None, map(_status, lower_links)), ""))
        self.links[link_id] = link

    def mark_ridden_links(self) -> None:
        """Give each link that another link of its own layer rides its `span:` risk."""
        for (layer, link_id), color in self._spans.items():
            if layer is self._own:
                self.links[link_id] = _with_colors(self.links[link_id], [color])

    def mark_passed_nodes(self) -> None:
        """Give each node the `node:` risk with its name, if any link or node has that risk."""
        members: list[Link | Node] = [*self.links.values(), *self.nodes.values()]
        in_use = {
            normalize_name(color): color
            for member in members
            for color in member.colors
            if color.startswith(NODE_COLOR_PREFIX)
        }
        exact = {color for member in members for color in member.colors}
        for node in list(self.nodes.values()):
            name = node.own_color
            if color := name if name in exact else in_use.get(normalize_name(name)):
                self.nodes[node.id] = _with_colors(node, [color])

    def _node(self, layer: Layer | None, node_id: str) -> Node:
        if layer is None:
            return Node(node_id)
        return self.nodes[node_id] if layer is self._own else layer.network.nodes[node_id]

    def _link(self, layer: Layer, link_id: str) -> Link:
        return self.links[link_id] if layer is self._own else layer.network.links[link_id]

    def _stands_at(self, node_id: str, layer: Layer | None, site: str) -> bool:
        if site == node_id or (layer, site) in self._sites.supporting(node_id):
            return True
        return layer is not None and site in self._sites.of(node_id, layer)

    def _renamed(self, colors: Iterable[str]) -> list[str]:
        return [self._srlgs.upper_spelling(color) for color in colors]

    def _with_risks_of(self, member: Member, *lower: Link | Node) -> Member:
        colors = self._renamed(color for part in lower for color in part.colors)
        ignored: list[str] = [color for part in lower for color in part.ignored_colors]
        if ignored:
            ignored = list(dict.fromkeys([*member.ignored_colors, *ignored]))
            member = replace(member, ignored_colors=tuple(ignored))
        return _with_colors(member, colors)

    def _node_color(self, node: Node) -> str:
        description = f"Site {node.id}"
        color = Color(node.own_color, node.probability, node.mtbf, node.mttr, description)
        self._srlgs.add_lower_color(color)
        return color.id

    def _missing_span_color(self, name: str) -> str:
        color = Color(SPAN_COLOR_PREFIX + name, description="Span that the file does not describe")
        self._srlgs.add_lower_color(color)
        return color.id

    def _span_color(self, layer: Layer, link_id: str) -> str:
        """The risk that a lower link fails. It has the link's probability and aliases."""
        if (layer, link_id) not in self._spans:
            link = self._link(layer, link_id)
            name = self._spans[layer, link_id] = self._span_name(layer, link)
            self._srlgs.add_lower_color(
                Color(
                    name,
                    link.probability,
                    link.mtbf,
                    link.mttr,
                    f"Span from {link.source} to {link.target}",
                    aliases=link.aliases,
                )
            )
        return self._spans[layer, link_id]

    def _span_name(self, layer: Layer, link: Link) -> str:
        """`span:<id>`, with a number if a different link further down has the same id."""
        name = SPAN_COLOR_PREFIX + link.id
        # The link may have this risk already: others ride it, or it rides a span with its id.
        known = layer.network.colors.get(name)
        if known and name in link.colors and link.probability in (None, known.probability):
            return name
        below = self._lower if layer is self._own else self._lower[self._lower.index(layer) :]

        def is_taken(color: str) -> bool:
            link_id = color.removeprefix(SPAN_COLOR_PREFIX)
            if link_id != link.id and link_id in layer.network.links:
                return True
            return any(
                color in other.network.colors
                or (other is not layer and link_id in other.network.links)
                for other in below
            )

        numbered = (f"{name}#{number}" for number in count(2))
        return next(n for n in numbered if not is_taken(n)) if is_taken(name) else name

    def _length(self, ride: Ride) -> float | None:
        """The length of a path. Of parallel links, such as a bundle's, the longest counts."""
        hops: dict[frozenset[str], float] = {}
        for link in (self._link(ride.layer, name) for name in ride.links):
            if (length := length_km(ride.layer.network, link)) is None:
                return None
            hop = frozenset((link.source, link.target))
            hops[hop] = max(length, hops.get(hop, 0))
        return float(clean_number(math.fsum(hops.values()))) if ride.ends else None


def links_with_gaps(
    links: Mapping[str, Link], underlays: Mapping[str, Underlay], sites: Sites
) -> list[str]:
    """The links whose underlay was read in full, but does not lead from one end to the other."""

    def is_joined(link: Link, ride: Ride) -> bool:
        return ride.joins(sites.of(link.source, ride.layer), sites.of(link.target, ride.layer))

    return [
        link_id
        for link_id, underlay in underlays.items()
        if underlay.rides
        and not underlay.reasons
        and not any(is_joined(links[link_id], ride) for ride in underlay.rides)
    ]


def has_inherited_status(link: Link) -> bool:
    """Whether a link is inactive because of a span that it rides."""
    return _IN_SPAN in link.inactive


def _with_colors(member: Member, colors: Sequence[str]) -> Member:
    combined = tuple(dict.fromkeys((*member.colors, *colors)))
    return member if combined == member.colors else replace(member, colors=combined)


def _reason(kind: str, lower: Link | Node) -> str:
    """Why the risks of a lower link or node are not known, as a reason for the upper one."""
    reason = lower.unverified
    if not reason and isinstance(lower, Link) and lower.unplaced:
        reason = "no coordinates"
    return f"{kind} {lower.id}: {reason}" if reason else ""


def _status(lower: Link) -> str:
    """The status of a lower link that is not in service, with the span that it comes from."""
    if not lower.inactive or has_inherited_status(lower):
        return lower.inactive
    return f"{lower.inactive}{_IN_SPAN}{lower.id}"
