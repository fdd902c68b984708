"""Branch and bound against enumeration, in the cases that its LP relaxation makes hard."""

import itertools
from dataclasses import replace

import pytest

from mcpath.model.network import Color
from mcpath.solvers import auto
from mcpath.solvers.search import branch_and_bound
from tests.enumeration import assert_best, layered_network, requests
from tests.solvers.helpers import WEIGHTS, grid_with_disks

PROBLEMS = [("none", "link"), ("total", "link"), ("total", "node"), ("total", "max")]


@pytest.fixture(autouse=True)
def only_branch_and_bound(monkeypatch):
    """Use this search for single paths too, and let it add cuts even to a small relaxation."""
    monkeypatch.setattr(auto, "searches_for", lambda _: [branch_and_bound.fewest_total_colors])
    monkeypatch.setattr(branch_and_bound, "_MANY_FRACTIONAL", 1)
    monkeypatch.setattr(branch_and_bound, "_CUTS_TO_GO_ON", 1)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize(("protect", "disjoint"), PROBLEMS)
@pytest.mark.parametrize("first_region", [5, 100])
def test_is_exact_with_overlapping_regional_risks(
    protect, disjoint, weights, first_region, monkeypatch, cp_sat_calls
):
    monkeypatch.setattr(branch_and_bound, "_FIRST_REGION", first_region)
    options = {"protect": protect, "disjoint": disjoint, **weights}
    for number, request in enumerate(requests(16, 4, grid_with_disks)):
        assert_best(*request, "auto", node_risk=number % 4 == 0, **options)
    assert not cp_sat_calls


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize(("protect", "disjoint"), PROBLEMS)
def test_is_exact_with_risks_of_nodes_and_of_a_lower_layer(protect, disjoint, weights):
    for request in requests(20, 8, layered_network):
        assert_best(*request, "auto", protect=protect, disjoint=disjoint, node_risk=True, **weights)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("protect", ["none", "total"])
@pytest.mark.parametrize("largest_region", [3, 100])
def test_is_exact_when_it_starts_from_a_tiny_region(
    protect, weights, largest_region, monkeypatch, cp_sat_calls
):
    monkeypatch.setattr(branch_and_bound, "_FIRST_REGION", 3)
    monkeypatch.setattr(branch_and_bound, "_LARGEST_REGION", largest_region)
    for request in requests(40, size=9):
        assert_best(*request, "auto", protect=protect, **weights)
    assert bool(cp_sat_calls) == (largest_region == 3)


def test_is_exact_when_weights_are_too_small_for_the_relaxation():
    for network, *ends in requests(120, size=8):
        probabilities = itertools.cycle([0.4, 0.4, 1e-9, 0.4, 3e-9])
        colors = {name: Color(name, next(probabilities)) for name in network.colors}
        options = {"protect": "total", "minimize": "probability", "link_risk": "none"}
        assert_best(replace(network, colors=colors), *ends, "auto", **options)
