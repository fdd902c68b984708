"""How fast `mcpath batch` is, in how much memory, and what a second process gains."""

import contextlib
import csv
import io
import os
import random
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import mcpath
from benchmarks.measuring import cpu_timed, in_new_process, timed
from benchmarks.tables import Table, figure
from mcpath import cli

_SMALL_SIDE, _LARGE_SIDE = 7, 14
_LONG_RUN_SECONDS, _LONG_ROUNDS = 8, 2
_ALL_PAIRS_OPTIONS = {
    "`--protect none`": {},
    "`--protect overlap`": {"protect": "overlap"},
    "`--protect total`": {"protect": "total"},
    "`--diverse`": {"diverse": True},
}


def tables() -> Iterator[Table]:
    # Imported here, so that networkx does not count in the memory of the measured processes.
    from benchmarks.networks import regional, with_capacity
    from benchmarks.samples import benchmark_networks

    header = ["Request", "Demands", "Seconds", "Demands a second"]
    yield Table("All pairs", header, _all_pairs(benchmark_networks()["uunet"]))

    small, large = regional(_SMALL_SIDE, seed=1), regional(_LARGE_SIDE, seed=1)
    cases = [("none", small, count) for count in (4_000, 40_000)]
    cases += [("on every link", with_capacity(small, n // 5), n) for n in (1_000, 10_000)]
    with TemporaryDirectory() as name:
        folder = Path(name)
        header = ["Capacities", "Demands", "Seconds", "Demands a second", "Peak, MB"]
        yield Table("Long tables", header, (_long_table(folder, *case) for case in cases))
        header = ["Demands", "`--jobs 1`, s", "`--jobs 2`, s", "Speed-up"]
        yield Table("Two processes", header, [_speed_up(folder, large)])


def _all_pairs(network: mcpath.Network) -> Iterator[list]:
    for label, options in _ALL_PAIRS_OPTIONS.items():
        mcpath.batch(network, _pairs(network, 5), **options)  # does the imports
        plan, seconds = cpu_timed(mcpath.batch, network, all_pairs=True, **options)
        count = plan.summary.demands
        yield [label, f"{count:,}", figure(seconds), figure(count / seconds)]


def _long_table(folder: Path, label: str, network: mcpath.Network, count: int) -> list:
    table = _write_inputs(folder, network, count)
    seconds, memory = in_new_process(_command_seconds, table, "--jobs", "1")
    return [label, f"{count:,}", *map(figure, (seconds, count / seconds, memory))]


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
