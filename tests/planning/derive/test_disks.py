import math
import random

import numpy as np
import pytest
import shapely

from tests.planning.derive.geometry import (
    on_globe,
    on_plane,
    random_lines,
    sampled_km,
    sets,
    wgs84_km,
)


def faces_of_buffers(lines, radius):
    """The maximal sets of links over the faces that their buffers' outlines cut the plane into."""
    buffers = {x: shapely.LineString(line).buffer(radius, 128) for x, line in lines.items()}
    outlines = shapely.union_all([buffer.boundary for buffer in buffers.values()])
    centers = shapely.point_on_surface(shapely.polygonize([outlines]).geoms)
    shapely.prepare(list(buffers.values()))
    inside = np.array([buffer.contains(centers) for buffer in buffers.values()])
    found = {frozenset(np.array(list(lines))[row]) for row in np.unique(inside.T, axis=0)}
    return sorted("".join(sorted(x)) for x in found if not any(x < other for other in found))


@pytest.mark.parametrize("seed", range(12))
def test_planar_sets_are_those_of_overlaid_buffers(seed):
    rng = random.Random(seed)
    lines, radius = random_lines(rng, 12), rng.choice([0.5, 3, 8, 15])
    groups = on_plane(lines, disk=radius)
    assert sets(groups) == faces_of_buffers(lines, radius)
    for group in groups:
        routes = [shapely.LineString(lines[name]) for name in group.links]
        assert shapely.distance(routes, shapely.Point(group.point)).max() <= radius * 1.0001


@pytest.mark.parametrize("origin", [0, 5e6])
@pytest.mark.parametrize("length", [1, 3000])
def test_side_by_side_links_need_half_their_gap(origin, length):
    lines = {
        "a": [(origin, origin), (origin + 0.8 * length, origin + 0.6 * length)],
        "b": [
            (origin - 0.6, origin + 0.8),
            (origin + 0.8 * length - 0.6, origin + 0.6 * length + 0.8),
        ],
    }
    assert sets(on_plane(lines, disk=0.5)) == ["ab"]
    assert sets(on_plane(lines, disk=0.5 * 0.9999)) == ["a", "b"]


def test_the_sides_of_a_triangle_need_its_incircle():
    lines = {"a": [(0, 0), (4, 0)], "b": [(0, 0), (0, 3)], "c": [(4, 0), (0, 3)]}
    [group] = on_plane(lines, disk=1)
    assert (group.links, group.point) == (["a", "b", "c"], pytest.approx((1, 1), abs=1e-3))
    assert sets(on_plane(lines, disk=0.9999)) == ["ab", "ac", "bc"]


def test_links_without_length_need_their_circumcircle():
    lines = {"a": [(3, 4)] * 2, "b": [(-5, 0)] * 2, "c": [(3, -4)] * 2}
    assert sets(on_plane(lines, disk=5)) == ["abc"]
    assert sets(on_plane(lines, disk=4.9995)) == ["ab", "ac", "bc"]
    assert sets(on_plane(lines, disk=3.9996)) == ["a", "b", "c"]


@pytest.mark.parametrize("find", [on_plane, on_globe])
def test_a_tiny_disk_finds_links_that_cross_or_coincide(find):
    lines = {
        "a": [(0, 0), (50, 50)],
        "b": [(0, 40), (60, 1)],
        "c": [(70, 0), (80, 0)],
        "d": [(80, 0), (70, 0)],
        "e": [(9, 60), (9, 60)],
        "f": [(9, 60), (9, 60)],
    }
    assert sets(find(lines, disk=0.001)) == ["ab", "cd", "ef"]
    assert sets(find(lines, disk=1e6)) == ["abcdef"]


def test_a_network_all_in_one_place():
    assert sets(on_plane({"a": [(1, 1)] * 2, "b": [(1, 1)] * 2}, disk=1)) == ["ab"]


@pytest.mark.parametrize(
    ("here", "there"),
    [
        ((20, -0.1), (20, 0.1)),
        ((20, 0), (20.2, 0)),
        ((10, 60), (10.0001, 60.0001)),
        ((179.9, -17), (-179.8, -17)),
        ((359.9, 51), (0.2, 51)),
        ((0, 89.9), (180, 89.8)),
        ((0, -90), (45, -89)),
        ((-74, 40.7), (0, 51.5)),
        ((151, -34), (-118, 34)),
    ],
)
def test_distances_on_the_globe_are_never_too_long_and_at_most_a_little_short(here, there):
    lines, half = {"a": [here] * 2, "b": [there] * 2}, wgs84_km(here, there) / 2
    assert sets(on_globe(lines, disk=half * 1.00001)) == ["ab"]
    assert sets(on_globe(lines, disk=half * 0.9965)) == ["a", "b"]


@pytest.mark.parametrize("middle", [0, 180])
def test_a_straight_link_follows_the_great_circle(middle):
    summit = math.degrees(math.atan(math.tan(math.radians(50)) / math.cos(math.radians(60))))
    lines = {
        "a": [(middle - 60, 50), ((middle + 240) % 360 - 180, 50)],
        "b": [(middle, summit + 0.1), (middle, 80)],
        "c": [(middle, 55), (middle, 45)],
    }
    half = wgs84_km((0, summit), (0, summit + 0.1)) / 2
    assert sets(on_globe(lines, disk=half * 1.0001)) == ["ab", "c"]
    assert sets(on_globe(lines, disk=half * 0.9965)) == ["a", "b", "c"]


def test_the_far_side_of_the_globe_is_far():
    lines = {"a": [(-1, 0), (1, 0)], "b": [(179, 0), (-179, 0)]}
    assert sets(on_globe(lines, disk=5000)) == ["a", "b"]
    assert on_globe(lines, corridor=1e6) == []


@pytest.mark.parametrize(("seed", "radius"), [(1, 300), (2, 800), (3, 2500), (4, 6000)])
def test_a_worldwide_network_agrees_with_sampled_centers(seed, radius):
    rng = random.Random(seed)

    def anywhere():
        return rng.uniform(-180, 180), math.degrees(math.asin(rng.uniform(-1, 1)))

    lines = {name: [anywhere(), anywhere()] for name in "abcdefghijklmn"}
    groups = on_globe(lines, disk=radius)
    centers = [anywhere() for _ in range(4000)]
    inside = np.array([sampled_km(line, centers) < 0.99 * radius for line in lines.values()])
    for row in np.unique(inside.T, axis=0):
        assert any(set(np.array(list(lines))[row]) <= set(group.links) for group in groups)
    for group in groups:
        assert (
            max(sampled_km(lines[x], [group.point], 2000)[0] for x in group.links) < 1.01 * radius
        )
        assert not any(set(group.links) < set(other.links) for other in groups)
