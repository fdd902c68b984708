"""The most available path or pair, against enumeration in exact fractions."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

import mcpath
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request
from mcpath.planning.route import make_router
from mcpath.solvers.downtime import lightest_paths, pair_search
from mcpath.solvers.search import label_setting
from tests.enumeration import layered_network, network_of, small_network


def router_for(network, **options):
    options = {"protect": "overlap", "default_probability": 0.02, **options}
    return make_router(network, Options(minimize="downtime", **options))


def simple_paths(network, nodes, target, links=()):
    if nodes[-1] == target:
        yield nodes, links
        return
    for link in network.links.values():
        for start, end in ((link.source, link.target), (link.target, link.source)):
            if start == nodes[-1] and end not in nodes:
                yield from simple_paths(network, (*nodes, end), target, (*links, link.id))


def score(router, paths):
    """The downtime by inclusion and exclusion, and then the costs."""

    def up(events):
        return math.prod(1 - Fraction(router.risks.probability(event)) for event in events)

    first, second = (router.risks.events(links) for links in (paths[0], paths[-1]))
    costs = [round(router.costs.total(links), 6) for links in paths]
    working = min(costs) if router.options.cheapest == "working" else 0
    return 1 - up(first) - up(second) + up(first | second), working, round(sum(costs), 6)


def all_answers(router, request):
    options, choices = router.options, []
    for leg in request.legs:
        choices.append(
            [
                (nodes, links)
                for nodes, links in simple_paths(router.network, (leg.source,), leg.target)
                if leg.links in ((), links)
                and set(leg.via) <= set(nodes)
                and options.within_limits(router.costs.total(links), len(links))
            ]
        )
    if len(choices) == 1:
        return [[links] for _, links in choices[0]]
    sharable = set()
    if options.disjoint == "none":
        sharable = set(router.network.links)
    elif options.disjoint == "max" and choices[0]:
        sharable = set.intersection(*(set(links) for _, links in choices[0]))
    common_ends = request.legs[0].ends & request.legs[1].ends
    return [
        [first, second]
        for (nodes, first), (other_nodes, second) in product(*choices)
        if set(first) != set(second)
        and set(first) & set(second) <= sharable
        and (options.disjoint != "node" or set(nodes) & set(other_nodes) <= common_ends)
    ]


def assert_best(router, route, answers):
    assert route.status == ("optimal" if answers else "infeasible")
    if answers:
        best = min(score(router, paths) for paths in answers)
        assert score(router, [path.links for path in route.paths]) == best
        assert route.objective == route.lower_bound == pytest.approx(best[0], rel=1e-12, abs=0)


def random_case(seed, kind):
    rng = random.Random(seed)
    network = rng.choice([small_network, layered_network])(seed, 6)
    a, b, c, d = rng.choices(list(network.nodes), k=4)
    a, b = rng.sample(list(network.nodes), 2)
    options = {
        "disjoint": rng.choice(["link", "node", "none"]),
        "default_probability": rng.choice([0, 0.02, 0.3]),
        "node_risk": rng.random() < 0.3,
        "max_hops": rng.choice([None, None, 3]),
    }
    legs = (Leg(a, b), Leg(a, b))
    if kind == "single":
        legs = legs[:1]
    elif kind == "max":
        options.update(disjoint="max", max_hops=None)
    elif kind == "working":
        options["cheapest"] = "working"
    elif kind == "ends" and c != d:
        legs = (Leg(a, b), Leg(c, d))
    elif kind == "via" and c not in (a, b):
        legs = (Leg(a, b, (c,)), Leg(a, b))
    elif kind == "fixed" and (paths := list(simple_paths(network, (a,), b))):
        legs = (Leg(a, b, links=rng.choice(paths)[1]), Leg(a, b if c == a else c))
    return router_for(network, **options), Request(legs)


@pytest.mark.parametrize("kind", ["single", "pair", "max", "working", "ends", "via", "fixed"])
def test_matches_enumeration(kind):
    for seed in range(20 if kind == "via" else 80):
        router, request = random_case(seed, kind)
        assert_best(router, router.solve(request), all_answers(router, request))


@pytest.mark.parametrize("kind", ["pair", "max", "ends", "fixed"])
def test_matches_enumeration_when_additive_colors_are_private(monkeypatch, kind):
    monkeypatch.setattr(label_setting, "PAUSE_AFTER", 0)
    monkeypatch.setattr(lightest_paths, "_QUICK_BUDGET", 0)
    for seed in range(60):
        router, request = random_case(seed, kind)
        assert_best(router, router.solve(request), all_answers(router, request))


def test_node_disjoint_paths_avoid_the_node_that_the_best_pair_shares():
    through_hub = [(end, "hub", "", 1) for end in "AABB"]
    # By the sum over its links, the way through C looks worse than the way through D.
    others = [("A", "C", "x y", 5), ("C", "B", "x y", 5), ("A", "D", "u v", 1), ("D", "B", "w", 1)]
    network = network_of(*through_hub, *others)
    route = mcpath.route(
        network,
        "A",
        "B",
        protect="overlap",
        disjoint="node",
        minimize="downtime",
        default_probability=0.02,
    )
    assert sorted(path.nodes[1] for path in route.paths) == ["C", "hub"]


def test_matches_enumeration_when_memory_is_full(monkeypatch):
    monkeypatch.setattr(pair_search, "MAX_WAITING_BRANCHES", 0)
    for seed in range(40):
        router, request = random_case(seed, "pair")
        assert_best(router, router.solve(request), all_answers(router, request))


@pytest.mark.parametrize("kind", ["single", "pair", "ends"])
def test_stays_within_a_total_cost(kind):
    for seed in range(50):
        router, request = random_case(seed, kind)
        if answers := all_answers(router, request):
            limit = score(router, random.Random(seed).choice(answers))[2]
            problem = router.problem(request)
            problem = replace(
                problem, max_total_cost=round(limit * float(problem.graph.cost_scale))
            )
            route = router.answer(problem, pair_search.least_downtime(problem))
            assert_best(
                router, route, [pair for pair in answers if score(router, pair)[2] <= limit]
            )


def test_stays_within_the_capacity_of_each_leg():
    for seed in range(60):
        router, request = random_case(seed, "ends")
        rng = random.Random(seed)
        spares = [
            {link: rng.choice([0, 1, 2, 2, 2]) for link in router.network.links} for _ in "ab"
        ]
        answers = [
            pair
            for pair in all_answers(router, request)
            if all(
                sum(link in other for other in pair) <= spare[link]
                for path, spare in zip(pair, spares, strict=True)
                for link in path
            )
        ]
        route = router.solve(request, spares)
        if answers:
            assert_best(router, route, answers)
        else:
            assert route.status in ("blocked", "infeasible")


def test_the_bound_is_true_when_time_runs_out(monkeypatch):
    statuses = set()
    for seed in range(60):
        monkeypatch.setattr(lightest_paths, "FIRST_BUDGET", 5 * seed)
        router, request = random_case(seed, "pair")
        if answers := all_answers(router, request):
            problem = replace(router.problem(request), deadline=0)
            route = router.answer(problem, pair_search.least_downtime(problem))
            least = float(min(score(router, paths) for paths in answers)[0])
            assert route.lower_bound <= least * (1 + 1e-9) <= route.objective * (1 + 2e-9)
            assert {tuple(path.links) for path in route.paths} in map(set, answers)
            statuses.add(route.status)
    assert statuses == {"feasible", "optimal"}


def test_a_tiny_downtime_keeps_its_digits():
    links = ("A", "Z", "a", 1), ("A", "Z", "b", 2), ("A", "Z", "c", 3)
    network = network_of(*links, probabilities={"a": 3e-10, "b": 2e-10, "c": 1e-10})
    assert router_for(network).route("A", "Z").objective == pytest.approx(2e-20, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"protect": "total"}, "cannot go with"),
        ({"paths": 3}, "two paths at most"),
        ({"method": "exact"}, "does not support"),
        ({"diverse_from": "A > Z"}, "only the new paths"),
        ({}, "downtime.* needs a probability"),
    ],
)
def test_refuses_what_it_cannot_serve(options, message):
    with pytest.raises(mcpath.InputError, match=message):
        mcpath.route(network_of(("A", "Z", "a", 1)), "A", "Z", minimize="downtime", **options)
