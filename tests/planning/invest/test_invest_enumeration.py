"""`invest` against trying every set of candidates and every pair of paths."""

import math
import random
import time
from dataclasses import replace
from itertools import combinations, combinations_with_replacement

import pytest

from mcpath.model.network import Link, Node
from mcpath.planning.invest.run import invest
from mcpath.planning.invest.searcher import Searcher
from mcpath.planning.invest.selection_model import SelectionModel
from mcpath.solvers.router import Router
from tests.enumeration import Enumeration, layered_network, network_of, small_network


def instance(seed, make_network=small_network):
    """A network that has lost some links, with demands, candidates and a budget."""
    rng, network = random.Random(seed), make_network(seed, 6)
    kept = rng.sample(sorted(network.links), min(len(network.links), rng.randint(3, 6)))
    network = replace(network, links={name: network.links[name] for name in kept})
    nodes, srlgs = sorted(network.nodes), [name for name in network.colors if ":" not in name]
    demands = [(*rng.sample(nodes, 2), rng.choice([0, 0.1, 0.25, 1, 3, 10])) for _ in range(5)]
    candidates = [
        Link(
            f"new{number}",
            *rng.sample(nodes, 2),
            colors=tuple(rng.sample([*srlgs, "dig", "pole"], rng.choice([0, 1, 1, 2]))),
            cost=rng.choice([1, 2]),
            attributes={"price": rng.choice([0, 0.1, 0.2, 0.3, 0.5, 0.7])},
        )
        for number in range(5)
    ]
    return network, demands, candidates, rng.choice([0, 0.3, 0.6, 1, 5])


def risk_counts(network, links, demands, **options):
    """For each demand, its fewest single points of failure, or infinity if it has no path."""
    network = network_of(*network.links.values(), *links, nodes=network.nodes.values())
    counts = []
    for source, target, _ in demands:
        request = Enumeration(network, source, target, diverse=True, **options)
        at_both_ends = request.end_colors(source) & request.end_colors(target)
        colors = [
            request.colors(path)
            for path in request.paths
            if len(path) <= request.max_hops
            and round(sum(network.links[link].cost for link in path), 9) <= request.max_cost
        ]
        shared = (len(first & second) for first, second in combinations_with_replacement(colors, 2))
        counts.append(min(shared, default=math.inf) + len(at_both_ends))
    return counts


def total(counts, demands):
    reachable = (count * demand[2] for count, demand in zip(counts, demands, strict=True))
    return counts.count(math.inf), round(sum(filter(math.isfinite, reachable)), 9)


def price(links):
    return round(sum(link.attributes["price"] for link in links), 9)


def every_total(network, demands, candidates, **options):
    sets = (links for size in range(6) for links in combinations(candidates, size))
    return [
        (links, total(risk_counts(network, links, demands, **options), demands)) for links in sets
    ]


@pytest.mark.parametrize("seed", [*range(9), 19])  # 19 has a bound that floats round down
@pytest.mark.parametrize(
    ("make_network", "options"),
    [
        (small_network, {}),
        (layered_network, {}),
        (small_network, {"max_hops": 2}),
        (small_network, {"max_cost": 3}),
        (small_network, {"avoid_node": ["n2"], "avoid_link": ["new1"]}),
    ],
)
def test_the_ranking_and_the_plan_match_enumeration(seed, make_network, options):
    network, demands, candidates, budget = instance(seed, make_network)
    result = invest(network, demands, candidates=network_of(*candidates), budget=budget, **options)
    totals = every_total(network, demands, candidates, **options)
    by_ids = {tuple(link.id for link in links): value for links, value in totals}
    assert result.complete
    assert (result.unreachable, result.exposure) == by_ids[()]
    assert (result.unreachable_with_all, result.exposure_with_all) == totals[-1][1]
    ranking = [(row.unreachable, row.exposure) for row in result.results]
    assert ranking == [by_ids[row.link,] for row in result.results] == sorted(ranking)

    today = risk_counts(network, [], demands, **options)
    for link in candidates:
        after = risk_counts(network, [link], demands, **options)
        assert next(row.improved for row in result.results if row.link == link.id) == [
            str(number + 1)
            for number, demand in enumerate(demands)
            if after[number] < today[number] and (demand[2] or today[number] == math.inf)
        ]

    plan = result.plan
    best = min((value, price(links)) for links, value in totals if price(links) <= budget)
    assert (by_ids[tuple(plan.links)], plan.price) == best
    assert ((plan.unreachable, plan.exposure), plan.status) == (best[0], "optimal")


@pytest.mark.parametrize("seed", range(8))
def test_without_a_proof_the_plan_is_as_good_as_the_greedy_one(monkeypatch, seed):
    monkeypatch.setattr(SelectionModel, "minimize_next_goal", lambda *arguments: None)
    network, demands, candidates, _ = instance(seed)
    result = invest(network, demands, candidates=network_of(*candidates), budget=0.8)
    plan = result.plan

    def value(links):
        return total(risk_counts(network, links, demands), demands)

    greedy = []
    while steps := [
        [*greedy, link]
        for link in candidates
        if link not in greedy and price([*greedy, link]) <= 0.8
    ]:
        if value(min(steps, key=value)) >= value(greedy):
            break
        greedy = min(steps, key=value)
    assert result.complete
    assert plan.status == "feasible" or (plan.exposure, plan.price) == (0, 0)
    assert plan.price <= 0.8
    assert (plan.unreachable, plan.exposure) <= value(greedy)


