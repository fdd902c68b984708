"""Reading GNPy topologies."""

import json
from itertools import pairwise

import pytest

from mcpath import load
from tests.formats.helpers import (
    FILES,
    colors,
    file_text,
    unverified,
    warnings,
    workbook,
    xls_workbook,
)


def test_reads_a_line_as_one_link():
    network = load(FILES / "ring-gnpy.json")
    (link,) = network.links.values()
    assert list(network.nodes) == ["roadm Köln", "roadm Bonn"]
    assert (link.length, link.colors) == (27.5, ("rail",))
    assert network.link("out 2") is link
    assert (network.node("Köln").lat, network.node("Bonn").lat) == (50.94, None)


def test_keeps_every_risk_that_was_added(read, refusal):
    document = json.loads(file_text("ring-gnpy.json"))
    document["elements"][3] |= {"srlgs": "a", "metadata": {"srlgs": "b"}}
    document["srlgs"] = {"c": {"links": ["back"]}}
    assert colors(read(json.dumps(document))) == [["a", "b", "rail", "c"]]
    document["elements"][4]["srgls"] = "d"
    assert "did you mean 'srlgs'?" in refusal(json.dumps(document))


def topology(*lines, **additions):
    """A topology with these one-way lines of uids. A capital letter is a ROADM."""
    fibre = {"type": "Fiber", "params": {"length": 10}}
    elements = [
        {"uid": uid, **({"type": "Roadm"} if uid.isupper() else fibre), **additions.get(uid, {})}
        for uid in dict.fromkeys(uid for line in lines for uid in line)
    ]
    connections = [{"from_node": a, "to_node": b} for line in lines for a, b in pairwise(line)]
    return {"elements": elements, "connections": connections}


def test_request_to_the_api_with_prefixed_units(read):
    params = {"length": "8000.0", "length_units": "gnpy-network-topology:m"}
    inner = {"gnpy-network-topology:topology": topology("AfB", f={"params": params})}
    (link,) = read(json.dumps({"gnpy-api:api": inner})).links.values()
    assert link.length == 8


def test_lines_share_a_cable_id_and_an_amplifier_site(read):
    lines = [["A", "fiber (A → B)-c1", "f", "B"], ["A", "fiber (A → C)-c1_(1/2)", "g", "C"]]
    hut = {"type": "Edfa", "metadata": {"location": {"city": "Hut"}}}
    network = read(json.dumps(topology(*lines, f=hut, g=hut)))
    assert colors(network) == [["c1", "node:Hut"]] * 2
    both_ways = topology(lines[0], ["B", "g", "fiber (B → A)-c1", "A"], f=hut, g=hut)
    assert colors(read(json.dumps(both_ways))) == [[]]


def test_srlgs_of_a_broken_line_or_a_connection_are_not_lost(read):
    document = topology("AfB", "Bg", "ChD", g={"srlgs": "x"})
    document["connections"][-1]["srlg"] = "y"
    network = read(json.dumps(document))
    assert (colors(network), unverified(network)) == ([[], ["y"]], ["A-B"])


@pytest.mark.parametrize("write", [workbook, xls_workbook])
def test_workbook(read, write):
    direction = ["Distance (km)", "Fiber type", "lineic att", "Cable id"]
    sheets = {
        "Nodes": [["Title"], ["City", "Type"], ["A", "ROADM"], ["B", "ILA"], ["C", "ROADM"]],
        "Links": [
            [None, None, "east cable (from a to z)"],
            ["Node A", "Node Z", *direction, *direction, "SRLG"],
            ["A", "B", 20, "SSMF", 0.2, "c1", 25, None, None, "c2", "bridge"],
            ["B", "C", None, None, None, "c2"],
        ],
        "Eqpt": [["Node A", "Node Z", "amp type"], ["A", "B", "low"]],
        "Service": [["route id", "Source", "Destination", "path bandwidth"], [1, "A", "C", 100]],
    }
    network = read(write(sheets), "network")
    assert list(network.nodes) == ["A", "B", "C"]
    assert [link.length for link in network.links.values()] == [25, 80]
    assert colors(network) == [["bridge", "c1", "c2"], ["c2"]]
    assert [(demand.id, demand.bandwidth) for demand in network.demands] == [("1", 100)]
    assert warnings(network) == "GNPy's default of 80 km is used for 1 link with no distance"
