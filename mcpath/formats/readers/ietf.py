"""RFC 8345 topologies in JSON, with the traffic-engineering attributes of RFC 8795."""

import re
from collections.abc import Iterator
from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.syntax.json_tree import object_records, value_at
from mcpath.model.text import count_noun, join_names

_TEMPLATES_PATH = ("networks", "te", "templates", "link-template")
_PORT_KEY = "termination-point"
_METRICS = ("te-delay-metric", "te-igp-metric", "administrative-group")
_SRLG_KEY = re.compile(r"srlg|risk")
_NAME_KEY = re.compile(r"(value|id|name|number|group|list)s?$")
_NUMBERS = re.compile(r"\d+([ ,;]+\d+)+")
# Non-shared risk groups, path constraints and the details of an SRLG do not put a link in an SRLG.
_IGNORED_KEY = re.compile(r"te-nsrlgs|underlay|path-constraints|.*-(type|length|cost|status)")


def read(source: Source) -> Topology:
    """Read an RFC 8345 topology. If it has several networks, only one is read."""

    def records(parent: Any, *path: str, kind: str) -> list[Record]:
        return list(object_records(value_at(parent, *path), kind, source.name))

    root = value_at(source.json, "data") or source.json
    network_list = value_at(root, "networks", "network") or value_at(root, "network")
    networks = records(network_list, kind="network")
    if not networks:
        raise source.error("there is no network under 'ietf-network:networks'")
    layers = [network for network in networks if value_at(network.fields, "link")] or networks
    # Route on the first layer that has SRLGs.
    with_srlgs = (layer for layer in layers if any(_srlgs(value_at(layer.fields, "link"))))
    chosen = next(with_srlgs, layers[0])
    network, name = chosen.fields, value_at(chosen.fields, "network-id")
    others = [repr(value_at(layer.fields, "network-id")) for layer in layers if layer is not chosen]
    if others:
        unread = join_names(others, most=5)
        source.warn(f"only the network {name!r} is read, not {unread} or its risks")

    templates = {
        str(value_at(template.fields, "name")): value_at(template.fields, "te-link-attributes")
        for template in records(root, *_TEMPLATES_PATH, kind="template")
    }
    sites = records(network, "node", kind="node")
    ports = {
        str((value_at(site.fields, "node-id"), value_at(port.fields, "tp-id"))): port.fields
        for site in sites
        for port in records(site.fields, _PORT_KEY, kind="port")
    }
    arcs = [_link(arc, templates, ports) for arc in records(network, "link", kind="link")]
    links = [link for link in arcs if link.fields["source"] and link.fields["target"]]
    if dropped := len(arcs) - len(links):
        source.warn(f"dropped {count_noun(dropped, 'link')} without a source or a destination node")
    if down := sum(link.fields["oper-status"] == "down" for link in links):
        source.warn(f"paths may use {count_noun(down, 'link')} with the oper-status 'down'")
    nodes = [_node(site) for site in sites]
    return Topology(Record({"name": name}, chosen.place), links, nodes, directed=True)


def _node(record: Record) -> Record:
    te = value_at(record.fields, "te")
    # The SRLGs of a termination point belong to its link, not to the node.
    own = {key: value for key, value in record.fields.items() if not key.endswith(_PORT_KEY)}
    fields = {
        "id": value_at(record.fields, "node-id"),
        "name": value_at(te, "te-node-attributes", "name"),
        "lat": value_at(te, "geolocation", "latitude"),
        "lon": value_at(te, "geolocation", "longitude"),
        "srlgs": list(_srlgs(own)),
    }
    return Record(fields, record.place)


def _link(record: Record, templates: dict[str, Any], ports: dict[str, Any]) -> Record:
    """One direction of a link, with the SRLGs of its templates and termination points.

    Each attribute comes from the link itself, or else a template, or else an information source.
    """
    link = record.fields
    te, names = value_at(link, "te"), value_at(link, "te", "te-link-template")
    inherited = [templates.get(str(name)) for name in names] if isinstance(names, list) else []
    learned = value_at(te, "information-source-entry")
    sources = [value_at(te, "te-link-attributes"), *inherited]
    sources += learned if isinstance(learned, list) else []

    def attribute(name: str) -> Any:
        values = (value_at(attributes, name) for attributes in sources)
        return next((value for value in values if value is not None), None)

    start = value_at(link, "source", "source-node"), value_at(link, "source", "source-tp")
    end = value_at(link, "destination", "dest-node"), value_at(link, "destination", "dest-tp")
    fields = {
        "id": value_at(link, "link-id"),
        "source": start[0],
        "target": end[0],
        "cost": attribute("te-default-metric"),
        "srlgs": list(_srlgs([link, *inherited, ports.get(str(start)), ports.get(str(end))])),
        "name": attribute("name"),
        "oper-status": value_at(te, "oper-status"),
        **{name: attribute(name) for name in _METRICS},
    }
    pair_key = frozenset(map(str, (start, end))) if start[1] or end[1] else None
    return Record(fields, record.place, pair_key=pair_key)


def _srlgs(value: Any, in_srlg_key: bool = False) -> Iterator[Any]:
    """Yield the values under every SRLG key, at any depth, because vendors add their own keys."""
    if isinstance(value, list):
        for item in value:
            yield from _srlgs(item, in_srlg_key)
    elif isinstance(value, dict):
        for key, item in value.items():
            name = key.rpartition(":")[2].lower()
            if not _IGNORED_KEY.fullmatch(name):
                inside = _SRLG_KEY.search(name) or (in_srlg_key and _NAME_KEY.search(name))
                yield from _srlgs(item, bool(inside))
    elif in_srlg_key and isinstance(value, str):
        yield from re.findall(r"\d+", value) if _NUMBERS.fullmatch(value) else [value]
