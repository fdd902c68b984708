import math
import random
from itertools import combinations, permutations

import pytest
import shapely

from tests.planning.derive.geometry import on_globe, on_plane, random_lines, sets, wgs84_km


def level(y, start=0, end=10):
    return [(start, y), (end, y)]


@pytest.mark.parametrize("seed", range(15))
def test_groups_agree_with_lines_clipped_to_buffers(seed):
    rng = random.Random(seed)
    lines, reach, least = random_lines(rng, 14), rng.choice([1, 3, 6]), rng.choice([0, 8, 20])
    routes = {name: shapely.LineString(line) for name, line in lines.items()}
    buffers = {name: route.buffer(reach, 256) for name, route in routes.items()}

    def together(names):
        return max(
            shapely.intersection_all([routes[x], *(buffers[y] for y in names if y != x)]).length
            for x in names
        )

    groups = on_plane(lines, corridor=1000 * reach, min_length=least)
    pairs = {pair for group in groups for pair in combinations(group.links, 2)}
    assert pairs == {pair for pair in combinations(lines, 2) if together(pair) > least}
    for group in groups:
        assert group.length == pytest.approx(together(group.links), abs=0.01)
        assert group.length >= least
        spot = shapely.Point(group.point)
        assert max(routes[name].distance(spot) for name in group.links) <= reach * 1.0001
    assert not any(set(one.links) <= set(other.links) for one, other in permutations(groups, 2))


def test_the_distance_and_the_length_are_both_inclusive_and_exact():
    lines = {"a": level(0), "b": level(0.05)}
    assert sets(on_plane(lines, corridor=50, min_length=10)) == ["ab"]
    assert on_plane(lines, corridor=49.995, min_length=10) == []
    assert on_plane(lines, corridor=50, min_length=10.001) == []


@pytest.mark.parametrize(("degrees", "grouped"), [(180, False), (90, False), (3, False), (2, True)])
def test_links_that_leave_a_site_count_only_at_a_narrow_angle(degrees, grouped):
    angle = math.radians(degrees)
    lines = {"a": level(0), "b": [(0, 0), (10 * math.cos(angle), 10 * math.sin(angle))]}
    lengths = [group.length for group in on_plane(lines, corridor=50)]
    assert lengths == [round(0.05 / math.sin(angle), 3)] * grouped


def test_a_crossing_counts_only_without_a_minimum_length():
    lines = {"a": level(0), "b": [(5, -5), (5, 5)]}
    assert on_plane(lines, corridor=50) == []
    [group] = on_plane(lines, corridor=50, min_length=0)
    assert (group.length, group.point) == (0.1, (5, 0))


def test_links_without_length_count_only_without_a_minimum_length():
    lines = {"a": [(1, 1)] * 2, "b": [(1, 1)] * 2, "c": [(1, 1.01)] * 2, "d": level(2)}
    assert on_plane(lines, corridor=50) == []
    assert sets(on_plane(lines, corridor=50, min_length=0)) == ["abc"]


def test_separate_stretches_add_up():
    apart = [(0, 0), (0.6, 0), (0.6, 3), (9.4, 3), (9.4, 0), (10, 0)]
    lines = {"a": level(0), "b": apart, "c": apart[::-1]}
    assert sets(on_plane(lines, corridor=10, min_length=1.2)) == ["abc"]
    assert sets(on_plane(lines, corridor=10, min_length=1.3)) == ["bc"]


def test_a_trench_is_one_group_however_many_links_it_holds():
    lines = {name: level(0.001 * index, -index) for index, name in enumerate("abcdefgh")}
    assert sets(on_plane(lines, corridor=10)) == ["abcdefgh"]


def test_links_that_run_beside_a_third_in_turn_are_not_joined():
    lines = {"a": level(0, 0, 4), "b": level(0), "c": level(0, 6, 10)}
    assert sets(on_plane(lines, corridor=50)) == ["ab", "bc"]


def test_links_on_either_side_of_a_third_are_not_joined():
    lines = {"a": level(-0.04), "b": level(0), "c": level(0.04)}
    assert sets(on_plane(lines, corridor=50)) == ["ab", "bc"]


def test_three_trenches_of_two_links_are_not_one_of_three():
    west, east, north, hub = (-5, 0), (5, 0), (0, 5), (0, 0)
    lines = {"a": [west, hub, east], "b": [east, hub, north], "c": [north, hub, west]}
    assert sets(on_plane(lines, corridor=50)) == ["ab", "ac", "bc"]


@pytest.mark.parametrize(
    ("west", "east", "lat"),
    [(10, 10.2, 0), (10, 10.2, 60), (179.9, -179.9, -40), (-100, -99, 85)],
)
def test_corridors_on_the_globe_err_only_towards_including(west, east, lat):
    lines = {"a": level(lat, west, east), "b": level(lat + 0.0005, west, east)}
    metres, km = 1000 * wgs84_km((0, lat), (0, lat + 0.0005)), wgs84_km(*lines["a"])
    [group] = on_globe(lines, corridor=metres * 1.0001, min_length=km)
    assert group.length == pytest.approx(km, rel=0.002)
    assert on_globe(lines, corridor=metres * 0.996) == []
    assert on_globe(lines, corridor=metres * 1.0001, min_length=km * 1.004) == []


def test_a_long_straight_link_runs_beside_a_cable_on_its_great_circle():
    def on_circle(offset):
        lat = math.atan(math.tan(math.radians(70)) * math.cos(math.radians(offset)))
        return (offset + 360) % 360 - 180, math.degrees(lat)

    lines = {
        "a": [on_circle(-80), on_circle(80)],
        "b": [on_circle(offset) for offset in range(-10, 31, 5)],
    }
    [group] = on_globe(lines, corridor=1)
    assert group.length == pytest.approx(wgs84_km(on_circle(-10), on_circle(30)), rel=0.002)
