"""Reading GraphML."""

import pytest

from tests.formats.helpers import colors, warnings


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


def test_warns_about_srlgs_that_it_cannot_apply(read):
    group = '<node id="G"><data key="s">x</data><graph><node id="C"/></graph></node>'
    port = '<node id="C"><port name="p"><data key="s">x</data></port></node>'
    assert "group of nodes" in warnings(read(graphml(group)))
    assert "ports" in warnings(read(graphml(port)))
    undeclared = '<edge source="A" target="B"><data key="d1">x</data></edge>'
    assert "no <key> declares 'd1'" in warnings(read(graphml(undeclared)))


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
