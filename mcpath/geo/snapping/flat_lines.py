"""Long segments that were drawn straight on a flat map, and not along a great circle.

The two differ: by 120 m in the middle of 70 km that run east at latitude 50. A line that ends on
one of them misses the other, so the points of the other lines show which one was meant.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mcpath.geo.snapping.line_index import LineIndex
from mcpath.geo.surfaces import Floats
from mcpath.model.network import Point

_MAX_DEGREES = 20  # a longer segment, as across a pole, is always a great circle
_MAX_STEPS = 200
_MAX_ADDED_POINTS = 200_000


def index_as_drawn(lines: Sequence[Sequence[Point]], points: Floats, reach: float) -> LineIndex:
    """The index of the lines. It has their flat form if that comes close to more of the points."""
    curved = LineIndex(lines)
    steps = [[_step_count(*segment, reach) for segment in pairwise(line)] for line in lines]
    if not 0 < sum(sum(counts) - len(counts) for counts in steps) <= _MAX_ADDED_POINTS:
        return curved
    flat = LineIndex([_divided(line, counts) for line, counts in zip(lines, steps, strict=True)])
    all_points = np.vstack([curved.vectors, points])
    flat_hits, curved_hits = (len(index.near(all_points, reach).point) for index in (flat, curved))
    return flat if flat_hits > curved_hits else curved


def _degrees_east(start: Point, end: Point) -> float:
    return (end[0] - start[0] + 180) % 360 - 180


def _step_count(start: Point, end: Point, reach: float) -> int:
    """The number of great-circle arcs that follow a flat segment to within part of the reach."""
    east, north = abs(_degrees_east(start, end)), abs(end[1] - start[1])
    if max(east, north) > _MAX_DEGREES:
        return 1
    widest_gap = math.radians(east) * math.radians(east + 4 * north) / 16
    return min(int(math.sqrt(4 * widest_gap / reach)) + 1, _MAX_STEPS)


def _divided(line: Sequence[Point], step_counts: Sequence[int]) -> list[Point]:
    points = [line[0]]
    for (start, end), count in zip(pairwise(line), step_counts, strict=True):
        east, north = _degrees_east(start, end) / count, (end[1] - start[1]) / count
        for step in range(1, count):
            lon = (start[0] + step * east + 180) % 360 - 180
            points.append((round(lon, 7), round(start[1] + step * north, 7)))
        points.append(end)
    return points
