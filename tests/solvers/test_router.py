"""What the router does around a solver: options, reasons and spare capacity."""

import itertools
import math
import random

import pytest

from mcpath import InputError, route
from mcpath.model.options import Options
from mcpath.solvers.router import Router
from tests.enumeration import Enumeration, network_of, requests
from tests.solvers.helpers import with_working_path

# Two rings that meet in Hub, a spur to Farm, and an island.
TOWN = network_of(
    ("West", "Hub", "main", 1),
    ("West", "North", "", 2),
    ("North", "Hub", "main", 2),
    ("Hub", "East", "rail", 4),
    ("Hub", "South", "canal", 1),
    ("South", "East", "quay", 1),
    ("East", "Farm", "pole", 5),
    ("Isle", "Reef", "sea", 1),
)
PAIR = {"protect": "overlap"}


@pytest.mark.parametrize(
    ("ends", "options", "reason"),
    [
        ("West Isle", {}, "they are in different components"),
        ("West Farm", PAIR, "link l6 is the only way between West and Farm; --disjoint max finds"),
        ("West East", {**PAIR, "disjoint": "node"}, "crosses node Hub; --disjoint link allows"),
        ("East Farm", {**PAIR, "disjoint": "max"}, "link l6 is the only way"),
        ("East Farm", {**PAIR, "disjoint": "none"}, "link l6 is the only way"),
        ("West East", {"avoid_color": "main"}, "with --avoid-color main, no path joins"),
        ("West East", {"avoid_node": "Hub", "avoid_link": "l5"}, "route without --avoid-node Hub"),
        ("West East", {"max_cost": 2.5}, "--max-cost 2.5: the cheapest path costs 3"),
        ("West Farm", {"max_hops": 2}, "the shortest path has 3 hops"),
        ("Hub East", {**PAIR, "max_cost": 3}, "there is a pair within --max-cost 4"),
        ("Hub East", {"max_cost": 3, "max_hops": 1}, "both --max-cost 3 and --max-hops 1"),
    ],
)
def test_an_infeasible_request_gets_a_reason(ends, options, reason):
    result = route(TOWN, *ends.split(), **options)
    assert result.status == "infeasible"
    assert reason in result.reason


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "spcar"}, "did you mean 'spcra'"),
        ({"method": "stsa", "protect": "total"}, "use auto, exact, shortest, dpcra or dpacoa"),
        ({"method": "jsmoca", "disjoint": "max"}, "does not support `disjoint='max'`"),
        ({"method": "shortest", "max_hops": 3}, "does not support `max_hops`"),
        ({"protect": "total", "disjoint": "none"}, "only with `protect='overlap'`"),
        ({"protect": "both"}, "`protect` cannot be 'both'"),
        ({"protekt": "total"}, "did you mean 'protect'"),
        ({"avoid_node": "Nort", "avoid_color": "rial"}, "(?s)'North'.*'rail'"),
        ({"minimize": "probability"}, "needs a probability for 7 risks"),
        ({"weight": "delay"}, "delay"),
        *[({"default_probability": p}, "at least 0 and less than 1") for p in (1, -0.1, math.nan)],
        *[({"max_cost": cost}, "a finite cost") for cost in (-1, math.nan, "9")],
        *[({"max_hops": hops}, "a whole number") for hops in (0, 2.5, math.inf)],
        *[({"time_limit": limit}, "seconds above 0") for limit in (0, None, math.nan)],
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        route(TOWN, "West", "East", **options)


def test_both_unknown_ends_are_reported_and_equal_ends_are_refused():
    with pytest.raises(InputError, match=r"(?s)'West'.*'East'"):
        route(TOWN, "Wst", "Est")
    with pytest.raises(InputError, match="both the source and the target"):
        route(TOWN, "Hub", "Hub")


@pytest.mark.parametrize(
    ("protect", "disjoint"),
    [("none", "link"), ("total", "node"), ("overlap", "max"), ("overlap", "none")],
)
def test_routes_within_the_spare_capacity(protect, disjoint):
    statuses = set()
    for seed, (network, *ends) in enumerate(requests(150)):
        rng, truth = random.Random(seed), Enumeration(network, *ends, protect, disjoint)
        spare = {link: rng.randint(0, 1) for link in rng.sample(list(network.links), 3)}
        fitting = [
            truth.score(paths)
            for paths in truth.answers()
            if all(sum(link in path for path in paths) <= limit for link, limit in spare.items())
        ]
        result = Router(network, Options(protect, disjoint)).route(*ends, spare=spare)
        expected = "optimal" if fitting else "blocked" if truth.answers() else "infeasible"
        assert result.status == expected
        assert (result.objective, result.cost) == min(fitting, default=(None, None))
        statuses.add(expected)
    assert statuses == {"optimal", "blocked", "infeasible"}


@pytest.mark.parametrize("link_risk", ["uncolored", "all", "none"])
@pytest.mark.parametrize("protect", ["none", "overlap"])
def test_availability_is_the_sum_over_all_failure_states(protect, link_risk):
    options = {"protect": protect, "link_risk": link_risk, "default_probability": 0.02}
    for request in requests(40, size=5):
        truth, result = Enumeration(*request, **options), route(*request, **options)
        exposed = [truth.colors(path.links, stated_too=True) for path in result.paths]
        colors, up = sorted(set().union(*exposed)), 0
        for state in itertools.product([False, True], repeat=len(colors)):
            down = set(itertools.compress(colors, state))
            if any(down.isdisjoint(path) for path in exposed):
                p_down = math.prod(truth.probability(color) for color in down)
                p_up = math.prod(1 - truth.probability(color) for color in set(colors) - down)
                up += p_down * p_up
        assert result.availability == (pytest.approx(up, rel=1e-12) if result.paths else None)


def test_availability_is_unknown_while_a_color_on_the_route_has_no_probability():
    network = network_of(("A", "B", "x", 1), ("B", "C", "y", 1), probabilities={"x": 0.25})
    assert route(network, "A", "B").availability == 0.75
    assert route(network, "A", "C").availability is None


def test_a_backup_that_only_ties_with_the_working_path_is_still_found():
    network = network_of(("A", "B", "duct", 1), ("A", "B", "duct", 2), probabilities={"duct": 0.1})
    options = Options("overlap", "none", minimize="probability", default_probability=0)
    result = with_working_path(Router(network, options), "A", "B", ["l0"])
    assert [path.links for path in result.paths] == [["l0"], ["l1"]]


def test_everything_that_a_pair_shares_is_reported():
    result = route(TOWN, "West", "Farm", disjoint="max", **PAIR)
    assert (result.shared_links, result.shared_nodes) == (["l6"], ["East", "Hub"])
    assert result.shared_colors == result.unavoidable_colors == ["main", "pole"]
    assert result.end_site_colors == ["pole"]
    assert not result.fully_diverse
    assert route(TOWN, "Hub", "East", **PAIR).fully_diverse
    assert not route(TOWN, "North", "East", link_risk="none", **PAIR).fully_diverse
