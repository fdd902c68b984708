"""What the nodes and arcs of a layer ride: supporting elements, bundles and underlays."""

from typing import Any

from mcpath.formats.readers.ietf.attributes import amplifier_ids, is_enabled
from mcpath.formats.readers.ietf.layers import Arc, Layer, Layers, Node, Port
from mcpath.formats.readers.ietf.underlay_paths import HopIndex, follow_path
from mcpath.formats.readers.layer_stack import reachable
from mcpath.formats.syntax.json_values import text_at, values_at

# The container and the list of a bundle's members, and the keys for a member's two ports.
_BUNDLE_KEYS = (
    ("bundled-links", "bundled-link", ("src-tp-ref", "des-tp-ref")),
    ("component-links", "component-link", ("src-interface-ref", "des-interface-ref")),
)


class Underlays:
    """Resolves the references from nodes and arcs to what is below them."""

    def __init__(self, layers: Layers) -> None:
        self._layers = layers
        self._hop_indexes: dict[Layer, HopIndex] = {}

    def resolve_node(self, node: Node) -> None:
        """Find the nodes that support a node or its ports."""
        references = values_at(node.data, "supporting-node")
        references += values_at(node.data, "termination-point", "supporting-termination-point")
        for reference in references:
            if not (node_id := text_at(reference, "node-ref")):
                node.unverified_reasons.append("one of its supporting nodes has no 'node-ref'")
                continue
            lower = self._layers.below(node.layer, reference).node(node_id)
            if lower is not node and lower not in node.lower_nodes:
                node.lower_nodes.append(lower)

    def resolve_arc(self, arc: Arc) -> None:
        """Find the arcs, nodes and ports that an arc rides, and add the SRLGs of the ports."""
        for end, used in zip(arc.ends, arc.used_ports, strict=True):
            used += self._with_ports_below(end)
            arc.add_risks_in([port.data for port in used])
        self._supporting_links(arc)
        self._underlay(arc)
        self._links_at_lower_ports(arc)
        self._bundle_members(arc)
        for name in amplifier_ids(arc):
            amplifiers = self._layers.below(arc.layer, {"network-ref": "amplifiers"})
            arc.lower_nodes.append(arc.layer.find_node(name) or amplifiers.node(name))

    def _with_ports_below(self, port: Port) -> list[Port]:
        def supporting(upper: Port) -> list[Port]:
            return [
                Port(self._layers.below(upper.node.layer, ref).node(name), text_at(ref, "tp-ref"))
                for ref in values_at(upper.data, "supporting-termination-point")
                if (name := text_at(ref, "node-ref"))
            ]

        return reachable(port, supporting)

    def _supporting_links(self, arc: Arc) -> None:
        paths: dict[Layer, list[Arc]] = {}
        for reference in values_at(arc.data, "supporting-link"):
            if link_id := text_at(reference, "link-ref"):
                layer = self._layers.below(arc.layer, reference)
                paths.setdefault(layer, []).extend(layer.arcs_named(link_id))
            else:
                arc.unverified_reasons.append("one of its supporting links has no 'link-ref'")
        arc.lower_paths += paths.values()

    def _underlay(self, arc: Arc) -> None:
        # Templates may each give a part of the container, so all of them are read.
        underlays = values_at(arc.attribute_sources, "underlay")
        switches = [underlay for underlay in underlays if values_at(underlay, "enabled")]
        if switches and not is_enabled(switches[0]):
            return
        paths = values_at(underlays, "primary-path") + values_at(underlays, "backup-path")
        for path in paths:
            if values_at(path, "path-element"):
                layer = self._layers.below(arc.layer, path)
                follow_path(arc, path, self._hop_indexes.setdefault(layer, HopIndex(layer)))
        has_hops = values_at(underlays, "primary-path", "path-element")
        path_count = 1 if has_hops or values_at(arc.data, "supporting-link") else 0
        state = values_at(arc.data, "te", "underlay")
        is_set_up = True in values_at(state, "dynamic") + values_at(state, "committed")
        tunnels = tunnel_names(arc)
        if len(tunnels) > path_count:
            reason = f"the path of its underlay tunnel {tunnels[-1]!r} is not given"
            arc.unverified_reasons.append(reason)
        elif (any(underlays) or is_set_up) and not path_count:
            arc.unverified_reasons.append("it has an underlay whose path is not given")

    def _links_at_lower_ports(self, arc: Arc) -> None:
        """An arc that names no path rides at least the links at the ports below its own."""
        if arc.lower_paths:
            return
        lower_ports = [port for used in arc.used_ports for port in used if port not in arc.ends]
        for layer in dict.fromkeys(port.node.layer for port in lower_ports):
            at_source, at_target = (
                _arcs_at([port for port in used if port.node.layer is layer], arc)
                for used in arc.used_ports
            )
            if at_source or at_target:
                arc.lower_paths.append(_one_direction([*at_source, *at_target]))
            # The ports of a network without links, such as an inventory, imply no path.
            has_paths = layer is not arc.layer and (layer.arcs or not layer.records)
            if (has_paths or at_source or at_target) and set(at_source).isdisjoint(at_target):
                reason = f"its path between its supporting ports in {layer.name!r} is not given"
                arc.unverified_reasons.append(reason)

    def _bundle_members(self, arc: Arc) -> None:
        has_srlgs = bool(arc.srlgs)
        for container, entry, port_keys in _BUNDLE_KEYS:
            for member in values_at(arc.data, "te", container, entry):
                ports = self._add_member_ports(arc, member, port_keys)
                if member_arcs := _arcs_at(ports, arc):
                    arc.lower_paths.append(_one_direction(member_arcs))
                    continue
                # A bundle advertises the SRLGs of its members, so they need not be links too.
                # But a `bundled-link` must name ports of the file, unlike a `component-link`.
                is_found = entry == "component-link" or any(port.data for port in ports)
                if not (is_found and has_srlgs):
                    name = ports[0].id if ports else text_at(member, "sequence")
                    arc.unverified_reasons.append(f"its member link {name!r} is not in the file")

    def _add_member_ports(self, arc: Arc, member: Any, keys: tuple[str, str]) -> list[Port]:
        """Add the ports of a bundle's member to the bundle, and return them."""
        added = []
        for node, key, used in zip(arc.nodes, keys, arc.used_ports, strict=True):
            if name := text_at(member, key):
                ports = self._with_ports_below(_port_named(node, name))
                used += [port for port in ports if port not in used]
                added += ports
        arc.add_risks_in([port.data for port in added])
        return added


def tunnel_names(arc: Arc) -> list[str]:
    """The names of the tunnels that an arc rides. They are unique within its source node."""
    names = values_at(arc.attribute_sources, "underlay", "tunnels", "tunnel", "tunnel-name")
    return list(dict.fromkeys(map(str, names)))


def _port_named(node: Node, name: str) -> Port:
    """The port with this id, or else with this TE id or TE name."""
    if name not in node.ports:
        for port_id, data in node.ports.items():
            if name in (text_at(data, "te-tp-id"), text_at(data, "te", "name")):
                return Port(node, port_id)
    return Port(node, name)


def _arcs_at(ports: list[Port], upper: Arc) -> list[Arc]:
    """The arcs at these ports, except at those of `upper` itself."""
    others = [port for port in ports if port not in upper.ends]
    return list(dict.fromkeys(arc for port in others for arc in port.node.layer.arcs_at(port)))


def _one_direction(arcs: list[Arc]) -> list[Arc]:
    """The arcs without the reverse of an earlier one, so that no length counts twice."""
    kept: list[Arc] = []
    for arc in dict.fromkeys(arcs):
        if all(arc.ends != earlier.ends[::-1] for earlier in kept):
            kept.append(arc)
    return kept
