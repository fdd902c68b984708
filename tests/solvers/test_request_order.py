"""What requests share through caches never changes an answer, and is bounded in memory."""

import random
from dataclasses import replace
from itertools import permutations

import pytest

from benchmarks.networks import regional
from mcpath import route
from mcpath.model.options import Options
from mcpath.solvers import auto
from mcpath.solvers.graph import chains
from mcpath.solvers.indexing import graph_for
from mcpath.solvers.search import conflict_based

KINDS = [
    {},
    {"protect": "overlap"},
    {"protect": "overlap", "disjoint": "node", "max_hops": 12},
    {"diverse": True, "cheapest": "working"},
    {"backup_target": "2/2"},
    {"protect": "overlap", "via": ["2/2"]},
]


def requests_on(network, count):
    pairs = list(permutations(sorted(network.nodes.keys() - {"2/2"}), 2))
    rng = random.Random(0)
    # Counting hops makes many routes equally good.
    return [(pair, {"weight": "hops", **rng.choice(KINDS)}) for pair in rng.sample(pairs, count)]


@pytest.mark.parametrize("cached_nodes", [chains.MAX_CACHED_NODES, 100])
@pytest.mark.parametrize("first_budget", [auto.FIRST_BUDGET, 200])
def test_an_answer_does_not_depend_on_earlier_requests(cached_nodes, first_budget, monkeypatch):
    monkeypatch.setattr(chains, "MAX_CACHED_NODES", cached_nodes)
    monkeypatch.setattr(auto, "FIRST_BUDGET", first_budget)
    monkeypatch.setattr(conflict_based, "PAUSE_AFTER", 0)
    network = regional(5, seed=1)
    for pair, options in requests_on(network, 60):
        without_caches = replace(network)
        assert route(network, *pair, **options) == route(without_caches, *pair, **options)


def test_the_cached_trees_stay_within_their_limit(monkeypatch):
    network = regional(5, seed=1)
    monkeypatch.setattr(chains, "MAX_CACHED_NODES", 4 * len(network.nodes))
    cached = graph_for(network, Options(weight="hops")).chains
    sizes = set()
    for pair, options in requests_on(network, 60):
        route(network, *pair, **options)
        sizes.add(len(cached._trees))
        assert len(cached._changes) <= 4
    assert max(sizes) == 4
