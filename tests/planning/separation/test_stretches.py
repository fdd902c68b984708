"""Stretches and distances, against closed forms, Shapely and pyproj."""

import math
import random
from itertools import product

import pytest
import shapely

from mcpath.planning.separation import joined_route, separation
from tests.planning.separation.drawing import (
    PLACES,
    compare,
    in_pieces,
    kinds,
    metres,
    on_globe,
    pair_of,
    random_walk,
    write_features,
)

STRAIGHT = [(-10, 0), (10, 0)]
NORTH = [(0, 0), (5, 5), (10, 0)]
SOUTH = [(0, 0), (5, -5), (10, 0)]


@pytest.mark.parametrize("center", PLACES)
def test_a_parallel_run_has_its_length_and_a_rounded_cap_at_each_end(tmp_path, center):
    pair = pair_of(tmp_path, [STRAIGHT], [[(-1, 0.06), (2, 0.06)]], center)
    (stretch,) = pair.stretches
    assert stretch.length == pair.shared_length == pytest.approx(3 + 2 * 0.08, abs=3e-4)
    assert (stretch.kind, stretch.min_distance, stretch.crosses) == ("shared", 60, False)
    assert (stretch.start_km, stretch.end_km) == pytest.approx((8.92, 12.08), abs=0.002)
    for point, x in ((stretch.start, -1.08), (stretch.point, 0.5), (stretch.end, 2.08)):
        assert metres(point, on_globe((x, 0), center)) < 0.5


@pytest.mark.parametrize("center", PLACES)
@pytest.mark.parametrize("degrees", [90, 30, 2])
def test_a_crossing_is_close_for_twice_the_distance_over_the_sine(tmp_path, center, degrees):
    x, y = 9 * math.cos(math.radians(degrees)), 9 * math.sin(math.radians(degrees))
    (stretch,) = pair_of(tmp_path, [STRAIGHT], [[(-x, -y), (x, y)]], center).stretches
    assert stretch.length == pytest.approx(0.2 / math.sin(math.radians(degrees)), rel=1e-3)
    assert (stretch.min_distance, stretch.crosses) == (0, True)


@pytest.mark.parametrize(
    "line", [[(170, 0), (-150, 0)], [(0, 70), (180, 70)], [(-70, -40), (20, 50)]]
)
def test_long_lines_have_their_geodesic_length(tmp_path, line):
    (stretch,) = pair_of(tmp_path, [line], [line], None).stretches
    assert stretch.length == pytest.approx(metres(*line) / 1000, rel=1e-4)
    assert stretch.end_km == pytest.approx(stretch.length, rel=1e-3)
    assert (stretch.kind, stretch.crosses) == ("shared", False)


@pytest.mark.parametrize("center", PLACES)
@pytest.mark.parametrize(("gap", "verdict"), [(0.0999, "shared"), (0.1001, "apart")])
def test_the_distance_is_exact_at_any_latitude(tmp_path, center, gap, verdict):
    assert pair_of(tmp_path, [STRAIGHT], [[(-1, gap), (1, gap)]], center).verdict == verdict


@pytest.mark.parametrize("seed", range(30))
def test_random_routes_in_pieces_agree_with_shapely(tmp_path, seed):
    rng = random.Random(seed)
    first, second = random_walk(rng, 60), random_walk(rng, 60)
    within, center = rng.choice([20, 100, 700]), rng.choice(PLACES)
    pieces = in_pieces(rng, first), in_pieces(rng, second)
    pair = pair_of(tmp_path, *pieces, center, within=within, end_zone=0, snap=0)
    line, other = shapely.LineString(first), shapely.LineString(second)
    close = line.intersection(other.buffer(within / 1000, quad_segs=128))
    assert pair.shared_length == pytest.approx(close.length, rel=2e-3, abs=1e-3)
    assert any(stretch.crosses for stretch in pair.stretches) == line.crosses(other)
    distances = [stretch.min_distance for stretch in pair.stretches]
    least = min(distances) if distances else pair.closest_approach.distance
    assert least == pytest.approx(1000 * line.distance(other), abs=0.1)


def test_the_same_short_route_twice_is_not_apart(tmp_path):
    line = [[(0, 0), (0.4, 0)]]
    pair = pair_of(tmp_path, line, line)
    assert (pair.verdict, kinds(pair)) == ("unproven", ["end"])


def test_routes_that_only_meet_at_their_ends_are_apart(tmp_path):
    pair = pair_of(tmp_path, [NORTH], [SOUTH])
    assert (pair.verdict, kinds(pair), pair.shared_length) == ("apart", ["end", "end"], 0)
    assert not any(stretch.crosses for stretch in pair.stretches)
    assert pair.closest_approach.distance == pytest.approx(500, abs=0.2)


