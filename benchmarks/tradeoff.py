"""The CPU time of `tradeoff`, and how many requests of `route` would take as long."""

from statistics import median
from time import process_time

import mcpath
from benchmarks.measuring import figure, print_table
from benchmarks.methods import PAIRS, benchmark_networks, protectable_pairs
from benchmarks.networks import with_probabilities

NETWORKS = ("uunet", "regional")
REQUESTS = {
    "`--protect none`": {"protect": "none"},
    "`--protect overlap`": {"protect": "overlap"},
    "`--minimize probability`": {"protect": "overlap", "minimize": "probability"},
    "`--minimize downtime`": {"protect": "overlap", "minimize": "downtime"},
    "`--diverse`": {"diverse": True},
    "`--protect total`": {"protect": "total"},
}


def cells(network: mcpath.Network, options: dict) -> list[str]:
    """The steps, the milliseconds and the ratio to `route`, each as "median (highest)"."""
    trials = []
    for pair in protectable_pairs(network, PAIRS + 1):
        start = process_time()
        mcpath.route(network, *pair, **options)
        middle = process_time()
        result = mcpath.tradeoff(network, *pair, **options)
        seconds, route_seconds = process_time() - middle, middle - start
        trials.append((len(result.results), 1000 * seconds, seconds / route_seconds))
    steps, *times = zip(*trials[1:], strict=True)  # the first trial is a warm-up
    return [
        f"{median(steps):g} ({max(steps)})",
        *(f"{figure(median(values))} ({figure(max(values))})" for values in times),
    ]


def main() -> None:
    networks = benchmark_networks()
    mcpath.route(networks["metro"], "A", "B", method="exact")  # imports CP-SAT
    rows = (
        [name, label, *cells(with_probabilities(networks[name], seed=1), options)]
        for name in NETWORKS
        for label, options in REQUESTS.items()
    )
    print_table("Tradeoff", ["Network", "Request", "Steps", "ms", "Times `route`"], rows)


if __name__ == "__main__":
    main()
