"""RFC 8345 topologies in JSON, with the attributes of RFC 8795 and OpenROADM."""

from collections.abc import Sequence
from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.ietf import attributes, names, records, same_link
from mcpath.formats.readers.ietf.layers import Layer, Layers
from mcpath.formats.readers.ietf.risk_keys import has_plain_srlgs
from mcpath.formats.readers.ietf.underlays import Underlays
from mcpath.formats.readers.layer_stack import stack, top_down
from mcpath.formats.syntax.json_values import object_records, text_at, value_at, values_at
from mcpath.model.text import count_and_names, count_noun, join_names


def read(source: Source) -> Topology:
    """Read one network of an RFC 8345 file, with the networks that it rides."""
    root = value_at(source.json, "data") or source.json
    network_list = value_at(root, "networks", "network") or value_at(root, "network")
    networks = list(object_records(network_list, "network", source.name))
    if not networks:
        raise source.error("there is no network under 'ietf-network:networks'")
    layers = _resolve(Layers(networks, _network_to_route_on(networks), source.name), root)
    names.name_arcs(layers)
    names.name_nodes(layers)
    for layer in reversed(layers):
        same_link.pair_directions(layer)
        same_link.join_arcs_on_same_ports(layer)
        records.set_lengths(layer)
    same_link.mark_shared_equipment(layers)

    top, *lower_layers = layers
    _warn_about_other_networks(networks, layers, source)
    _warn_about_top_layer(top, source)
    lower = [records.layer_topology(layer, is_top=False) for layer in lower_layers if layer.nodes]
    return stack([records.layer_topology(top, is_top=True), *lower])


def _network_to_route_on(networks: Sequence[Record]) -> Record:
    """The first network whose links have SRLGs, or else the first that has links."""
    with_links = [network for network in networks if value_at(network.fields, "link")] or networks
    with_srlgs = (net for net in with_links if has_plain_srlgs(value_at(net.fields, "link")))
    return next(with_srlgs, with_links[0])


def _resolve(layers: Layers, root: Any) -> list[Layer]:
    """Read the top layer and all that it refers to. Return the layers from the top down."""
    templates, underlays = attributes.Templates(root), Underlays(layers)
    resolved: set[Layer] = set()

    def layers_below(layer: Layer) -> list[Layer]:
        if layer not in resolved:
            resolved.add(layer)
            attributes.mark_listed_members(layer, root)
            for node in list(layer.nodes):
                attributes.read_node(node, templates)
                underlays.resolve_node(node)
            for arc in [arc for arc in layer.arcs if arc.ends]:
                arc.add_risks_in(arc.data)
                templates.apply(arc, "link")
                underlays.resolve_arc(arc)
        return layer.below

    return top_down(layers.top, layers_below)


def _warn_about_other_networks(
    networks: Sequence[Record], layers: Sequence[Layer], source: Source
) -> None:
    top, *lower_layers = layers
    if below := [repr(layer.name) for layer in lower_layers if layer.records]:
        source.note(f"the network {top.name!r} takes on the risks of {join_names(below, most=5)}")
    used = {id(record) for layer in layers for record in layer.records}
    unread = [
        repr(text_at(network.fields, "network-id"))
        for network in networks
        if id(network) not in used and value_at(network.fields, "link")
    ]
    if unread:
        listing = join_names(unread, most=5)
        source.warn(f"only the network {top.name!r} is read, not {listing} or its risks")


def _warn_about_top_layer(top: Layer, source: Source) -> None:
    if dropped := sum(bool(arc.data) and not arc.ends for arc in top.arcs):
        source.warn(f"dropped {count_noun(dropped, 'link')} without a source or a destination node")
    arcs = [arc for arc in top.arcs if arc.ends and not attributes.is_inside_a_site(arc)]
    rides_other_layer = any(lower.layer is not top for arc in arcs for lower in arc.lower_arcs)
    if rides_other_layer and (alone := [arc.id for arc in arcs if not arc.lower_paths]):
        source.warn(
            f"the file gives no underlay for {count_and_names(alone, 'link', most=3)}, "
            "so no risk of the network below is known there"
        )
    restricted = [
        node.id
        for node in top.nodes
        if False in values_at(attributes.matrix_entries(node), "is-allowed")
    ]
    if restricted:
        source.warn(
            f"the connectivity matrix of {count_and_names(restricted, 'node', most=3)} is not "
            "applied, so a path may join two ports that the node cannot connect"
        )
