"""Link costs, and the lengths that they may come from."""

import math

import pytest

from mcpath import InputError, Link, Network, Node
from mcpath.model.costs import link_costs
from mcpath.model.geography import EARTH_RADIUS_KM, length_km


def parallel_links(*link_fields, a=None, b=None):
    nodes = {"A": Node("A", **a or {}), "B": Node("B", **b or {})}
    links = [Link(f"L{number}", "A", "B", **given) for number, given in enumerate(link_fields)]
    return Network(nodes, {link.id: link for link in links}, {})


@pytest.mark.parametrize(
    ("links", "weight", "used", "costs", "note"),
    [
        ([{"cost": 0, "length": 9}, {"cost": 4}], None, "cost", [0, 4], ""),
        ([{"cost": 5}, {"length": 9}], None, "cost", [5, 1], "no cost for 1 link (L1)"),
        ([{"length": 2}, {"length": 9}], None, "length", [2, 9], ""),
        ([{"length": 2}, {}], None, "hops", [1, 1], "no length for 1 link (L1)"),
        ([{}, {}], None, "hops", [1, 1], ""),
        ([{"cost": 5}], "Hops", "hops", [1], ""),
        ([{"attributes": {"Delay": "2.5"}}], "delay", "delay", [2.5], ""),
    ],
)
def test_where_costs_come_from(links, weight, used, costs, note):
    result = link_costs(parallel_links(*links), weight)
    assert (result.weight, list(result.of_link.values())) == (used, costs)
    assert [note in item.text for item in result.notes] == ([True] if note else [])


@pytest.mark.parametrize(
    ("delay", "weight", "message"),
    [
        (-1, "delay", "link 'L0': delay is -1"),
        ("slow", "delay", "link 'L0': delay is 'slow'"),
        (1e301, "delay", "too large"),
        (1, "dealy", "did you mean 'delay'"),
        (1, "xyz", "`weight` can be delay or hops"),
    ],
)
def test_unusable_costs_are_refused(delay, weight, message):
    with pytest.raises(InputError, match=message):
        link_costs(parallel_links({"attributes": {"delay": delay}}), weight)


def test_a_total_has_no_floating_point_noise():
    assert link_costs(parallel_links({"cost": 0.1}, {"cost": 0.2}), None).total(["L0", "L1"]) == 0.3


def test_a_length_is_stated_or_follows_the_geometry_or_joins_the_ends():
    corner = {"geometry": [(0, 0), (3, 0), (3, 4)]}
    network = parallel_links(
        {"length": 9, **corner}, corner, {}, a={"x": 0, "y": 0}, b={"x": 3, "y": 4}
    )
    assert [length_km(network, link) for link in network.links.values()] == [9, 7, 5]


def test_a_link_across_the_date_line_takes_the_short_way():
    network = parallel_links({}, a={"lat": 0, "lon": 179}, b={"lat": 0, "lon": -179})
    expected = math.radians(2) * EARTH_RADIUS_KM
    assert length_km(network, network.links["L0"]) == pytest.approx(expected, abs=0.001)
