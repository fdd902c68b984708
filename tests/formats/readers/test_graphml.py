"""Reading GraphML."""

import networkx as nx
import pytest

from mcpath import route
from tests.formats.helpers import colors, unverified, warnings


def graphml(body, direction="undirected"):
    return (
        '<graphml xmlns:y="y"><key id="s" for="all" attr.name="srlgs"/>'
        '<key id="l" attr.name="label"/><key id="g" yfiles.type="graphics"/>'
        f'<graph edgedefault="{direction}"><node id="A"/><node id="B"/>{body}</graph></graphml>'
    )


def test_labels_name_nodes_where_they_are_unique(read):
    labels = {"1": "Rome", "2": "Twin", "3": "Twin", "4": "A"}
    network = read(
        graphml(
            "".join(f'<node id="{n}"><data key="l">{x}</data></node>' for n, x in labels.items())
        )
    )
    assert list(network.nodes) == ["A", "B", "Rome", "2", "3", "4"]
    assert network.node("1").id == "Rome"


def test_labels_and_positions_from_yed(read):
    network = read(
        graphml(
            '<node id="n"><data key="g"><y:Shape><y:Geometry x="0" y="10" width="4" height="2"/>'
            '<y:NodeLabel>Hub</y:NodeLabel></y:Shape></data></node><edge source="A" target="n">'
            '<data key="g"><y:Edge><y:EdgeLabel>duct</y:EdgeLabel></y:Edge></data></edge>'
        ),
        color_by="label",
    )
    assert (network.nodes["Hub"].drawing, network.nodes["Hub"].x) == ((2, 11), None)
    assert colors(network) == [["duct"]]


@pytest.mark.parametrize(
    "body",
    [
        '<edge source="A" target="B" srlg="x y;z"/>',
        '<edge source="A" target="B"><data key="s"><i id="x y"/><i id="z"/></data></edge>',
        '<edge source="A" target="B"><srlg>x y</srlg><srlg>z</srlg></edge>',
        '<edge source="A" target="B"><data key="s"><i>x y</i><i>z</i></data></edge>',
        '<edge source="A" target="B"><data key="s">x y<br/>z</data></edge>',
        '<edge source="A" target="B"><data key="s">x y<br/><i>z</i></data></edge>',
        '<edge source="A" target="B" srlg="x y" directed="True"/>'
        '<edge source="B" target="A" srlg="z" directed="TRUE"/>',
        '<node id="G"><graph edgedefault="directed"><edge source="A" target="B" srlg="x y"/>'
        '<edge source="B" target="A" srlg="z"/></graph></node>',
    ],
)
def test_srlgs_are_read_in_every_position(read, body):
    assert colors(read(graphml(body))) == [["x y", "z"]]


def test_srlgs_of_groups_reach_their_nodes_at_any_depth(read):
    inner = '<node id="H"><graph><data key="s">y</data><node id="C" srlgs="z"/></graph></node>'
    network = read(graphml(f'<node id="G"><data key="s">x</data><graph>{inner}</graph></node>'))
    assert list(network.nodes) == ["A", "B", "C"]
    assert set(network.nodes["C"].colors) == {"x", "y", "z"}


def test_a_group_with_links_is_one_site_with_its_nodes(read):
    edges = "".join(f'<edge source="{a}" target="{b}"/>' for a, b in ("AG", "GB", "AC", "CB"))
    network = read(graphml(f'<node id="G"><graph><node id="C"/></graph></node>{edges}'))
    assert route(network, "A", "B", protect="overlap").shared_colors == ["node:G"]


def test_srlgs_of_a_port_reach_only_its_edges(read):
    network = read(
        graphml(
            '<node id="C"><port name="card" srlgs="x"><port name="1" srlgs="y"/></port>'
            '<port name="2"/></node><edge source="A" target="C" targetport="1"/>'
            '<edge source="C" target="B" sourceport="2"/><edge source="C" target="B"/>'
        )
    )
    assert [set(names) for names in colors(network)] == [{"x", "y"}, set(), set()]
    assert unverified(network) == ["C-B#2"]


@pytest.mark.parametrize(
    ("direction", "expected"), [("undirected", [["span:A/p"]] * 2), ("directed", [[]])]
)
def test_two_links_on_one_port_share_it_but_two_directions_do_not(read, direction, expected):
    edges = (
        '<edge source="A" target="B" sourceport="p"/><edge source="B" target="A" targetport="p"/>'
    )
    assert colors(read(graphml(edges, direction))) == expected


@pytest.mark.parametrize(
    "content",
    [
        '<data key="d1">x</data>',
        '<data key="l"><srlg>x</srlg></data>',
        '<te><group srlg="x"/></te>',
        '<graph><node id="C"/><edge source="A" target="C"/></graph>',
    ],
)
def test_content_that_may_hide_a_risk_makes_the_link_unverified(read, content):
    edges = f'<edge id="e" source="A" target="B">{content}</edge><edge source="A" target="B"/>'
    assert unverified(read(graphml(edges))) == ["e"]


def test_undeclared_key_with_a_clear_name_is_an_attribute(read):
    network = read(graphml('<edge source="A" target="B"><data key="carrier">x</data></edge>'))
    assert "no <key> declares 'carrier'" in warnings(network)
    assert not unverified(network)


def test_a_part_in_another_file_is_unverified(read):
    edges = '<edge source="A" target="C"/><edge source="A" target="B"/>'
    assert unverified(read(graphml(f'<node id="C"><locator/></node>{edges}'))) == ["A-C"]


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_edge_keys_that_networkx_repeats(read, kind):
    graph = nx.MultiGraph([("A", "B", "work"), ("A", "B", "spare"), ("B", "C", "work")])
    network = read("\n".join(nx.generate_graphml(kind(graph))))
    assert sorted(link.target for link in network.links.values()) == ["B", "B", "C"]
    assert network.links["B-C"].attributes == {"key": "work"}


def test_nodes_from_igraph_go_by_their_names(read):
    text = (
        '<graphml><key id="v_name" for="node" attr.name="name"/><graph edgedefault="undirected">'
        '<node id="n0"><data key="v_name">Elm</data></node><node id="n1"/></graph></graphml>'
    )
    assert list(read(text).nodes) == ["Elm", "n1"]
    assert read(text).node("n0").id == "Elm"
    assert list(read(text.replace("n0", "LON")).nodes) == ["LON", "n1"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (graphml('<edge id="e" source="A" target="B"/>' * 2), "the id 'e' is repeated"),
        (graphml('<node id="C">' + '<data key="s">x</data>' * 2 + "</node>"), "is repeated"),
        (graphml('\n<edge source="A" target="Z"/>'), "line 2: the target 'Z' is not among"),
        (graphml('<edge source="A" target="B" directed="maybe"/>'), "directed is 'maybe'"),
        (graphml("<hyperedge/>"), "a hyperedge is not a link"),
        (graphml("\n\n<edge>"), "line 3: not valid XML"),
    ],
)
def test_errors(refusal, text, message):
    assert message in refusal(text, "network")
