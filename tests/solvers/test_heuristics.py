"""The baseline and the paper's heuristics, against enumeration and the paper's own steps."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.networks import regional
from mcpath import route
from mcpath.model.network import Link
from mcpath.solvers import heuristics
from mcpath.solvers.methods import METHODS
from tests.enumeration import Enumeration, network_of, requests

HEURISTICS = [
    (name, protect)
    for name, method in METHODS.items()
    for protect in method.protects
    if not method.proves
]


def links_of(result):
    return sorted(path.links for path in result.paths)


def with_distinct_costs(network, seed):
    """Give every set of links a different cost, so that the paper's steps have no ties."""
    order = random.Random(seed).sample(list(network.links), len(network.links))
    links = {
        name: replace(link, cost=2 ** order.index(name)) for name, link in network.links.items()
    }
    return replace(network, links=links)


@pytest.mark.parametrize("disjoint", ["link", "node"])
@pytest.mark.parametrize("avoid", [{}, {"avoid_node": ("n3",), "avoid_link": ("l2",)}])
@pytest.mark.parametrize(("method", "protect"), HEURISTICS)
def test_gives_a_valid_route_and_does_not_call_it_optimal(method, protect, avoid, disjoint):
    options = {"protect": protect, "disjoint": disjoint, **avoid}
    for request in requests(40):
        truth = Enumeration(*request, **options)
        result = route(*request, method=method, **options)
        if not truth.answers():
            assert result.status == "infeasible"
        elif not result.paths:
            assert (method, result.status) in [("stsa", "not_found"), ("mcfpa", "not_found")]
        else:
            assert links_of(result) in map(sorted, truth.answers())
            assert (result.objective, result.cost) == truth.score(links_of(result))
            assert (result.status, result.lower_bound) == ("feasible", None)


@pytest.mark.parametrize(
    ("protect", "disjoint"), [("none", "link"), ("total", "link"), ("overlap", "node")]
)
def test_shortest_is_the_cheapest(protect, disjoint):
    for request in requests(300):
        truth = Enumeration(*request, protect, disjoint)
        result = route(*request, method="shortest", protect=protect, disjoint=disjoint)
        assert result.cost == min(
            (truth.score(paths)[1] for paths in truth.answers()), default=None
        )


@pytest.mark.parametrize(("method", "protect"), [("spcra", "none"), ("dpcra", "total")])
def test_color_reduction_takes_the_papers_steps(method, protect):
    improved = 0
    for seed, (network, *ends) in enumerate(requests(200)):
        network = with_distinct_costs(network, seed)
        truth = Enumeration(network, *ends, protect)
        remaining = sorted(truth.answers(), key=lambda answer, t=truth: t.score(answer)[1])
        baseline = remaining[:1]
        while remaining:
            colors = {color for path in remaining[0] for color in truth.colors(path)}
            choices = [remaining] + [
                [paths for paths in remaining if color not in truth.colors(paths[0] + paths[-1])]
                for color in colors
            ]
            _, best = min((truth.score(choice[0]), choice) for choice in choices if choice)
            if truth.score(best[0])[0] == truth.score(remaining[0])[0]:
                break
            remaining = best
        improved += remaining[:1] != baseline
        # Two paths that cross can be paired up in two ways, so only the links are compared.
        result = links_of(route(network, *ends, method=method))
        assert set().union(*result) == set().union(*remaining[0] if remaining else [])
    assert improved > 10


def backup_by_the_paper(truth, working):
    penalties = Counter(color for link in working for color in truth.colors([link]))
    lengths = [
        (sum(penalties[color] for link in path for color in truth.colors([link])), truth.cost(path))
        for path in truth.paths
    ]
    backups = [path for _, path in sorted(zip(lengths, truth.paths, strict=True))]
    pairs = (sorted([working, path]) for path in backups if truth.are_disjoint(working, path))
    return next(pairs, [])


