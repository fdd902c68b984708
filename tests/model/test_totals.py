"""The `show` option."""

import pytest

from mcpath import InputError, Link, load, route
from tests.enumeration import network_of

NETWORK = network_of(
    Link("am", "A", "M", cost=1, length=10, attributes={"Latency (ms)": 0.1, "owner": "north"}),
    Link("mb", "M", "B", cost=1, length=20, attributes={"Latency (ms)": "0.2"}),
    Link("ab", "A", "B", cost=5, length=70, attributes={"Latency (ms)": "n/a"}),
)


def test_totals_of_each_path_and_of_the_route():
    pair = route(NETWORK, "A", "B", protect="overlap", show=["latency", "Length", "cost"])
    answer = pair.to_dict()
    assert answer["paths"][0]["totals"] == {"latency": 0.3, "Length": 30, "cost": 2}
    assert answer["paths"][1]["totals"] == {"latency": None, "Length": 70, "cost": 5}
    assert answer["totals"] == {"latency": None, "Length": 100, "cost": 7}
    assert [note.text for note in pair.notes] == [
        "the total of latency is unknown: no number for 1 link (ab)"
    ]


def test_a_column_of_lengths_keeps_its_own_unit(write):
    network = load(write("spans.csv", "from,to,Route Miles\nA,B,100\n"))
    totals = route(network, "A", "B", show=["Route Miles", "length"]).totals
    assert totals == {"Route Miles": 100, "length": pytest.approx(160.9344)}


def test_a_route_without_paths_has_no_total():
    assert route(NETWORK, "A", "B", max_cost=1, show="length").totals == {"length": None}


@pytest.mark.parametrize(
    ("attribute", "message"),
    [
        ("lenght", "`show`: no link has the attribute 'lenght'; did you mean 'length'"),
        ("owner", r"'owner' is not a number on any link \(link 'am' has 'north'\)"),
    ],
)
def test_an_attribute_that_cannot_be_added_is_refused(attribute, message):
    with pytest.raises(InputError, match=message):
        route(NETWORK, "A", "B", show=attribute)