def test_no_search_with_candidates_starts_after_the_time_limit(monkeypatch):
    searches, real_search = [], Searcher._search

    def search(searcher, source, target, built):
        searches.append(built)
        return real_search(searcher, source, target, built)

    monkeypatch.setattr(Searcher, "_search", search)
    monkeypatch.setattr(time, "monotonic", lambda: len(searches))  # each search takes a second
    monkeypatch.setattr(SelectionModel, "minimize_next_goal", lambda *arguments: None)
    network, demands, candidates, _ = instance(3)

    def run(time_limit):
        searches.clear()
        links = network_of(*candidates)
        return invest(network, demands, candidates=links, budget=1, time_limit=time_limit)

    unlimited, needed = run(1000), len(searches)
    for seconds in range(1, needed + 1):
        result = run(seconds - 0.5)
        assert not any(searches[seconds:])
        assert result.plan.price <= 1
        assert result.complete == (seconds == needed)
    assert result.plan == unlimited.plan


def bridge_and_detour():
    network = network_of(("A", "B", "bridge", 1), ("C", "D", "far", 1))
    candidates = network_of(("A", "C", "p", 1), ("D", "B", "q", 1), ("A", "B", "bridge", 1))
    names = dict(zip(candidates.links, ["ac", "db", "ab"], strict=True))
    links = [replace(link, id=names[link.id]) for link in candidates.links.values()]
    return network, network_of(*links)


def test_two_links_that_help_only_together_beat_the_greedy_plan():
    network, candidates = bridge_and_detour()
    result = invest(network, [("B", "A", 10)], candidates=candidates, budget=2)
    assert [row.exposure for row in result.results] == [10, 20, 20]
    assert (result.plan.links, result.plan.exposure) == (["ac", "db"], 0)
    (improvement,) = result.plan.improvements
    assert improvement.removed_colors == ["bridge", "link:l0"]
    assert sorted(improvement.paths) == [["db", "l1", "ac"], ["l0"]]


def test_a_search_that_is_not_proven_leaves_the_plan_unproven(monkeypatch):
    real_route = Router.route

    def timed_out(router, source, target):
        route = real_route(router, source, target)
        return replace(route, status="feasible", lower_bound=0) if route.objective else route

    monkeypatch.setattr(Router, "route", timed_out)
    network, candidates = bridge_and_detour()
    result = invest(network, [("A", "B", 10)], candidates=candidates, budget=1)
    assert (result.plan.links, result.plan.status, result.complete) == (["ab"], "feasible", False)


def test_a_ranking_that_is_cut_short_says_so():
    network, candidates = bridge_and_detour()
    result = invest(network, [("A", "B", 10)], candidates=candidates, budget=2, time_limit=1e-9)
    assert (result.exposure, result.complete, result.plan.status) == (20, False, "feasible")
    assert {row.status for row in result.results} == {"feasible"}


def test_connecting_a_demand_outranks_any_exposure():
    network = network_of(("A", "B", "duct", 1), nodes=[Node("C")])
    candidates = network_of(Link("safe", "A", "B", ("pole",)), Link("spur", "B", "C", ("pole",)))
    result = invest(network, [("A", "B", 1e9), ("A", "C", 1)], candidates=candidates, budget=1)
    assert (result.unreachable, result.results[0].link) == (1, "spur")
    assert (result.plan.links, result.plan.unreachable) == (["spur"], 0)


@pytest.mark.parametrize(
    ("prices", "budget", "count"),
    [([0.1, 0.2], 0.3, 2), ([1 / 3, 2 / 3], 1, 2), ([1e13, 0.5], 1e13, 1), ([5e-324, 1], 0.5, 1)],
)
def test_rounding_neither_breaks_the_budget_nor_wastes_it(prices, budget, count):
    network = network_of(("A", "B", "duct", 1), ("C", "D", "duct", 1))
    links = [
        Link(ends, *ends, ("pole",), attributes={"price": value})
        for ends, value in zip(["AB", "CD"], prices, strict=True)
    ]
    demands = [("A", "B", 1 / 3), ("C", "D", 1e9)]
    plan = invest(network, demands, candidates=network_of(*links), budget=budget).plan
    assert len(plan.links) == count
    assert plan.price <= budget


def test_worker_processes_give_the_same_result(monkeypatch):
    monkeypatch.setattr("mcpath.planning.invest.exposure._MIN_PAIRS_FOR_WORKERS", 4)
    network, demands, candidates, _ = instance(3)
    serial, parallel = (
        invest(network, demands, candidates=network_of(*candidates), jobs=jobs) for jobs in (1, 2)
    )
    assert serial == parallel
