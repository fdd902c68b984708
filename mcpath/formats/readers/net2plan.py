"""Net2Plan designs (.n2p): the default layer, its demands, and the SRLGs."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from mcpath.formats.fields.records import Record, Topology, Unquoted
from mcpath.formats.files import Source
from mcpath.formats.readers.coordinates import none_if_zero, with_positions
from mcpath.formats.readers.graph_fields import risk_fields
from mcpath.formats.syntax.xml_tree import Element, parse_xml
from mcpath.model.costs import as_float
from mcpath.model.text import count_and_names, count_noun

_INFINITE = 1e300  # Net2Plan writes the largest double for "never fails" and "no limit"
_DEMAND_KEYS = {"bandwidth": "offeredTraffic", "source": "ingressNodeId", "target": "egressNodeId"}


def read(source: Source) -> Topology:
    """Read a Net2Plan design."""
    root = parse_xml(source.text, source.name, "network")
    layers = list(root.find_all("layer"))
    if not layers:
        raise source.error("the design has no <layer>", "save it with a newer Net2Plan", root.line)
    defaults = (layer for layer in layers if layer.attributes.get("isDefaultLayer") == "true")
    layer = next(defaults, layers[0])
    if len(layers) > 1:
        source.note(f"only the default layer {layer.attributes.get('name', '')!r} is read")

    sites = list(root.find_all("node"))
    nodes = [
        Record(_fields(site, id="id"), source.place(site.line), label=site.attributes.get("name"))
        for site in sites
    ]
    points = [(site.attributes.get("xCoord"), site.attributes.get("yCoord")) for site in sites]
    links = [_link(link, source) for link in layer.find_all("link")]
    elements = [*sites, *layer.find_all("link")]
    if down := sum(element.attributes.get("isUp") == "false" for element in elements):
        source.warn(f"paths may use {count_noun(down, 'element')} that the design marks as down")
    demands = [
        Record(_fields(demand, id="id", **_DEMAND_KEYS), source.place(demand.line))
        for demand in layer.find_all("demand")
    ]
    about = Record(_fields(root, name="name", description="description"), source.place())
    groups = list(_srlgs(root, layer, source))
    nodes = with_positions(nodes, points, source)
    return Topology(about, links, nodes, groups, demands=demands, directed=True)


def _fields(element: Element, **keys: str) -> dict[str, Any]:
    """The fields of an element, with the user's own <attribute> children.

    Each keyword maps one of mcpath's fields to the XML attribute that has its value.
    """
    custom = {
        item.attributes.get("key", ""): Unquoted(item.attributes.get("value", ""))
        for item in element.find_all("attribute")
    }
    fields: dict[str, Any] = {field: element.attributes.get(key) for field, key in keys.items()}
    risks = risk_fields(custom) if element.tag in ("node", "link") else {}
    attributes = {key: value for key, value in custom.items() if key not in risks}
    return {**fields, **risks, "attributes": attributes}


def _finite_value(text: str | None) -> str | None:
    """The value, or None if it is 0 or infinite. Net2Plan uses both for "not given"."""
    return None if as_float(text) > _INFINITE else none_if_zero(text)


def _link(link: Element, source: Source) -> Record:
    attributes = link.attributes
    fields = _fields(link, id="id", source="originNodeId", target="destinationNodeId", name="name")
    fields["length"] = attributes.get("lengthInKm")
    fields["capacity"] = _finite_value(attributes.get("capacity"))
    opposite_id = attributes.get("bidirectionalPairId", "-1")
    pair_key = None if opposite_id == "-1" else frozenset((attributes.get("id"), opposite_id))
    return Record(fields, source.place(link.line), pair_key=pair_key)


def _srlgs(root: Element, layer: Element, source: Source) -> Iterator[Record]:
    """Yield the SRLGs, without their links in other layers."""
    layer_links = {link.attributes.get("id") for link in layer.find_all("link")}
    all_links = {link.attributes.get("id") for link in root.find_all("layer", "link")}
    other_layer_links = all_links - layer_links
    groups = list(root.find_all("srg"))
    name_counts = Counter(group.attributes.get("name", "") for group in groups)
    incomplete = []
    for group in groups:
        name = group.attributes.get("name", "")
        if not name.strip() or name_counts[name] > 1:
            name = f"srg-{group.attributes.get('id')}"
        fields = _fields(group, description="description") | {"id": name}
        links = _members(group, "link", layer)
        fields["links"] = [link for link in links if link not in other_layer_links]
        fields["nodes"] = _members(group, "node", layer)
        mtbf = _finite_value(group.attributes.get("meanTimeToFailInHours"))
        if mtbf and not as_float(mtbf) < 0:
            fields |= {"mtbf": mtbf, "mttr": group.attributes.get("meanTimeToRepairInHours")}
        listed_count = len(group.attributes.get("links", "").split()) + len(
            [*group.find_all("link")]
        )
        if len(fields["links"]) < listed_count:
            incomplete.append(repr(name))
        yield Record(fields, source.place(group.line))
    if incomplete:
        source.warn(
            f"there are links of another layer in {count_and_names(incomplete, 'SRLG', most=3)}; "
            "a failure of those links is not applied to this layer"
        )


def _members(group: Element, kind: str, layer: Element) -> list[str]:
    """The ids of the links or nodes in an SRLG.

    They are listed in an attribute, or as child elements in designs of version 3 and earlier.
    """
    layer_id = layer.attributes.get("id")
    ids = group.attributes.get(f"{kind}s", "").split()
    for child in group.find_all(kind):
        if child.attributes.get("layerId", layer_id) == layer_id:
            ids.append(child.attributes.get(f"{kind}Id") or child.attributes.get("id", ""))
    return ids
