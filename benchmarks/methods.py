"""Every method on the same requests: time, and distance from the optimum."""

import itertools
import random
from pathlib import Path
from statistics import geometric_mean, mean
from typing import NamedTuple

import mcpath
from benchmarks.measuring import figure, print_table, timed
from benchmarks.networks import regional, with_probabilities
from benchmarks.paper_ilp import paper_ilp
from mcpath.solvers.methods import methods_for

SAMPLES = Path(__file__).parent.parent / "sample_networks"
PROTECTS = ("none", "total", "overlap")
PAPER_ILP = "the paper's ILP"
ILP_SECONDS = 5
PAIRS = 12


class Trial(NamedTuple):
    """The result of one method on one pair of nodes."""

    objective: float | None
    seconds: float
    timed_out: bool = False


def benchmark_networks() -> dict[str, mcpath.Network]:
    return {
        "metro": mcpath.load(SAMPLES / "net.yaml"),
        "random": mcpath.generate(nodes=40, degree=3, intensity=5, seed=1),
        "surfnet": mcpath.load(SAMPLES / "surfnet.yaml"),
        "uunet": mcpath.load(SAMPLES / "uunet.graphml"),
        "regional": regional(12, seed=1),
        "sparse": regional(16, seed=1, nodes_per_zone=12),
    }


def protectable_pairs(network: mcpath.Network, count: int) -> list[tuple[str, str]]:
    """Random pairs of nodes that have two link-disjoint paths between them."""
    pairs = list(itertools.combinations(network.nodes, 2))
    random.Random(1).shuffle(pairs)
    routes = (mcpath.route(network, *pair, protect="total", method="shortest") for pair in pairs)
    protectable = ((route.source, route.target) for route in routes if route.paths)
    return list(itertools.islice(protectable, count))


def trials(network: mcpath.Network, method: str, count: int = PAIRS, **options) -> list[Trial]:
    """One trial for each pair, after a warm-up that does the imports and indexes the network."""

    def trial(pair: tuple[str, str]) -> Trial:
        if method == PAPER_ILP:
            result, seconds = timed(paper_ilp, network, *pair, options["protect"], ILP_SECONDS)
            objective, proven = result
            return Trial(objective, seconds, timed_out=not proven)
        route, seconds = timed(mcpath.route, network, *pair, method=method, **options)
        return Trial(route.objective, seconds)

    return [trial(pair) for pair in protectable_pairs(network, count + 1)][1:]


def milliseconds(runs: list[Trial]) -> float:
    return 1000 * mean(run.seconds for run in runs)


def time_cell(runs: list[Trial]) -> str:
    """The mean time, marked with a dagger if any run reached its time limit."""
    mark = "†" if any(run.timed_out for run in runs) else ""
    return figure(milliseconds(runs)) + mark


def method_rows(networks: dict[str, mcpath.Network], protect: str):
    results = {
        method: [trials(network, method, protect=protect) for network in networks.values()]
        for method in [*methods_for(protect), PAPER_ILP]
    }
    optima = [run.objective for runs in results["exact"] for run in runs]
    for method, by_network in results.items():
        runs = zip(itertools.chain(*by_network), optima, strict=True)
        excess = [run.objective - best for run, best in runs if run.objective is not None]
        speedups = (
            milliseconds(exact) / milliseconds(own)
            for exact, own in zip(results["exact"], by_network, strict=True)
        )
        yield [
            method if method == PAPER_ILP else f"`{method}`",
            *map(time_cell, by_network),
            figure(geometric_mean(speedups)) + "x",
            f"{mean(excess):.2f}",
            f"{100 * excess.count(0) / len(optima):.0f} %",
        ]


def probability_rows(networks: dict[str, mcpath.Network]):
    weighted = [with_probabilities(network, seed=1) for network in networks.values()]
    for protect in PROTECTS:
        cells = []
        for network in weighted:
            by_count, by_probability = (
                milliseconds(trials(network, "auto", 50, protect=protect, minimize=minimize))
                for minimize in ("count", "probability")
            )
            cells.append(f"{figure(by_probability)} ({by_probability / by_count:.1f}x)")
        yield [f"`{protect}`", *cells]


def main() -> None:
    networks = benchmark_networks()
    sizes = [
        [name, len(network.nodes), len(network.links), len(network.colors)]
        for name, network in networks.items()
    ]
    print_table("Networks", ["Network", "Nodes", "Links", "SRLGs"], sizes)
    for protect in PROTECTS:
        header = ["Method", *networks, "Speed over `exact`", "Excess risks", "Optimal"]
        print_table(f"`--protect {protect}`", header, method_rows(networks, protect))
    print_table("With probabilities", ["`--protect`", *networks], probability_rows(networks))


if __name__ == "__main__":
    main()
