"""The CPU time of `tradeoff`, and how many requests of `route` would take as long."""

from collections.abc import Iterator
from statistics import median

import mcpath
from benchmarks.measuring import cpu_timed
from benchmarks.networks import with_probabilities
from benchmarks.samples import benchmark_networks, protectable_pairs
from benchmarks.tables import Table, figure

PAIRS = 12
NETWORKS = ("uunet", "regional")
REQUESTS = {
    "`--protect none`": {"protect": "none"},
    "`--protect overlap`": {"protect": "overlap"},
    "`--minimize probability`": {"protect": "overlap", "minimize": "probability"},
    "`--minimize downtime`": {"protect": "overlap", "minimize": "downtime"},
    "`--diverse`": {"diverse": True},
    "`--protect total`": {"protect": "total"},
}


def cells(name: str, options: dict) -> list[str]:
    """The steps, the milliseconds and the ratio to `route`, each as "median (highest)"."""
    network, trials = with_probabilities(benchmark_networks()[name], seed=1), []
    for pair in protectable_pairs(name)[: PAIRS + 1]:
        route_seconds = cpu_timed(mcpath.route, network, *pair, **options)[1]
        result, seconds = cpu_timed(mcpath.tradeoff, network, *pair, **options)
        trials.append((len(result.results), 1000 * seconds, seconds / route_seconds))
    steps, *times = zip(*trials[1:], strict=True)  # the first trial is a warm-up
    return [
        f"{median(steps):g} ({max(steps)})",
        *(f"{figure(median(values))} ({figure(max(values))})" for values in times),
    ]


def tables() -> Iterator[Table]:
    first = NETWORKS[0]
    network, pair = benchmark_networks()[first], protectable_pairs(first)[0]
    mcpath.route(network, *pair, method="exact")  # imports CP-SAT
    rows = (
        [name, label, *cells(name, options)]
        for name in NETWORKS
        for label, options in REQUESTS.items()
    )
    yield Table("Tradeoff lists", ["Network", "Request", "Steps", "ms", "Times `route`"], rows)
