"""Runs the parts of the benchmark, and prints their tables in Markdown."""

import argparse
import importlib
import sys
import time
from pathlib import Path

from benchmarks.tables import print_table, replace_table

PARTS = [
    "requests",
    "methods",
    "batch",
    "joint",
    "tradeoff",
    "invest",
    "separation",
    "growth",
    "loading",
    "startup",
]
PAGE = Path(__file__).parent.parent / "docs" / "research" / "performance.md"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}")
    parser.add_argument("--write", action="store_true", help=f"also put the tables in {PAGE.name}")
    arguments = parser.parse_args()
    if unknown := [part for part in arguments.parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]!r}; use any of: {', '.join(PARTS)}")
    for part in arguments.parts or PARTS:
        start = time.monotonic()
        for table in importlib.import_module(f"benchmarks.{part}").tables():
            lines = print_table(table)
            if arguments.write:
                PAGE.write_text(replace_table(PAGE.read_text("utf-8"), table.title, lines), "utf-8")
        print(f"{part} took {time.monotonic() - start:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
