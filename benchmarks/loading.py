"""CPU time and memory to load a network, by format and size."""

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import cpu_timed, in_new_process
from benchmarks.tables import Table, figure

SIZES = (1_500, 15_000)
SUFFIXES = (".yaml", ".json", ".graphml", ".gml", ".csv", ".xlsx")


def tables() -> Iterator[Table]:
    header = ["Format"]
    for size in SIZES:
        header += [f"{size:,} links, s", "MB"]
    with tempfile.TemporaryDirectory() as folder:
        files = [_write_network(size, Path(folder)) for size in SIZES]
        yield Table("Loading", header, _rows(files))


def _rows(files: list[Path]) -> Iterator[list[str]]:
    for suffix in SUFFIXES:
        row = [suffix]
        for file in files:
            row += map(figure, in_new_process(_seconds_to_load, file.with_suffix(suffix)))
        yield row


def _seconds_to_load(file: Path) -> float:
    from mcpath import load

    return cpu_timed(load, file)[1]


def _write_network(size: int, folder: Path) -> Path:
    """Write a ring with chords in every format, with 1.5 links per node and 3 SRLGs per link."""
    import networkx as nx
    import openpyxl

    from mcpath import load, save

    sites, stem = size * 2 // 3, folder / str(size)
    rows = [["id", "source", "target", "cost", "srlgs"]]
    for number in range(size):
        start, step = number % sites, 1 if number < sites else 7
        ducts = ";".join(f"duct{number // span}-{span}" for span in (2, 5, 20))
        rows.append([f"L{number}", f"S{start}", f"S{(start + step) % sites}", number % 97, ducts])
    with stem.with_suffix(".csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(stem.with_suffix(".xlsx"))
    network = load(stem.with_suffix(".csv"))
    for suffix in (".yaml", ".json", ".graphml"):
        save(network, stem.with_suffix(suffix))
    graph = network.to_networkx()
    nx.write_gml(graph, stem.with_suffix(".gml"))
    return stem
