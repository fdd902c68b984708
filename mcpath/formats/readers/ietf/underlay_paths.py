"""Following the hops of an RFC 8795 underlay path through the network below."""

from functools import cached_property
from typing import Any

from mcpath.formats.readers.ietf.layers import Arc, Layer, Node, Port
from mcpath.formats.readers.layer_stack import reachable
from mcpath.formats.syntax.json_values import sorted_by_number, text_at, values_at

_HOP_KEYS = ("numbered-node-hop", "numbered-link-hop", "unnumbered-link-hop")


class HopIndex:
    """Finds the nodes and ports of a layer by their TE ids, which hops use, or by their ids."""

    def __init__(self, layer: Layer) -> None:
        self.layer = layer
        # For each upper node whose place here is not given: where its links' paths end.
        self._path_ends: dict[Node, list[tuple[Node, Arc]]] = {}

    def check_path_end(self, upper: Node, lower: Node, arc: Arc) -> None:
        """Paths of one upper node that end at different nodes must have left out a hop."""
        ends = self._path_ends.setdefault(upper, [])
        ends.append((lower, arc))
        if any(other is not lower for other, _ in ends):
            reason = f"the underlay paths of {upper.id!r} end at different nodes"
            for _, other_arc in ends:
                other_arc.unverified_reasons.append(reason)

    def node(self, hop: Any) -> Node | None:
        """The node that a hop names, if it names one."""
        name = text_at(hop, "node-id-uri") or text_at(hop, "node-id")
        if not name:
            return None
        return self._node_by_te_id.get(name) or self.layer.node(name)

    def port(self, node: Node | None, name: str) -> Port | None:
        """The one port with this name, on `node` if that is given."""
        ports = [port for port in self._ports_by_te_id.get(name, ()) if node in (None, port.node)]
        if ports:
            return ports[0] if len(ports) == 1 else None
        return Port(node, name) if node else None

    @cached_property
    def _node_by_te_id(self) -> dict[str, Node]:
        return {text_at(node.data, "te-node-id"): node for node in self.layer.nodes}

    @cached_property
    def _ports_by_te_id(self) -> dict[str, list[Port]]:
        index: dict[str, list[Port]] = {}
        for node in self.layer.nodes:
            for port_id, data in node.ports.items():
                name = text_at(data, "te-tp-id") or port_id
                index.setdefault(name, []).append(Port(node, port_id))
        return index


def follow_path(arc: Arc, path: Any, index: HopIndex) -> None:
    """Make `arc` ride a `primary-path` or a `backup-path`. A gap in it makes `arc` unverified."""
    source, target = (_node_below(node, index.layer) for node in arc.nodes)
    walk = _Walk(arc, index, source)
    for element in sorted_by_number(values_at(path, "path-element"), "path-element-id"):
        hops = [hop for key in _HOP_KEYS for hop in values_at(element, key)]
        for hop in hops:
            walk.take(hop)
        if not hops and not values_at(element, "label-hop"):
            walk.mark_unverified("has a hop that is not a node or a link")
    if target:
        walk.go_to(target)
    if not walk.arcs:
        walk.mark_unverified("names no link that is in the file")
    elif walk.nodes:
        for upper, lower in zip(arc.nodes, (walk.nodes[0], walk.nodes[-1]), strict=True):
            if _node_below(upper, index.layer) is None:
                index.check_path_end(upper, lower, arc)
    arc.lower_paths.append(walk.arcs)


def _node_below(node: Node, layer: Layer) -> Node | None:
    """The node of `layer` at which the paths from `node` start, if the file shows it."""
    below = [low for low in reachable(node, lambda up: up.lower_nodes) if low.layer is layer]
    if below:
        return below[0] if len(below) == 1 or node.layer is layer else None
    return layer.find_node(node.id)


class _Walk:
    """The lower arcs of one path so far, and the nodes that they have reached."""

    def __init__(self, upper: Arc, index: HopIndex, start: Node | None) -> None:
        self._upper, self._index = upper, index
        self.nodes = [start] if start else []
        self.arcs: list[Arc] = []

    @property
    def _at(self) -> Node | None:
        return self.nodes[-1] if self.nodes else None

    def mark_unverified(self, problem: str) -> None:
        """Make the upper arc unverified, because of a problem with this path."""
        reason = f"its underlay path in {self._index.layer.name!r} {problem}"
        self._upper.unverified_reasons.append(reason)

    def take(self, hop: Any) -> None:
        """Go on to the node of a hop, or over its link."""
        node = self._index.node(hop)
        is_loose = text_at(hop, "hop-type") == "loose"
        port_name = text_at(hop, "link-tp-id-uri") or text_at(hop, "link-tp-id")
        port = self._index.port(node, port_name) if port_name else None
        if port and (arcs := self._without_upper(self._index.layer.arcs_at(port))):
            self._cross(port, arcs, text_at(hop, "direction") == "incoming", is_loose)
            return
        if node:
            self.go_to(node, is_loose)
        # The first and the last hop may name the client ports, which have no link below.
        is_client_port = port and port.data and self._is_below_an_end(port.node)
        if (port_name and not is_client_port) or not (node or port):
            self.mark_unverified(f"names the link at {port_name!r}, which is not in the file")
            if node:
                self.arcs += self._index.layer.arcs_named(f"{node.id}/{port_name}")

    def go_to(self, node: Node, is_loose: bool = False) -> None:
        """Go on to `node`. The way there is known only if it is a single link."""
        previous = self._at
        self.nodes.append(node)
        if not self._is_below_an_end(node) and previous is not None:
            self._upper.lower_nodes.append(node)
        if previous is None or previous is node:
            return
        arcs = self._without_upper(self._index.layer.arcs_between(previous, node))
        forward = [arc for arc in arcs if arc.nodes[0] is previous]
        if arcs and max(len(forward), len(arcs) - len(forward)) == 1 and not is_loose:
            self.arcs += forward or arcs
        else:
            self.mark_unverified(
                f"does not say which links lead from {previous.id!r} to {node.id!r}"
            )

    def _cross(self, port: Port, arcs: list[Arc], is_incoming: bool, is_loose: bool) -> None:
        """Go over the link at `port`, unless an earlier hop has named its other end."""
        if not set(arcs).isdisjoint(self.arcs):
            return
        far_nodes = {node for arc in arcs for node in arc.nodes} - {port.node}
        if len(far_nodes) != 1:
            self.mark_unverified(
                f"names the port {port.id!r}, which does not lead to exactly one node"
            )
            self.arcs += arcs
            return
        (far_node,) = far_nodes
        first, second = port.node, far_node
        # Controllers often name the far port of a link without saying that it is incoming.
        if self._at is far_node or (is_incoming and self._at is not port.node):
            first, second = second, first
        self.go_to(first, is_loose)
        self.arcs += [arc for arc in arcs if arc.nodes[0] is first] or arcs
        self.nodes.append(second)

    def _without_upper(self, arcs: list[Arc]) -> list[Arc]:
        """A path in the link's own network does not ride that link, in either direction."""
        own_ends = set(self._upper.ends)
        return [arc for arc in arcs if set(arc.ends) != own_ends]

    def _is_below_an_end(self, node: Node) -> bool:
        below = [_node_below(end, node.layer) for end in self._upper.nodes]
        return node in below
