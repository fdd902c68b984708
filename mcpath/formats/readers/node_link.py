"""The node-link JSON of networkx."""

from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import (
    labelled_node,
    merge_network_fields,
    named_keys,
    pop_key,
    use_keys_as_ids,
)
from mcpath.formats.syntax.json_values import object_records


def read(source: Source) -> Topology:
    """Read a network in node-link JSON."""
    if not isinstance(source.json, dict):
        raise source.error("this is not node-link JSON", "give an object with nodes and links")
    document = dict(source.json)
    nodes = [
        labelled_node(_with_tuple_names(node, "id"), node.place)
        for node in object_records(pop_key(document, "nodes"), "node", source.name)
    ]
    links = [
        link
        for key in ("links", "edges")
        for link in object_records(pop_key(document, key), "link", source.name)
    ]
    edges = [_with_tuple_names(link, "source", "target") for link in links]
    if pop_key(document, "multigraph"):
        use_keys_as_ids(edges, named_keys([edge.pop("key", None) for edge in edges]))
    links = [Record(edge, link.place) for edge, link in zip(edges, links, strict=True)]
    graph_fields = pop_key(document, "graph")
    if isinstance(graph_fields, list):  # networkx 1 wrote a list of [key, value] pairs
        pairs = (pair for pair in graph_fields if isinstance(pair, list) and len(pair) == 2)
        graph_fields = {str(key): value for key, value in pairs}
    if isinstance(graph_fields, dict):
        document = merge_network_fields(graph_fields, document)
    return Topology(Record(document, source.place()), links, nodes)


def _with_tuple_names(record: Record, *keys: str) -> dict[str, Any]:
    """Copy the fields. A node that was a tuple in Python gets a name such as "(0, 1)"."""
    fields = dict(record.fields)
    for key in keys:
        if isinstance(parts := fields.get(key), list):
            fields[key] = f"({', '.join(map(str, parts))})"
    return fields
