"""The coastlines are in the right place, anywhere on the globe."""

import re
from itertools import accumulate

import pytest
import shapely

from mcpath.reports.map.drawing import drawing
from tests.reports.map.pages import network

# Each area has places on land, and places at sea. They are (longitude, latitude).
AREAS = {
    "Europe": ([(2.35, 48.85), (-1.9, 52.5)], [(3, 55), (-5, 45.5)]),
    "antimeridian": ([(178, -17.8), (175.5, -38.5), (-177, 67)], [(-175, -30), (179, 0)]),
    "Caspian": ([(45, 43), (57, 41)], [(50.5, 42)]),
    "Antarctica": ([(150, -80), (100, -75), (-120, -80)], [(-170, -60)]),
    "world": ([(-100, 40), (20, 10), (100, 50), (135, -25)], [(-30, 30), (-150, 0), (80, -20)]),
}


def drawn(points):
    nodes = {str(point): {"lon": point[0], "lat": point[1]} for point in points}
    return drawing(network([tuple(nodes)[:2]], nodes))


def rings(basemap):
    for ring in basemap["land"].split("M")[1:]:
        numbers = [int(number) * basemap["unit"] for number in re.findall(r"-?\d+", ring)]
        if len(numbers) >= 8:
            yield shapely.Polygon(zip(*map(accumulate, (numbers[::2], numbers[1::2])), strict=True))


@pytest.mark.parametrize("area", AREAS)
def test_land_is_land_and_sea_is_sea(area):
    land, sea = AREAS[area]
    picture = drawn(land + sea)
    shapes = list(rings(picture["basemap"]))
    is_filled = [
        sum(shape.contains(shapely.Point(node["at"])) for shape in shapes) % 2 == 1
        for node in picture["nodes"]
    ]
    assert is_filled == [True] * len(land) + [False] * len(sea)
    assert "Natural Earth" in picture["frame"]["credit"]
    assert len(picture["basemap"]["land"]) + len(picture["basemap"]["borders"]) < 150_000


def test_a_town_and_a_plane_have_no_background():
    town = drawn([(4.88, 52.37), (4.95, 52.35)])
    plane = drawing(network([("A", "B")], {"A": {"x": 0, "y": 0}, "B": {"x": 50, "y": 50}}))
    assert [(it["basemap"], it["frame"]["credit"]) for it in (town, plane)] == [(None, "")] * 2
