"""Coastlines and borders from Natural Earth, clipped and simplified to the area of a drawing."""

import json
import lzma
from collections.abc import Iterator
from functools import cache, partial
from importlib.resources import files
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mcpath.reports.map.projection import FULL_TURN, mercator_y
from mcpath.reports.output.json_csv import Record

CREDIT = "Coastlines and borders: Natural Earth"

_ACCURACY = 0.02  # of the data, in degrees
_MIN_SIZE = 1.0  # in degrees; in a smaller drawing, such rough coasts would put sites in the sea
_REACH = 1.5  # how far the background extends from the middle, in sizes of the drawing
_DETAIL = 900  # the number of steps across the drawing that simplified lines still show
_EDGE_OF_WORLD = 179  # the Mercator y near 85 degrees of latitude

Shapes = NDArray[Any]


def basemap(low: complex, high: complex, step: float) -> Record | None:
    """The background of a drawing, or None if the drawing is too small to have one.

    Args:
        low: The top left of the drawing in projected degrees, which is the origin of its grid.
        high: The bottom right.
        step: The size of one step of that grid.

    Returns:
        SVG path data for the `sea`, the `land` and the `borders`. One of their units is `unit`
        steps of the grid, and they are right to about `accuracy` steps.
    """
    size = max((high - low).real, (high - low).imag)
    if size < _MIN_SIZE:
        return None
    middle, reach = (low + high) / 2, size * _REACH
    half_width = min(reach, max(FULL_TURN, (high - low).real) / 2)
    top, bottom = (
        max(middle.imag - reach, -_EDGE_OF_WORLD),
        min(middle.imag + reach, _EDGE_OF_WORLD),
    )
    box = middle.real - half_width, top, middle.real + half_width, bottom
    tolerance = size / _DETAIL

    def path_data(shapes: Shapes) -> str:
        lines = ((shapely.get_coordinates(shape) - (low.real, low.imag)) for shape in shapes)
        return "".join(_svg_line(np.rint(line * 2 / tolerance).astype(int)) for line in lines)

    land, borders = (np.concatenate(list(_clipped(layer, box, tolerance))) for layer in _world())
    land = land[shapely.area(land) > (3 * tolerance) ** 2]
    return {
        "sea": path_data(np.array([shapely.box(*box)])),
        "land": path_data(shapely.get_rings(land)),
        "borders": path_data(borders),
        "unit": float(f"{tolerance / 2 / step:.7g}"),
        "accuracy": round(max(tolerance, _ACCURACY) / step),
    }


def _clipped(shapes: Shapes, box: tuple[float, ...], tolerance: float) -> Iterator[Shapes]:
    """The simplified parts inside a box, for each turn of the globe that the box may reach."""
    left, top, right, bottom = box
    for turns in range(-2, 4):
        shift = turns * FULL_TURN
        window = shapely.box(left - shift, top, right - shift, bottom)
        near = shapes[shapely.intersects(shapely.envelope(shapes), window)]
        simplified = shapely.simplify(near, tolerance, preserve_topology=False)
        parts = shapely.get_parts(shapely.intersection(simplified, window))
        parts = parts[~shapely.is_empty(parts)]
        yield shapely.transform(parts, partial(np.add, (shift, 0)))


def _svg_line(points: NDArray[np.int_]) -> str:
    """A line as its first point and the steps from there, which is shorter than all its points."""
    steps = np.diff(points, axis=0)
    steps = steps[steps.any(axis=1)]
    if len(steps) == 0:
        return ""
    numbers = " ".join(map(str, steps.ravel().tolist())).replace(" -", "-")
    return f"M{points[0][0]} {points[0][1]}l{numbers}"


@cache
def _world() -> tuple[Shapes, Shapes]:
    """The land as polygons and the borders as lines, projected. A lake is a polygon of its own."""
    packed = files(__package__).joinpath("assets", "world.json.xz").read_bytes()
    world = json.loads(lzma.decompress(packed))

    def projected(steps: list[int]) -> NDArray[np.float64]:
        points = np.reshape(steps, (-1, 2)).cumsum(axis=0) / world["unitsPerDegree"]
        return np.column_stack([points[:, 0], list(map(mercator_y, points[:, 1].tolist()))])

    land = np.array([shapely.Polygon(projected(ring)) for ring in world["land"]])
    borders = [shapely.LineString(projected(line)) for line in world["borders"] if len(line) > 2]
    return shapely.get_parts(shapely.buffer(land, 0)), np.array(borders)  # buffering repairs rings
