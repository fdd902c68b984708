"""The steps of `auto`: the searches, the switch to CP-SAT, and the time limit."""

import pytest

from benchmarks.networks import layered, regional, with_probabilities
from mcpath import route
from mcpath.model.options import Options
from mcpath.solvers import auto
from mcpath.solvers.router import Router
from mcpath.solvers.search import conflict_based, label_setting
from tests.enumeration import assert_best, network_of, requests
from tests.solvers.helpers import PROTECTS, WEIGHTS, random_pairs


@pytest.fixture
def short_budgets(monkeypatch):
    """Stop every search after its first few steps."""
    monkeypatch.setattr(auto, "FIRST_BUDGET", 1)
    monkeypatch.setattr(auto, "LATER_BUDGETS", (1,))
    monkeypatch.setattr(label_setting, "TURN", 0)
    for search in (label_setting, conflict_based):
        monkeypatch.setattr(search, "PAUSE_AFTER", 0)


@pytest.mark.parametrize("disjoint", ["link", "node"])
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("protect", PROTECTS)
def test_agrees_with_cp_sat_on_networks_too_large_to_enumerate(
    protect, weights, disjoint, cp_sat_calls
):
    network = with_probabilities(regional(7, seed=2, nodes_per_zone=2), 2, low=1e-9, high=0.5)
    options = {"protect": protect, "disjoint": disjoint, **weights}
    results = [route(network, *pair, **options) for pair in random_pairs(network, 8)]
    assert not cp_sat_calls
    for result in results:
        exact = route(network, result.source, result.target, method="exact", **options)
        assert result.status == exact.status
        assert (result.objective, result.cost) == (exact.objective, exact.cost)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("protect", PROTECTS)
def test_switching_to_cp_sat_still_finds_the_optimum(protect, weights, short_budgets, cp_sat_calls):
    for request in requests(40, size=9):
        assert_best(*request, "auto", protect=protect, **weights)
    assert cp_sat_calls


@pytest.mark.parametrize("protect", PROTECTS)
def test_a_good_incumbent_does_not_end_the_search_early(protect, short_budgets, monkeypatch):
    monkeypatch.setattr(auto, "LATER_BUDGETS", (10**9,))
    for request in requests(150, size=9):
        assert_best(*request, "auto", protect=protect)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("protect", PROTECTS)
def test_every_reported_lower_bound_is_valid(protect, weights, monkeypatch):
    monkeypatch.setattr(label_setting, "TURN", 0)
    for search in (label_setting, conflict_based):
        monkeypatch.setattr(search, "PAUSE_AFTER", 0)
    network = with_probabilities(regional(9, seed=3), seed=3)
    router, ratios = Router(network, Options(protect=protect, **weights)), []
    for pair in random_pairs(network, 25):
        bounds = []
        best = router.route(*pair, watch=lambda _, bound, seen=bounds: seen.append(bound)).objective
        if best:
            ratios += [bound / best for bound in bounds]
        else:
            assert not any(bounds)
    assert 0.5 < max(ratios) <= 1 + 1e-9


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("protect", PROTECTS)
def test_a_timeout_gives_a_valid_route_and_lower_bound(protect, method, request):
    network = regional(9, seed=4, nodes_per_zone=1)
    pairs = random_pairs(network, 10)
    optima = [route(network, *pair, protect=protect).objective for pair in pairs]
    request.getfixturevalue("short_budgets")
    timed_out = [
        route(network, *pair, protect=protect, method=method, time_limit=1e-9) for pair in pairs
    ]
    assert "feasible" in {result.status for result in timed_out}
    for pair, optimum, result in zip(pairs, optima, timed_out, strict=True):
        baseline = route(network, *pair, protect=protect, method="shortest")
        assert result.lower_bound <= optimum <= result.objective <= baseline.objective
        assert (result.status == "optimal") == (result.lower_bound == result.objective)


def test_cp_sat_takes_over_if_the_fewest_in_total_break_a_limit(cp_sat_calls):
    network = network_of(("A", "B", "x", 1), ("A", "B", "x", 9), ("A", "B", "y", 2))
    result = route(network, "A", "B", protect="total", max_cost=5)
    assert (result.status, result.objective, result.cost) == ("optimal", 2, 3)
    assert cp_sat_calls


def test_a_timeout_under_limits_is_not_reported_as_infeasible():
    network = regional(9, seed=4)
    options = {"protect": "overlap", "max_hops": 16, "max_cost": 290, "method": "exact"}
    results = [
        route(network, *pair, time_limit=1e-9, **options) for pair in random_pairs(network, 80)
    ]
    undecided = [result for result in results if result.status == "not_found"]
    assert "time limit" in undecided[0].reason
    for result in results:
        if result.status == "infeasible":
            assert route(network, result.source, result.target, **options).status == "infeasible"


def test_the_fallback_beats_the_papers_heuristics_on_a_hard_network(short_budgets, monkeypatch):
    monkeypatch.setattr(auto, "finish_on_cp_sat", lambda _, start: start)
    ends = layered(4, 25, 60, seed=1), "source", "target"
    for method in ("spcra", "spacoa"):
        assert route(*ends).objective < route(*ends, method=method).objective


@pytest.mark.parametrize("protect", PROTECTS)
def test_an_answer_does_not_depend_on_earlier_queries(protect):
    def answers(pairs):
        network = regional(8, seed=5)
        return [route(network, *pair, protect=protect, weight="hops") for pair in pairs]

    pairs = random_pairs(regional(8, seed=5), 30)
    assert answers(pairs) == answers(pairs[::-1])[::-1]
