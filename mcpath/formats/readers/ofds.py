"""Open Fibre Data Standard (OFDS) JSON: nodes, and spans with their route and provider."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.values import is_blank
from mcpath.formats.files import Source
from mcpath.formats.readers.added_risks import add_risks, risk_fields
from mcpath.formats.readers.graph_fields import labelled_node
from mcpath.formats.syntax.json_values import object_records, value_at
from mcpath.model.text import count_noun

_OUT_OF_SERVICE = ("proposed", "planned", "underConstruction", "inactive", "decommissioned")
_PROVIDER_KEYS = ("physicalInfrastructureProvider", "transmissionMediumOwner", "networkProviders")
_ORGANISATION_KEYS = (*_PROVIDER_KEYS, "networkProvider", "supplier", "owner")


def read(source: Source) -> Topology:
    """Read an OFDS package or network. Several networks are read as one."""
    package = value_at(source.json, "networks")
    networks = list(object_records(package or source.json, "network", source.name))
    nodes: list[Record] = []
    spans: list[Record] = []
    for number, network in enumerate(networks, 1):
        # Ids are unique only within their network.
        prefix = f"{number}:" if len(networks) > 1 else ""
        organisations = _organisation_names(network.fields)
        for node in object_records(value_at(network.fields, "nodes"), "node", source.name):
            nodes.append(_node(_with_names(node, organisations), prefix))
        for span in object_records(value_at(network.fields, "spans"), "span", source.name):
            spans.append(_span(_with_names(span, organisations), prefix))
    if len(networks) > 1:
        prefixes = "each id begins with the number of its network"
        source.note(f"the {len(networks)} networks are read as one; {prefixes}")
    links = _links(spans, nodes, source)
    name = value_at(networks[0].fields, "name") if len(networks) == 1 else None
    top_levels = [network.fields for network in networks] + ([source.json] if package else [])
    about = {"name": name, **risk_fields(*top_levels)}
    return Topology(Record(about, source.place()), links, nodes, directed=False)


def read_network(
    network: Mapping[str, Any], nodes: Sequence[Record], spans: Sequence[Record], source: Source
) -> Topology:
    """Read one network from nodes and spans that were found elsewhere, as in its GeoJSON form."""
    members = [dict(record.fields) for record in (*nodes, *spans)]
    organisations = _organisation_names({**network, "members": members})
    nodes = [_node(_with_names(node, organisations), "") for node in nodes]
    links = _links([_span(_with_names(span, organisations), "") for span in spans], nodes, source)
    about = {"name": network.get("name"), **risk_fields(network)}
    return Topology(Record(about, source.place()), links, nodes, directed=False)


def add_to_node(node: Record, repeat: Mapping[str, Any]) -> None:
    """Add what another copy of a node says. The SRLGs of both copies count."""
    risks = {key: value for key, value in risk_fields(repeat).items() if key in node.fields}
    node.fields = {**repeat, **node.fields}
    add_risks(node, {key: value for key, value in risks.items() if node.fields[key] != value})


def _links(spans: Sequence[Record], nodes: Sequence[Record], source: Source) -> list[Record]:
    """The spans that have both ends, with their status and the structures that they share."""
    links = [span for span in spans if span.fields["source"] and span.fields["target"]]
    if incomplete := len(spans) - len(links):
        source.warn(f"dropped {count_noun(incomplete, 'span')} without a start or an end")
    nodes_by_id = {str(node.fields["id"]): node for node in nodes}
    for link in links:
        _set_inactive(link, nodes_by_id)
    _share_infrastructure(links, nodes_by_id, source)
    return links


def _node(node: Record, prefix: str) -> Record:
    fields = dict(node.fields)
    point = value_at(fields.pop("location", None), "coordinates")
    if isinstance(point, list):
        fields |= dict(zip(("lon", "lat"), point, strict=False))
    fields |= {"id": _prefixed(fields.get("id"), prefix), "label": fields.pop("name", None)}
    return labelled_node(fields, node.place)


def _span(span: Record, prefix: str) -> Record:
    fields = dict(span.fields)
    provider = next(filter(None, map(fields.get, _PROVIDER_KEYS)), None)
    owner = value_at(fields, "supportingInfrastructure", "owner")
    standard = {
        "id": _prefixed(fields.pop("id", None), prefix),
        "source": _prefixed(fields.pop("start", None), prefix),
        "target": _prefixed(fields.pop("end", None), prefix),
        "length": fields.pop("fibreLength", fields.get("length")),
        "geometry": fields.pop("route", None),
        "provider": _as_one_name(provider) or fields.get("provider"),
        "infrastructure_owner": _as_one_name(owner) or fields.get("infrastructure_owner"),
    }
    directed = fields.pop("directed", None) is True
    return Record({**fields, **standard}, span.place, directed=directed)


def _as_one_name(name: Any) -> Any:
    """Put a name such as "Acme, Inc." in a list, so that --color-by keeps it whole."""
    return [name] if isinstance(name, str) and re.search("[,;|]", name) else name


def _prefixed(name: Any, prefix: str) -> Any:
    return prefix + name if prefix and isinstance(name, str) else name


def _ends(link: Record, nodes: Mapping[str, Record]) -> list[Record]:
    node_ids = sorted(str(link.fields[end]) for end in ("source", "target"))
    return [nodes[node_id] for node_id in node_ids if node_id in nodes]


def _node_name(node: Record) -> str:
    return node.label or str(node.fields["id"])


def _set_inactive(link: Record, nodes: Mapping[str, Record]) -> None:
    """A span is not in service if its own status says so, or that of a node at its ends."""
    statuses = [link.fields["status"]] if link.fields.get("status") in _OUT_OF_SERVICE else []
    for node in _ends(link, nodes):
        if node.fields.get("status") in _OUT_OF_SERVICE:
            statuses.append(f"{node.fields['status']} at {_node_name(node)}")
    if statuses:
        link.fields = {**link.fields, "inactive": statuses[0]}


def _share_infrastructure(
    links: Sequence[Record], nodes: Mapping[str, Record], source: Source
) -> None:
    """Give an SRLG to spans that are carried by the same duct, poles or other structure.

    The standard has no id for a structure. Spans between the same nodes, on the same type of
    structure of the same owner, are taken to share it. An id that a publisher adds is used too.
    """
    parallel: dict[str, list[Record]] = defaultdict(list)
    for link in links:
        structure = link.fields.get("supportingInfrastructure")
        if not isinstance(structure, dict):
            continue
        kind, owner = structure.get("type") or "structure", structure.get("owner")
        if not is_blank(structure.get("id")):
            add_risks(link, {"srlgs": [f"{kind} {structure['id']}"]})
        elif not is_blank(owner):
            ends = " and ".join(map(_node_name, _ends(link, nodes)))
            parallel[f"{kind} of {owner} between {ends}"].append(link)
    shared = {name: spans for name, spans in parallel.items() if len(spans) > 1}
    for name, spans in shared.items():
        for span in spans:
            add_risks(span, {"srlgs": [name]})
    if shared:
        source.warn(
            "spans between the same nodes, whose supporting infrastructure has the same type and "
            f"owner, are read as sharing it, as in the SRLG {next(iter(shared))!r}"
        )


def _organisation_names(network: Mapping[str, Any]) -> dict[str, Any]:
    """One name for each organisation's id: from the network's list, or else from a reference."""
    listed = network.get("organisations")
    names: dict[str, Any] = {}
    for organisation in (*(listed if isinstance(listed, list) else ()), *_references(network)):
        if isinstance(organisation, dict) and organisation.get("id") and organisation.get("name"):
            names.setdefault(str(organisation["id"]), organisation["name"])
    return names


def _references(value: Any, key: str = "") -> Iterator[dict[str, Any]]:
    """Yield each reference to an organisation, at any depth."""
    if isinstance(value, list) and key != "coordinates":
        for item in value:
            yield from _references(item, key)
    elif isinstance(value, dict) and key in _ORGANISATION_KEYS:
        yield value
    elif isinstance(value, dict):
        for inner_key, item in value.items():
            yield from _references(item, inner_key)


def _with_names(record: Record, organisations: Mapping[str, Any]) -> Record:
    """The record with a name in place of each reference to an organisation or a phase."""

    def resolve(key: str, value: Any) -> Any:
        if isinstance(value, list):
            return [resolve(key, item) for item in value]
        if not isinstance(value, dict) or not value:
            return value
        if key == "supportingInfrastructure":
            return {inner_key: resolve(inner_key, item) for inner_key, item in value.items()}
        name = value.get("name") or value.get("id")
        if key in _ORGANISATION_KEYS and name:
            return organisations.get(str(value.get("id")), name)
        return name if value.keys() <= {"id", "name"} else value

    return Record({key: resolve(key, value) for key, value in record.fields.items()}, record.place)
