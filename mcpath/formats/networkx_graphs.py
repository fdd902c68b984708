"""Converting to and from networkx graphs. Attributes are named as in a network file."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from mcpath.formats.builder.build import build
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.readers.graph_fields import named_keys, use_keys_as_ids, with_id_and_ends
from mcpath.formats.writers.document import to_document
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.network import Network
from mcpath.model.read_only import mutable_copy

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(graph: "nx.Graph[Any]") -> Network:
    """Build a network from a graph. Node keys become text, and opposite arcs are paired."""
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(Fault(f"a {type(graph).__name__} is not a networkx graph"))
    nodes = [
        Record(
            with_id_and_ends(_with_text_keys(data), id=str(node)), Place(element=f"node {node!r}")
        )
        for node, data in graph.nodes(data=True)
    ]
    if isinstance(graph, nx.MultiGraph):
        edges = list(graph.edges(keys=True, data=True))
    else:
        edges = [(source, target, None, data) for source, target, data in graph.edges(data=True)]
    rows = [_edge_fields(str(source), str(target), data) for source, target, _, data in edges]
    use_keys_as_ids(rows, named_keys([key for _, _, key, _ in edges]))
    links = [Record(row, Place(element=f"edge {row['source']}-{row['target']}")) for row in rows]
    about = Record(_with_text_keys(graph.graph), Place())
    return build(Topology(about, links, nodes, directed=graph.is_directed()))


def to_networkx(network: Network) -> "nx.MultiGraph[str]":
    """A multigraph keyed by link id. `from_networkx` turns it back into the same network."""
    import networkx as nx

    document = mutable_copy(to_document(network))
    graph: nx.MultiGraph[str] = nx.MultiGraph()
    graph.add_nodes_from((node.pop("id"), node) for node in document.pop("nodes"))
    for link in document.pop("links"):
        # An undirected graph forgets which end came first, so the edge data keeps both ends.
        graph.add_edge(link["source"], link["target"], link["id"])
        graph.edges[link["source"], link["target"], link["id"]].update(link)
    del document["directed"], document["mcpath_format"]
    graph.graph.update(document)
    return graph


def _edge_fields(source: str, target: str, data: Mapping[Any, Any]) -> dict[str, Any]:
    """The fields of an edge, with its ends in the order that `to_networkx` recorded."""
    if (data.get("source"), data.get("target")) == (target, source):
        source, target = target, source
    return with_id_and_ends(_with_text_keys(data), source=source, target=target)


def _with_text_keys(data: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key): value for key, value in data.items()}
