"""Groups of paths, with every option combined with every other, against enumeration."""

import random
import re
from collections import Counter

import pytest

from mcpath import route
from mcpath.model.errors import InputError
from mcpath.model.network import Link
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request
from mcpath.planning.route import make_router
from tests.enumeration import network_of
from tests.enumeration_of_requests import Case, Walk, all_walks, check_route, random_case

_OF_ONE_ROW = ("paths", "backup_source", "backup_target", "via")


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("first_seed", range(0, 300, 50))
def test_every_combination_of_options_gets_the_best_answer(method, first_seed):
    for seed in range(first_seed, first_seed + 50):
        case = random_case(seed)
        check_route(case, route(case.network, *case.ends[0], method=method, **case.keywords))


def _group(seed):
    """A case with legs between any nodes, as a request, and the spare capacity of each leg."""
    rng, case = random.Random(seed), random_case(seed)
    keywords = {name: value for name, value in case.keywords.items() if name not in _OF_ONE_ROW}
    if keywords["protect"] == "none":
        keywords["protect"] = "overlap"
    if keywords["disjoint"] == "none":
        keywords["max_hops"] = 2  # or there would be too many combinations to try
    nodes = sorted(case.network.nodes)
    ends = sorted(rng.choice([case.ends[0], tuple(rng.sample(nodes, 2))]) for _ in range(3))
    links = sorted(case.network.links)
    spare = {link: rng.choice([0, 1, 2]) for link in rng.sample(links, 4)}
    case = Case(case.network, ends, keywords, case.existing)
    router = make_router(case.network, Options.from_keywords(keywords))
    return case, router, Request(tuple(Leg(*pair) for pair in ends), router.existing), spare


def _assert_has_best_of(case, result, solutions):
    best = min(map(case.score, solutions))
    walks = [Walk(tuple(path.nodes), tuple(path.links)) for path in result.paths]
    assert result.status == "optimal"
    assert case.score(walks) == pytest.approx(best, rel=1e-9, abs=1e-14)
    assert result.objective == pytest.approx(best[0], rel=1e-9, abs=1e-14)


def test_three_legs_between_any_nodes_get_the_best_answer():
    for seed in range(120):
        case, router, request, _ = _group(seed)
        check_route(case, router.solve(request))


def test_legs_stay_within_the_spare_capacity():
    seen = Counter()
    for seed in range(120):
        case, router, request, spare = _group(seed)
        result, solutions = router.solve(request, spare), list(case.solutions())
        fitting = [
            walks
            for walks in solutions
            if all(sum(link in walk.links for walk in walks) <= spare[link] for link in spare)
        ]
        seen[result.status] += 1
        if fitting:
            _assert_has_best_of(case, result, fitting)
        else:
            assert result.status == ("blocked" if solutions else "infeasible")
            assert not solutions or any(link in result.reason for link in spare)
    assert set(seen) == {"optimal", "blocked", "infeasible"}


def test_a_fixed_leg_stays_and_the_others_are_the_best_for_it():
    seen = Counter()
    for seed in range(120):
        case, router, request, _ = _group(seed)
        case.keywords.pop("cheapest", None)
        for kept in all_walks(case.network, *case.ends[0])[:1]:
            legs = (request.legs[0]._replace(links=kept.links), *request.legs[1:])
            result = router.solve(request._replace(legs=legs))
            solutions = [walks for walks in case.solutions() if kept in walks]
            seen[result.status] += 1
            if solutions:
                assert tuple(result.paths[0].links) == kept.links
                _assert_has_best_of(case, result, solutions)
            else:
                assert result.status == "infeasible"
    assert set(seen) == {"optimal", "infeasible"}


THREE_WAYS = network_of(
    ("A", "B", "x", 1), ("A", "B", "x", 2), ("A", "B", "y", 3), ("C", "D", "z", 1)
)


def test_each_leg_has_its_own_spare_capacity():
    router = make_router(THREE_WAYS, Options(protect="overlap"))
    result = router.solve(router.request("A", "B"), [{"l0": 0, "l1": 0}, {}])
    assert [path.links for path in result.paths] == [["l2"], ["l0"]]


