"""Reading node-link JSON."""

from tests.formats.helpers import colors


def test_srlgs_at_both_levels_add_up(read):
    network = read(
        '{"multigraph": false, "graph": {"srlgs": {"x": ["A-B"]}}, "srlgs": {"y": ["A-B"]},'
        '"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": "A", "target": "B"}]}'
    )
    assert colors(network) == [["y", "x"]]


def test_graph_attributes_as_pairs(read):
    network = read(
        '{"graph": [["srlgs", {"x": ["A-B"]}]], "nodes": [{"id": "A"}, {"id": "B"}],'
        '"links": [{"source": "A", "target": "B"}]}'
    )
    assert colors(network) == [["x"]]
