"""Combining the nodes of a network file with those of a separate file."""

from dataclasses import replace

from mcpath.formats.fields.entry import Entry, SilentLog
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.synonyms import NODE
from mcpath.formats.fields.values import as_text, is_blank, parse_embedded_json
from mcpath.formats.fields.vocabulary import RISK_FIELD
from mcpath.model.names import normalize_name
from mcpath.model.text import count_and_names


def with_added_nodes(topology: Topology, log: FaultLog) -> Topology:
    """The topology with its `added_nodes` among its nodes.

    A node that is in both files has the SRLGs of both. For other fields the added value counts.
    """
    if not topology.added_nodes:
        return topology
    if not topology.nodes:
        return replace(topology, nodes=list(topology.added_nodes))
    nodes = list(topology.nodes)
    numbers = {name: number for number, node in enumerate(nodes) for name in _names(node)}
    unknown = []
    for added in topology.added_nodes:
        number = next((numbers[name] for name in _names(added) if name in numbers), None)
        if number is None:
            nodes.append(added)
            unknown.append(as_text(added.fields.get("id")))
        else:
            nodes[number] = _combined(nodes[number], added)
    if unknown:
        listing = count_and_names(unknown, "node", most=3)
        log.warn(f"--nodes adds {listing} that the network does not list; check the spelling")
    return replace(topology, nodes=nodes)


def _names(node: Record) -> list[str]:
    names = (Entry(node, NODE, SilentLog()).text("id"), node.label, *node.aliases)
    return [normalize_name(name) for name in names if name]


def _combined(node: Record, added: Record) -> Record:
    entry = Entry(node, NODE, SilentLog())
    fields = dict(node.fields)
    for key, value in added.fields.items():
        meaning = NODE.meaning(key)
        field = meaning.field if meaning else ""
        if field == RISK_FIELD:
            fields[f"{RISK_FIELD} 00{len(fields)}"] = value
        elif field == "attributes":
            own = entry.read(field, parse_embedded_json) or {}
            fields[entry.key(field) or key] = {**own, **value} if isinstance(own, dict) else own
        elif field != "id" and not is_blank(value):
            fields[entry.key(field) or key] = value
    return replace(node, fields=fields, aliases=[*node.aliases, *added.aliases])
