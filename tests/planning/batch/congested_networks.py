"""Small networks with little capacity, and the right answers on them, by enumeration."""

import itertools
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from mcpath.model.network import Demand, Link
from tests.enumeration import Enumeration, network_of, small_network

KINDS = [("none", "link"), ("total", "link"), ("total", "max")]
KINDS += [("overlap", disjoint) for disjoint in ("link", "node", "max", "none")]


def link(ends, colors="", capacity=None, cost=1):
    return Link(ends, ends[0], ends[1], tuple(colors.split()), cost=cost, capacity=capacity)


DETOUR = network_of(
    link("AB", "x", 10), link("BC", "x", 10), link("AD", "y", 6, 2), link("DC", "z", 6, 2)
)
SHORT_AND_LONG = [Demand("B", "A", 8, id="short"), Demand("A", "C", 5, id="long")]


def congested_network(seed, count):
    """A small network with little capacity, and demands of every kind."""
    rng = random.Random(seed)
    network = small_network(seed, size=5)
    links = {
        name: replace(original, capacity=rng.choice([None, 0.2, 0.3, 0.3, 0.4, 0.6]))
        for name, original in network.links.items()
    }
    ends = [rng.sample(list(network.nodes), 2) for _ in range(count)]
    demands = []
    for n, pair in enumerate(ends):
        bandwidth, (protect, disjoint) = rng.choice([0.1, 0.1, 0.2, 0.3]), rng.choice(KINDS)
        demands.append(Demand(*pair, bandwidth, id=f"d{n}", protect=protect, disjoint=disjoint))
    return replace(network, links=links), demands


def oracle(network, demand, **options):
    ends = demand.source, demand.target
    return Enumeration(network, *ends, demand.protect, demand.disjoint, **options)


def fits(network, taken):
    """Whether (demand, paths) pairs are within every capacity."""
    load = Counter()
    for demand, paths in taken:
        for name in itertools.chain(*paths):
            load[name] += Fraction(str(demand.bandwidth))
    capacities = {name: network.links[name].capacity for name in load}
    return all(
        limit is None or load[name] <= Fraction(str(limit)) for name, limit in capacities.items()
    )


def paths_of(result):
    return [path.links for path in result.paths]


def assert_best_in_remaining_capacity(network, demand, result, taken, **options):
    enumeration = oracle(network, demand, **options)
    fitting = [paths for paths in enumeration.answers() if fits(network, [*taken, (demand, paths)])]
    if fitting:
        assert result.status == "optimal"
        assert sorted(paths_of(result)) in map(sorted, fitting)
        best = min(map(enumeration.score, fitting))
        assert (result.objective, result.cost) == pytest.approx(best, rel=1e-9)
    else:
        assert result.status == ("blocked" if enumeration.answers() else "infeasible")
        assert result.reason
