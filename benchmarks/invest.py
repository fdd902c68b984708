"""`invest` with more and more candidate links."""

import random
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import mcpath
from benchmarks.measuring import cpu_timed
from benchmarks.samples import benchmark_networks, protectable_pairs
from benchmarks.tables import Table, figure

CASES = (("uunet", 10), ("uunet", 40), ("regional", 10), ("regional", 40))
BUDGET = 3
TIME_LIMIT = 10


def tables() -> Iterator[Table]:
    header = ["Network", "Candidates", "Exposure today", "With the plan", "Status", "Seconds"]
    yield Table("New links", header, (_row(*case) for case in CASES))


def _row(name: str, count: int) -> list:
    network, demands = benchmark_networks()[name], protectable_pairs(name)
    with TemporaryDirectory() as folder:
        file = Path(folder, "candidates.csv")
        file.write_text("\n".join(_candidate_lines(network, count)))
        result, seconds = cpu_timed(
            mcpath.invest, network, demands, candidates=file, budget=BUDGET, time_limit=TIME_LIMIT
        )
    plan = result.plan
    return [name, count, result.exposure, plan.exposure, plan.status, figure(seconds)]


def _candidate_lines(network: mcpath.Network, count: int) -> Iterator[str]:
    """A table of links between random nodes, each in a duct of its own."""
    rng, nodes = random.Random(1), list(network.nodes)
    cost = max(link.cost or 1 for link in network.links.values())
    yield "id,source,target,cost,srlgs"
    for number in range(count):
        source, target = rng.sample(nodes, 2)
        yield f'new{number},"{source}","{target}",{cost},new-duct{number}'
