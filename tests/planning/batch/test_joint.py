"""`--joint` against a search through every plan."""

import itertools
import math
import operator
from collections import Counter

import pytest

from mcpath import batch
from mcpath.planning.batch import joint
from tests.enumeration import network_of
from tests.planning.batch.congested_networks import (
    DETOUR,
    SHORT_AND_LONG,
    assert_best_in_remaining_capacity,
    congested_network,
    fits,
    link,
    oracle,
    paths_of,
)

BY_PROBABILITY = {"minimize": "probability", "default_probability": 0.2}


def best_plan(network, demands, **options):
    """The least (demands left out, summed objective, summed cost) over every plan that fits.

    Among partial plans that leave the same capacity (in tenths), only the best is kept.
    """
    limited = [edge for edge in network.links.values() if edge.capacity is not None]
    plans = {tuple(round(10 * edge.capacity) for edge in limited): (0, 0, 0)}
    for demand in demands:
        enumeration = oracle(network, demand, **options)
        choices = {(0,) * len(limited): (1, 0, 0)}
        for paths in enumeration.answers():
            uses = Counter(itertools.chain(*paths))
            load = tuple(round(10 * demand.bandwidth) * uses[edge.id] for edge in limited)
            keep_best(choices, load, (0, *enumeration.score(paths)))
        before, plans = plans, {}
        for (left, score), (load, own) in itertools.product(before.items(), choices.items()):
            if all(map(operator.le, load, left)):
                keep_best(
                    plans,
                    tuple(map(operator.sub, left, load)),
                    tuple(map(operator.add, score, own)),
                )
    return min(plans.values())


def keep_best(scores, key, score):
    scores[key] = min(scores.get(key, (math.inf,)), score)


def score_of(plan):
    routed = [result for result in plan.results if result.paths]
    objective, cost = (
        sum(result.objective for result in routed),
        sum(result.cost for result in routed),
    )
    return len(plan.results) - len(routed), objective, cost


@pytest.mark.parametrize("options", [{}, BY_PROBABILITY, {"max_hops": 2}], ids=str)
@pytest.mark.parametrize("seed", range(12))
def test_the_joint_plan_is_the_best_of_all(seed, options):
    network, demands = congested_network(seed, 4)
    best = best_plan(network, demands, **options)
    plan = batch(network, demands, joint=True, **options)
    assert plan.summary.status == "optimal"
    assert score_of(plan)[:2] == pytest.approx(best[:2], rel=1e-9)
    if "minimize" not in options:
        assert score_of(plan)[2] == pytest.approx(best[2])
    taken = [
        (demand, paths_of(result)) for demand, result in zip(demands, plan.results, strict=True)
    ]
    for n, (demand, result) in enumerate(zip(demands, plan.results, strict=True)):
        assert_best_in_remaining_capacity(
            network, demand, result, taken[:n] + taken[n + 1 :], **options
        )

    sequential = batch(network, demands, **options)
    if sequential.summary.status == "optimal":
        assert score_of(sequential)[:2] == pytest.approx(best[:2], rel=1e-9)


def test_joint_minimizes_the_sum_of_probabilities_and_not_of_their_logarithms():
    # One demand must avoid the safe link: 0.45 + 0.45 is above 0.8 + 0, but 0.55² > 0.2.
    safe = [link("MN", "safe", 1), link("AM", "safe", 1), link("NB", "safe", 1)]
    risky = [link("CM", "c", 1), link("ND", "c", 1), link("AB", "a", 1), link("CD", "d", 1)]
    network = network_of(*safe, *risky, probabilities={"safe": 0, "a": 0.45, "c": 0.45, "d": 0.8})
    pairs = [("C", "D"), ("A", "B")]
    plan = batch(network, pairs, joint=True, order="file", minimize="probability")
    assert [result.objective for result in plan.results] == pytest.approx([0.8, 0])
    assert plan.summary.status == "optimal"


@pytest.mark.parametrize("cut_short", ["time", "size"])
@pytest.mark.parametrize("seed", range(4, 10))
def test_joint_stopped_early_claims_no_false_proof_and_is_no_worse_than_one_at_a_time(
    seed, cut_short, monkeypatch
):
    network, demands = congested_network(seed, 4)
    options = {"time_limit": 1e-9} if cut_short == "time" else {}
    monkeypatch.setattr(joint, "_MAX_DEMANDS", 0)
    plan = batch(network, demands, joint=True, **options)
    assert score_of(plan)[:2] <= score_of(batch(network, demands, **options))[:2]
    assert fits(network, zip(demands, map(paths_of, plan.results), strict=True))
    if plan.summary.status == "optimal":
        assert score_of(plan)[:2] == best_plan(network, demands)[:2]
    else:
        assert plan.notes
    for demand, result in zip(demands, plan.results, strict=True):
        assert result.options.get("time_limit") == options.get("time_limit")
        if result.paths:
            assert result.lower_bound <= best_plan(network, [demand])[1]


def test_a_plan_too_large_for_the_model_still_tries_the_smallest_demands_first(monkeypatch):
    monkeypatch.setattr(joint, "_MAX_DEMANDS", 0)
    chain = network_of(link("AB", "x", 1), link("BC", "y", 1))
    pairs = [("A", "C"), ("A", "B"), ("B", "C")]
    assert batch(chain, pairs).summary.routed == 1
    summary = batch(chain, pairs, joint=True).summary
    assert (summary.routed, summary.status) == (2, "feasible")


def test_joint_starts_from_a_heuristic_but_reports_auto_as_the_method():
    plan = batch(DETOUR, SHORT_AND_LONG, joint=True, method="spcra")
    assert [(result.method, result.status, result.objective) for result in plan.results] == [
        ("auto", "optimal", 1),
        ("auto", "optimal", 2),
    ]
