"""Joining lines. Shapes are drawn in metres, and then put at hard places on the globe."""

import math
import random
from itertools import combinations, pairwise, permutations

import networkx as nx
import pytest
from pyproj import Geod

from mcpath.geo.snapping.join import join_lines
from mcpath.geo.snapping.line_index import TooComplexError

WGS_84 = Geod(ellps="WGS84")
PLACES = {"london": (-0.3, 51.5), "antimeridian": (179.99, -17), "pole": (20, 89.99)}


@pytest.fixture(params=PLACES)
def join(request):
    """Joins lines and points whose coordinates are metres east and north of a place."""

    def on_globe(point):
        azimuth = math.degrees(math.atan2(*point))
        return WGS_84.fwd(*PLACES[request.param], azimuth, math.hypot(*point))[:2]

    def join_metres(lines, points=(), snap=50):
        lines = [list(map(on_globe, line)) for line in lines]
        return join_lines(lines, list(map(on_globe, points)), snap)

    return join_metres


def metres(joined):
    return sum(WGS_84.line_length(*zip(*link.points, strict=True)) for link in joined.links)


def rings(joined):
    return len(joined.links) - len(joined.nodes) + joined.piece_count


@pytest.mark.parametrize(("gap", "links", "pieces"), [(49, 3, 1), (51, 2, 2)])
def test_end_splits_a_line_only_within_the_snap(join, gap, links, pieces):
    joined = join([[(-2000, 0), (2000, 0)], [(300, gap), (300, 900)]])
    assert (len(joined.links), joined.piece_count) == (links, pieces)
    assert metres(joined) == pytest.approx(4900 - gap, abs=1)


def test_lines_that_cross_do_not_meet_and_the_snap_to_join_them_is_right(join):
    lines = [[(-900, 0), (900, 0)], [(0, -300), (0, 900)], [(2900, 0), (4000, 0)]]
    joined = join(lines)
    assert (joined.piece_count, joined.overlaps) == (3, {})
    assert joined.joining_distances == pytest.approx([300, 2000], rel=0.005)
    for count, snap in zip((2, 1), joined.joining_distances, strict=True):
        assert join(lines, snap=math.ceil(snap)).piece_count == count


def random_copy(rng, path):
    """A stretch of a path that is drawn again: moved a little, in pieces, in any direction."""
    start = rng.randrange(len(path) - 2)
    stretch = path[start : rng.randint(start + 2, len(path))]
    points = [stretch[0]]
    for (x1, y1), (x2, y2) in pairwise(stretch):
        share = rng.uniform(0.2, 0.8)
        points += [(x1 + share * (x2 - x1), y1 + share * (y2 - y1)), (x2, y2)]
    points = [(x + rng.uniform(-2, 2), y + rng.uniform(-2, 2)) for x, y in points]
    cuts = sorted({0, len(points) - 1, *rng.sample(range(len(points)), 2)})
    return [points[low : high + 1][:: rng.choice((1, -1))] for low, high in pairwise(cuts)]


@pytest.mark.parametrize("seed", range(8))
def test_copies_of_one_cable_never_form_a_ring(join, seed):
    rng = random.Random(seed)
    path = [(1000 * step - 3000, rng.uniform(-400, 400)) for step in range(8)]
    lines = [path, *random_copy(rng, path), *random_copy(rng, path)]
    rng.shuffle(lines)
    points = [(x, y + rng.uniform(-60, 60)) for x, y in rng.sample(path, 4)]
    joined = join(lines, points)
    assert (rings(joined), joined.piece_count) == (0, 1)
    assert metres(joined) == pytest.approx(sum(map(math.dist, path, path[1:])), rel=0.02)
    assert {line for link in joined.links for line in link.lines} == set(range(len(lines)))


def test_points_that_are_each_near_only_one_copy(join):
    lines = [[(0, 0), (5000, 0)], [(5000, 30), (0, 30)]]
    joined = join(lines, [(1000, -40), (3000, 70)])
    assert [link.lines for link in joined.links] == [(0, 1)] * 3


def test_copy_that_branches_off_is_one_link_until_it_does(join):
    joined = join([[(0, 0), (4000, 0)], [(0, 0), (2000, 0), (2000, 1500)]])
    assert sorted(link.lines for link in joined.links) == [(0,), (0, 1), (1,)]
    assert metres(joined) == pytest.approx(5500, abs=2)


