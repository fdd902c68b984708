"""Reading LEMON graph files."""

import pytest

from mcpath import load
from tests.formats.helpers import FILES, colors, unverified, warnings


def test_groups_name_edges_by_label():
    network = load(FILES / "ring.lgf")
    assert [(x.id, x.colors, x.probability) for x in network.links.values()] == [
        ("2", ("g0",), 0.001),
        ("0", ("g0",), 0.002),
        ("1", ("g1",), 0.003),
    ]
    assert (network.nodes["2"].x, network.nodes["2"].y) == (-30, 40)
    assert network.nodes["0"].attributes == {"title": "Köln Süd"}


@pytest.mark.parametrize("section", ["arcs", "edges"])
def test_pairs_links_listed_in_both_directions(read, section):
    network = read(f"@nodes\nlabel\n0\n1\n@{section}\nlabel\n0 1 a\n1 0 b\n@srlgs\nb\n")
    assert colors(network) == [["g0"]]


TWO_EDGES = "@nodes\nlabel\nA\nB\nC\n@edges\nlabel\nA B ab\nB C bc\n"


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ("@edges more\ncost\nA B 3", []),
        ("@edges more\nsrlg\nB A duct", ["ab"]),
        ("@arcs\nlabel\nA B other\n@srlgs\nother bc", ["ab"]),
        ("@risk_groups\nx y", ["ab", "bc"]),
        ("@regions\nnorth bc", ["bc"]),
        ("@paths\nab bc", []),
    ],
)
def test_sections_that_are_not_read(read, section, expected):
    network = read(TWO_EDGES + section)
    assert list(network.links) == ["ab", "bc"]
    assert "is not read" in warnings(network)
    assert unverified(network) == expected


def test_escapes_spell_the_same_srlg(read):
    network = read('@nodes\nlabel\n0\n1\n@edges\nsrlg\n0 1 "\\x41"\n0 1 "\\101"\n')
    assert colors(network) == [["A"], ["A"]]
