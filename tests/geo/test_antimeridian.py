"""Cutting a line at the antimeridian keeps its course and its length."""

import random
from itertools import pairwise

import pytest

from mcpath.geo.antimeridian import split_at_antimeridian
from mcpath.geo.great_circles import along_great_circles
from mcpath.model.geography import great_circle_km, line_km


@pytest.mark.parametrize("seed", range(40))
def test_the_pieces_are_as_long_as_the_line_and_never_jump(seed):
    rng = random.Random(seed)
    longitudes = [180, -180, 170, -170, 179.9, -179.9, 185, 120, -130]
    line = [(rng.choice(longitudes), rng.uniform(-89, 89)) for _ in range(6)]
    pieces = split_at_antimeridian(line)
    assert sum(map(line_km, pieces)) == pytest.approx(line_km(line))
    for piece in pieces:
        assert all(abs(longitude) <= 180 for longitude, _ in piece)
        assert all(abs(end[0] - start[0]) <= 180 for start, end in pairwise(piece))


def test_a_line_that_stays_on_one_side_is_unchanged():
    line = [(-10, 5), (10, 6), (170, 7)]
    assert split_at_antimeridian(line) == [line]


@pytest.mark.parametrize("line", [[(170, 50), (-170, 55)], [(0, 88), (170, 88)]])
def test_added_points_lie_on_the_great_circle(line):
    points = along_great_circles(line)
    assert [points[0], points[-1]] == line
    assert max(great_circle_km(start, end) for start, end in pairwise(points)) < 10.5
    assert line_km(points) == pytest.approx(line_km(line), rel=1e-5)
