"""The Open Fibre Data Standard's JSON: nodes, and spans with their route and provider."""

import re
from collections.abc import Mapping
from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import labelled_node, risk_fields
from mcpath.formats.syntax.json_tree import member, objects
from mcpath.model.text import count_noun

_OUT_OF_SERVICE = ("proposed", "planned", "underConstruction", "inactive", "decommissioned")


def read(source: Source) -> Topology:
    document = member(source.json, "networks") or source.json
    networks = list(objects(document, "network", source.name))
    nodes: list[Record] = []
    spans: list[Record] = []
    for number, network in enumerate(networks, 1):
        # Ids are unique only within their network.
        prefix = f"{number}:" if len(networks) > 1 else ""
        for node in objects(member(network.fields, "nodes"), "node", source.name):
            nodes.append(_node(node, prefix))
        for span in objects(member(network.fields, "spans"), "span", source.name):
            spans.append(_span(span, prefix))
    if len(networks) > 1:
        source.note(f"the {len(networks)} networks are read as one; each id begins with the number of its network")
    links = [span for span in spans if span.fields["source"] and span.fields["target"]]
    if loose := len(spans) - len(links):
        source.warn(f"dropped {count_noun(loose, 'span')} without a start or an end")
    if idle := sum(link.fields.get("status") in _OUT_OF_SERVICE for link in links):
        source.warn(
            f"paths may use {count_noun(idle, 'span')} whose status is not operational"
        )
    name = member(networks[0].fields, "name") if len(networks) == 1 else None
    about = Record({"name": name, **risk_fields(*(x.fields for x in networks))}, source.place())
    return Topology(about, links, nodes, directed=False)


def _node(node: Record, prefix: str) -> Record:
    fields = _simplified(node.fields)
    point = member(fields.pop("location", None), "coordinates")
    if isinstance(point, list):
        fields |= dict(zip(("lon", "lat"), point, strict=False))
    fields |= {"id": _id(fields.get("id"), prefix), "label": fields.pop("name", None)}
    return labelled_node(fields, node.place)


def _span(span: Record, prefix: str) -> Record:
    fields = _simplified(span.fields)
    providers = ("physicalInfrastructureProvider", "transmissionMediumOwner", "networkProviders")
    provider = next(filter(None, map(fields.get, providers)), None)
    if isinstance(provider, str) and re.search("[,;|]", provider):
        provider = [provider]  # so that --color-by keeps "Acme, Inc." whole
    ours = {
        "id": _id(fields.pop("id", None), prefix),
        "source": _id(fields.pop("start", None), prefix),
        "target": _id(fields.pop("end", None), prefix),
        "length": fields.pop("fibreLength", fields.get("length")),
        "geometry": fields.pop("route", None),
        "provider": provider or fields.get("provider"),
    }
    directed = fields.pop("directed", None) is True
    return Record({**fields, **ours}, span.place, directed=directed)


def _id(name: Any, prefix: str) -> Any:
    return prefix + name if prefix and isinstance(name, str) else name


def _simplified(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields, with each reference to an organisation or a phase reduced to its name."""
    return {key: _named(value) for key, value in fields.items()}


def _named(value: Any) -> Any:
    if isinstance(value, list):
        return [_named(item) for item in value]
    if isinstance(value, dict) and value and value.keys() <= {"id", "name"}:
        return value.get("name") or value.get("id")
    return value
