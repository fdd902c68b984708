"""Routing with `node:` and `span:` colors, against enumeration."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import pytest

from mcpath import InputError, Link, Node, batch, route
from mcpath.model.options import Options
from mcpath.solvers.auto import auto
from mcpath.solvers.methods import METHODS
from mcpath.solvers.router import Router
from tests.enumeration import Enumeration, assert_best, layered_network, network_of, requests
from tests.solvers.helpers import WEIGHTS, with_working_path

PROBLEMS = [
    {"diverse": True},
    {"diverse": True, "max_hops": 3},
    {"node_risk": True},
    {"node_risk": True, "protect": "total"},
    {"node_risk": True, "protect": "overlap"},
    {"node_risk": True, "protect": "overlap", "disjoint": "max"},
    {"protect": "overlap", "disjoint": "node"},
    {"protect": "none"},
]
HEURISTICS = [name for name, method in METHODS.items() if not method.proves]


def layered_requests(count):
    return requests(count, make_network=layered_network)


@pytest.mark.parametrize("problem", PROBLEMS, ids=str)
@pytest.mark.parametrize("weights", WEIGHTS, ids=["count", "probability"])
@pytest.mark.parametrize(("method", "count"), [("auto", 60), ("exact", 12)])
def test_exact_methods_match_enumeration(method, count, weights, problem):
    for request in layered_requests(count):
        assert_best(*request, method, **problem, **weights)


@pytest.mark.parametrize("method", HEURISTICS)
@pytest.mark.parametrize("weights", WEIGHTS, ids=["count", "probability"])
def test_heuristics_report_the_true_objective(method, weights):
    options = {"protect": METHODS[method].protects[0], "node_risk": True, **weights}
    results = [
        (Enumeration(*request, **options), route(*request, method=method, **options))
        for request in layered_requests(30)
    ]
    routed = [(truth, result) for truth, result in results if result.paths]
    assert len(routed) > 10
    for truth, result in routed:
        paths = [path.links for path in result.paths]
        assert result.objective == pytest.approx(truth.score(paths)[0], rel=1e-12)
        assert (result.status, result.lower_bound) == ("feasible", None)


def test_the_best_backup_matches_enumeration():
    for network, source, target in layered_requests(40):
        truth = Enumeration(network, source, target, diverse=True)
        for working in truth.paths[:2] if len(truth.paths) > 1 else []:
            pair = with_working_path(
                Router(network, Options(diverse=True)), source, target, working
            )
            best = min(truth.score([working, path]) for path in truth.paths if path != working)
            assert (pair.objective, pair.cost, pair.lower_bound) == (*best, best[0])


@pytest.mark.parametrize("weights", WEIGHTS, ids=["count", "probability"])
def test_a_joint_batch_matches_enumeration(weights):
    for seed in range(15):
        network, rng = layered_network(seed, size=5), random.Random(seed)
        links = {name: replace(link, capacity=1) for name, link in network.links.items()}
        network = replace(network, links=links)
        demands = [tuple(rng.sample(sorted(network.nodes), 2)) for _ in range(3)]
        truths = [Enumeration(network, *ends, node_risk=True, **weights) for ends in demands]
        choices = [[([], 0), *((p, t.score([p])[0]) for p in t.paths)] for t in truths]
        unrouted, least = min(
            (sum(not path for path, _ in plan), math.fsum(score for _, score in plan))
            for plan in itertools.product(*choices)
            if max(Counter(link for path, _ in plan for link in path).values(), default=0) < 2
        )
        results = batch(network, demands, joint=True, node_risk=True, **weights).results
        routed = [result for result in results if result.paths]
        assert len(results) - len(routed) == unrouted
        assert math.fsum(result.objective for result in routed) == pytest.approx(least, abs=1e-13)
        assert all(result.lower_bound <= result.objective + 1e-15 for result in routed)


def chain_with_rated_middle():
    links = [("A", "M", "duct", 1), ("M", "B", "duct", 1)]
    return network_of(*links, nodes=[Node("M", probability=0.5)], probabilities={"duct": 0.5})


def test_the_ends_need_no_probability_and_are_not_listed():
    result = route(chain_with_rated_middle(), "A", "B", node_risk=True, minimize="probability")
    assert (result.objective, result.lower_bound, result.availability) == (0.75, 0.75, 0.25)
    assert result.colors == result.unavoidable_colors == ["duct", "node:M"]
    assert result.end_site_colors == ["duct"]


def test_other_nodes_need_a_probability():
    with pytest.raises(InputError, match=r"needs a probability for 1 risk \('node:B'\)"):
        route(chain_with_rated_middle(), "A", "M", node_risk=True, minimize="probability")


def test_progress_leaves_out_the_ends(monkeypatch):
    def report_and_solve(problem):
        outcome = auto(problem)
        problem.on_progress(outcome.bound, 1)
        return outcome

    monkeypatch.setitem(METHODS, "auto", replace(METHODS["auto"], solve=report_and_solve))
    reports = []
    router = Router(chain_with_rated_middle(), Options(node_risk=True))
    router.route("A", "B", watch=lambda *values: reports.append(values))
    assert reports[-1] == (2, 0)


def test_a_link_that_carries_others_is_one_risk():
    network = network_of(
        Link("spur", "A", "M", ("span:spur",)), ("M", "B", "east", 1), ("M", "B", "west", 1)
    )
    assert route(network, "A", "B", diverse=True).shared_colors == ["node:M", "span:spur"]


def test_a_span_under_all_links_of_a_site_is_not_an_end_site_risk():
    network = network_of(
        ("A", "M", "span:f1 entry", 1),
        ("A", "N", "span:f1 entry", 1),
        ("M", "B", "east", 1),
        ("N", "B", "west", 1),
    )
    pair = route(network, "A", "B", protect="overlap")
    assert (pair.shared_colors, pair.end_site_colors) == (["entry", "span:f1"], ["entry"])


def test_an_explicit_disjoint_overrides_that_part_of_diverse():
    network = network_of(("A", "B", "east", 1), ("A", "B", "west", 1))
    pair = route(network, "A", "B", diverse=True, disjoint="node", method="jsmoca")
    assert (pair.protect, pair.disjoint) == ("overlap", "node")
    assert pair.options == {"link_risk": "uncolored", "node_risk": True, "diverse": True}
    assert pair.options["node_risk"] is True
    with pytest.raises(InputError, match="`method='jsmoca'` does not support `diverse=True`"):
        route(network, "A", "B", diverse=True, method="jsmoca")


@pytest.mark.parametrize("avoid", [{"avoid_node": "M"}, {"avoid_link": "f2"}])
def test_a_node_or_link_of_the_layer_below_can_be_avoided(avoid):
    network = network_of(("A", "B", "node:M span:f2", 1), ("A", "B", "x y z", 2))
    assert route(network, "A", "B", **avoid).paths[0].links == ["l1"]
