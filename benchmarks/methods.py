"""Every method on the same requests: time, and distance from the optimum."""

import itertools
from collections.abc import Iterator
from statistics import geometric_mean, mean
from typing import NamedTuple

import mcpath
from benchmarks.measuring import cpu_timed, time_summary
from benchmarks.paper_ilp import paper_ilp
from benchmarks.samples import PROTECTS, Pair, benchmark_networks, protectable_pairs
from benchmarks.tables import Table, figure
from mcpath.solvers.methods import methods_for

PAPER_ILP = "the paper's ILP"
CP_SAT_SECONDS = 5
CP_SAT_PAIRS = 10


class Trial(NamedTuple):
    """The result of one method on one pair of nodes."""

    objective: float | None
    seconds: float


def tables() -> Iterator[Table]:
    header = ["Method", "Requests", "Mean, ms", "Median, ms", "99th percentile, ms"]
    header += ["Speed over `exact`", "Excess risks", "Optimal"]
    for protect in PROTECTS:
        yield Table(f"Methods for `--protect {protect}`", header, _rows(protect))


def _rows(protect: str) -> Iterator[list]:
    results = {
        method: [_trials(name, method, protect) for name in benchmark_networks()]
        for method in [*methods_for(protect), PAPER_ILP]
    }
    for method, by_network in results.items():
        seconds = [trial.seconds for trial in itertools.chain(*by_network)]
        excess = [
            trial.objective - best.objective
            for trials, optima in zip(by_network, results["auto"], strict=True)
            for trial, best in zip(trials, optima, strict=False)
            if trial.objective is not None
        ]
        speed = geometric_mean(
            _subsample_seconds(exact) / _subsample_seconds(own)
            for exact, own in zip(results["exact"], by_network, strict=True)
        )
        yield [
            method if method == PAPER_ILP else f"`{method}`",
            f"{len(seconds):,}",
            *time_summary(seconds),
            figure(speed) + "x",
            f"{mean(excess):.2f}",
            f"{100 * excess.count(0) / len(seconds):.1f} %",
        ]


def _trials(name: str, method: str, protect: str) -> list[Trial]:
    network, pairs = benchmark_networks()[name], protectable_pairs(name)

    def objective(pair: Pair) -> float | None:
        if method == PAPER_ILP:
            return paper_ilp(network, *pair, protect, CP_SAT_SECONDS)[0]
        return mcpath.route(network, *pair, method=method, protect=protect).objective

    objective(pairs[-1])  # does the imports, and indexes the network
    count = CP_SAT_PAIRS if method in ("exact", PAPER_ILP) else len(pairs)
    return [Trial(*cpu_timed(objective, pair)) for pair in pairs[:count]]


def _subsample_seconds(trials: list[Trial]) -> float:
    return sum(trial.seconds for trial in trials[:CP_SAT_PAIRS])
