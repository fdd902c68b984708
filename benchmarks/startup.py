"""A whole small run, against an interpreter that only imports the libraries that it needs."""

import compileall
import subprocess
import sys
from collections.abc import Iterator

from benchmarks.measuring import timed
from benchmarks.samples import SAMPLES
from benchmarks.tables import Table, figure


def seconds_for(arguments: list[str]) -> float:
    command = [sys.executable, *arguments]
    return timed(subprocess.run, command, cwd=SAMPLES, check=True, capture_output=True)[1]


def tables() -> Iterator[Table]:
    compileall.compile_dir(SAMPLES.parent / "mcpath", quiet=1)
    route = ["-m", "mcpath", "route", "net.yaml", "A", "B", "--protect", "overlap"]
    imports = ["-c", "import typer, rich.table, rich.console, yaml"]
    rounds = [(seconds_for(route), seconds_for(imports)) for _ in range(15)]
    whole, bare = map(min, zip(*rounds, strict=True))
    row = [figure(1000 * whole), figure(1000 * bare), f"{whole / bare:.1f}x"]
    yield Table("Start-up", ["`mcpath route`, ms", "Imports alone, ms", "Ratio"], [row])
