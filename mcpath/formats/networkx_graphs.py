"""Networks to and from networkx graphs, with attributes named as in a network file."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from mcpath.formats.builder.build import build
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.readers.graph_fields import adopt_keys, named_keys, with_structure
from mcpath.formats.writers.document import to_document
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.network import Network

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(graph: "nx.Graph[Any]") -> Network:
    """The network of a graph. Its nodes keep their keys, as text; opposite arcs pair up."""
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(Fault(f"a {type(graph).__name__} is not a networkx graph"))
    nodes = [
        Record(with_structure(_by_text(data), id=str(node)), Place(element=f"node {node!r}"))
        for node, data in graph.nodes(data=True)
    ]
    if isinstance(graph, nx.MultiGraph):
        found = list(graph.edges(keys=True, data=True))
    else:
        found = [(source, target, None, data) for source, target, data in graph.edges(data=True)]
    edges = [_edge(str(source), str(target), data) for source, target, _, data in found]
    adopt_keys(edges, named_keys([key for _, _, key, _ in found]))
    links = [Record(e, Place(element=f"edge {e['source']}-{e['target']}")) for e in edges]
    about = Record(_by_text(graph.graph), Place())
    return build(Topology(about, links, nodes, directed=graph.is_directed()))


def to_networkx(network: Network) -> "nx.MultiGraph[str]":
    """A multigraph keyed by link id, from which `from_networkx` gives the same network."""
    import networkx as nx

    document = to_document(network)
    graph: nx.MultiGraph[str] = nx.MultiGraph()
    graph.add_nodes_from((node.pop("id"), node) for node in document.pop("nodes"))
    for link in document.pop("links"):
        # An undirected graph forgets which end came first, so the data keep both.
        graph.add_edge(link["source"], link["target"], link["id"])
        graph.edges[link["source"], link["target"], link["id"]].update(link)
    del document["directed"], document["mcpath_format"]
    graph.graph.update(document)
    return graph


def _edge(source: str, target: str, data: Mapping[Any, Any]) -> dict[str, Any]:
    if (data.get("source"), data.get("target")) == (target, source):
        source, target = target, source
    return with_structure(_by_text(data), source=source, target=target)


def _by_text(data: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key): value for key, value in data.items()}
