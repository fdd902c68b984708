"""Lengths at the antimeridian and the poles, against the geodesics of pyproj."""

import pytest
from pyproj import Geod

import mcpath
from mcpath.model.geography import length_km
from tests.formats.map_files import geojson
from tests.planning.derive.geometry import on_globe

LINES = {
    "across the antimeridian": [(179.5, -17), (-179.5, -16.5)],
    "beyond 180 degrees": [(179.5, 60), (180.5, 60), (181, 61)],
    "along the antimeridian": [(180, 10), (-180, 11)],
    "over the north pole": [(30, 89.5), (-150, 89.5)],
    "to the south pole": [(170, -89), (0, -90)],
    "around a pole": [(0, 89.5), (120, 89.5), (-120, 89.5)],
}


def geodesic_km(line):
    return Geod(ellps="WGS84").line_length(*zip(*line, strict=True)) / 1000


@pytest.mark.parametrize("line", LINES.values(), ids=LINES)
def test_a_link_of_a_map(write, line):
    network = mcpath.load(write("map.geojson", geojson([({}, line)])))
    (link,) = network.links.values()
    # Links are measured on a sphere, which differs from the ellipsoid by up to 0.6 %.
    assert length_km(network, link) == pytest.approx(geodesic_km(line), rel=0.006)


@pytest.mark.parametrize("line", LINES.values(), ids=LINES)
def test_a_stretch_of_separation(write, line):
    result = mcpath.separation(write("map.geojson", geojson([({}, line), ({}, line[::-1])])))
    lengths = [result.results[0].shared_length, *(route.length for route in result.routes)]
    assert lengths == pytest.approx([geodesic_km(line)] * 3, rel=1e-4)


@pytest.mark.parametrize("name", [name for name in LINES if "beyond" not in name])
def test_a_derived_corridor(name):
    (corridor,) = on_globe({"a": LINES[name], "b": LINES[name][::-1]}, corridor=50)
    assert corridor.length == pytest.approx(geodesic_km(LINES[name]), rel=0.002)
