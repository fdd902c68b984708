"""Behaviour that several formats have in common."""

import pytest

from mcpath import load
from tests.formats.helpers import FILES


@pytest.mark.parametrize(
    "name",
    ["ring.yaml", "ring.json", "ring.csv", "ring.graphml", "ring.gml", "ring-node-link.json"],
)
def test_the_general_formats_agree(name):
    network = load(FILES / name)
    assert [(x.id, x.source, x.target, x.colors, x.length) for x in network.links.values()] == [
        ("101", "Köln", "Bonn", ("Südbrücke", "rail"), 27.5),
        ("102", "Köln", "Düren", ("Südbrücke",), 1041.25),
        ("103", "Düren", "Bonn", (), 52),
    ]
    assert network.links["103"].attributes == {"carrier": "Acme"}
    bonn = network.nodes["Bonn"]
    assert (bonn.lat, bonn.lon) == ((None, None) if name == "ring.csv" else (50.73, 7.1))
    assert not network.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph [\nnode [ id 0 ]", "line 1: not valid GML"),
        ("@nodes\nlabel\n0\n1\n@edges\n0 1\n", "line 6: the section has no header"),
        ("@nodes\nlabel\n0\n1\n@edges\nlabel\n0 1 0\n@srlgs\n0 5\n", "there is no link '5'"),
        ("NODES (\n A\n)\nLINKS (\n L ( A )\n)", "line 5: 'L ( A )' is not a valid line in LINKS"),
    ],
)
def test_errors_use_the_terms_of_the_format(refusal, text, message):
    assert message in refusal(text, "network")
