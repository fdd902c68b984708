"""The course of `auto`: each search by itself, the hand-over to CP-SAT, and the time limit."""

import _thread
import itertools
import random
from dataclasses import replace

import pytest
from ortools.sat.python import cp_model

from benchmarks.networks import layered, regional, with_probabilities
from mcpath import route
from mcpath.model.network import Color
from mcpath.model.options import Options
from mcpath.solvers import auto
from mcpath.solvers.ilp import cp_sat
from mcpath.solvers.router import Router
from mcpath.solvers.search import branch_and_bound, conflict_based, label_setting
from tests.enumeration import assert_best, requests

PROTECTS = ["none", "total", "overlap"]
WEIGHTS = [{}, {"minimize": "probability", "default_probability": 5e-4}]


def pairs_in(network, count):
    return random.Random(0).sample(list(itertools.combinations(network.nodes, 2)), count)


@pytest.fixture
def hand_overs(monkeypatch):
    """The outcomes that were handed to CP-SAT."""
    handed, solve = [], cp_sat.solve
    monkeypatch.setattr(cp_sat, "solve", lambda p, start: handed.append(start) or solve(p, start))
    return handed


@pytest.fixture
def short_budgets(monkeypatch):
    """Every search is stopped after its first few steps."""
    monkeypatch.setattr(auto, "FIRST_BUDGET", 1)
    monkeypatch.setattr(auto, "LATER_BUDGETS", (1,))
    for search in (label_setting, conflict_based):
        monkeypatch.setattr(search, "PAUSE_AFTER", 0)


@pytest.mark.parametrize("disjoint", ["link", "node"])
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("protect", PROTECTS)
def test_agrees_with_cp_sat_beyond_enumeration(protect, weights, disjoint, hand_overs):
    network = with_probabilities(regional(7, seed=2, nodes_per_zone=2), 2, least=1e-9, most=0.5)
    options = {"protect": protect, "disjoint": disjoint, **weights}
    ours = [route(network, *pair, **options) for pair in pairs_in(network, 8)]
    assert not hand_overs
    for found in ours:
        exact = route(network, found.source, found.target, method="exact", **options)
        assert (found.status, found.objective, found.cost) == (
            exact.status,
            exact.objective,
            exact.cost,
        )


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("protect", PROTECTS)
def test_a_hand_over_still_ends_in_the_optimum(protect, weights, short_budgets, hand_overs):
    for request in requests(40, size=9):
        assert_best(*request, "auto", protect=protect, **weights)
    assert hand_overs


@pytest.mark.parametrize("protect", PROTECTS)
def test_a_good_incumbent_does_not_end_the_search_early(protect, short_budgets, monkeypatch):
    monkeypatch.setattr(auto, "LATER_BUDGETS", (10**9,))
    for request in requests(150, size=9):
        assert_best(*request, "auto", protect=protect)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("protect", ["none", "total"])
@pytest.mark.parametrize("largest_region", [3, 100])
def test_branch_and_bound_is_exact_from_a_tiny_region(
    protect, weights, largest_region, monkeypatch, hand_overs
):
    monkeypatch.setitem(auto.SEARCHES, protect, [branch_and_bound.fewest_total_colors])
    monkeypatch.setattr(branch_and_bound, "_FIRST_REGION", 3)
    monkeypatch.setattr(branch_and_bound, "_LARGEST_REGION", largest_region)
    for request in requests(40, size=9):
        assert_best(*request, "auto", protect=protect, **weights)
    assert bool(hand_overs) == (largest_region == 3)


def test_costs_and_weights_too_fine_for_the_relaxation_still_decide():
    for network, *ends in requests(120, size=8):
        chances = itertools.cycle([0.4, 0.4, 1e-9, 0.4, 3e-9])
        colors = {name: Color(name, next(chances)) for name in network.colors}
        options = {"protect": "total", "minimize": "probability", "link_risk": "none"}
        assert_best(replace(network, colors=colors), *ends, "auto", **options)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("protect", PROTECTS)
