"""The bound of `--joint`, and its search part by part, against a search through every plan."""

import itertools
import math
import random
import time
from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.networks import regional, with_capacity
from mcpath import Demand, batch
from mcpath.planning.batch import joint
from mcpath.solvers.joint import rerouting, search
from tests.enumeration import network_of
from tests.enumeration_of_requests import Case
from tests.planning.batch.congested_networks import congested_network, fits, link, paths_of

# The options of the batch. The enumeration gets the same ones, unless a second set is given.
OPTIONS = [
    ({"disjoint": "link"},),
    ({"disjoint": "node"},),
    ({"disjoint": "link", "max_hops": 2},),
    ({"disjoint": "link", "max_cost": 3},),
    ({"diverse": True}, {"disjoint": "none", "node_risk": True}),
    ({"disjoint": "link", "where": "owner!=other"}, {"avoid_link": ["l1"]}),
]


def random_connections(seed):
    """A congested network, and lists of rows: single paths, pairs, dual-homed pairs and groups."""
    rng, (network, _) = random.Random(seed), congested_network(seed, 0)
    leased = replace(network.links["l1"], attributes={"owner": "other"})
    network = replace(network, links={**network.links, "l1": leased})

    def row(ends, protect="none", **fields):
        return Demand(*ends[:2], rng.choice([0.1, 0.1, 0.2, 0.3]), protect=protect, **fields)

    connections = []
    for number in range(5):
        ends, group = rng.sample(sorted(network.nodes), 3), {"diverse_group": f"g{number}"}
        kinds = [
            [row(ends)],
            [row(ends, "overlap")],
            [row(ends, "overlap", backup_target=ends[2])],
            [row(ends, **group), row(ends, **group)],
            [row(ends, **group), row(ends[1:], **group)],
            [row(ends, "overlap", **group), row(ends, **group)],
        ]
        connections.append(rng.choice(kinds))
    return network, connections


def routes_of(network, rows, keywords):
    """Yield the load in tenths and the objective of every route for one connection."""
    legs = [(row, row.target) for row in rows]
    legs += [(row, row.backup_target or row.target) for row in rows if row.protect == "overlap"]
    protect = "overlap" if len(legs) > 1 else "none"
    if protect == "none" and keywords.get("node_risk"):
        keywords = {**keywords, "disjoint": "link"}  # a single path shares no link
    ends = [(row.source, target) for row, target in legs]
    case = Case(network, ends, {**keywords, "protect": protect})
    for walks in itertools.product(*map(case.walks, range(len(legs)))):
        if all(itertools.starmap(case.are_disjoint, itertools.combinations(walks, 2))):
            load = Counter()
            for walk, (row, _) in zip(walks, legs, strict=True):
                load.update(dict.fromkeys(walk.links, round(10 * row.bandwidth)))
            yield load, case.score(walks)[0]


def best_plan(network, connections, keywords):
    """The most rows that fit, and the least summed objective with which they do."""
    limited = [edge for edge in network.links.values() if edge.capacity is not None]
    plans = {tuple(round(10 * edge.capacity) for edge in limited): (0, 0)}
    for rows in connections:
        routes = {
            (tuple(load[edge.id] for edge in limited), objective)
            for load, objective in routes_of(network, rows, keywords)
        }
        for (left, score), (load, objective) in itertools.product(list(plans.items()), routes):
            after = tuple(room - used for room, used in zip(left, load, strict=True))
            if min(after, default=0) >= 0:
                new_score = score[0] - len(rows), score[1] + objective
                plans[after] = min(plans.get(after, (math.inf,)), new_score)
    negative_count, objective = min(plans.values())
    return -negative_count, objective


def checked_score(network, demands, plan):
    """The rows routed and the summed objective, of a plan that must fit. A group counts once."""
    assert fits(network, zip(demands, map(paths_of, plan.results), strict=True))
    routed = [result for result in plan.results if result.paths]
    objectives = {result.diverse_group or result.id: result.objective for result in routed}
    return len(routed), sum(objectives.values())


