"""Naming the nodes and arcs of all layers, whose ids are only unique within a network."""

from collections.abc import Sequence

from mcpath.formats.readers.ietf.layers import Layer, Node
from mcpath.formats.readers.layer_stack import UniqueNames, reachable


def name_arcs(layers: Sequence[Layer]) -> None:
    """The arcs of the first layer keep their ids. Others do if the id is free."""
    top, *lower_layers = layers
    for arc in top.arcs:
        arc.name = arc.id
    names = UniqueNames(arc.id for arc in top.arcs)
    for layer in lower_layers:
        for arc in layer.arcs:
            arc.name = names.new(layer.name, arc.id)


def name_nodes(layers: Sequence[Layer]) -> None:
    """Name the nodes so that two have the same name only if one supports the other."""
    for layer in reversed(layers):
        _support_by_id(layer)
    top, *lower_layers = layers
    holders: dict[str, list[Node]] = {}
    for node in top.nodes:
        node.name = node.id
        holders[node.id] = [node]
    names = UniqueNames(holders)
    for layer in lower_layers:
        for node in layer.nodes:
            above = holders.setdefault(node.id, [])
            is_same_site = all(up.layer is not layer and node in _below(up) for up in above)
            node.name = node.id if above and is_same_site else names.new(layer.name, node.id)
            if node.name == node.id:
                above.append(node)


def _support_by_id(layer: Layer) -> None:
    """A lower node supports the node with its id, unless that names another one in its layer."""
    _, *lower_layers = reachable(layer, lambda upper: upper.below)
    for lower_layer in lower_layers:
        for node in layer.nodes:
            lower = lower_layer.find_node(node.id)
            if lower and all(known.layer is not lower_layer for known in _below(node)):
                node.lower_nodes.append(lower)


def _below(node: Node) -> list[Node]:
    return reachable(node, lambda upper: upper.lower_nodes)