@pytest.mark.parametrize(("length", "km"), [(2000, 2), (250, 0.25)])
def test_lines_that_share_only_their_middle_are_reported(join, length, km):
    joined = join([[(-900, 0), (4000, 0)], [(0, 900), (0, 0), (length, 0), (length, 900)]])
    assert joined.piece_count == 2
    assert joined.overlaps == {(0, 1): pytest.approx(km, rel=0.01)}


def test_spur_that_a_line_draws_there_and_back_is_one_link(join):
    line = [(0, 0), (1000, 0), (1000, 800), (1000, 0), (2000, 0)]
    joined = join([line], [(1000, 800)])
    assert (len(joined.links), rings(joined)) == (3, 0)
    assert metres(joined) == pytest.approx(2800, abs=2)


def test_ring_keeps_its_length_even_if_it_is_given_twice(join):
    ring = [(0, 0), (900, 0), (900, 900), (0, 900), (0, 0)]
    for lines in ([ring], [ring, ring[::-1]]):
        joined = join(lines)
        assert rings(joined) == 1
        assert metres(joined) == pytest.approx(3600, abs=2)


def test_short_link_across_the_opening_of_a_loop_is_not_a_copy_of_it(join):
    assert rings(join([[(0, 0), (0, 900), (80, 900), (80, 0)], [(0, 0), (80, 0)]])) == 1


@pytest.mark.parametrize("offsets", [(0, 30), (0, 20, 40)])
def test_short_lines_a_little_apart_stay_separate_in_one_group(join, offsets):
    joined = join([[(0, y), (600, y)] for y in offsets])
    assert [link.side_by_side for link in joined.links] == [(1,)] * len(offsets)


def test_every_two_lines_within_the_snap_share_a_group_in_any_order(join):
    for offsets in list(permutations((0, 40, 80, 120)))[::2]:
        joined = join([[(0, y), (600, y)] for y in offsets])
        groups = {y: set(link.side_by_side) for y, link in zip(offsets, joined.links, strict=True)}
        assert all(groups[a] & groups[b] for a, b in combinations(groups, 2) if abs(a - b) < 50)
        assert not groups[0] & groups[120]


@pytest.mark.parametrize(
    ("length", "apart", "links"), [(150, 2.8, 1), (150, 3.2, 2), (2000, 19, 1), (2000, 21, 2)]
)
def test_a_copy_is_within_three_metres_or_a_hundredth_of_its_length(join, length, apart, links):
    assert len(join([[(0, 0), (length, 0)], [(0, apart), (length, apart)]]).links) == links


@pytest.mark.parametrize("seed", range(4))
def test_cable_in_short_pieces_is_not_one_node(join, seed):
    rng = random.Random(seed)
    stops = [0]
    while stops[-1] < 2000:
        stops.append(stops[-1] + rng.uniform(10, 45))
    lines = [[(start, 0), (end, 0)] for start, end in pairwise(stops)]
    rng.shuffle(lines)
    joined = join(lines)
    assert (rings(joined), joined.piece_count) == (0, 1)
    assert metres(joined) == pytest.approx(2000, rel=0.15)


@pytest.mark.parametrize("seed", range(3))
def test_grid_with_missed_ends_gives_its_graph(join, seed):
    rng = random.Random(seed)
    grid = nx.grid_2d_graph(4, 4)

    def near(node):
        return tuple(800 * part - 1000 + rng.uniform(-12, 12) for part in node)

    lines = [[near((0, y)), near((3, y))] for y in range(4)]
    lines += [[near(u), near(v)] for u, v in grid.edges if u[0] == v[0]]
    joined = join(lines, list(map(near, grid)))
    name = dict(zip(joined.node_of_point, grid, strict=True))
    edges = [sorted((name[link.source], name[link.target])) for link in joined.links]
    assert sorted(edges) == sorted(map(sorted, grid.edges))


def test_long_segment_that_was_drawn_straight_on_a_flat_map():
    line = [(0, 50), (2, 50)]
    assert join_lines([line, [(1, 50), (1, 49)]], [], 50).piece_count == 1
    assert len(join_lines([line, [(0, 50), (1, 50), (2, 50)]], [], 50).links) == 1
    on_great_circle = WGS_84.npts(0, 50, 2, 50, 1)[0]
    assert join_lines([line, [on_great_circle, (1, 51)]], [], 50).piece_count == 1


def test_line_to_the_opposite_side_of_the_globe_is_refused():
    with pytest.raises(TooComplexError):
        join_lines([[(0, 0), (180, 0)]], [], 50)
