"""Verdicts, against every pair of paths in small networks."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import pytest

from mcpath import InputError, audit, batch, route
from mcpath.model.network import Link
from mcpath.solvers.auto import auto
from mcpath.solvers.methods import METHODS
from mcpath.solvers.problem import Outcome
from tests.enumeration import Enumeration, network_of, requests

LEVELS = {"node": ["node", "link", "max"], "link": ["link", "max"]}
BY_PROBABILITY = {"minimize": "probability", "default_probability": 0.002}

METRO = network_of(
    ("A", "C", "river", 1),
    ("C", "B", "north", 1),
    ("A", "D", "river", 2),
    ("D", "B", "south", 2),
    ("A", "E", "rail", 5),
    ("E", "B", "rail", 5),
)


def route_json(network, source, *paths):
    """Paths of link ids, as the JSON of a route."""
    described = []
    for links in paths:
        nodes = [source]
        for link in map(network.links.get, links):
            nodes.append(link.target if link.source == nodes[-1] else link.source)
        described.append({"nodes": nodes, "links": links})
    return {"paths": described}


def audit_one(network, working, backup=None, **options):
    return audit(network, [{"working": working, "backup": backup}], **options).results[0]


def links_of(pair):
    return [path.links for path in pair.paths]


def expected(levels, pair):
    """The verdict, the pairs that this pair is compared with, and their least overlap."""
    for truth, candidates in levels:
        is_eligible = pair[0] != pair[1] and truth.are_disjoint(*pair)
        if candidates or is_eligible:
            break
    own, least = truth.score(pair)[0], min((score for score, _ in candidates), default=None)
    shares = truth.colors(pair[0]) & truth.colors(pair[1]) or set(pair[0]) & set(pair[1])
    if candidates and (not is_eligible or least[0] < own * (1 - 1e-12)):
        return "improvable", candidates, least
    if pair[0] == pair[1]:
        return "unprotected", candidates, least
    is_diverse = is_eligible and truth is levels[0][0] and not shares
    return "diverse" if is_diverse else "best_possible", candidates, least


def as_asked(levels, pair):
    return any(truth.are_disjoint(*pair) for truth, _ in levels)


def check_improvements(finding, truth, pair, candidates, least):
    def is_best(paths):
        among = any(paths in (candidate, candidate[::-1]) for _, candidate in candidates)
        return among and truth.score(paths)[0] == pytest.approx(least[0], rel=1e-12, abs=0)

    assert finding.best_objective == pytest.approx(least[0], rel=1e-12, abs=0)
    assert is_best(links_of(finding.better))
    assert finding.better.cost == least[1]
    costs = [
        score[1] for score, candidate in candidates if pair[0] in candidate and is_best(candidate)
    ]
    assert bool(finding.better_backup) == bool(costs)
    if costs:
        assert links_of(finding.better_backup)[0] == pair[0]
        assert is_best(links_of(finding.better_backup))
        assert finding.better_backup.cost == min(costs)
        assert finding.better_backup.cost_optimal == (min(costs) == least[1])


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"disjoint": "node"},
        {"disjoint": "max"},
        {"disjoint": "none"},
        {"link_risk": "all"},
        {"link_risk": "none"},
        {"link_risk": "none", "disjoint": "max"},
        BY_PROBABILITY,
        {**BY_PROBABILITY, "disjoint": "max"},
        {**BY_PROBABILITY, "disjoint": "none"},
        {"avoid_link": ("l1",)},
        {"avoid_node": ("n3",), "disjoint": "node"},
        {"max_hops": 3},
        {"max_cost": 5, "disjoint": "node"},
    ],
    ids=str,
)
def test_verdicts_and_improvements_match_enumeration(options):
    seen, asked = Counter(), options.get("disjoint", "link")
    for network, source, target in requests(25):
        paths = Enumeration(network, source, target).paths
        levels = []
        for disjoint in LEVELS.get(asked, [asked]):
            level = {**options, "disjoint": disjoint}
            truth = Enumeration(network, source, target, "overlap", **level)
            levels.append((truth, [(truth.score(pair), pair) for pair in truth.answers()]))
        pairs = list(itertools.product(paths, paths))
        pairs = random.Random(1).sample(pairs, min(len(pairs), 6))
        pairs += [pair for _, pair in sorted(levels[0][1])[:2]]
        routes = [route_json(network, source, *pair) for pair in pairs]
        for pair, finding in zip(pairs, audit(network, routes, **options).results, strict=True):
            verdict, candidates, least = expected(levels, pair)
            if verdict == "best_possible" and not (candidates or as_asked(levels, pair)):
                looser = {**options, "disjoint": "none"}
                others = Enumeration(network, source, target, "overlap", **looser).answers()
                verdict = "unproven" if list(others) else verdict
            assert finding.verdict == verdict, (pair, finding)
            assert finding.shared_colors == sorted(truth.colors(pair[0]) & truth.colors(pair[1]))
            assert finding.shared_links == sorted(set(pair[0]) & set(pair[1]))
            assert finding.shared_nodes == sorted(set.intersection(*map(truth.inner_nodes, pair)))
            if verdict == "improvable":
                check_improvements(finding, truth, pair, candidates, least)
            else:
                assert (finding.better, finding.better_backup) == (None, None)
            seen[verdict] += 1
    assert min(seen[verdict] for verdict in ("diverse", "best_possible", "improvable")) > 0


@pytest.mark.parametrize("method", ["shortest", "stsa", "mcfpa", "jsmoca"])
def test_a_heuristic_never_gives_a_wrong_verdict(method):
    seen = Counter()
    for network, source, target in requests(20):
        pairs = Enumeration(network, source, target, "overlap").answers()[:6]
        routes = [route_json(network, source, *pair) for pair in pairs]
        proven, guessed = (audit(network, routes, method=name).results for name in ("auto", method))
        for truth, guess in zip(proven, guessed, strict=True):
            assert guess.verdict in (truth.verdict, "unproven")
            if guess.verdict == "unproven":
                assert f"--method {method}" in guess.reason
            if guess.better:
                assert truth.best_objective <= guess.better.objective < guess.objective
                assert {guess.better.status, (guess.better_backup or guess.better).status} == {
                    "feasible"
                }
                assert guess.better.paths[0].cost <= guess.better.paths[1].cost
            seen[guess.verdict] += 1
    assert seen["unproven"]
    assert seen["improvable"]


# Any two of its three paths share one color, though none is unavoidable.
TRIANGLE = network_of(("A", "B", "x y", 1), ("A", "B", "y z", 1), ("A", "B", "z x", 1))


@pytest.mark.parametrize(("bound", "verdict"), [(0, "unproven"), (1, "best_possible")])
def test_at_the_time_limit_only_the_bound_can_prove_a_pair_best(monkeypatch, bound, verdict):
    def out_of_time(problem):
        return Outcome([[0], [1]], bound) if problem.is_plain else auto(problem)

    monkeypatch.setitem(METHODS, "exact", replace(METHODS["exact"], solve=out_of_time))
    finding = audit_one(TRIANGLE, "A >[l1]> B", "A >[l2]> B", method="exact", time_limit=2)
    assert (finding.verdict, finding.best_objective, finding.lower_bound) == (verdict, 1, bound)
    assert ("time limit of 2 s" in (finding.reason or "")) == (verdict == "unproven")


def test_a_search_that_finds_nothing_proves_nothing(monkeypatch):
    nothing = replace(
        METHODS["exact"],
        solve=lambda problem: Outcome(None, 0) if problem.is_plain else auto(problem),
    )
    monkeypatch.setitem(METHODS, "exact", nothing)
    finding = audit_one(TRIANGLE, "A >[l1]> B", "A >[l2]> B", method="exact")
    assert (finding.verdict, finding.lower_bound, finding.better) == ("unproven", None, None)
    finding = audit_one(
        TRIANGLE, "A >[l1]> B", "A >[l1]> B", method="exact"
    )  # any backup is better
    assert (finding.verdict, finding.better.status) == ("improvable", "feasible")


def test_a_shared_link_is_never_diverse_even_if_it_has_no_color():
    spur = network_of(("A", "B", "x", 1), ("A", "B", "y", 1), ("B", "C", "", 1))
    pair = "A >[l0]> B > C", "A >[l1]> B > C"
    for disjoint in ("link", "node", "max"):
        finding = audit_one(spur, *pair, link_risk="none", disjoint=disjoint)
        assert (finding.verdict, finding.objective, finding.shared_links) == (
            "best_possible",
            0,
            ["l2"],
        )


def test_a_spur_does_not_hide_risks_shared_elsewhere():
    spur = network_of(*METRO.links.values(), Link("spur", "B", "S", cost=1))
    finding = audit_one(spur, "A > C > B > S", "A > D > B > S")
    assert (finding.verdict, finding.better.disjoint) == ("improvable", "max")
    assert finding.better.shared_colors == ["link:spur"]
    assert "link spur is the only way" in finding.reason


@pytest.mark.parametrize("color", ["north", "south"])
def test_a_link_without_coordinates_leaves_a_good_verdict_unproven(color):
    blind = network_of(
        Link("a", "A", "B", ("north",), unplaced=True), Link("b", "A", "B", (color,))
    )
    result = audit(blind, [{"working": "A >[a]> B", "backup": "A >[b]> B"}])
    assert (result.results[0].verdict, result.results[0].lower_bound) == ("unproven", None)
    assert "link a" in result.results[0].reason
    assert [note.warning for note in result.notes if "are unknown" in note.text] == [True]


def test_an_unprotected_connection_is_offered_a_backup():
    finding = audit_one(METRO, "A > D > B")
    assert (finding.verdict, finding.objective, finding.best_objective) == ("unprotected", None, 0)
    assert [path.nodes for path in finding.better_backup.paths] == [list("ADB"), list("AEB")]
    assert finding.better.cost == 12


def test_a_connection_without_paths_is_unprotected():
    islands = network_of(("A", "B", "x", 1), ("C", "D", "x", 1))
    findings = audit(islands, [route(islands, "A", "D"), {"working": ""}]).results
    assert [(finding.verdict, finding.better) for finding in findings] == [
        ("unprotected", None)
    ] * 2
    assert "no path joins A and D" in findings[0].reason


def test_routes_may_be_a_plan_a_route_or_their_json():
    plan = batch(METRO, [("A", "B"), ("C", "D")], protect="overlap", method="shortest")
    whole = audit(METRO, plan).to_dict()
    assert whole["results"][0]["verdict"] == "improvable"
    for routes in (plan.results, iter(plan.results), plan.to_dict(), whole):
        assert audit(METRO, routes).to_dict() == whole
    assert audit(METRO, plan.results[0]).to_dict()["results"] == whole["results"][:1]
    with pytest.raises(InputError, match="is not a route"):
        audit(METRO, ["A > C > B"])


def test_processes_do_not_change_the_answer():
    plan = batch(METRO, all_pairs=True, protect="overlap", method="shortest")
    assert audit(METRO, plan, jobs=2) == audit(METRO, plan)


@pytest.mark.parametrize(
    ("saved_with", "audited_with", "warning"),
    [
        ({"disjoint": "node"}, {}, "--disjoint node (here --disjoint link)"),
        ({}, {"link_risk": "all"}, "--link-risk uncolored (here --link-risk all)"),
        ({"avoid_node": "E"}, {}, "--avoid-node E (here no --avoid-node)"),
        ({"weight": "hops"}, {}, "--weight hops (here --weight cost)"),
        ({"protect": "total"}, {}, "--protect total (here --protect overlap)"),
        ({"avoid_node": "E", "max_cost": 9}, {"avoid_node": "e", "max_cost": 9.0}, None),
        ({"method": "stsa", "time_limit": 5}, {}, None),
        ({"order": "file"}, {}, None),
        ({"joint": True}, {}, None),
        ({"ignore_capacity": True}, {}, None),
    ],
)
def test_other_options_give_a_warning_only_if_they_affect_a_verdict(
    saved_with, audited_with, warning
):
    network = network_of(*(replace(link, capacity=9) for link in METRO.links.values()))
    plan = batch(network, [("A", "B")], **{"protect": "overlap", **saved_with})
    warnings = [note.text for note in audit(network, plan, **audited_with).notes if note.warning]
    assert [warning in text for text in warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    "limit",
    [{"avoid_node": "E"}, {"avoid_link": "l4"}, {"avoid_color": "rail"}, {"max_cost": 9}],
    ids=str,
)
def test_a_route_that_breaks_a_limit_is_named(limit):
    routes = [{"id": name, "working": f"A > {name} > B"} for name in "CE"]
    assert "broken by 1 route in service (E)" in audit(METRO, routes, **limit).notes[0].text


def test_only_overlap_can_be_audited():
    with pytest.raises(InputError, match="cannot use `protect='total'`"):
        audit(METRO, [], protect="total")


def test_limits_that_rule_out_every_disjoint_pair_prove_nothing():
    network = network_of(
        ("A", "M", "near", 1), ("A", "M", "far", 100), *(("M", "B", color, 1) for color in "xxy")
    )
    near, _, one, other, _ = network.links
    routes = [route_json(network, "A", [near, one], [near, other])]
    verdicts = (audit(network, routes, max_cost=10, disjoint=level) for level in ("link", "none"))
    assert [result.results[0].verdict for result in verdicts] == ["unproven", "improvable"]
