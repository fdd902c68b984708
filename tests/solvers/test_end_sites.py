"""Which risks belong to the end sites, and which are unavoidable, for any ends."""

from dataclasses import replace

import pytest

from mcpath import route
from mcpath.model.network import Color
from tests.enumeration import network_of

RELEASE_1_CORRIDOR = "Modelled: links that run within 50 m of each other for at least {km} km"


def test_a_risk_at_one_site_of_a_dual_homed_customer_is_not_excused_on_the_other_path():
    network = network_of(
        ("A", "B", "duct", 1), ("C", "M", "", 1), ("M", "N", "duct", 1), ("N", "B", "", 1)
    )
    result = route(network, "A", "B", backup_source="C")
    assert (result.shared_colors, result.unavoidable_colors) == (["duct"], ["duct"])
    assert "duct" not in result.end_site_colors


def test_a_risk_is_unavoidable_only_if_it_cuts_off_every_path():
    network = network_of(("A", "B", "x", 1), ("C", "B", "y", 1))
    assert route(network, "A", "B", backup_source="C").unavoidable_colors == []


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, ["duct"]),
        ({"length": 0.5}, ["duct"]),
        ({"length": 0.6}, []),
        ({"description": RELEASE_1_CORRIDOR.format(km=0.2)}, ["duct"]),
        ({"description": RELEASE_1_CORRIDOR.format(km=10)}, []),
    ],
)
def test_a_long_derived_corridor_is_not_an_end_site_risk(fields, expected):
    network = network_of(
        ("A", "C", "duct", 1), ("A", "D", "duct", 1), ("C", "B", "", 1), ("D", "B", "", 1)
    )
    network = replace(network, colors={"duct": Color("duct", **fields)})
    assert route(network, "A", "B", protect="overlap").end_site_colors == expected
