"""What each format carries over."""

import json

import pytest

from mcpath import InputError, load
from mcpath.formats import is_network
from tests.formats.helpers import FILES, NETWORKS, colors, content, notes, warnings


def text_of(name):
    return (FILES / name).read_text("utf-8")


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


@pytest.mark.parametrize("file", NETWORKS, ids=lambda file: file.name)
def test_content_outranks_the_extension(read, file):
    for name in ("network", "network.gml"):
        assert content(read(file.read_bytes(), name)) == content(load(file))
    assert is_network(file)


def test_tables_of_demands_and_srlgs_are_no_networks():
    assert not is_network(FILES / "demands.csv")
    assert not is_network(FILES / "ducts.csv")


def test_standard_input_and_input_format(cli):
    assert cli("info - --json", stdin=text_of("ring.gml")).json["links"] == 3
    assert "XML" in cli("info - --input-format graphml", stdin="a,b", status=2).err
    assert "did you mean 'gml'" in cli("info - --input-format gmll", stdin="a", status=2).err
    assert "--input-format" in cli("info -", stdin="Dear all", status=2).err


def test_a_missing_file_has_a_suggestion():
    with pytest.raises(InputError, match=r"no such file; did you mean 'ring\.yaml'"):
        load(FILES / "ring.yamll")


def graphml(body, direction="undirected"):
    return (
        '<graphml xmlns:y="y"><key id="s" for="all" attr.name="srlgs"/>'
        '<key id="l" attr.name="label"/><key id="g" yfiles.type="graphics"/>'
        f'<graph edgedefault="{direction}"><node id="A"/><node id="B"/>{body}</graph></graphml>'
    )


def test_graphml_labels_name_nodes_where_they_are_unique(read):
    labels = {"1": "Rome", "2": "Twin", "3": "Twin", "4": "A"}
    network = read(
        graphml(
            "".join(f'<node id="{n}"><data key="l">{x}</data></node>' for n, x in labels.items())
        )
    )
    assert list(network.nodes) == ["A", "B", "Rome", "2", "3", "4"]
    assert network.node("1").id == "Rome"


def test_graphml_as_yed_draws_it(read):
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
def test_graphml_risks_wherever_they_stand(read, body):
    assert colors(read(graphml(body))) == [["x y", "z"]]


def test_graphml_tells_of_risks_that_it_cannot_place(read):
    group = '<node id="G"><data key="s">x</data><graph><node id="C"/></graph></node>'
    port = '<node id="C"><port name="p"><data key="s">x</data></port></node>'
    assert "group of nodes" in warnings(read(graphml(group)))
    assert "ports" in warnings(read(graphml(port)))
    undeclared = '<edge source="A" target="B"><data key="d1">x</data></edge>'
    assert "no <key> declares 'd1'" in warnings(read(graphml(undeclared)))


def test_node_link_srlgs_at_both_levels_add_up(read):
    network = read(
        '{"multigraph": false, "graph": {"srlgs": {"x": ["A-B"]}}, "srlgs": {"y": ["A-B"]},'
        '"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": "A", "target": "B"}]}'
    )
    assert colors(network) == [["y", "x"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (graphml('<edge id="e" source="A" target="B"/>' * 2), "the id 'e' is repeated"),
        (graphml('<node id="C">' + '<data key="s">x</data>' * 2 + "</node>"), "is repeated"),
        (graphml('\n<edge source="A" target="Z"/>'), "line 2: the target 'Z' is not among"),
        (graphml('<edge source="A" target="B" directed="maybe"/>'), "directed is 'maybe'"),
        (graphml("<hyperedge/>"), "a hyperedge is not a link"),
        (graphml("\n\n<edge>"), "line 3: not valid XML"),
        ("graph [\nnode [ id 0 ]", "line 1: not valid GML"),
        ("@nodes\nlabel\n0\n1\n@edges\n0 1\n", "line 6: the section has no header"),
        ("@nodes\nlabel\n0\n1\n@edges\nlabel\n0 1 0\n@srlgs\n0 5\n", "there is no link '5'"),
        ("NODES (\n A\n)\nLINKS (\n L ( A )\n)", "line 5: 'L ( A )' does not fit in LINKS"),
    ],
)
def test_a_broken_file_is_named_in_its_own_terms(refusal, text, message):
    assert message in refusal(text, "network")


def test_gml_numbers_as_a_data_frame_leaves_them(read):
    edges = (f"edge [ source 0 target 1 srlg {x} ]" for x in ("100.0", "100", "NAN"))
    network = read(f"graph [ node [ id 0 ] node [ id 1 ] {' '.join(edges)} ]")
    assert colors(network) == [["100"], ["100"], []]


def test_ietf_pairs_directions_by_termination_point():
    network = load(FILES / "ring-ietf.json")
    assert [(x.id, x.aliases, x.colors, x.cost) for x in network.links.values()] == [
        ("east-out", ("east-back",), ("7",), 10),
        ("west-out", ("west-back",), ("8", "9"), 15),
        ("spur", (), (), 30),
    ]
    assert (network.nodes["Köln"].lat, network.node("bn-core-1").id) == (50.94, "Bonn")


