"""The steps of `tradeoff`, against the Pareto front of every possible answer."""

import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

import mcpath
from mcpath.model.errors import InputError
from mcpath.model.network import Link
from mcpath.planning.tradeoff import tradeoff_router
from mcpath.samples import samples_folder
from mcpath.solvers import auto
from mcpath.solvers.pareto import pareto_front
from mcpath.solvers.problem import Outcome, Problem
from mcpath.solvers.search import conflict_based
from tests.enumeration import network_of
from tests.enumeration_of_requests import Case, Walk, random_case


def case_with_choices(seed):
    """A random request in which the links with more SRLGs tend to be cheaper."""
    case, rng = random_case(seed), random.Random(seed)
    if seed % 4 == 0 or "max_cost" in case.keywords:
        return case  # these keep their zero costs and their ties
    links = {
        name: replace(link, cost=rng.randint(1, 40) / 10 / (1 + len(link.colors)) ** 2 // 0.01)
        for name, link in case.network.links.items()
    }
    return replace(case, network=replace(case.network, links=links))


def downtime_case(seed):
    case = case_with_choices(seed)
    keywords = {**case.keywords, "minimize": "downtime"}
    keywords["default_probability"] = random.Random(seed).choice([0, 0.002, 0.3])
    for name in ("diverse_from", "paths", *(["via"] if seed % 8 else [])):  # waypoints are slow
        keywords.pop(name, None)
    if keywords["protect"] == "total":
        keywords["protect"] = "overlap"
    ends = [case.ends[0], case.ends[-1]] if keywords["protect"] == "overlap" else case.ends
    return Case(case.network, ends, keywords)


def point(case, walks):
    """The cost, the objective, and with `cheapest="working"` the cost of the working path."""
    objective, *working, cost = case.score(walks)
    if case.keywords.get("minimize") == "downtime":

        def up(events):
            return math.prod(1 - Fraction(case._rules.probability(event)) for event in events)

        first, second = (case.colors(walk, events=True) for walk in (walks[0], walks[-1]))
        objective = 1 - up(first) - up(second) + up(first | second)
    return cost, float(f"{float(objective):.11e}"), *working


def front_of(case):
    front = []
    for candidate in sorted(point(case, walks) for walks in case.solutions()):
        if not front or candidate[1] < front[-1][1]:
            front.append(candidate)
    return front


def points_of(case, result):
    """The points of the steps, after checking that their paths meet the request."""
    points = []
    for step in result.results:
        walks = [Walk(tuple(path.nodes), tuple(path.links)) for path in step.paths]
        assert all(walk in case.walks(position) for position, walk in enumerate(walks))
        points.append(point(case, walks))
        assert (step.cost, step.objective) == pytest.approx(points[-1][:2], rel=1e-9, abs=1e-18)
    return points


def check_front(case, **options):
    """Assert that the steps are the whole front, and return their number."""
    result = mcpath.tradeoff(case.network, *case.ends[0], **case.keywords, **options)
    steps = result.results
    assert points_of(case, result) == front_of(case), case.keywords
    assert result.complete
    assert result.safest.status == ("optimal" if steps else "infeasible")
    assert all(step.status == "feasible" for step in steps[:-1])
    assert all(step.cost_optimal for step in steps)
    for cheaper, step in pairwise(steps):
        assert step.extra_cost == pytest.approx(step.cost - cheaper.cost)
        if step.minimize == "count":
            assert len(step.counted_colors) == step.objective
            assert step.removed_colors
    return len(steps)


@pytest.mark.parametrize(("method", "cases"), [("auto", 150), ("exact", 30)])
def test_every_combination_of_options_gets_the_whole_front(method, cases):
    sizes = Counter(check_front(case_with_choices(seed), method=method) for seed in range(cases))
    assert {0, 1, 2, 3} <= set(sizes)


def test_downtime_gets_the_whole_front():
    sizes = Counter(check_front(downtime_case(seed)) for seed in range(70))
    assert {0, 1, 2, 3, 4} <= set(sizes)


def test_cp_sat_continues_where_a_search_runs_out_of_budget(monkeypatch):
    monkeypatch.setattr(auto, "FIRST_BUDGET", 0)
    monkeypatch.setattr(auto, "LATER_BUDGETS", ())
    for seed in range(20):
        check_front(case_with_choices(seed))


def test_the_stronger_bounds_of_a_long_search_keep_every_step(monkeypatch):
    monkeypatch.setattr(conflict_based, "QUICK_BRANCHES", 1)
    for seed in range(150, 210):
        check_front(case_with_choices(seed))


@pytest.mark.parametrize("keywords", [{"diverse": True}, {"disjoint": "max"}, {"paths": 3}])
def test_the_searches_agree_with_cp_sat_on_a_backbone(keywords):
    network = mcpath.load(samples_folder() / "uunet.graphml")
    by_search, by_cp_sat = (
        [
            (step.cost, step.objective)
            for step in mcpath.tradeoff(
                network, "Seattle", "New York", method=name, **keywords
            ).results
        ]
        for name in ("auto", "exact")
    )
    assert by_search == by_cp_sat
    assert len(by_search) > 1


@pytest.mark.parametrize("make_case", [case_with_choices, downtime_case])
def test_at_the_time_limit_nothing_false_is_claimed(monkeypatch, make_case):
    """The clock runs out after it has been read a number of times."""
    seen = Counter()
    for seed in range(40):
        case, readings = make_case(seed), iter(range(seed % 6))
        monkeypatch.setattr(
            Problem, "seconds_left", lambda _, left=readings: -1 if next(left, None) is None else 9
        )
        result = mcpath.tradeoff(case.network, *case.ends[0], **case.keywords)
        found, front = points_of(case, result), front_of(case)
        seen[result.complete] += 1
        assert not result.complete or found == front
        assert all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(found))
        for step, (cost, objective, *_) in zip(result.results, found, strict=True):
            assert not step.cost_optimal or cost == min(p[0] for p in front if p[1] <= objective)
            assert step.status != "optimal" or objective == front[-1][1]
    assert set(seen) == {True, False}


