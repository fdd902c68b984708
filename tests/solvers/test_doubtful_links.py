"""Unverified and inactive links in routes."""

from dataclasses import replace

import pytest

from mcpath import Link, Node, route
from mcpath.model.diversity import doubtful_links
from mcpath.model.options import Options
from mcpath.solvers.router import Router
from tests.enumeration import network_of
from tests.solvers.helpers import with_working_path

NETWORK = network_of(
    Link("unknown", "A", "B", ("a",), cost=1, unverified="its SRLG is 'TBC'"),
    Link("unbuilt", "A", "B", ("b",), cost=2, inactive="Planned"),
    Link("bare", "A", "B", cost=3),
    Link("live", "A", "B", ("d",), cost=4),
)


def links_of(result):
    return [link for path in result.paths for link in path.links]


def test_a_route_lists_its_doubts():
    pair = route(NETWORK, "A", "B", protect="overlap")
    assert (pair.unverified_links, pair.inactive_links) == (["unknown"], ["unbuilt"])
    assert (doubtful_links(pair), pair.unplaced_links) == (["unbuilt", "unknown"], [])
    assert not pair.fully_diverse
    assert [note.text for note in pair.notes if note.warning] == [
        "the risks of 1 link (unknown) are unknown: its SRLG is 'TBC'",
        "1 link is not in service: unbuilt (Planned)",
    ]


def test_doubtful_links_can_be_avoided():
    pair = route(NETWORK, "A", "B", protect="overlap", avoid_unverified=True, avoid_inactive=True)
    assert (links_of(pair), pair.uncolored_links) == (["bare", "live"], ["bare"])
    assert pair.fully_diverse
    assert not pair.notes


@pytest.mark.parametrize("node", ["A", "M"])
def test_an_unverified_node_makes_its_links_unverified(node):
    links = [("A", "M", "a", 1), ("M", "B", "b", 1)]
    network = network_of(*links, nodes=[Node(node, unverified="no survey")])
    assert network.unverified_reason("l0") == f"node {node}: no survey"
    assert route(network, "A", "B").unverified_links == {"A": ["l0"], "M": ["l0", "l1"]}[node]


def test_a_reason_names_the_filters_that_prevent_a_route():
    filters = {"avoid_unverified": True, "avoid_inactive": True, "where": "id!=bare"}
    reason = route(NETWORK, "A", "B", protect="overlap", **filters).reason
    assert reason.startswith("with --where id!=bare, --avoid-unverified and --avoid-inactive, link")


def test_advice_adds_no_doubtful_link():
    router = Router(NETWORK, Options(protect="overlap"))
    assert links_of(router.restricted_to_verified([]).route("A", "B")) == ["bare", "live"]
    keeping_one = router.restricted_to_verified(["unbuilt"])
    assert links_of(keeping_one.route("A", "B")) == ["unbuilt", "bare"]
    assert links_of(with_working_path(keeping_one, "A", "B", ["live"])) == ["live", "unbuilt"]
    assert router.restricted_to_verified(["unbuilt", "unknown"]) is router
    assert links_of(router.route("A", "B")) == ["unknown", "unbuilt"]


def test_many_reasons_give_few_notes():
    links = [Link(f"l{n}", f"n{n}", f"n{n + 1}", unverified=f"reason {n}") for n in range(9)]
    notes = route(network_of(*links), "n0", "n9").notes
    assert len(notes) == 4
    assert notes[-1].text.endswith("1 more) are unknown: 6 other reasons")


def test_an_unplaced_link_is_unverified():
    network = network_of(replace(NETWORK.links["live"], unplaced=True))
    result = route(network, "A", "B")
    assert result.unverified_links == result.unplaced_links == ["live"]
