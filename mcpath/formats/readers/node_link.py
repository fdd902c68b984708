"""The node-link JSON of networkx."""

from typing import Any

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import (
    adopt_keys,
    labelled_node,
    named_keys,
    overlaid,
    take,
)
from mcpath.formats.syntax.json_tree import objects


def read(source: Source) -> Topology:
    if not isinstance(source.json, dict):
        raise source.error("this is not node-link JSON", "give an object with nodes and links")
    document = dict(source.json)
    nodes = [
        labelled_node(_flat(node, "id"), node.place)
        for node in objects(take(document, "nodes"), "node", source.name)
    ]
    links = [
        link
        for key in ("links", "edges")
        for link in objects(take(document, key), "link", source.name)
    ]
    edges = [_flat(link, "source", "target") for link in links]
    if take(document, "multigraph"):
        adopt_keys(edges, named_keys([edge.pop("key", None) for edge in edges]))
    links = [Record(edge, link.place) for edge, link in zip(edges, links, strict=True)]
    own = take(document, "graph")
    about = overlaid(own, document) if isinstance(own, dict) else document
    return Topology(Record(about, source.place()), links, nodes)


def _flat(record: Record, *names: str) -> dict[str, Any]:
    """The fields, with a node that was a tuple, such as (0, 1), named as Python prints it."""
    fields = dict(record.fields)
    for name in names:
        if isinstance(parts := fields.get(name), list):
            fields[name] = f"({', '.join(map(str, parts))})"
    return fields
