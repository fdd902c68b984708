"""Routes drawn in km around a place on the globe, with pyproj as the independent geodesy."""

import json
import math
from itertools import pairwise

from pyproj import Geod

from mcpath.planning.separation import separation

WGS84 = Geod(ellps="WGS84")
PLACES = [(-0.3, 51.5), (179.95, -17), (0, 0), (40, 89.96), (-120, -90)]


def on_globe(point, center=PLACES[0]):
    """The point that is x km east and y km north of the center."""
    x, y = point
    return WGS84.fwd(*center, math.degrees(math.atan2(x, y)), 1000 * math.hypot(x, y))[:2]


def metres(first, second):
    return WGS84.inv(*first, *second)[2]


def write_features(file, features, center=PLACES[0]):
    """Write GeoJSON from (name, line) pairs. With no center, the points are degrees already."""
    collection = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {
                "type": "LineString",
                "coordinates": [on_globe(point, center) if center else point for point in line],
            },
        }
        for name, line in features
    ]
    file.write_text(json.dumps({"type": "FeatureCollection", "features": collection}))
    return file


def compare(folder, first, second, center=PLACES[0], **options):
    """The result for two routes, each given as a list of pieces."""
    files = [
        write_features(folder / f"{name}.geojson", [("", piece) for piece in pieces], center)
        for name, pieces in (("a", first), ("b", second))
    ]
    return separation(files, **options)


def pair_of(folder, first, second, center=PLACES[0], **options):
    (pair,) = compare(folder, first, second, center, **options).results
    return pair


def kinds(pair):
    return [stretch.kind for stretch in pair.stretches]


def random_walk(rng, steps, step=0.3):
    points, heading = [(rng.uniform(-1, 1), rng.uniform(-1, 1))], rng.uniform(0, 7)
    for _ in range(steps):
        heading += rng.gauss(0, 0.5)
        length = rng.uniform(0.2, 1) * step
        x, y = points[-1]
        points.append((x + length * math.cos(heading), y + length * math.sin(heading)))
    return points


def in_pieces(rng, line):
    """The line cut at some of its points, with the pieces in any order and direction."""
    cuts = [0, *sorted(rng.sample(range(1, len(line) - 1), len(line) // 4)), len(line) - 1]
    pieces = [line[start : end + 1][:: rng.choice([1, -1])] for start, end in pairwise(cuts)]
    return rng.sample(pieces, len(pieces))
