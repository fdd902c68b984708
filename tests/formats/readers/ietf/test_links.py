"""Reading RFC 8345 topologies. tests/formats/hidden_risks/ has more ways to give a risk."""

import json

import pytest

from mcpath import load
from tests.formats.helpers import FILES, colors, file_text, warnings
from tests.formats.readers.ietf.documents import arc, layer, rides, spans


def test_pairs_directions_by_termination_point():
    network = load(FILES / "ring-ietf.json")
    assert [(x.id, x.aliases, x.colors, x.cost) for x in network.links.values()] == [
        ("east-out", ("east-back",), ("7",), 10),
        ("west-out", ("west-back",), ("8", "9"), 15),
        ("spur", (), (), 30),
    ]
    assert (network.nodes["Köln"].lat, network.node("bn-core-1").id) == (50.94, "Bonn")


def test_vendor_extensions(read):
    document = json.loads(file_text("ring-ietf.json"))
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


def test_routes_on_the_first_network_with_plain_srlgs(read_layers):
    nested = {"v:srlgs": {"entry": [{"id": 5}]}, **rides("fibre", "f")}
    fibre = layer("fibre", [arc("f", "A", "B", te_srlgs={"value": [1]})])
    assert read_layers(layer("ip", [arc("x", "A", "B", nested)]), fibre).name == "fibre"


def test_template_priority_and_information_source_choose_the_metric(read_layers):
    templates = [
        {"name": name, **priority, "te-link-attributes": {"te-default-metric": metric}}
        for name, priority, metric in (
            ("plain", {}, 30),
            ("weak", {"priority": 10}, 20),
            ("strong", {"priority": 9}, 10),
        )
    ]
    entries = [
        {"information-source": "ospfv2", "te-default-metric": 40},
        {"information-source": "isis", "te-default-metric": 50},
    ]
    learned = {"information-source": "isis", "information-source-entry": entries}
    links = [
        arc("x", "A", "B", {"te": {"te-link-template": ["plain", "weak", "strong"], **learned}}),
        arc("y", "B", "C", {"te": {"te-link-template": ["strong"]}}, te_default_metric=5),
        arc("z", "C", "D", {"te": learned}),
    ]
    network = read_layers(layer("n", links), link_templates=templates)
    assert [link.cost for link in network.links.values()] == [10, 5, 50]


@pytest.mark.parametrize(
    "harmless",
    [
        {
            "explicit-route-exclude-objects": {
                "route-object-exclude-object": [{"srlg": {"srlg": 9}}]
            }
        },
        {"path-srlgs-lists": {"path-srlgs-list": [{"usage": "route-exclude-srlg", "values": [9]}]}},
        {"v:exclude-srlgs": [9], "te-nsrlgs": {"id": [9]}},
        {"v:srlgs": {}, "te-srlgs": {"value": []}, "v:srlg-collection": True},
        {"srg-attributes": {"srg-number": 1}, "v:product": "X", "v:duct-size": 40},
    ],
)
def test_keys_that_name_no_risk(read_layers, harmless):
    network = read_layers(layer("n", [arc("x", "A", "B", harmless)], {"A": harmless}))
    assert not network.colors
    assert not network.unverified_reason("x")


@pytest.mark.parametrize(
    ("on_link", "on_node", "status"),
    [
        ({"te": {"oper-status": "up"}, "lifecycle-state": "deployed"}, {}, ""),
        ({"te": {"te-link-attributes": {"admin-status": "testing"}}}, {}, "testing"),
        ({"te": {"oper-status": "down"}}, {}, "down"),
        ({"o:operational-state": "outOfService"}, {}, "outOfService"),
        ({"o:lifecycle-state": "planned"}, {}, "planned"),
        ({}, {"te": {"te-node-attributes": {"admin-status": "maintenance"}}}, "maintenance"),
        ({}, {"termination-point": [{"tp-id": "1", "te": {"oper-status": "down"}}]}, "down"),
        ({}, {"termination-point": [{"tp-id": "2", "te": {"oper-status": "down"}}]}, ""),
    ],
)
def test_status(read_layers, on_link, on_node, status):
    network = read_layers(layer("n", [arc("x", "A:1", "B:1", on_link)], {"A": on_node}))
    assert network.links["x"].inactive == status


def test_opposite_link_pairs_arcs_even_if_only_one_names_it(read_layers):
    links = [
        arc("x", "A", "B", {"opposite-link": "x back"}),
        arc("y", "A", "B"),
        arc("y back", "B", "A"),
        arc("x back", "B", "A"),
    ]
    network = read_layers(layer("n", links))
    assert [link.aliases for link in network.links.values()] == [("x back",), ("y back",)]


def test_opposite_links_with_other_ends_share_a_span(read_layers):
    links = [arc("x", "A-TX", "B-RX", {"opposite-link": "y"}), arc("y", "B-TX", "A-RX")]
    assert colors(read_layers(layer("n", links))) == [["span:x"], ["span:x"]]


def test_openroadm_lengths(read_layers):
    links = [
        arc("spans", "A", "B", spans(1500, 2000)),
        arc("stated", "B", "C", {"link-length": "7.25", **spans(1000)}),
        arc("express", "C", "D", {"link-type": "EXPRESS-LINK"}),
        arc("partly known", "D", "E", spans(1000, None)),
    ]
    network = read_layers(layer("n", links))
    assert [link.length for link in network.links.values()] == [3.5, 7.25, 0, None]


def test_links_that_share_ports(read_layers):
    ports = {"termination-point": [{"tp-id": "hub"}]}
    links = [
        arc("x", "A:1", "B:1"),
        arc("twin", "A:1", "B:1"),
        arc("y", "A:2", "B:2"),
        arc("y back", "B:2", "A:2"),
        arc("to C", "H:hub", "C:1"),
        arc("to D", "H:hub", "D:1"),
    ]
    network = read_layers(layer("n", links, {"H": ports}))
    assert colors(network) == [["span:x"], ["span:x"], [], ["span:H/hub"], ["span:H/hub"]]


def test_a_node_in_another_case_keeps_its_ports(read_layers):
    ports = {"termination-point": [{"tp-id": "hub"}]}
    links = [arc("to C", "H:hub", "C:1"), arc("to D", "h:hub", "D:1")]
    network = layer("n", links, {"H": ports})
    network["node"] = [node for node in network["node"] if node["node-id"] != "h"]
    assert colors(read_layers(network)) == [["span:H/hub"]] * 2


def test_openroadm_links_share_a_card_but_not_a_logical_port(read_layers):
    ports = [{"tp-id": "ctp"}, {"tp-id": "1", "eqpt-srg-id": 4}, {"tp-id": "2", "eqpt-srg-id": 4}]
    links = [
        arc(far, f"A:{port}", far, {"link-type": "EXPRESS-LINK"})
        for port, far in (("ctp", "B"), ("ctp", "C"), ("1", "D"), ("2", "E"))
    ]
    network = read_layers(layer("n", links, {"A": {"termination-point": ports}}))
    assert colors(network) == [[], [], ["span:A/eqpt-srg-4"], ["span:A/eqpt-srg-4"]]
