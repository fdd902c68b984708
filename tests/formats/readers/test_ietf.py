"""Reading RFC 8345 topologies. tests/formats/hidden_risks/ has more ways to give a risk."""

import json

import pytest

from mcpath import load, route
from tests.formats.helpers import FILES, colors, file_text, warnings


def arc(name, source, target, more=None, **attributes):
    """One direction of a link. An end is `node` or `node:port`."""
    (source, _, source_port), (target, _, target_port) = (
        source.partition(":"),
        target.partition(":"),
    )
    attributes = {key.replace("_", "-"): value for key, value in attributes.items()}
    link = {
        "link-id": name,
        "source": {"source-node": source, "source-tp": source_port},
        "destination": {"dest-node": target, "dest-tp": target_port},
        **(more or {}),
    }
    link["te"] = {"te-link-attributes": attributes, **link.get("te", {})}
    return link


def layer(name, links, details=None):
    """A network with the nodes that its links use. `details` has more keys for some nodes."""
    details = details or {}
    ends = [(link["source"]["source-node"], link["destination"]["dest-node"]) for link in links]
    names = dict.fromkeys([*(node for pair in ends for node in pair), *details])
    nodes = [{"node-id": node, **details.get(node, {})} for node in names]
    return {"network-id": name, "node": nodes, "link": links}


def rides(network, *links):
    return {"supporting-link": [{"network-ref": network, "link-ref": name} for name in links]}


def supported_by(network, node):
    return {"supporting-node": [{"network-ref": network, "node-ref": node}]}


def spans(*metres):
    pieces = [{"SRLG-Id": 1, "SRLG-length": length} for length in metres]
    return {"OMS-attributes": {"span": {"link-concatenation": pieces}}}


@pytest.fixture
def read_layers(read):
    def read_networks(*networks, link_templates=()):
        templates = {"templates": {"link-template": link_templates}}
        return read(json.dumps({"ietf-network:networks": {"network": networks, "te": templates}}))

    return read_networks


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


def test_bundle_and_its_member_are_not_diverse(read_layers):
    members = {"bundled-link": [{"src-tp-ref": "1", "des-tp-ref": "1"}]}
    links = [arc("lag", "A:0", "B:0", {"te": {"bundled-links": members}}), arc("x", "A:1", "B:1")]
    pair = route(read_layers(layer("n", links)), "A", "B", protect="overlap")
    assert list(pair.shared_colors) == ["span:x"]
    assert "member link '1'" in read_layers(layer("n", links[:1])).unverified_reason("lag")


def test_lower_node_with_the_id_of_another_upper_node(read_layers):
    """Both links pass through the lower node 1, which is not the upper node 1 where they start."""
    upper = layer(
        "ip",
        [
            arc("x", "1", "2", rides("fibre", "a", "b")),
            arc("y", "1", "2", rides("fibre", "c", "d")),
        ],
        {"1": supported_by("fibre", "8"), "2": supported_by("fibre", "9")},
    )
    fibres = [arc("a", "8", "1"), arc("b", "1", "9"), arc("c", "8", "1"), arc("d", "1", "9")]
    pair = route(read_layers(upper, layer("fibre", fibres)), "1", "2", protect="overlap")
    assert list(pair.shared_colors) == ["node:fibre/1"]


def test_missing_lower_link_with_the_id_of_the_upper_link(read_layers):
    network = read_layers(layer("ip", [arc("x", "A", "B", rides("fibre", "x"))]))
    assert colors(network) == [["span:fibre/x"]]
    assert network.unverified_reason("x")


def test_faults_in_a_lower_network_do_not_stop_the_upper_one(read_layers):
    repeated = [arc("f", "A", "B", {"v:srlg": 1}), arc("f", "A", "B", {"v:srlg": 2})]
    fibre = {"network-id": "fibre", "link": repeated}
    network = read_layers(
        layer("ip", [arc("x", "A", "B", {"v:srlg": 3, **rides("fibre", "f")})]), fibre
    )
    assert {"1", "2", "3"} <= set(network.links["x"].colors)


def test_pairs_parallel_arcs_by_the_links_below(read_layers):
    links = [
        arc("x", "A", "B", rides("fibre", "f")),
        arc("y", "A", "B", rides("fibre", "g")),
        arc("y back", "B", "A", rides("fibre", "g back")),
        arc("x back", "B", "A", rides("fibre", "f back")),
    ]
    fibres = [arc("f", "A:1", "B:1"), arc("f back", "B:1", "A:1")]
    fibres += [arc("g", "A:2", "B:2"), arc("g back", "B:2", "A:2")]
    assert colors(read_layers(layer("ip", links), layer("fibre", fibres))) == [
        ["span:f"],
        ["span:g"],
    ]


def underlay_path(*hops):
    elements = [{"path-element-id": index, **hop} for index, hop in enumerate(hops)]
    return {"network-ref": "fibre", "path-element": elements}


def node_hop(node, hop_type="strict"):
    return {"numbered-node-hop": {"node-id": node, "hop-type": hop_type}}