def test_a_row_of_a_group_has_its_own_paths_and_what_they_share_with_any_other():
    router = make_router(THREE_WAYS, Options(protect="overlap"))
    group = router.solve(Request((*[Leg("A", "B")] * 3, Leg("C", "D"))))
    rows = router.split(group, [1, 2, 1])
    assert [(row.source, row.cost, row.objective) for row in rows] == [
        ("A", 1, 1),
        ("A", 5, 1),
        ("C", 1, 1),
    ]
    assert [path.role for path in rows[1].paths] == ["working", "backup"]
    assert [row.shared_colors for row in rows] == [["x"], ["x"], []]
    assert [row.fully_diverse for row in rows] == [False, False, True]


def test_an_unverified_link_of_another_path_keeps_a_route_from_being_diverse():
    network = network_of(("A", "B", "x", 1), Link("old", "C", "D", unverified="no survey"))
    result = route(network, "A", "B", diverse_from="C > D")
    assert (result.unverified_links, result.fully_diverse) == (["old"], False)
    router = make_router(network, Options(protect="overlap"))
    row, _ = router.split(router.solve(Request((Leg("A", "B"), Leg("C", "D")))), [1, 1])
    assert (row.unverified_links, row.fully_diverse) == (["old"], False)


def test_one_new_path_can_be_fully_diverse_from_a_path_in_service():
    result = route(THREE_WAYS, "A", "B", diverse_from="l0")
    assert (result.paths[0].links, result.cost, result.fully_diverse) == (["l2"], 3, True)
    assert [(path.role, path.cost) for path in result.existing_paths] == [("existing", 1)]


def test_the_cheapest_route_ignores_risks():
    router = make_router(THREE_WAYS, Options(protect="overlap"))
    assert router.cheapest(router.request("A", "B")).cost == 3


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"paths": 1}, "from 2 to 8"),
        ({"paths": 2.5}, "from 2 to 8"),
        ({"paths": 3, "protect": "none"}, "`paths` asks for several paths"),
        ({"paths": 2, "backup_source": "C"}, "`paths` cannot go with `backup_source`"),
        ({"backup_target": "C", "protect": "none"}, "`backup_target` asks for several paths"),
        ({"backup_source": "B"}, "would start and end at 'B'"),
        ({"backup_source": "Q"}, "`backup_source`: there is no node 'Q'"),
        ({"diverse_from": "l0", "protect": "total"}, "cannot go with `protect='total'`"),
        ({"diverse_from": "A > Q"}, "`diverse_from`: "),
        ({"diverse_from": ""}, "`diverse_from`: "),
        ({"via": "A"}, "'A' is an end of the path"),
        ({"via": ["C", "D", "C"]}, "names 'C' twice"),
        ({"via": "C", "method": "shortest"}, "does not support `via`"),
        ({"paths": 3, "method": "jsmoca"}, "does not support `paths=3`"),
        ({"paths": 3, "disjoint": "max"}, "`disjoint='max'` serves only"),
        ({"cheapest": "working", "method": "stsa"}, "does not support `cheapest='working'`"),
        ({"cheapest": "backup"}, "use both or working"),
    ],
)
def test_options_that_conflict_are_clear_errors(keywords, message):
    with pytest.raises(InputError, match=re.escape(message)):
        route(THREE_WAYS, "A", "B", **keywords)


@pytest.mark.parametrize("options", [Options(method="stsa"), Options("overlap", "max")])
def test_a_group_is_refused_where_only_plain_pairs_are_served(options):
    with pytest.raises(InputError, match="serves only one path, or one pair"):
        make_router(THREE_WAYS, options).solve(Request((Leg("A", "B"), Leg("C", "D"))))


def test_huge_costs_are_minimized_in_turn():
    big = 10**12
    links = [
        ("A", "C", "", big + 1),
        ("C", "D", "", 1),
        ("D", "B", "", big),
        ("A", "D", "", 2 * big),
    ]
    network = network_of(*links, ("C", "B", "", 2 * big), ("A", "B", "", 9 * big))
    both, working = (
        route(network, "A", "B", protect="overlap", method="exact", cheapest=cheapest)
        for cheapest in ("both", "working")
    )
    assert (both.cost, working.paths[0].cost, working.cost) == (
        6 * big + 1,
        2 * big + 2,
        11 * big + 2,
    )
    assert working.cost_optimal
