"""`auto` on networks of 144 to 10,000 nodes, and on a family that it cannot solve."""

import random
from collections.abc import Iterator

import mcpath
from benchmarks.measuring import cpu_timed, in_new_process, time_summary, timed
from benchmarks.networks import layered, regional, site
from benchmarks.samples import PAIRS, PROTECTS
from benchmarks.tables import Table, figure

SIDES = (12, 32, 100)
NEARBY_STEPS = 4  # on each axis, at most
FAR_SECONDS = 5
HARD_SECONDS = 3


def nearby_pairs(side: int) -> list[tuple[str, str]]:
    """Random pairs of sites that are close together, with one extra for warming up."""
    rng, pairs = random.Random(1), []
    for _ in range(PAIRS + 1):
        start = [rng.randrange(side - NEARBY_STEPS) for _ in "xy"]
        pairs.append((site(start), site([axis + rng.randint(1, NEARBY_STEPS) for axis in start])))
    return pairs


def growth_cells(network: mcpath.Network, side: int, protect: str) -> list[str]:
    """Time the nearby pairs, and one route between opposite corners."""
    pairs = nearby_pairs(side)
    nearby = [cpu_timed(mcpath.route, network, *pair, protect=protect) for pair in pairs][1:]
    unproven = sum(not route.cost_optimal for route, _ in nearby)
    corners = site((0, 0)), site((side - 1, side - 1))
    far, seconds = timed(mcpath.route, network, *corners, protect=protect, time_limit=FAR_SECONDS)
    return [
        " / ".join(time_summary([seconds for _, seconds in nearby])),
        str(unproven),
        figure(1000 * seconds),
        f"{far.objective} / {far.lower_bound}",
    ]


def growth_rows():
    networks = {side: regional(side, seed=1) for side in SIDES}
    for protect in PROTECTS:
        for side, network in networks.items():
            cells, peak = in_new_process(growth_cells, network, side, protect)
            yield [f"`{protect}`", f"{len(network.nodes):,}", *cells, figure(peak)]


def hard_cells(seed: int) -> list:
    """Compare `auto` with two heuristics on a network where it reaches its time limit."""
    request = layered(4, 125, 50, seed), "source", "target"
    found, seconds = timed(mcpath.route, *request, time_limit=HARD_SECONDS)
    others = [mcpath.route(*request, method=name).objective for name in ("shortest", "spacoa")]
    return [*others, found.objective, found.lower_bound, f"{seconds:.1f}"]


def hard_rows():
    for seed in (1, 2, 3):
        cells, peak = in_new_process(hard_cells, seed)
        yield [seed, *cells, figure(peak)]


def tables() -> Iterator[Table]:
    header = ["`--protect`", "Nodes", "Nearby, ms", "Not proven"]
    header += ["Far, ms", "Best / bound", "Peak, MB"]
    yield Table("Large networks", header, growth_rows())
    header = ["Seed", "`shortest`", "`spacoa`", "`auto`", "Bound", "Seconds", "Peak, MB"]
    yield Table("Risks without geography", header, hard_rows())