def test_a_cost_is_not_called_least_if_the_search_for_it_was_cut_short():
    network = network_of(("A", "B", "x y", 1), ("A", "B", "x", 5), ("A", "B", "x", 9))
    router = tradeoff_router(network, {"protect": "none"})
    problem = router.problem(router.request("A", "B"))
    cheapest, best_so_far = Outcome([[0]], proven=True), Outcome([[2]])
    front = pareto_front(problem, best_so_far, cheapest, auto.auto, lambda count: None)
    assert front == ([([[0]], True), ([[2]], False)], False)


def test_a_step_names_the_risks_that_it_removes_and_adds():
    network = network_of(("A", "B", "x y z", 0.1), ("A", "B", "x w", 0.3))
    _, step = mcpath.tradeoff(network, "A", "B", protect="none").results
    assert (step.extra_cost, step.removed_colors, step.added_colors) == (0.2, ["y", "z"], ["w"])


@pytest.mark.parametrize(
    ("doubt", "option"),
    [
        ({"unverified": "no survey"}, "avoid_unverified"),
        ({"inactive": "planned"}, "avoid_inactive"),
    ],
)
def test_a_step_that_rests_on_a_doubtful_link_is_marked(doubt, option):
    new = Link("new", "A", "B", cost=5, **doubt)
    network = network_of(("A", "B", "x", 1), ("A", "B", "x", 1), new, ("A", "B", "y", 9))
    steps = mcpath.tradeoff(network, "A", "B").results
    assert [(step.cost, step.verified) for step in steps] == [(2, True), (6, False)]
    steps = mcpath.tradeoff(network, "A", "B", **{option: True}).results
    assert [(step.cost, step.verified) for step in steps] == [(2, True), (10, True)]


def test_a_heuristic_is_refused():
    with pytest.raises(InputError, match="cannot find the best route for each cost"):
        mcpath.tradeoff(network_of(("A", "B", "x", 1)), "A", "B", method="shortest")
