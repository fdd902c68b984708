"""Turning a layer into the records that the builder reads."""

from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.readers.ietf.attributes import inactive_status, is_inside_a_site, stated_length
from mcpath.formats.readers.ietf.layers import Arc, Element, Layer, Node
from mcpath.formats.syntax.json_values import value_at

_METRICS = ("te-delay-metric", "te-igp-metric", "administrative-group")


def set_lengths(layer: Layer) -> None:
    """Set the length of each arc that has one. Call this for the lower layers first."""
    arcs = [arc for arc in layer.arcs if arc.ends]
    for arc in arcs:
        arc.length = stated_length(arc)
    for arc in arcs:
        # The builder would add up all lower links, also those of a backup or of a whole bundle.
        if arc.length is None and arc.lower_paths:
            lengths = [lower.length for lower in arc.lower_paths[0]]
            if lengths and None not in lengths:
                arc.length = sum(length or 0 for length in lengths)
    if any(arc.length is not None for arc in arcs):
        for arc in arcs:
            if arc.length is None and is_inside_a_site(arc):
                arc.length = 0


def layer_topology(layer: Layer, is_top: bool) -> Topology:
    """The records of a layer. A lower layer has only what the layer above takes on."""
    links = [_link(arc, is_top) for arc in layer.arcs if arc.ends]
    # In the top layer, the builder reports a link whose end is not among the nodes.
    lists_nodes = is_top and any(node.data for node in layer.nodes)
    nodes = [_node(node, is_top) for node in layer.nodes if node.data or not lists_nodes]
    return Topology(Record({"name": layer.name}, layer.place), links, nodes, directed=True)


def _node(node: Node, is_top: bool) -> Record:
    fields: dict[str, Any] = {"id": node.name}
    if is_top:
        te = value_at(node.data, "te")
        fields |= {
            "name": value_at(te, "te-node-attributes", "name"),
            "lat": value_at(te, "geolocation", "latitude"),
            "lon": value_at(te, "geolocation", "longitude"),
        }
    return _record(node, fields)


def _link(arc: Arc, is_top: bool) -> Record:
    source, target = arc.nodes
    fields: dict[str, Any] = {
        "id": arc.name,
        "source": source.name,
        "target": target.name,
        "length": arc.length,
        "inactive": inactive_status(arc),
    }
    if is_top:
        fields |= {
            "cost": arc.attribute("te-default-metric"),
            "name": arc.attribute("name"),
            "oper-status": value_at(arc.data, "te", "oper-status"),
            **{name: arc.attribute(name) for name in _METRICS},
        }
    record = _record(arc, fields)
    record.pair_key = arc.pair_key
    record.lower_links = [lower.name for lower in arc.lower_arcs]
    return record


def _record(element: Element, fields: dict[str, Any]) -> Record:
    record = Record({**fields, "srlgs": element.srlgs}, element.place)
    record.lower_nodes = list(dict.fromkeys(lower.name for lower in element.lower_nodes))
    for reason in element.unverified_reasons:
        record.mark_unverified(reason)
    return record