@pytest.mark.parametrize(("end_zone", "kind"), [(0.699, "shared"), (0.701, "end")])
def test_a_long_run_from_a_site_is_shared(tmp_path, end_zone, kind):
    other = [(-10, 0), (-9.4, 0), (-9.4, 5)]
    assert kinds(pair_of(tmp_path, [STRAIGHT], [other], end_zone=end_zone)) == [kind]


def test_an_end_of_only_one_route_is_shared_in_either_order(tmp_path):
    spur = [(0, 0), (0, 5)]
    for routes in ([STRAIGHT], [spur]), ([spur], [STRAIGHT]):
        (stretch,) = pair_of(tmp_path, *routes).stretches
        assert (stretch.kind, stretch.crosses) == ("shared", False)


def test_a_route_that_comes_back_to_the_site_is_shared_in_either_order(tmp_path):
    returning = [(-10, 0), (-10, 3), (-9.8, 3), (-9.8, -3)]
    pair = pair_of(tmp_path, [STRAIGHT], [returning])
    assert (pair.verdict, kinds(pair), pair.closest_approach) == ("shared", ["end"], None)
    assert [stretch.length for stretch in pair.reverse_stretches] == [pytest.approx(0.2, abs=1e-3)]
    assert pair_of(tmp_path, [returning], [STRAIGHT]).verdict == "shared"


def test_routes_inside_the_end_zone_have_no_closest_approach(tmp_path):
    short = [(0, 0), (0.3, 0)]
    pair = pair_of(tmp_path, [short], [short])
    assert (kinds(pair), pair.closest_approach) == (["end"], None)


def test_routes_on_opposite_sides_of_the_globe(tmp_path):
    pair = pair_of(tmp_path, [[(0, 10), (0, 11)]], [[(180, -10), (180, -9)]], None)
    assert pair.closest_approach.distance == pytest.approx(metres((0, 11), (180, -9)), rel=0.005)


@pytest.mark.parametrize("seed", range(3))
def test_many_routes_give_the_same_as_each_pair_alone(tmp_path, seed):
    rng = random.Random(seed)
    walks = [[(x + 2 * row, y) for x, y in random_walk(rng, 12)] for row in range(5)]
    names = list("vwxyz")
    file = write_features(tmp_path / "all.geojson", zip(names, walks, strict=True))
    results = separation(file).results
    assert len(results) == 10
    for pair in results:
        alone = pair_of(tmp_path, *([walks[names.index(name)]] for name in pair.routes))
        assert pair.stretches == alone.stretches
        if alone.closest_approach:
            assert pair.closest_approach.distance == pytest.approx(
                alone.closest_approach.distance, abs=0.2
            )


@pytest.mark.parametrize("seed", range(25))
def test_tangled_drawings_get_the_same_verdict_in_either_order(tmp_path, seed):
    """Points on a small grid give overlaps, branches, loops and gaps of every kind."""
    rng = random.Random(seed)
    step, grid = rng.choice([0.02, 0.2, 2]), list(product(range(4), repeat=2))

    def drawing(shift):
        lines = [rng.sample(grid, rng.randint(2, 5)) for _ in range(rng.randint(1, 4))]
        return [[(step * (x + shift), step * y) for x, y in line] for line in lines]

    first, second = drawing(0), drawing(rng.choice([0, 3, 4]))
    pair, reverse = pair_of(tmp_path, first, second), pair_of(tmp_path, second, first)
    assert pair.verdict == reverse.verdict
    lines, others = shapely.MultiLineString(first), shapely.MultiLineString(second)
    if lines.distance(others) < 0.099:
        assert pair.stretches
        assert reverse.stretches
    close = lines.intersection(others.buffer(0.098)).segmentize(0.05)
    reported = shapely.MultiLineString([line for item in pair.stretches for line in item.lines])
    for point in shapely.get_coordinates(close):
        assert reported.distance(shapely.Point(on_globe(point))) < 3e-5  # about 2 m


