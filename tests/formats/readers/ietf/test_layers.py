"""Bundles, supporting links and underlay paths in RFC 8345 topologies."""

import pytest

from mcpath import route
from tests.formats.helpers import colors, warnings
from tests.formats.readers.ietf.documents import arc, layer, rides, supported_by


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
