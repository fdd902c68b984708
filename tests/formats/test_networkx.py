"""Graphs, and the files that networkx writes of them."""

import json

import networkx as nx
import pytest

from mcpath import InputError, Network, load
from tests.formats.helpers import FIXTURES, colors

WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "json": lambda graph, path: path.write_text(
        json.dumps(nx.node_link_data(graph, edges="edges"))
    ),
}


def links(network):
    return sorted(
        (sorted((link.source, link.target)), link.colors, link.cost)
        for link in network.links.values()
    )


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("suffix", WRITERS)
def test_a_graph_and_its_file_give_the_same_network(tmp_path, kind, suffix):
    graph = kind()
    graph.add_edge("Köln", "B", srlgs="x; y", cost=1)
    graph.add_edge("B", "C", srlgs="z", cost=2)
    graph.add_edge("C", "B", srlgs="z", cost=2)
    expected = [(["B", "C"], ("z",), 2)] * (2 if kind is nx.MultiGraph else 1)
    expected.append((["B", "Köln"], ("x", "y"), 1))
    WRITERS[suffix](graph, path := tmp_path / f"net.{suffix}")
    assert links(load(path)) == links(Network.from_networkx(graph)) == expected


@pytest.mark.parametrize("suffix", ["gml", "json"])
def test_lists_of_any_length(tmp_path, suffix):
    graph = nx.MultiGraph([(0, 1, {"srlgs": names}) for names in ([], ["a, b"], ["c", 7])])
    WRITERS[suffix](graph, path := tmp_path / f"net.{suffix}")
    assert colors(load(path)) == [[], ["a, b"], ["c", "7"]]


def test_tuples_sets_and_nan_are_read():
    graph = nx.Graph([((0, 1), 2, {"srlgs": {"b", "a"}}), (2, 3, {"srlg": float("nan")})])
    network = Network.from_networkx(graph)
    assert (list(network.nodes), colors(network)) == (["(0, 1)", "2", "3"], [["a", "b"], []])


def test_round_trip_keeps_the_network():
    network = load(FIXTURES / "network-v1.yaml")
    graph = network.to_networkx()
    assert graph.edges["NO", "Köln", "river"]["srlgs"] == ["bridge", "a; b"]
    back = Network.from_networkx(graph)
    for part in ("name", "nodes", "links", "colors", "demands", "attributes"):
        assert getattr(back, part) == getattr(network, part)


def test_faults_name_the_edge():
    with pytest.raises(InputError, match="edge A-B: unknown key 'srgls'"):
        Network.from_networkx(nx.Graph([("A", "B", {"srgls": "x"})]))
    with pytest.raises(InputError, match="not a networkx graph"):
        Network.from_networkx({"A": "B"})
