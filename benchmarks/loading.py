"""CPU time and memory to load a network, by format and size: `python -m benchmarks.loading`."""

import csv
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import figure, in_new_process, print_table

SIZES = (3_000, 30_000)
SUFFIXES = (".yaml", ".json", ".graphml", ".gml", ".csv", ".xlsx")


def main() -> None:
    header = ["Format"]
    for size in SIZES:
        header += [f"{size:,} links, s", "MB"]
    with tempfile.TemporaryDirectory() as folder:
        files = [_write_network(size, Path(folder)) for size in SIZES]
        print_table("Loading: CPU time and peak memory", header, _rows(files))


def _rows(files: list[Path]) -> Iterator[list[str]]:
    for suffix in SUFFIXES:
        row = [suffix]
        for file in files:
            row += map(figure, in_new_process(_seconds_to_load, file.with_suffix(suffix)))
        yield row


def _seconds_to_load(file: Path) -> float:
    from mcpath import load

    start = time.process_time()
    load(file)
    return time.process_time() - start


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


if __name__ == "__main__":
    main()
