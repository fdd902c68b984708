"""Ways to give a risk in YAML, JSON, node-link JSON, GNPy and OFDS files."""

import json

import yaml

from tests.formats.hidden_risks.cases import FileFormat, entry, for_all, nodes_of


def draft_native(spans):
    links = [{"id": s.id, "source": s.source, "target": s.target} for s in spans]
    return {"nodes": [{"id": node} for node in nodes_of(spans)], "links": links}


def draft_ofds(spans):
    links = [{"id": s.id, "start": s.source, "end": s.target} for s in spans]
    return {"id": "n", "nodes": [{"id": node} for node in nodes_of(spans)], "spans": links}


def draft_gnpy(spans):
    elements = [{"uid": node, "type": "Roadm"} for node in nodes_of(spans)]
    connections = []
    for span in spans:
        for name, start, end in (
            (span.id, span.source, span.target),
            (f"{span.id} back", span.target, span.source),
        ):
            elements.append({"uid": name, "type": "Fiber", "params": {"length": 10}})
            elements.append({"uid": f"{name} amplifier", "type": "Edfa"})
            hops = ((start, name), (name, f"{name} amplifier"), (f"{name} amplifier", end))
            connections += [{"from_node": first, "to_node": second} for first, second in hops]
    return {"elements": elements, "connections": connections}


YAML = FileFormat("yaml", draft_native, yaml.safe_dump)
JSON = FileFormat("json", draft_native, json.dumps)
NODE_LINK = FileFormat("node-link", lambda spans: {"graph": {}, **draft_native(spans)}, json.dumps)
OFDS = FileFormat("ofds", draft_ofds, lambda network: json.dumps({"networks": [network]}))
GNPY = FileFormat("gnpy", draft_gnpy, json.dumps)

native_reads = for_all(YAML.reads, JSON.reads, NODE_LINK.reads)
all_read = for_all(native_reads, OFDS.reads, GNPY.reads)
all_notice = for_all(*(file.notices for file in (YAML, JSON, NODE_LINK, OFDS, GNPY)))


def element(document, name):
    """The link or node with this name, in any of these formats."""
    lists = (document.get(key, ()) for key in ("links", "spans", "nodes", "elements"))
    return next(
        item for items in lists for item in items if name in (item.get("id"), item.get("uid"))
    )


@all_read
def list_on_link(document, span, risk):
    element(document, span.id)["srlgs"] = [span.number, risk]


@all_read
def text_under_synonym(document, span, risk):
    element(document, span.id)["Shared Risk Groups"] = f"{span.number}; {risk}"


@all_read
def numbered_keys(document, span, risk):
    element(document, span.id).update({"SRLG 1": span.number, "SRLG 2": risk})


@all_read
def list_on_node(document, span, risk):
    element(document, span.target)["srlgs"] = [risk]


@native_reads
def member_link(document, span, risk):
    entry(document.setdefault("srlgs", []), "id", risk, links=[])["links"].append(span.id)


@native_reads
def member_node(document, span, risk):
    entry(document.setdefault("srlgs", []), "id", risk, nodes=[])["nodes"].append(span.source)


@native_reads
def underlay_in_same_network(document, span, risk):
    west, east = (entry(document["nodes"], "id", f"{side}{risk}")["id"] for side in "WE")
    entry(document["links"], "id", f"fibre{risk}", source=west, target=east)
    document["links"] += [
        {"source": span.source, "target": west},
        {"source": east, "target": span.target},
    ]
    element(document, span.id)["underlay"] = f"{span.source} > {west} > {east} > {span.target}"


@all_notice
def placeholder(document, span, risk):
    element(document, span.id)["srlgs"] = [span.number, "TBC"]


@all_notice
def null_in_list(document, span, risk):
    element(document, span.id)["srlgs"] = [span.number, None]


@all_notice
def placeholder_on_node(document, span, risk):
    element(document, span.source)["srlgs"] = "not disclosed"


@all_notice
def misspelled_key(document, span, risk):
    element(document, span.id)["srgls"] = [risk]


@all_notice
def objects_in_list(document, span, risk):
    element(document, span.id)["srlgs"] = [{"id": risk}]


@all_notice
def nested_key(document, span, risk):
    element(document, span.id)["te"] = {"srlgs": [risk]}


@all_notice
def vendor_key(document, span, risk):
    element(document, span.id)["acme:srlg-values"] = [risk]


@all_notice
def list_on_network(document, span, risk):
    entry(document.setdefault("srlgs", []), "id", risk, links=[])["links"].append(span.id)


@GNPY.reads
def on_amplifier_of_way_back(document, span, risk):
    element(document, f"{span.id} back amplifier")["srlgs"] = [risk]


@GNPY.reads
def in_params(document, span, risk):
    element(document, span.id)["params"]["srlg"] = risk


@GNPY.reads
def in_metadata(document, span, risk):
    element(document, span.id)["metadata"] = {"srlgs": [risk]}
