"""The `where` option."""

from dataclasses import replace

import networkx as nx
import pytest

from mcpath import InputError, Link, Network, route
from mcpath.model.link_filters import link_filter
from tests.enumeration import network_of

LINKS = [
    Link("a", "A", "B", ("duct",), length=5.0, attributes={"Carrier": "North", "Rate (G)": 100}),
    Link("b", "A", "B", aliases=("C-17",), attributes={"Carrier": ["South", "West"], "lit": True}),
    Link("c", "A", "B", attributes={"Carrier": "north; West", "Rate (G)": 400, "Rate (G) 002": 10}),
    Link("d", "A", "B", attributes={"Carrier": "East, Ltd", "lit": False}),
    Link("e", "A", "B", attributes={"Carrier": ""}),
]
NETWORK = replace(network_of(*LINKS), columns={"Span Ref": "id", "km": "length", "Carrier": None})


@pytest.mark.parametrize(
    ("condition", "passing"),
    [
        ("carrier=NORTH", "ac"),
        (" CARRIER == south , north ", "abc"),
        ("carrier!=west", "ade"),
        ("carrier != north,south", "de"),
        ('carrier="east, ltd"', "d"),
        ("rate=100.0", "a"),
        ("rate (g)!=10", "abde"),
        ("lit=yes", "b"),
        ("lit!=false", "abce"),
        ("id=A,c-17", "ab"),
        ("span_ref!=e", "abcd"),
        ("km=5", "a"),
        ("srlg!=duct", "bcde"),
    ],
)
def test_which_links_pass(condition, passing):
    result = link_filter(NETWORK, condition)
    assert (NETWORK.links.keys() - result.rejected, result.notes) == (set(passing), ())


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("carier=north", "`where`: no link has the attribute 'carier'; did you mean 'Carrier'"),
        ("capacity=1", "no link has the attribute 'capacity'"),
        ("carrier", "`where` cannot be 'carrier'; write ATTRIBUTE=VALUE"),
        ("carrier=", "cannot be"),
        ("=north", "cannot be"),
        ("km>=5", "cannot be"),
    ],
)
def test_bad_conditions(condition, message):
    with pytest.raises(InputError, match=message):
        route(NETWORK, "A", "B", where=condition)


def test_a_value_that_no_link_has_is_a_warning():
    notes = route(NETWORK, "A", "B", where="carrier!=nort", weight="hops").notes
    assert [(note.text, note.warning) for note in notes] == [
        ("--where carrier!=nort: no link has the value 'nort'; did you mean 'north'?", True)
    ]


@pytest.mark.parametrize("condition", ["carrier!=north", "carrier!=south", "rate!=10", "rate!=40"])
def test_a_merged_link_has_the_values_of_both_arcs(condition):
    forth, back = {"carrier": "north", "rate": 10}, {"carrier": "south", "rate": 40}
    network = Network.from_networkx(nx.DiGraph([("A", "B", forth), ("B", "A", back)]))
    assert len(network.links) == 1
    assert route(network, "A", "B", where=condition).status == "infeasible"
