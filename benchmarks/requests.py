"""The default method on each kind of request: the usual time, and the slow tail."""

from collections.abc import Callable, Iterator
from functools import partial

import mcpath
from benchmarks.measuring import cpu_timed, time_summary
from benchmarks.networks import with_probabilities
from benchmarks.samples import PROTECTS, Pair, benchmark_networks, protectable_pairs
from benchmarks.tables import Table, figure

TIME_LIMIT = 2
COST_MARGIN = 1.1

# Prepares one request. The result is the call to time, which returns whether it ended with a proof.
Kind = Callable[[mcpath.Network, Pair], Callable[[], bool]]


def tables() -> Iterator[Table]:
    networks = benchmark_networks()
    sizes = [
        [name, len(network.nodes), len(network.links), len(network.colors)]
        for name, network in networks.items()
    ]
    yield Table("Networks", ["Network", "Nodes", "Links", "SRLGs"], sizes)

    header = ["Request", *networks, "Slowest", "Not proven"]
    basic = {f"`--protect {protect}`": partial(_route, protect=protect) for protect in PROTECTS}
    yield Table("One path or one pair", header, _rows(networks, basic))
    others: dict[str, Kind] = {
        "`--diverse`": partial(_route, diverse=True),
        "One path, `--max-cost`": partial(_within_cost, protect="none"),
        "Pair, `--max-cost`": partial(_within_cost, protect="overlap"),
        "Pair, `--max-hops`": _within_hops,
        "Dual-homed": _dual_homed,
        "`--diverse --paths 3`": partial(_route, diverse=True, paths=3),
        "`tradeoff`": _tradeoff,
    }
    yield Table("Other requests", header, _rows(networks, others))
    weighted = {name: with_probabilities(network, seed=1) for name, network in networks.items()}
    by_risk = {label: partial(kind, minimize="probability") for label, kind in basic.items()}
    by_risk["`--minimize downtime`"] = partial(_route, protect="overlap", minimize="downtime")
    yield Table("With probabilities", header, _rows(weighted, by_risk))


def _rows(networks: dict[str, mcpath.Network], kinds: dict[str, Kind]) -> Iterator[list]:
    for label, kind in kinds.items():
        cells, slowest, unproven = [], 0, 0
        for name, network in networks.items():
            calls = [kind(network, pair) for pair in protectable_pairs(name)]
            calls[0]()  # does the imports, and indexes the network
            proofs, seconds = zip(*map(cpu_timed, calls), strict=True)
            cells.append(" / ".join(time_summary(seconds)))
            slowest, unproven = max(slowest, *seconds), unproven + proofs.count(False)
        yield [label, *cells, figure(1000 * slowest), unproven]


def _route(network: mcpath.Network, pair: Pair, **options) -> Callable[[], bool]:
    def call() -> bool:
        route = mcpath.route(network, *pair, time_limit=TIME_LIMIT, **options)
        return route.cost_optimal or route.status == "infeasible"

    return call


def _within_cost(network: mcpath.Network, pair: Pair, protect: str) -> Callable[[], bool]:
    """The limit is a little above what the cheapest route needs, so it often excludes the best."""
    cheapest = mcpath.route(network, *pair, protect=protect, method="shortest")
    limit = COST_MARGIN * max(path.cost for path in cheapest.paths)
    return _route(network, pair, protect=protect, max_cost=limit)


def _within_hops(network: mcpath.Network, pair: Pair) -> Callable[[], bool]:
    cheapest = mcpath.route(network, *pair, protect="overlap", method="shortest")
    limit = max(path.hops for path in cheapest.paths)
    return _route(network, pair, protect="overlap", max_hops=limit)


def _dual_homed(network: mcpath.Network, pair: Pair) -> Callable[[], bool]:
    """The backup ends at a neighbour of the target."""
    ends = ({link.source, link.target} for link in network.links.values())
    neighbours = set().union(*(nodes for nodes in ends if pair[1] in nodes))
    return _route(network, pair, backup_target=min(neighbours - set(pair)))


def _tradeoff(network: mcpath.Network, pair: Pair) -> Callable[[], bool]:
    return lambda: mcpath.tradeoff(network, *pair, time_limit=TIME_LIMIT).complete