def link_hop(address):
    return {"numbered-link-hop": {"link-tp-id": address}}


def fibre_layer():
    """A direct fibre of 10 km, a way over M of 5 km, and two fibres from M to N."""

    def ports(**addresses):
        return {
            "termination-point": [{"tp-id": key, "te-tp-id": at} for key, at in addresses.items()]
        }

    links = [
        arc("ab", "A:b", "B:a", {"link-length": 10}),
        arc("am", "A:m", "M:a", {"link-length": 2}),
        arc("mb", "M:b", "B:m", {"link-length": 3}),
        arc("mn1", "M:n1", "N:m1"),
        arc("mn2", "M:n2", "N:m2"),
        arc("nb", "N:b", "B:n"),
    ]
    details = {
        "A": ports(m="10.1.0.1"),
        "M": {"te-node-id": "10.0.0.9", **ports(a="10.1.0.2", b="10.2.0.1")},
        "B": ports(m="10.2.0.2"),
    }
    return layer("fibre", links, details)


@pytest.mark.parametrize(
    "hops",
    [
        [node_hop("10.0.0.9")],
        [node_hop("A"), node_hop("M"), {"label-hop": {"te-label": {}}}, node_hop("B")],
        [link_hop("10.1.0.1"), link_hop("10.2.0.1")],
        [link_hop("10.1.0.2"), link_hop("10.2.0.2")],
        [link_hop(address) for address in ("10.1.0.1", "10.1.0.2", "10.2.0.1", "10.2.0.2")],
    ],
)
def test_forms_of_one_underlay_path(read_layers, hops):
    upper = layer("ip", [arc("x", "A", "B", underlay={"primary-path": underlay_path(*hops)})])
    link = read_layers(upper, fibre_layer()).links["x"]
    assert set(link.colors) == {"span:am", "span:mb", "node:M"}
    assert (link.length, link.unverified) == (5, "")


@pytest.mark.parametrize(
    "hops",
    [
        [node_hop("M"), node_hop("N")],
        [node_hop("B", "loose")],
        [node_hop("Q")],
        [link_hop("10.9.9.9")],
        [{"as-number-hop": {"as-number": 64500}}],
        [],
    ],
)
def test_underlay_path_with_a_gap_is_unverified(read_layers, hops):
    upper = layer("ip", [arc("x", "A", "B", underlay={"primary-path": underlay_path(*hops)})])
    assert "underlay" in read_layers(upper, fibre_layer()).unverified_reason("x")


@pytest.mark.parametrize(("second_path", "is_verified"), [("AMB", True), ("MB", False)])
def test_paths_of_a_node_without_a_supporting_node(read_layers, second_path, is_verified):
    links = [
        arc(name, "R1", "R2", underlay={"primary-path": underlay_path(*map(node_hop, path))})
        for name, path in (("x", "AB"), ("y", second_path))
    ]
    pair = route(read_layers(layer("ip", links), fibre_layer()), "R1", "R2", protect="overlap")
    assert (not pair.unverified_links) == is_verified


def test_backup_path_adds_risks_but_no_length(read_layers):
    paths = {
        "primary-path": underlay_path(node_hop("B")),
        "backup-path": [underlay_path(node_hop("M"))],
    }
    links = [arc("x", "A", "B", underlay=paths)]
    links.append(arc("off", "A", "B", underlay={"enabled": False, **paths}))
    network = read_layers(layer("ip", links), fibre_layer())
    assert set(network.links["x"].colors) == {"span:ab", "span:am", "span:mb", "node:M"}
    assert network.links["x"].length == 10
    assert network.links["off"].colors == ()
    assert "no underlay for 1 link (off)" in warnings(network)


def test_warns_that_a_connectivity_matrix_is_not_applied(read_layers):
    matrix = {"te": {"te-node-attributes": {"connectivity-matrices": {"is-allowed": False}}}}
    network = read_layers(layer("n", [arc("x", "A", "B")], {"A": matrix}))
    assert "connectivity matrix of 1 node (A)" in warnings(network)


def test_links_on_the_same_ports_are_unverified_together(read_layers):
    links = [arc("x", "A:1", "B:1", {"v:duct-id": "7"}), arc("y", "A:1", "B:1")]
    assert "duct-id" in read_layers(layer("ip", links)).links["y"].unverified


def test_a_repeated_lower_node_has_the_risks_of_both_entries(read_layers):
    top = layer("ip", [arc("x", "A", "B", rides("fibre", "f", "g"), te_srlgs={"value": [1]})])
    fibre = layer("fibre", [arc("f", "A", "M"), arc("g", "M", "B")])
    fibre["node"].append({"node-id": "M", "v:srlg": ["flood"]})
    assert "flood" in read_layers(top, fibre).links["x"].colors


def test_a_link_is_inactive_if_the_node_below_its_end_is(read_layers):
    top = layer("ip", [arc("x", "A", "B")], {"A": supported_by("sites", "S")})
    sites = layer("sites", [], {"S": {"te": {"oper-status": "down"}}})
    assert read_layers(top, sites).links["x"].inactive == "down"
