"""Cuts lines where they cross the 180th meridian, as GeoJSON asks (RFC 7946, section 3.1.9)."""

import math
from collections.abc import Sequence

from mcpath.model.network import Point


def split_at_antimeridian(line: Sequence[Point]) -> list[list[Point]]:
    """The line in pieces whose longitudes are from -180 to 180, and never jump between the two.

    >>> split_at_antimeridian([(179, 0), (-179, 0)])
    [[(179, 0), (180.0, 0.0)], [(-180.0, 0.0), (-179, 0)]]
    """
    pieces: list[list[Point]] = [[]]
    for point in map(wrap_longitude, line):
        if pieces[-1] and abs(point[0] - pieces[-1][-1][0]) > 180:
            last = pieces[-1][-1]
            edge, latitude = math.copysign(180, last[0]), _crossing_latitude(last, point)
            if abs(last[0]) != 180:
                pieces[-1].append((edge, latitude))
            elif abs(point[0]) == 180:  # the line runs along the meridian
                pieces[-1].append((edge, point[1]))
                continue
            pieces.append([] if abs(point[0]) == 180 else [(-edge, latitude)])
        pieces[-1].append(point)
    return [piece for piece in pieces if len(piece) > 1]


def wrap_longitude(point: Point) -> Point:
    """The same point, with a longitude from -180 to 180."""
    longitude, latitude = point
    return point if abs(longitude) <= 180 else ((longitude + 180) % 360 - 180, latitude)


def _crossing_latitude(start: Point, end: Point) -> float:
    """The latitude at which the great circle between two points meets the 180th meridian."""
    if abs(start[0]) == 180:
        return start[1]
    before, after = (math.radians(180 - abs(point[0])) for point in (start, end))
    start_slope, end_slope = (math.tan(math.radians(point[1])) for point in (start, end))
    rise = start_slope * math.sin(after) + end_slope * math.sin(before)
    return math.degrees(math.atan2(rise, math.sin(before + after)))
