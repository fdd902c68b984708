"""Written GraphML follows the schema's rules for ids, and keeps the real names."""

import re
from xml.etree import ElementTree

import networkx as nx

from mcpath import load, save
from tests.formats.helpers import content

NETWORK = """
nodes: [New York, New_York_, New York?, "A/B", A_B.3, {id: Köln, aliases: [A_B]}, n0]
links:
- {source: New York, target: "A/B", srlgs: [x], Monthly cost: 5, unverified: "not\\nsurveyed"}
- {source: New York, target: "A/B", status: planned}
- {id: ok, source: Köln, target: New York?}
- {id: span 1, source: New_York_, target: n0, inactive: down}
srlgs: {x: {probability: 0.1}}
demands: [[New York, "A/B", 10]]
"""


def test_ids_are_name_tokens_and_the_names_come_back(read, tmp_path):
    network, path = read(NETWORK), tmp_path / "net.graphml"
    save(network, path)
    elements = list(ElementTree.parse(path).iter())
    for name in ("id", "source", "target", "key", "attr.name"):
        values = [element.get(name) for element in elements if name in element.attrib]
        assert values
        assert all(re.fullmatch(r"[\w.:-]+", value) for value in values)
    assert content(load(path)) == content(network)
    graph = nx.read_graphml(path)
    assert [data.get("label", node) for node, data in graph.nodes.items()] == list(network.nodes)
    assert graph.number_of_edges() == 4