@pytest.mark.parametrize("disjoint", ["link", "node"])
def test_overlap_heuristics_take_the_papers_steps(disjoint):
    for seed, (network, *ends) in enumerate(requests(100)):
        network = with_distinct_costs(network, seed)
        truth = Enumeration(network, *ends, "overlap", disjoint)
        if not truth.answers():
            continue

        def paths(method, protect="overlap", network=network, ends=ends):
            return links_of(
                route(network, *ends, method=method, protect=protect, disjoint=disjoint)
            )

        assert paths("stsa") == backup_by_the_paper(truth, min(truth.paths, key=truth.cost))
        assert paths("mcfpa") == backup_by_the_paper(truth, *paths("spacoa", "none"))
        tried = [backup_by_the_paper(truth, path) for path in paths("shortest")]
        assert paths("jsmoca") in tried
        assert truth.score(paths("jsmoca"))[0] == min(truth.score(pair)[0] for pair in tried)


def test_all_color_optimization_finds_a_color_that_removal_cannot():
    cheap = [("s", "a", "red", 1), ("a", "t", "blue", 1)]
    decoys = [("s", "b", "green", 2), ("b", "t", "gray", 2)]
    one_color = [("s", "c", "gold", 9), ("c", "t", "gold", 9)]
    network = network_of(*cheap, *decoys, *one_color)
    assert route(network, "s", "t", method="spcra").colors == ["blue", "red"]
    assert route(network, "s", "t", method="spacoa").colors == ["gold"]


def test_a_free_color_removes_its_share_of_the_link_cost():
    def spacoa(cost):
        network = network_of(("s", "t", "a b c", 10), ("s", "t", "x y", cost))
        return route(network, "s", "t", method="spacoa").colors

    assert spacoa(19) == ["x", "y"]  # half of 19 is less than 10
    assert spacoa(21) == ["a", "b", "c"]


@pytest.mark.parametrize("method", ["spacoa", "dpacoa"])
def test_skipping_colors_out_of_reach_changes_nothing(method, monkeypatch):
    network, rng = regional(9, seed=1), random.Random(1)
    pairs = [rng.sample(list(network.nodes), 2) for _ in range(12)]
    skipping = [route(network, *pair, method=method) for pair in pairs]
    monkeypatch.setattr(heuristics, "colors_in_reach", lambda p, *_: range(len(p.graph.weight)))
    assert [route(network, *pair, method=method) for pair in pairs] == skipping


def test_two_step_heuristics_report_a_trap_topology():
    trap = [("s", "a", "one", 1), ("a", "b", "one", 1), ("b", "t", "one", 1)]
    network = network_of(*trap, ("s", "b", "x", 9), ("a", "t", "y", 9))
    for method in ("stsa", "mcfpa"):
        result = route(network, "s", "t", method=method)
        assert result.status == "not_found"
        assert "a pair exists" in result.reason
    assert route(network, "s", "t", method="jsmoca").cost == 20


@pytest.mark.parametrize("method", ["spcra", "spacoa"])
def test_a_path_is_weighed_by_probability(method):
    links = ("s", "t", "flood", 2), ("s", "t", "duct pole", 3)
    network = network_of(*links, probabilities={"flood": 0.1, "duct": 1e-4, "pole": 1e-4})
    assert route(network, "s", "t", method=method).colors == ["flood"]
    assert route(network, "s", "t", method=method, minimize="probability").cost == 3


@pytest.mark.parametrize("method", ["stsa", "jsmoca"])
def test_a_backup_is_weighed_by_probability(method):
    network = network_of(
        Link("first", "s", "t", ("flood", "duct"), cost=1),
        Link("wet", "s", "t", ("flood",), cost=2),
        Link("dry", "s", "t", ("duct",), cost=30),
        probabilities={"flood": 0.1, "duct": 1e-4},
    )
    pair = route(network, "s", "t", method=method, minimize="probability")
    assert "flood" not in pair.shared_colors
