"""The networks and the pairs of nodes that several parts measure."""

import itertools
import random
from functools import cache
from pathlib import Path

import mcpath
from benchmarks.networks import regional

SAMPLES = Path(__file__).parent.parent / "sample_networks"
PROTECTS = ("none", "overlap", "total")
PAIRS = 200

Pair = tuple[str, str]


@cache
def benchmark_networks() -> dict[str, mcpath.Network]:
    return {
        "random": mcpath.generate(nodes=40, degree=3, intensity=5, seed=1),
        "surfnet": mcpath.load(SAMPLES / "surfnet.yaml"),
        "uunet": mcpath.load(SAMPLES / "uunet.graphml"),
        "regional": regional(12, seed=1),
        "sparse": regional(16, seed=1, nodes_per_zone=12),
    }


@cache
def protectable_pairs(name: str) -> list[Pair]:
    """Random pairs of nodes that have two link-disjoint paths between them."""
    network = benchmark_networks()[name]
    pairs = list(itertools.combinations(network.nodes, 2))
    random.Random(1).shuffle(pairs)
    routes = (mcpath.route(network, *pair, protect="total", method="shortest") for pair in pairs)
    protectable = ((route.source, route.target) for route in routes if route.paths)
    return list(itertools.islice(protectable, PAIRS))
