"""Net2Plan designs (.n2p): the default layer, its demands, and the shared risk groups."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from mcpath.formats.fields.records import Record, Topology, Unquoted
from mcpath.formats.files import Source
from mcpath.formats.readers.coordinates import placed, unless_zero
from mcpath.formats.readers.graph_fields import risk_fields
from mcpath.formats.syntax.xml_tree import Element, parse_xml
from mcpath.model.costs import as_float
from mcpath.model.text import count_and_names, count_noun

_NEVER = 1e300  # Net2Plan writes the largest double for "never fails" and "no limit"


def read(source: Source) -> Topology:
    root = parse_xml(source, "network")
    layers = list(root.all("layer"))
    if not layers:
        raise source.error("the design has no <layer>", "save it with a newer Net2Plan", root.line)
    layer = next((x for x in layers if x.attributes.get("isDefaultLayer") == "true"), layers[0])
    if len(layers) > 1:
        source.note(f"only the default layer {layer.attributes.get('name', '')!r} is read")

    sites = list(root.all("node"))
    nodes = [
        Record(_fields(site, id="id"), source.place(site.line), label=site.attributes.get("name"))
        for site in sites
    ]
    points = [(site.attributes.get("xCoord"), site.attributes.get("yCoord")) for site in sites]
    links = [_link(link, source) for link in layer.all("link")]
    if down := sum(x.attributes.get("isUp") == "false" for x in (*sites, *layer.all("link"))):
        source.warn(
            f"paths may use {count_noun(down, 'element')} that the design marks as down"
        )
    demand_keys = {"source": "ingressNodeId", "target": "egressNodeId"}
    demands = [
        Record(_fields(x, id="id", bandwidth="offeredTraffic", **demand_keys), source.place(x.line))
        for x in layer.all("demand")
    ]
    about = Record(_fields(root, name="name", description="description"), source.place())
    groups = list(_groups(root, layer, source))
    nodes = placed(nodes, points, source)
    return Topology(about, links, nodes, groups, demands=demands, directed=True)


def _fields(element: Element, **keys: str) -> dict[str, Any]:
    """The XML attributes under our keys, and the user's own <attribute>s."""
    own = {
        item.attributes.get("key", ""): Unquoted(item.attributes.get("value", ""))
        for item in element.all("attribute")
    }
    fields: dict[str, Any] = {field: element.attributes.get(key) for field, key in keys.items()}
    risks = risk_fields(own) if element.tag in ("node", "link") else {}
    return {**fields, **risks, "attributes": {key: own[key] for key in own if key not in risks}}


def _stated(text: str | None) -> str | None:
    return None if as_float(text) > _NEVER else unless_zero(text)


def _link(link: Element, source: Source) -> Record:
    stated = link.attributes
    fields = _fields(link, id="id", source="originNodeId", target="destinationNodeId", name="name")
    fields["length"] = stated.get("lengthInKm")
    fields["capacity"] = _stated(stated.get("capacity"))
    other = stated.get("bidirectionalPairId", "-1")
    twin = None if other == "-1" else frozenset((stated.get("id"), other))
    return Record(fields, source.place(link.line), twin=twin)


def _groups(root: Element, layer: Element, source: Source) -> Iterator[Record]:
    here = {link.attributes.get("id") for link in layer.all("link")}
    elsewhere = {link.attributes.get("id") for link in root.all("layer", "link")} - here
    groups = list(root.all("srg"))
    uses = Counter(group.attributes.get("name", "") for group in groups)
    partly = []
    for group in groups:
        name = group.attributes.get("name", "")
        if not name.strip() or uses[name] > 1:
            name = f"srg-{group.attributes.get('id')}"
        fields = _fields(group, description="description") | {"id": name}
        links = _members(group, "link", layer)
        fields["links"] = [link for link in links if link not in elsewhere]
        fields["nodes"] = _members(group, "node", layer)
        uptime = _stated(group.attributes.get("meanTimeToFailInHours"))
        if uptime and not as_float(uptime) < 0:
            fields |= {"mtbf": uptime, "mttr": group.attributes.get("meanTimeToRepairInHours")}
        stated = len(group.attributes.get("links", "").split()) + len([*group.all("link")])
        if len(fields["links"]) < stated:
            partly.append(repr(name))
        yield Record(fields, source.place(group.line))
    if partly:
        source.warn(
            f"there are links of another layer in {count_and_names(partly, 'SRLG', most=3)}; "
            "a failure of those links is not applied to this layer"
        )


def _members(group: Element, kind: str, layer: Element) -> list[str]:
    """Ids as a list in an attribute, or as elements in designs of version 3 and earlier."""
    own = layer.attributes.get("id")
    older = (x.attributes for x in group.all(kind) if x.attributes.get("layerId", own) == own)
    listed_ids = group.attributes.get(f"{kind}s", "").split()
    return [*listed_ids, *(x.get(f"{kind}Id") or x.get("id", "") for x in older)]