def test_ietf_as_vendors_extend_it(read):
    document = json.loads(text_of("ring-ietf.json"))
    (layer,) = document["ietf-network:networks"]["network"]
    links = layer["ietf-network-topology:link"]
    links[4]["v:concatenation"] = [{"SRLG-Id": 21, "SRLG-length": 900}]
    links[4]["v:shared-risk-link-groups"] = "22 23"
    layer["node"][2]["t:termination-point"] = [{"tp-id": "1", "v:srlg": [{"number": 24}]}]
    links.append({"link-id": "outward", "source": {"source-node": "Bonn"}})
    document["ietf-network:networks"]["network"].insert(
        0, {"network-id": "IP", "link": [links[3]], "node": []}
    )
    network = read(json.dumps(document))
    assert network.links["spur"].colors == ("21", "22", "23", "24")
    assert network.nodes["Düren"].colors == ()
    assert "only the network 'Ring' is read, not 'IP'" in warnings(network)
    assert "dropped 1 link without a source or a destination" in warnings(network)


@pytest.mark.parametrize("name", ["ring-sndlib.txt", "ring-sndlib.xml"])
def test_sndlib_takes_zero_for_not_given(name):
    network = load(FILES / name)
    assert [(x.cost, x.capacity, x.attributes) for x in network.links.values()] == [
        (2.5, 40, {}),
        (None, None, {"setup_cost": 7}),
        (None, None, {}),
    ]
    assert (network.nodes["Bonn"].lon, network.nodes["Bonn"].lat) == (7.1, 50.73)
    assert [(x.id, x.target, x.bandwidth) for x in network.demands] == [("D1", "Bonn", 12.5)]
    assert not warnings(network)


def test_sndlib_with_risks_added(read):
    xml = text_of("ring-sndlib.xml").replace("<setupCost>", "<srlg>x</srlg><setupCost>")
    assert colors(read(xml)) == [[], ["x"], []]
    assert "<srlgs>" in warnings(read(xml.replace("<demands>", "<srlgs/><demands>")))
    assert "SRLGS" in warnings(read(text_of("ring-sndlib.txt") + "SRLGS (\n x ( L1 )\n)"))


def test_coordinates_that_cannot_be_degrees_are_a_drawing(read):
    bonn = read(text_of("ring-sndlib.txt").replace("7.10", "710")).nodes["Bonn"]
    assert (bonn.lon, bonn.x, bonn.drawing) == (None, None, (710, 50.73))


def test_net2plan_reads_the_default_layer():
    network = load(FILES / "ring.n2p")
    assert [(x.id, x.target, x.colors, x.length, x.capacity) for x in network.links.values()] == [
        ("10", "Bonn", ("srg-30",), 27.5, 32),
        ("12", "Düren", (), 52, None),
    ]
    assert network.nodes["Düren"].colors == ("srg-30",)
    assert network.colors["srg-30"].probability == 0.0012
    assert [(x.source, x.target, x.bandwidth) for x in network.demands] == [("Köln", "Düren", 6)]
    assert "'WDM'" in notes(network)


def test_net2plan_tells_what_it_cannot_carry_over(read):
    text = text_of("ring.n2p").replace('links="11"', 'links="5"')
    text = text.replace('"52.0"/>', '"52.0" isUp="false"><attribute key="srlg" value="x"/></link>')
    network = read(text)
    assert colors(network) == [[], ["x"]]
    assert "another layer" in warnings(network)
    assert "marks as down" in warnings(network)


def test_gnpy_makes_one_link_of_a_line():
    network = load(FILES / "ring-gnpy.json")
    (link,) = network.links.values()
    assert list(network.nodes) == ["roadm Köln", "roadm Bonn"]
    assert (link.length, link.colors) == (27.5, ("rail",))
    assert network.link("out 2") is link
    assert (network.node("Köln").lat, network.node("Bonn").lat) == (50.94, None)


def test_gnpy_keeps_every_risk_that_was_added(read, refusal):
    document = json.loads(text_of("ring-gnpy.json"))
    document["elements"][3] |= {"srlgs": "a", "metadata": {"srlgs": "b"}}
    document["srlgs"] = {"c": {"links": ["back"]}}
    assert colors(read(json.dumps(document))) == [["a", "b", "rail", "c"]]
    document["elements"][4]["srgls"] = "d"
    assert "did you mean 'srlgs'?" in refusal(json.dumps(document))


def test_ofds_has_routes_and_providers():
    network = load(FILES / "ring-ofds.json", color_by="provider")
    river = network.links["river"]
    assert (river.source, river.target, river.length) == ("Köln", "Bonn", 27.5)
    assert river.geometry == ((6.96, 50.94), (7.05, 50.85), (7.1, 50.73))
    assert colors(network) == [["Acme, Inc."], ["Stadtwerke"]]
    assert "1 span whose status is not operational" in warnings(network)


def test_lgf_groups_name_edges_by_label():
    network = load(FILES / "ring.lgf")
    assert [(x.id, x.colors, x.probability) for x in network.links.values()] == [
        ("2", ("g0",), 0.001),
        ("0", ("g0",), 0.002),
        ("1", ("g1",), 0.003),
    ]
    assert (network.nodes["2"].x, network.nodes["2"].y) == (-30, 40)
    assert network.nodes["0"].attributes == {"title": "Köln Süd"}


@pytest.mark.parametrize("section", ["arcs", "edges"])
def test_lgf_pairs_what_is_listed_both_ways(read, section):
    network = read(f"@nodes\nlabel\n0\n1\n@{section}\nlabel\n0 1 a\n1 0 b\n@srlgs\nb\n")
    assert colors(network) == [["g0"]]
