"""The conflict-based search against enumeration and CP-SAT, for every kind of request."""

import math
import random
from collections import Counter
from itertools import combinations

import pytest

from benchmarks.networks import regional, with_probabilities
from mcpath import route
from mcpath.model.options import Options
from mcpath.planning.route import make_router
from mcpath.solvers import auto
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.search import conflict_based
from tests.enumeration import network_of
from tests.enumeration_of_requests import Case, best_score, check_route, random_case
from tests.solvers.helpers import WEIGHTS, random_pairs


def overlap_cases(seeds):
    cases = map(random_case, seeds)
    return [case for case in cases if case.keywords["protect"] == "overlap"]


@pytest.fixture
def only_this_search(monkeypatch):
    """Keep the label search from taking the requests with one leg."""
    monkeypatch.setattr(auto, "searches_for", lambda _: [conflict_based.least_overlap])


@pytest.mark.usefixtures("only_this_search")
@pytest.mark.parametrize(("quick", "for_a_bound"), [(10**6, 0), (0, 10**6), (1, 2)])
def test_each_stage_is_exact_without_cp_sat(quick, for_a_bound, monkeypatch, cp_sat_calls):
    monkeypatch.setattr(conflict_based, "QUICK_BRANCHES", quick)
    monkeypatch.setattr(conflict_based, "BRANCHES_FOR_A_BOUND", for_a_bound)
    for case in overlap_cases(range(1000, 1120)):
        check_route(case, route(case.network, *case.ends[0], **case.keywords))
    assert not cp_sat_calls


@pytest.mark.usefixtures("only_this_search")
def test_no_reported_lower_bound_is_above_the_optimum(monkeypatch):
    monkeypatch.setattr(conflict_based, "QUICK_BRANCHES", 1)
    monkeypatch.setattr(conflict_based, "PAUSE_AFTER", 0)
    gaps = []
    for case in overlap_cases(range(2000, 2150)):
        if best := best_score(case):
            router, bounds = make_router(case.network, Options.from_keywords(case.keywords)), []
            router.route(*case.ends[0], watch=lambda _, bound, seen=bounds: seen.append(bound))
            gaps += [best[0] - bound for bound in bounds if bound]
    assert min(gaps) == pytest.approx(0, abs=1e-12)


def test_the_heuristics_and_cp_sat_finish_what_the_search_leaves(monkeypatch, cp_sat_calls):
    monkeypatch.setattr(auto, "FIRST_BUDGET", 1)
    monkeypatch.setattr(auto, "LATER_BUDGETS", (1,))
    monkeypatch.setattr(conflict_based, "PAUSE_AFTER", 0)
    for case in overlap_cases(range(3000, 3120)):
        check_route(case, route(case.network, *case.ends[0], **case.keywords))
    assert any(start.paths for start in cp_sat_calls)


@pytest.mark.parametrize(
    "keywords",
    [
        {"paths": 3},
        {"paths": 3, "disjoint": "node", "cheapest": "working"},
        {"paths": 3, "diverse": True},
        {"backup_source": "2/2", "backup_target": "3/4", "minimize": "probability"},
        {"via": ["2/3"], "protect": "overlap", "max_hops": 9},
    ],
)
def test_agrees_with_cp_sat_on_a_network_too_large_to_enumerate(keywords, cp_sat_calls):
    network = with_probabilities(regional(6, seed=2, nodes_per_zone=2), 2)
    keywords = {"default_probability": 5e-4, **keywords}
    degree = Counter(end for link in network.links.values() for end in (link.source, link.target))
    hubs = [node for node, _ in degree.most_common() if node not in ("2/2", "3/4", "2/3")]
    pairs = list(combinations(hubs[:4], 2))
    results = [route(network, *pair, **keywords) for pair in pairs]
    assert not cp_sat_calls
    assert any(result.paths for result in results)
    for pair, result in zip(pairs, results, strict=True):
        exact = route(network, *pair, method="exact", **keywords)
        assert (result.status, result.cost) == (exact.status, exact.cost)
        assert result.objective == pytest.approx(exact.objective)


@pytest.mark.parametrize("protect", ["none", "overlap"])
def test_limits_that_bind_are_met_or_proven_impossible_without_cp_sat(protect, cp_sat_calls):
    network, rng, requests = regional(6, seed=3), random.Random(0), []
    for pair in random_pairs(network, 40):
        paths = route(network, *pair, protect=protect).paths
        if paths:
            most_cost = max(path.cost for path in paths) - rng.choice([0, 1, 15])
            most_hops = max(len(path.links) for path in paths) - rng.choice([0, 1])
            limits = {"max_cost": max(1, math.floor(most_cost)), "max_hops": max(1, most_hops)}
            requests.append((pair, {"protect": protect, **limits}))
    results = [route(network, *pair, **keywords) for pair, keywords in requests]
    assert not cp_sat_calls
    assert {result.status for result in results} == {"optimal", "infeasible"}
    for (pair, keywords), result in zip(requests, results, strict=True):
        exact = route(network, *pair, method="exact", **keywords)
        assert (result.objective, result.cost) == (exact.objective, exact.cost)


@pytest.mark.parametrize("disjoint", ["link", "node"])
@pytest.mark.parametrize(
    "keywords", [{}, {"node_risk": True}, {"max_hops": 4}, WEIGHTS[1]], ids=str
)
def test_a_pair_is_optimal_if_the_flow_goes_first(keywords, disjoint, monkeypatch):
    monkeypatch.setattr(Graph, "has_few_colors", True)
    keywords = {"protect": "overlap", "disjoint": disjoint, **keywords}
    for drawn in map(random_case, range(60)):
        case = Case(drawn.network, drawn.ends[:1] * 2, keywords)
        check_route(case, route(case.network, *case.ends[0], **keywords))


def test_a_cheapest_pair_that_shares_only_what_it_must_needs_no_branch(monkeypatch):
    monkeypatch.delattr(conflict_based, "Brancher")
    network = network_of(("A", "B", "entry", 1), ("A", "C", "entry", 1), ("C", "B", "", 1))
    pair = route(network, "A", "B", protect="overlap")
    assert (pair.status, pair.shared_colors) == ("optimal", ["entry"])