class TestPieces:
    BESIDE = ([(-3, 0.06), (3, 0.06)],)

    @pytest.mark.parametrize(
        "pieces",
        [
            [[(0, 0), (10, 0)], [(0, 0), (-10, 0)]],
            [[(-10, 0), (-0.02, 0)], [(10, 0), (0.02, 0)]],
            [STRAIGHT, STRAIGHT[::-1]],
            [STRAIGHT, [(-10, 0), (1, 0), (10, 0)], [(-2, 0), (2, 0)]],
            [[(-10, 0), (1, 0)], [(-1, 0), (10, 0)]],
            [[(-10, 0), (10, 0), (-10, 0)]],
            [[(x / 50, 0), (x / 50 + 0.015, 0)] for x in range(-500, 500)],
        ],
        ids=["joined", "gap", "twice", "copies", "overlap", "there and back", "dashes"],
    )
    def test_the_way_of_drawing_does_not_matter(self, tmp_path, pieces):
        result = compare(tmp_path, pieces, self.BESIDE)
        (stretch,) = result.results[0].stretches
        assert (stretch.length, stretch.end_km) == pytest.approx((6.16, 13.08), abs=0.003)
        assert (result.routes[0].length, result.notes) == (pytest.approx(20, abs=0.01), [])
        assert kinds(pair_of(tmp_path, pieces, [[(-10, 0), (0, 9), (10, 0)]])) == ["end", "end"]

    def test_a_route_cannot_pass_through_a_small_gap_unseen(self, tmp_path):
        pieces, across = [[(-5, 0), (-0.02, 0)], [(0.02, 0), (5, 0)]], [[(0, -1), (0, 1)]]
        for routes in (pieces, across), (across, pieces):
            (stretch,) = pair_of(tmp_path, *routes, within=5).stretches
            assert stretch.crosses

    @pytest.mark.parametrize("overshoot", [0, 0.02, 0.04, 0.08])
    def test_a_joint_is_not_an_end(self, tmp_path, overshoot):
        first = [[(-5, 0), (overshoot, 0)], [(0, 0.003), (5, 0.003)]]
        second = [[(0, -5), (0, overshoot)], [(0.003, 0), (0.003, 5)]]
        assert kinds(pair_of(tmp_path, first, second, within=150)) == ["shared"]

    def test_a_stretch_runs_on_into_a_branch(self, tmp_path):
        (stretch,) = pair_of(tmp_path, [STRAIGHT, [(0, 0.02), (0, 4)]], self.BESIDE).stretches
        assert stretch.length == pytest.approx(6.16 + 0.16, abs=0.002)
        assert (stretch.start_km, stretch.end_km) == pytest.approx((6.92, 13.08), abs=0.002)

    @pytest.mark.parametrize("gap", [0, 0.03])
    def test_a_loop_has_no_ends_and_no_break(self, tmp_path, gap):
        loop = [(0, 0), (4, 0), (4, 4), (-4, 4), (-4, 0), (-gap, 0)]
        (stretch,) = pair_of(tmp_path, [loop], [[(0, 0), (0, -3)]]).stretches
        assert (stretch.kind, stretch.length) == ("shared", pytest.approx(0.2, abs=0.001))
        assert metres(stretch.start, stretch.end) == pytest.approx(200, abs=1)

    def test_a_route_that_is_cut_at_the_antimeridian_is_whole(self, tmp_path):
        pieces = [[(179.9, 0), (180, 0)], [(-180, 0), (-179.9, 0)]]
        (stretch,) = pair_of(tmp_path, pieces, [[(179.9, 0), (-179.9, 0)]], None).stretches
        assert stretch.length == pytest.approx(22.264, abs=0.001)

    def test_a_wide_gap_is_reported_until_snap_closes_it(self, tmp_path):
        pieces, across = [[(-5, 0), (-0.3, 0)], [(0.3, 0), (5, 0)]], [[(0, -1), (0, 1)]]
        result = compare(tmp_path, pieces, across)
        assert result.routes[0].parts == 2
        assert [note.warning and "a (2 parts)" in note.text for note in result.notes] == [True]
        assert result.results[0].reason == "the routes may run together at a gap in a"
        assert pair_of(tmp_path, pieces, across, snap=700).verdict == "shared"

    @pytest.mark.parametrize(("side", "verdict"), [(0.02, "unproven"), (2, "apart")])
    def test_the_sides_of_a_gap_do_not_pass_for_end_sites(self, tmp_path, side, verdict):
        first = [[(0, 0), (2, 4), (4.9, 0)], [(5.1, 0), (8, 4), (10, 0)]]
        second = [[(0, 0), (2, -4), (4.9, -side)], [(5.1, -side), (8, -4), (10, 0)]]
        assert pair_of(tmp_path, first, second).verdict == verdict

    @pytest.mark.parametrize("seed", range(5))
    def test_each_of_many_gaps_is_checked(self, tmp_path, seed):
        rng = random.Random(seed)
        pieces = [[(x + 0.2, 0), (x + 0.8, 0)] for x in rng.sample(range(9), 9)]
        x = rng.randrange(1, 9)
        assert pair_of(tmp_path, pieces, [[(x, -1), (x, 1)]]).verdict == "unproven"
        assert pair_of(tmp_path, pieces, [[(x, 0.3), (x, 1)]]).verdict == "apart"

    def test_gaps_that_are_too_many_to_check_leave_a_doubt(self, tmp_path, monkeypatch):
        monkeypatch.setattr(joined_route, "_MAX_ENDS_JOINED", 3)
        pieces = [[(0, 0), (1, 0)], [(2, 0), (3, 0)]]
        assert pair_of(tmp_path, pieces, [[(1.5, -1), (1.5, 1)]]).verdict == "unproven"