def test_every_bound_on_the_way_is_true(protect, weights, monkeypatch):
    for search in (label_setting, conflict_based):
        monkeypatch.setattr(search, "PAUSE_AFTER", 0)
    network = with_probabilities(regional(9, seed=3), seed=3)
    router, shares = Router(network, Options(protect=protect, **weights)), []
    for pair in pairs_in(network, 25):
        bounds = []
        best = router.route(*pair, watch=lambda _, bound, seen=bounds: seen.append(bound)).objective
        shares += [bound / best if best else 2 * bool(bound) for bound in bounds]
    assert 0.5 < max(shares) <= 1 + 1e-9


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("protect", PROTECTS)
def test_out_of_time_is_a_valid_answer_with_a_true_bound(protect, method, request):
    network = regional(9, seed=4, nodes_per_zone=1)
    pairs = pairs_in(network, 10)
    optima = [route(network, *pair, protect=protect).objective for pair in pairs]
    request.getfixturevalue("short_budgets")
    cut_short = [route(network, *p, protect=protect, method=method, time_limit=1e-9) for p in pairs]
    assert "feasible" in {found.status for found in cut_short}
    for pair, optimum, found in zip(pairs, optima, cut_short, strict=True):
        baseline = route(network, *pair, protect=protect, method="shortest")
        assert found.lower_bound <= optimum <= found.objective <= baseline.objective
        assert (found.status == "optimal") == (found.lower_bound == found.objective)


@pytest.mark.parametrize("protect", PROTECTS)
def test_cp_sat_stopped_midway_gives_a_true_bound(protect, monkeypatch):
    class Hasty(cp_model.CpSolver):
        def __init__(self):
            super().__init__()
            self.parameters.stop_after_first_solution = True

    monkeypatch.setattr(cp_model, "CpSolver", Hasty)
    network = regional(7, seed=4)
    stopped = [route(network, *x, protect=protect, method="exact") for x in pairs_in(network, 10)]
    assert not all(found.cost_optimal for found in stopped)
    for found in stopped:
        best = route(network, found.source, found.target, protect=protect)
        assert found.lower_bound <= best.objective <= found.objective


def test_out_of_time_within_limits_is_undecided_not_infeasible():
    network = regional(9, seed=4)
    options = {"protect": "overlap", "max_hops": 16, "max_cost": 290, "method": "exact"}
    found = [route(network, *pair, time_limit=1e-9, **options) for pair in pairs_in(network, 80)]
    undecided = [x for x in found if x.status == "not_found"]
    assert "time limit" in undecided[0].reason
    for x in found:
        if x.status == "infeasible":
            assert route(network, x.source, x.target, **options).status == "infeasible"


def test_the_fallback_beats_the_papers_heuristics_on_a_hard_network(short_budgets, monkeypatch):
    monkeypatch.setattr(auto, "finish_on_cp_sat", lambda _, start: start)
    ends = layered(4, 25, 60, seed=1), "source", "target"
    assert route(*ends).objective < min(
        route(*ends, method=x).objective for x in ("spcra", "spacoa")
    )


@pytest.mark.parametrize("protect", PROTECTS)
def test_an_answer_does_not_depend_on_earlier_queries(protect):
    def answers(pairs):
        network = regional(8, seed=5)
        return [route(network, *pair, protect=protect, weight="hops") for pair in pairs]

    pairs = pairs_in(regional(8, seed=5), 30)
    assert answers(pairs) == answers(pairs[::-1])[::-1]


def test_ctrl_c_stops_cp_sat(monkeypatch):
    stops, stop = [], cp_model.CpSolver.stop_search
    monkeypatch.setattr(cp_model.CpSolver, "stop_search", lambda solver: stops.append(stop(solver)))
    router = Router(layered(5, 40, 150, seed=1), Options(method="exact", time_limit=60))
    with pytest.raises(KeyboardInterrupt):
        router.route("source", "target", watch=lambda *_: _thread.interrupt_main())
    assert stops
