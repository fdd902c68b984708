"""Batches against enumeration: each demand by itself, and in the capacity left."""

import itertools
import json
from dataclasses import replace
from pathlib import Path

import pytest

from mcpath import route
from mcpath.formats import load, save
from mcpath.model.errors import InputError
from mcpath.model.network import Demand
from mcpath.planning.batch.run import Batch, batch
from tests.enumeration import network_of, small_network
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

FIXTURES = Path(__file__).parents[2] / "fixtures"


@pytest.mark.parametrize("seed", range(5))
def test_without_capacity_each_result_is_what_route_gives(seed):
    network, demands = small_network(seed, size=5), congested_network(seed, 8)[1]
    plan = batch(network, demands)
    for demand, result in zip(demands, plan.to_dict()["results"], strict=True):
        alone = route(
            network, demand.source, demand.target, protect=demand.protect, disjoint=demand.disjoint
        )
        own = {"id": demand.id, "bandwidth": demand.bandwidth, "attributes": {}}
        own |= {"diverse_group": None, "diverse_with": []}
        assert result == {**alone.to_dict(), **own}
    assert plan.summary.status == "optimal"


@pytest.mark.parametrize("order", ["longest", "file"])
@pytest.mark.parametrize("seed", range(10))
def test_each_demand_gets_the_best_route_in_what_was_left(seed, order):
    network, demands = congested_network(seed, 8)
    results = batch(network, demands, order=order).results
    assert [result.id for result in results] == [demand.id for demand in demands]

    def distance(turn):
        enumeration = oracle(network, turn[0])
        return min(map(enumeration.cost, enumeration.paths), default=0)

    turns, taken = list(zip(demands, results, strict=True)), []
    for demand, result in turns if order == "file" else sorted(turns, key=distance, reverse=True):
        assert_best_in_remaining_capacity(network, demand, result, taken)
        taken.append((demand, paths_of(result)))


@pytest.mark.parametrize("how", [{}, {"order": "file"}, {"joint": True}], ids=str)
@pytest.mark.parametrize(
    ("capacity", "bandwidths", "routed"),
    [
        (0.3, [0.1] * 4, 3),
        (0, [0, 1], 1),
        (1, [1 / 3] * 4, 3),
        (1e20, [1e20, 1e-20], 1),
        (0.3, [0.1, 0.20000000000000004], 1),
    ],
)
def test_capacity_is_counted_exactly(how, capacity, bandwidths, routed):
    demands = [Demand(*("AB", "BA")[n % 2], size) for n, size in enumerate(bandwidths)]
    summary = batch(network_of(link("AB", "x", capacity)), demands, **how).summary
    assert (summary.routed, summary.statuses["blocked"]) == (routed, len(demands) - routed)


@pytest.mark.parametrize("disjoint", ["max", "none"])
@pytest.mark.parametrize(("capacity", "status"), [(1.9, "blocked"), (2, "optimal")])
def test_a_link_on_both_paths_takes_the_bandwidth_twice(disjoint, capacity, status):
    network = network_of(link("SA", "", capacity), link("AB"), link("AC"), link("CB"))
    plan = batch(network, [("S", "B")], protect="overlap", disjoint=disjoint)
    assert plan.results[0].status == status
    assert [full.load for full in plan.summary.fullest_links] == [2] * (status == "optimal")


def test_the_summary_ranks_risks_and_links():
    ring = [link("AB", "duct", 10), link("BC", "x", 4), link("CA", "duct", 20), link("CE", "y")]
    demands = [
        Demand("A", "B", 2, id="1", protect="overlap"),
        Demand("B", "C", 1, id="2", protect="overlap"),
        Demand("A", "E", 0.5, id="3"),
        Demand("A", "E", 1, id="4", protect="total"),
    ]
    assert batch(network_of(*ring), demands).summary.to_dict() == {
        "demands": 4,
        "routed": 3,
        "mean_objective": 1.0,
        "status": "optimal",
        "statuses": dict(optimal=3, feasible=0, infeasible=1, not_found=0, blocked=0, invalid=0),  # noqa: C408
        "protected": 2,
        "fully_diverse": 1,
        **dict.fromkeys(("unverified", "inactive", "sharing_nodes", "diverse_without_srlgs"), 0),
        "protections": {"none": 1, "overlap": 2},
        "routed_bound": None,
        "worst_colors": [{"color": "duct", "connections": 2}, {"color": "y", "connections": 1}],
        "fullest_links": [
            {"link": "BC", "load": 3, "capacity": 4},
            {"link": "AB", "load": 3, "capacity": 10},
            {"link": "CA", "load": 3.5, "capacity": 20},
        ],
    }


