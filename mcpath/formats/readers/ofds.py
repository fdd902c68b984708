"""Open Fibre Data Standard (OFDS) JSON: nodes, and spans with their route and provider."""

import re
from collections.abc import Mapping
from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import labelled_node, risk_fields
from mcpath.formats.syntax.json_tree import object_records, value_at
from mcpath.model.text import count_noun

_OUT_OF_SERVICE = ("proposed", "planned", "underConstruction", "inactive", "decommissioned")


def read(source: Source) -> Topology:
    """Read an OFDS package or network. Several networks are read as one."""
    document = value_at(source.json, "networks") or source.json
    networks = list(object_records(document, "network", source.name))
    nodes: list[Record] = []
    spans: list[Record] = []
    for number, network in enumerate(networks, 1):
        # Ids are unique only within their network.
        prefix = f"{number}:" if len(networks) > 1 else ""
        for node in object_records(value_at(network.fields, "nodes"), "node", source.name):
            nodes.append(_node(node, prefix))
        for span in object_records(value_at(network.fields, "spans"), "span", source.name):
            spans.append(_span(span, prefix))
    if len(networks) > 1:
        prefixes = "each id begins with the number of its network"
        source.note(f"the {len(networks)} networks are read as one; {prefixes}")
    links = [span for span in spans if span.fields["source"] and span.fields["target"]]
    if incomplete := len(spans) - len(links):
        source.warn(f"dropped {count_noun(incomplete, 'span')} without a start or an end")
    if not_operational := sum(link.fields.get("status") in _OUT_OF_SERVICE for link in links):
        counted = count_noun(not_operational, "span")
        source.warn(f"paths may use {counted} whose status is not operational")
    name = value_at(networks[0].fields, "name") if len(networks) == 1 else None
    about = {"name": name, **risk_fields(*(network.fields for network in networks))}
    return Topology(Record(about, source.place()), links, nodes, directed=False)


def _node(node: Record, prefix: str) -> Record:
    fields = _simplified(node.fields)
    point = value_at(fields.pop("location", None), "coordinates")
    if isinstance(point, list):
        fields |= dict(zip(("lon", "lat"), point, strict=False))
    fields |= {"id": _prefixed(fields.get("id"), prefix), "label": fields.pop("name", None)}
    return labelled_node(fields, node.place)


def _span(span: Record, prefix: str) -> Record:
    fields = _simplified(span.fields)
    providers = ("physicalInfrastructureProvider", "transmissionMediumOwner", "networkProviders")
    provider = next(filter(None, map(fields.get, providers)), None)
    if isinstance(provider, str) and re.search("[,;|]", provider):
        provider = [provider]  # so that --color-by keeps "Acme, Inc." whole
    standard = {
        "id": _prefixed(fields.pop("id", None), prefix),
        "source": _prefixed(fields.pop("start", None), prefix),
        "target": _prefixed(fields.pop("end", None), prefix),
        "length": fields.pop("fibreLength", fields.get("length")),
        "geometry": fields.pop("route", None),
        "provider": provider or fields.get("provider"),
    }
    directed = fields.pop("directed", None) is True
    return Record({**fields, **standard}, span.place, directed=directed)


def _prefixed(name: Any, prefix: str) -> Any:
    return prefix + name if prefix and isinstance(name, str) else name


def _simplified(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Copy the fields, replacing each reference to an organisation or a phase with its name."""
    return {key: _reference_name(value) for key, value in fields.items()}


def _reference_name(value: Any) -> Any:
    if isinstance(value, list):
        return [_reference_name(item) for item in value]
    if isinstance(value, dict) and value and value.keys() <= {"id", "name"}:
        return value.get("name") or value.get("id")
    return value
