"""`auto` on networks of 36 to 10,000 nodes, and on a family that it cannot solve."""

import random
from statistics import median

import mcpath
from benchmarks.measuring import figure, in_new_process, print_table, timed
from benchmarks.methods import PROTECTS
from benchmarks.networks import layered, regional, site

SIDES = (6, 12, 20, 32, 100)
NEARBY_PAIRS = 20
NEARBY_STEPS = 4  # on each axis, at most
FAR_SECONDS = 10
HARD_SECONDS = 3


def nearby_pairs(side: int) -> list[tuple[str, str]]:
    """Random pairs of sites that are close together, with one extra for warming up."""
    rng, pairs = random.Random(1), []
    for _ in range(NEARBY_PAIRS + 1):
        start = [rng.randrange(side - NEARBY_STEPS) for _ in "xy"]
        pairs.append((site(start), site([axis + rng.randint(1, NEARBY_STEPS) for axis in start])))
    return pairs


def growth_cells(network: mcpath.Network, side: int, protect: str) -> list[str]:
    """Time the nearby pairs, and one route between opposite corners."""
    pairs = nearby_pairs(side)
    nearby = [timed(mcpath.route, network, *pair, protect=protect) for pair in pairs][1:]
    times = [1000 * seconds for _, seconds in nearby]
    proven = sum(route.cost_optimal for route, _ in nearby)
    corners = site((0, 0)), site((side - 1, side - 1))
    far, seconds = timed(mcpath.route, network, *corners, protect=protect, time_limit=FAR_SECONDS)
    return [
        f"{figure(median(times))} / {figure(max(times))}",
        f"{proven} of {len(nearby)}",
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


def main() -> None:
    header = ["`--protect`", "Nodes", "Nearby, ms", "Proven", "Far, ms", "Best / bound", "Peak, MB"]
    print_table("Growth", header, growth_rows())
    header = ["Seed", "`shortest`", "`spacoa`", "`auto`", "Bound", "Seconds", "Peak, MB"]
    print_table("A hard family", header, hard_rows())


if __name__ == "__main__":
    main()
