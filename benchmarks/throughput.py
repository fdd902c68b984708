"""How fast `mcpath batch` is, in how much memory, and what a second process gains."""

import contextlib
import csv
import io
import os
import random
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import mcpath
from benchmarks.measuring import figure, in_new_process, print_table, timed
from mcpath import cli

_SMALL_SIDE, _LARGE_SIDE = 7, 14
_ROUNDS = 25
_LONG_RUN_SECONDS, _LONG_ROUNDS = 14, 3


def main() -> None:
    # Imported here, so that networkx does not count in the memory of the measured processes.
    from benchmarks.networks import regional

    small, large = regional(_SMALL_SIDE, seed=1), regional(_LARGE_SIDE, seed=1)
    with TemporaryDirectory() as name:
        folder = Path(name)
        print_table(
            f"Batch: one process, {len(small.nodes)} nodes, from a CSV table to JSON Lines",
            ["Capacities", "Demands", "Seconds", "Demands a second", "Peak MB"],
            _growth(folder, small),
        )
        print_table(
            f"Batch: a demand against a bare mcpath.route call, {len(small.nodes)} nodes",
            ["--protect", "mcpath.route, µs", "mcpath.batch, µs", "Ratio"],
            (_overhead(small, *case) for case in (("none", 400), ("overlap", 300), ("total", 30))),
        )
        print_table(
            f"Batch: two processes against one, {len(large.nodes)} nodes, --protect overlap",
            ["Demands", "--jobs 1, s", "--jobs 2, s", "Speed-up"],
            [_speed_up(folder, large)],
        )


def _growth(folder: Path, network: mcpath.Network):
    for capacities, size in (("none", 10_000), ("on every link", 2_000)):
        for count in (size, 10 * size):
            capacity = None if capacities == "none" else count // 5
            links = {name: replace(link, capacity=capacity) for name, link in network.links.items()}
            table = _write_inputs(folder, replace(network, links=links), count)
            seconds, memory = in_new_process(_command_seconds, table, "--jobs", "1")
            yield [capacities, f"{count:,}", *map(figure, (seconds, count / seconds, memory))]


def _overhead(network: mcpath.Network, protect: str, count: int) -> list:
    """The best of several rounds, which alternate so that other load affects both equally."""
    pairs = _pairs(network, count)

    def one_by_one() -> list:
        return [mcpath.route(network, *pair, protect=protect) for pair in pairs]

    rounds = [
        (timed(one_by_one)[1], timed(mcpath.batch, network, pairs, protect=protect)[1])
        for _ in range(_ROUNDS)
    ]
    bare, batched = (1e6 * min(seconds) / count for seconds in zip(*rounds, strict=True))
    return [protect, figure(bare), figure(batched), f"{batched / bare:.2f}"]


def _speed_up(folder: Path, network: mcpath.Network) -> list:
    trial = _pairs(network, 1000)
    mcpath.batch(network, trial, protect="overlap")  # warm up before timing
    per_second = len(trial) / timed(mcpath.batch, network, trial, protect="overlap")[1]
    count = int(round(_LONG_RUN_SECONDS * per_second, -2))
    table = _write_inputs(folder, network, count)

    def seconds(jobs: str) -> float:
        return in_new_process(_command_seconds, table, "--protect", "overlap", "--jobs", jobs)[0]

    rounds = [(seconds("1"), seconds("2")) for _ in range(_LONG_ROUNDS)]
    serial, parallel = map(min, zip(*rounds, strict=True))
    return [f"{count:,}", f"{serial:.1f}", f"{parallel:.1f}", f"{serial / parallel:.2f}"]


def _pairs(network: mcpath.Network, count: int) -> list[tuple[str, str]]:
    rng, nodes = random.Random(1), list(network.nodes)
    return [tuple(rng.sample(nodes, 2)) for _ in range(count)]


def _write_inputs(folder: Path, network: mcpath.Network, count: int) -> str:
    mcpath.save(network, folder / "net.yaml")
    table = folder / "demands.csv"
    with table.open("w", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *_pairs(network, count)])
    return str(table)


def _command_seconds(table: str, *options: str) -> float:
    network = str(Path(table).with_name("net.yaml"))
    line = ["batch", table, "--network", network, "--format", "jsonl", "-o", os.devnull, *options]
    with contextlib.redirect_stderr(io.StringIO()) as stderr:
        status, seconds = timed(cli.main, line)
    if status not in (0, 1):  # 1: some demands were blocked
        raise RuntimeError(stderr.getvalue())
    return seconds


if __name__ == "__main__":
    main()