def is_no_worse(score, other):
    return (-score[0], score[1]) <= (-other[0], other[1])


@pytest.mark.parametrize("seed", range(4 * len(OPTIONS)))
def test_the_bound_and_the_proof_are_true(seed, monkeypatch):
    network, connections = random_connections(seed)
    demands, options = list(itertools.chain(*connections)), OPTIONS[seed % len(OPTIONS)]
    best = best_plan(network, connections, options[-1])

    plan = batch(network, demands, joint=True, **options[0])
    assert checked_score(network, demands, plan) == best
    assert (plan.summary.status, plan.summary.routed_bound) == ("optimal", best[0])

    monkeypatch.setattr(joint, "_MAX_DEMANDS", 0)  # now only the relaxation gives the bound
    plan = batch(network, demands, joint=True, **options[0])
    score = checked_score(network, demands, plan)
    assert score[0] <= best[0] <= plan.summary.routed_bound
    assert plan.summary.status == "feasible" or score == best
    sequential = batch(network, demands, **options[0])
    assert is_no_worse(score, checked_score(network, demands, sequential))


@pytest.mark.parametrize("readings", [20, 50, 100, 200, 400, 800, 1600])
def test_a_plan_is_valid_wherever_the_time_runs_out(readings, monkeypatch):
    network, demands = with_capacity(regional(3, seed=1), 3), []
    for pair in itertools.combinations(sorted(network.nodes)[::2], 2):
        demands.append(Demand(*pair, 1 + len(demands) % 2))
    sequential = checked_score(network, demands, batch(network, demands))
    best = batch(network, demands, joint=True).summary
    assert best.status == "optimal"

    clock = itertools.count(step=0.001)  # each reading takes a millisecond
    monkeypatch.setattr(time, "monotonic", lambda: next(clock))
    plan = batch(network, demands, joint=True, time_limit=readings / 1000)
    assert next(clock) < readings / 1000 + 0.02 * len(demands)
    assert is_no_worse(checked_score(network, demands, plan), sequential)
    assert plan.summary.routed <= best.routed <= plan.summary.routed_bound


def test_a_plan_beyond_the_size_of_one_model_reaches_its_bound(monkeypatch):
    monkeypatch.setattr(rerouting, "_IDLE_PASSES", 0)  # the later rounds only take time here
    chain = network_of(link("AB", "x", 1500), link("BC", "y", 1500))
    pairs = [("A", "C"), ("A", "B"), ("B", "C")] * 1500
    summary = batch(chain, pairs, joint=True, time_limit=600).summary
    assert (summary.routed, summary.routed_bound) == (3000, 3000)


def test_rerouting_improves_a_plan_that_rounding_left_as_it_was(monkeypatch):
    monkeypatch.setattr(joint, "_MAX_DEMANDS", 0)
    monkeypatch.setattr(search, "_rounded", lambda start, shares: start)
    chain = network_of(link("AB", "x", 5), link("BC", "y", 5))
    pairs = [("A", "C"), ("A", "B"), ("B", "C")] * 5
    assert batch(chain, pairs).summary.routed == 5
    assert batch(chain, pairs, joint=True).summary.routed == 10


@pytest.mark.parametrize("unit", [1e-300, 1, 1e300])
def test_bandwidths_of_any_size_are_exact(unit, monkeypatch):
    monkeypatch.setattr(joint, "_MAX_DEMANDS", 0)
    chain = network_of(link("AB", "x", unit), link("BC", "y", unit), link("CD", "z", 0))
    demands = [("A", "C", unit), ("A", "B", unit), ("B", "C", unit), ("A", "D", 0), ("C", "D", 7)]
    summary = batch(chain, demands, joint=True).summary
    assert (summary.routed, summary.routed_bound) == (3, 3)
