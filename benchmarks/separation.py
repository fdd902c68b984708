"""`separation` on more routes, and on routes that are drawn in more detail."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import mcpath
from benchmarks.measuring import cpu_timed
from benchmarks.tables import Table, figure

CASES = ((2, 1_000), (2, 10_000), (2, 100_000), (10, 1_000))  # routes, and points on each
LENGTH_DEGREES = 2
WAVE_DEGREES = 0.02


def tables() -> Iterator[Table]:
    _row(2, 100)  # does the imports
    header = ["Routes", "Points on each", "Close stretches", "Seconds"]
    yield Table("Separation of routes", header, (_row(*case) for case in CASES))


def _row(routes: int, points: int) -> list:
    with TemporaryDirectory() as folder:
        files = [Path(folder, f"route{number}.geojson") for number in range(routes)]
        for number, file in enumerate(files):
            file.write_text(json.dumps(_wavy_line(number + 3, points)))
        result, seconds = cpu_timed(mcpath.separation, files)
    stretches = sum(len(pair.stretches) for pair in result.results)
    return [routes, f"{points:,}", f"{stretches:,}", figure(seconds)]


def _wavy_line(waves: int, points: int) -> dict:
    """A line from west to east. All such lines have the same ends, and cross each other."""
    steps = (point / (points - 1) for point in range(points))
    coordinates = [
        [10 + LENGTH_DEGREES * step, 50 + WAVE_DEGREES * math.sin(math.tau * waves * step)]
        for step in steps
    ]
    geometry = {"type": "LineString", "coordinates": coordinates}
    feature = {"type": "Feature", "properties": {}, "geometry": geometry}
    return {"type": "FeatureCollection", "features": [feature]}
