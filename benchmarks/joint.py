"""`batch --joint` against one demand at a time, on a network that cannot carry all the demands."""

import random
from collections.abc import Iterator

import mcpath
from benchmarks.measuring import timed
from benchmarks.networks import regional, with_capacity
from benchmarks.tables import Table, figure

SIDE = 7
BANDWIDTHS = (1, 1, 2, 4, 10)
# The number of demands, their protection, the capacity of each link, and the time limit.
CASES = ((60, "overlap", 40, 5), (600, "overlap", 400, 10), (6000, "none", 1500, 20))


def tables() -> Iterator[Table]:
    header = ["Demands", "`--protect`", "Routed one at a time", "Routed with `--joint`", "Bound"]
    yield Table("Joint plans", [*header, "Time limit, s", "Seconds"], (_row(*c) for c in CASES))


def _row(count: int, protect: str, capacity: int, time_limit: float) -> list:
    network = with_capacity(regional(SIDE, seed=1), capacity)
    rng, nodes = random.Random(1), list(network.nodes)
    demands = [(*rng.sample(nodes, 2), rng.choice(BANDWIDTHS)) for _ in range(count)]
    sequential = mcpath.batch(network, demands, protect=protect).summary
    plan, seconds = timed(
        mcpath.batch, network, demands, protect=protect, joint=True, time_limit=time_limit
    )
    counts = sequential.routed, plan.summary.routed, plan.summary.routed_bound
    return [f"{count:,}", f"`{protect}`", *map("{:,}".format, counts), time_limit, figure(seconds)]