@pytest.mark.parametrize(
    "how", [{}, {"order": "file"}, {"joint": True}, {"ignore_capacity": True}], ids=str
)
def test_bad_demands_do_not_stop_the_others(how):
    bad = {
        "no node 'Z'": Demand("A", "Z", id="1"),
        "both the source and the target": Demand("A", "a", id="2"),
        "bandwidth cannot be nan": Demand("A", "B", float("nan"), id="3"),
        "bandwidth cannot be -1": Demand("A", "B", -1, id="4"),
        "cannot be 'both'": Demand("A", "B", id="5", protect="both"),
        "only with --protect overlap": Demand("A", "B", id="6", disjoint="none"),
    }
    plan = batch(DETOUR, [*bad.values(), ("a", "b")], **how)
    *invalid, good = plan.results
    for words, result in zip(bad, invalid, strict=True):
        assert result.status == "invalid"
        assert words in result.reason
    assert (good.id, good.source, good.status) == ("7", "A", "optimal")
    assert plan.summary.status == "feasible"
    json.dumps(plan.to_dict(), allow_nan=False)


@pytest.mark.parametrize("options", [{"order": "random"}, {"jobs": 0}, {"avoid_node": "Z"}])
def test_bad_options_are_refused_before_any_row(options):
    with pytest.raises(InputError):
        Batch(DETOUR, SHORT_AND_LONG, **options)


@pytest.mark.parametrize("how", [{"ignore_capacity": True}, {"order": "file"}], ids=str)
def test_a_stream_reads_no_further_than_it_is_asked(how):
    endless = itertools.repeat(Demand("A", "C", 0, id="x"))
    run = Batch(DETOUR, endless, **how)
    assert [result.objective for result in itertools.islice(run, 3)] == [1, 1, 1]
    assert (run.summary.demands, run.summary.status) == (3, "feasible")


def test_all_pairs_takes_each_unordered_pair_once():
    results = batch(DETOUR, all_pairs=True, ignore_capacity=True).results
    assert [result.source + result.target for result in results] == [
        "AB",
        "AC",
        "AD",
        "BC",
        "BD",
        "CD",
    ]
    assert [result.id for result in results] == list("123456")


def test_demands_come_from_a_table_a_network_file_or_the_network_itself(write):
    table = write("demands.csv", "source,target,bandwidth\nB,A,8\nA,C,5\n")
    own = [replace(demand, id=str(n)) for n, demand in enumerate(SHORT_AND_LONG, 1)]
    holder = replace(DETOUR, demands=tuple(own))
    save(holder, table.with_name("net.yaml"))
    expected = batch(DETOUR, own)
    assert [result.status for result in expected.results] == ["blocked", "optimal"]
    assert batch(DETOUR, table) == batch(DETOUR, table.with_name("net.yaml")) == expected
    assert batch(holder) == expected


@pytest.mark.parametrize(("demands", "all_pairs"), [(None, False), (SHORT_AND_LONG, True)])
def test_there_must_be_one_source_of_demands(demands, all_pairs):
    with pytest.raises(InputError, match="`all_pairs=True`"):
        batch(DETOUR, demands, all_pairs=all_pairs)


def test_a_pair_over_an_unplaced_link_is_not_counted_as_diverse():
    network = network_of(link("AB", "x"), link("BC", "y"), replace(link("CA"), unplaced=True))
    plan = batch(network, [("A", "B")], protect="overlap")
    assert (plan.summary.protected, plan.summary.fully_diverse) == (1, 0)
    assert [("1 link (CA)" in note.text, note.warning) for note in plan.notes] == [(True, True)]


def test_a_batch_gives_the_same_plan_as_release_1():
    saved = json.loads((FIXTURES / "batch-v1.json").read_text("utf-8"))
    network = load(FIXTURES / "batch-v1-network.yaml")
    now = batch(network, FIXTURES / "batch-v1-demands.csv", protect="overlap").to_dict()
    assert saved["summary"].items() <= now["summary"].items()
    for then, result in zip(saved["results"], now["results"], strict=True):
        assert then.keys() <= result.keys()
        for field in ("id", "bandwidth", "source", "target", "status", "objective", "cost"):
            assert then[field] == result[field]


@pytest.mark.parametrize("disjoint", [("link", "node"), ("node", "none")])
def test_the_strictest_disjointness_of_its_rows_holds_for_a_group(disjoint):
    through_hub = [(*ends, "", 1) for ends in ("AH", "AH", "HB", "HB")]
    network = network_of(*through_hub, ("A", "B", "", 9))
    rows = [Demand("A", "B", disjoint=rule, diverse_group="g") for rule in disjoint]
    assert [result.cost for result in batch(network, rows).results] == [2, 9]


@pytest.mark.parametrize("has_detour", [True, False])
def test_the_wide_rows_of_a_group_do_not_overfill_a_link_that_they_may_share(has_detour):
    links = [link("AB", "", 3), ("S", "A", "", 1), ("P", "Q", "", 1)]
    network = network_of(*links, *[("A", "B", "", 9)] * has_detour)
    rows = [
        Demand(*ends, bandwidth, disjoint="none", diverse_group="g")
        for ends, bandwidth in (("AB", 2), ("SB", 2), ("PQ", 1))
    ]
    results = batch(network, rows, link_risk="none").results
    assert fits(network, zip(rows, map(paths_of, results), strict=True))
    assert [bool(result.paths) for result in results] == [has_detour] * 3
