"""Adds points to long lines, so that a flat map shows them along their great circles."""

import math
from collections.abc import Sequence
from itertools import pairwise

from mcpath.geo.surfaces import GLOBE, unit
from mcpath.model.geography import great_circle_km, is_planar, link_points
from mcpath.model.network import Link, Network, Point

_LONGEST_STEP_KM = 10  # a step this long is within a few metres of its great circle
_HALF_WAY_AROUND_KM = 19_900  # between opposite points, there is no single great circle


def along_great_circles(line: Sequence[Point]) -> list[Point]:
    """The line with points added wherever two of its points are far apart.

    >>> points = along_great_circles([(-10, 60), (10, 60)])
    >>> round(max(latitude for _, latitude in points), 2)
    60.38
    """
    points = list(line[:1])
    for start, end in pairwise(line):
        distance = great_circle_km(start, end)
        if _LONGEST_STEP_KM < distance < _HALF_WAY_AROUND_KM:
            first, last = GLOBE.vectors([start, end])
            steps = math.ceil(distance / _LONGEST_STEP_KM)
            between = (first + (last - first) * step / steps for step in range(1, steps))
            points += (GLOBE.point(unit(vector)) for vector in between)
        points.append(end)
    return points


def follows_great_circles(network: Network, link: Link) -> bool:
    """Whether a link must be drawn as `derive` measured it, for a shared stretch to lie on it."""
    colors = (network.colors.get(name) for name in (*link.colors, *link.ignored_colors))
    return not is_planar(network) and any(color and color.geometry for color in colors)


def drawn_points(network: Network, link: Link) -> Sequence[Point]:
    """The points to draw a link with. There are none if it has no coordinates."""
    points = link_points(network, link)
    return along_great_circles(points) if follows_great_circles(network, link) else points
