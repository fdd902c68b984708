"""RFC 8345 topologies in JSON, with the traffic-engineering attributes of RFC 8795."""

import re
from collections.abc import Iterator
from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.syntax.json_tree import member, objects
from mcpath.model.text import count_noun, join_names

_METRICS = ("te-delay-metric", "te-igp-metric", "administrative-group")
_NAMES_RISKS = re.compile(r"srlg|risk")
_HOLDS_NAMES = re.compile(r"(value|id|name|number|group|list)s?$")
_NUMBERS = re.compile(r"\d+([ ,;]+\d+)+")
# Non-shared groups, the constraints on a path, and facts about a group are not memberships.
_NO_MEMBERSHIP = re.compile(r"te-nsrlgs|underlay|path-constraints|.*-(type|length|cost|status)")


def read(source: Source) -> Topology:
    top = member(source.json, "data") or source.json
    found = member(top, "networks", "network") or member(top, "network")
    networks = list(objects(found, "network", source.name))
    if not networks:
        raise source.error("there is no network under 'ietf-network:networks'")
    linked = [network for network in networks if member(network.fields, "link")] or networks
    # Of several layers, the one that knows of risks is the one to route on.
    chosen = next((n for n in linked if any(_srlgs(member(n.fields, "link")))), linked[0])
    network, name = chosen.fields, member(chosen.fields, "network-id")
    if others := [repr(member(n.fields, "network-id")) for n in linked if n is not chosen]:
        source.warn(
            f"only the network {name!r} is read, not {join_names(others, most=5)} or its risks"
        )

    templates = {
        str(member(template.fields, "name")): member(template.fields, "te-link-attributes")
        for template in objects(
            member(top, "networks", "te", "templates", "link-template"), "template", source.name
        )
    }
    sites = list(objects(member(network, "node"), "node", source.name))
    ports = {
        str((member(site.fields, "node-id"), member(port.fields, "tp-id"))): port.fields
        for site in sites
        for port in objects(member(site.fields, "termination-point"), "port", source.name)
    }
    arcs = [
        _link(x, templates, ports) for x in objects(member(network, "link"), "link", source.name)
    ]
    links = [link for link in arcs if link.fields["source"] and link.fields["target"]]
    if open_ended := len(arcs) - len(links):
        source.warn(
            f"dropped {count_noun(open_ended, 'link')} without a source or a destination node"
        )
    if down := sum(link.fields["oper-status"] == "down" for link in links):
        source.warn(f"paths may use {count_noun(down, 'link')} with the oper-status 'down'")
    return Topology(
        Record({"name": name}, chosen.place), links, [*map(_node, sites)], directed=True
    )


def _node(record: Record) -> Record:
    te = member(record.fields, "te")
    own = {
        key: held for key, held in record.fields.items() if not key.endswith("termination-point")
    }
    fields = {
        "id": member(record.fields, "node-id"),
        "name": member(te, "te-node-attributes", "name"),
        "lat": member(te, "geolocation", "latitude"),
        "lon": member(te, "geolocation", "longitude"),
        "srlgs": list(_srlgs(own)),
    }
    return Record(fields, record.place)


def _link(record: Record, templates: dict[str, Any], ports: dict[str, Any]) -> Record:
    link = record.fields
    te, named = member(link, "te"), member(link, "te", "te-link-template")
    inherited = [templates.get(str(name)) for name in named] if isinstance(named, list) else []
    learned = member(te, "information-source-entry")
    sources = [member(te, "te-link-attributes"), *inherited]
    sources += learned if isinstance(learned, list) else []

    def attribute(name: str) -> Any:
        return next((v for held in sources if (v := member(held, name)) is not None), None)

    start = member(link, "source", "source-node"), member(link, "source", "source-tp")
    end = member(link, "destination", "dest-node"), member(link, "destination", "dest-tp")
    fields = {
        "id": member(link, "link-id"),
        "source": start[0],
        "target": end[0],
        "cost": attribute("te-default-metric"),
        "srlgs": list(_srlgs([link, *inherited, ports.get(str(start)), ports.get(str(end))])),
        "name": attribute("name"),
        "oper-status": member(te, "oper-status"),
        **{name: attribute(name) for name in _METRICS},
    }
    twin = frozenset(map(str, (start, end))) if start[1] or end[1] else None
    return Record(fields, record.place, twin=twin)


def _srlgs(value: Any, within: bool = False) -> Iterator[Any]:
    """The values under every key for SRLGs, wherever a vendor's module has put it."""
    if isinstance(value, list):
        for item in value:
            yield from _srlgs(item, within)
    elif isinstance(value, dict):
        for key, item in value.items():
            name = key.rpartition(":")[2].lower()
            if not _NO_MEMBERSHIP.fullmatch(name):
                inside = _NAMES_RISKS.search(name) or (within and _HOLDS_NAMES.search(name))
                yield from _srlgs(item, bool(inside))
    elif within and isinstance(value, str):
        yield from re.findall(r"\d+", value) if _NUMBERS.fullmatch(value) else [value]
