"""Net2Plan designs (.n2p): the default layer with its demands, and the layers that it rides."""

from collections.abc import Iterator, Sequence

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.coordinates import with_positions
from mcpath.formats.readers.layer_stack import UniqueNames, stack, top_down
from mcpath.formats.readers.net2plan import records
from mcpath.formats.readers.net2plan.couplings import resolve_couplings
from mcpath.formats.readers.net2plan.design import Design, Layer
from mcpath.formats.readers.net2plan.groups import Group, read_groups
from mcpath.formats.syntax.xml_tree import parse_xml
from mcpath.model.text import count_and_names, count_noun, join_names

_DEMAND_KEYS = {"bandwidth": "offeredTraffic", "source": "ingressNodeId", "target": "egressNodeId"}


def read(source: Source) -> Topology:
    """Read a Net2Plan design."""
    root = parse_xml(source.text, source.name, "network")
    if root.find("layer") is None:
        raise source.error("the design has no <layer>", "save it with a newer Net2Plan", root.line)
    design = Design(root)
    problems = resolve_couplings(design)
    groups = read_groups(design)
    layers = top_down(design.top, _layers_below)
    _name_links(layers)
    _report_what_is_left_out(design, layers, groups, source)

    topologies = [
        Topology(
            Record({"name": layer.name}, source.place(layer.element.line)),
            list(records.link_records(layer, design, source)),
            records.node_records(design, source),
            list(_group_records(groups, layer, layers, source)),
            directed=True,
        )
        for layer in layers
    ]
    top = stack(topologies)
    about = records.element_fields(root, name="name", description="description")
    top.document = Record(about, source.place())
    problems += [
        f"the members of the dynamic group {group.name!r} are computed by a plug-in"
        for group in groups
        if not group.is_resolved
    ]
    for problem in problems:
        top.document.mark_unverified(problem)
    points = [
        (node.attributes.get("xCoord"), node.attributes.get("yCoord")) for node in design.nodes
    ]
    top.nodes = with_positions(top.nodes or [], points, source)
    top.demands = _demands(design, source)
    return top


def _layers_below(layer: Layer) -> list[Layer]:
    return list(dict.fromkeys(low.layer for link in layer.links for low in link.lower_links))


def _name_links(layers: Sequence[Layer]) -> None:
    """The links of the first layer keep their ids. Others do if the id is free."""
    top, *lower_layers = layers
    for link in top.links:
        link.name = link.id
    names = UniqueNames(top.link_by_id)
    for layer in lower_layers:
        for link in layer.links:
            link.name = names.new(layer.name or f"layer {layer.id}", link.id)


def _group_records(
    groups: Sequence[Group], layer: Layer, layers: Sequence[Layer], source: Source
) -> Iterator[Record]:
    """Yield the groups that have members in `layer`.

    The top layer also gets those without members in any layer, so that the builder reports them.
    """
    for group in groups:
        links = [link.name for link in group.links if link.layer is layer]
        is_unused = group.is_resolved and all(link.layer not in layers for link in group.links)
        is_top = layer is layers[0]
        if is_top:
            links += group.unknown_links
        if links or group.nodes or (is_top and is_unused):
            yield records.group_record(group, links, source)


def _demands(design: Design, source: Source) -> list[Record]:
    demands = [
        Record(records.element_fields(demand, id="id", **_DEMAND_KEYS), source.place(demand.line))
        for demand in design.top.element.find_all("demand")
    ]
    real = [
        demand
        for demand in demands
        if design.virtual_nodes.isdisjoint((demand.fields["source"], demand.fields["target"]))
    ]
    if anycast := len(demands) - len(real):
        source.warn(f"left out {count_noun(anycast, 'anycast demand')}")
    return real


def _report_what_is_left_out(
    design: Design, layers: Sequence[Layer], groups: Sequence[Group], source: Source
) -> None:
    top, *lower_layers = layers
    if design.virtual_nodes:
        count = count_noun(len(design.virtual_nodes), "virtual anycast node")
        source.note(f"left out {count}, and the links to them")
    if lower_layers:
        below = join_names([repr(layer.name) for layer in lower_layers], most=5)
        source.note(f"the default layer {top.name!r} is read, and takes on the risks of {below}")
        if alone := [link.id for link in top.real_links if not link.carriers]:
            source.warn(
                f"no demand is coupled to {count_and_names(alone, 'link', most=3)}, "
                "so no risk of the layer below is known there"
            )
    elif len(design.layers) > 1:
        source.note(f"only the default layer {top.name!r} is read")
    incomplete = [
        repr(group.name)
        for group in groups
        if any(link.layer not in layers for link in group.links)
    ]
    if incomplete:
        source.warn(
            f"there are links of another layer in {count_and_names(incomplete, 'SRLG', most=3)}; "
            f"no link of {top.name!r} is coupled to that layer, so their failure is not applied"
        )
