"""Reading LEMON graph files."""

import pytest

from mcpath import load
from tests.formats.helpers import FILES, colors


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
