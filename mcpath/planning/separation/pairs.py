"""Compares every two routes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from mcpath.geo.arc_tree import ArcTree
from mcpath.geo.arcs import Arcs
from mcpath.geo.proximity import Nearest, nearest, point_tree, within_reach
from mcpath.geo.surfaces import GLOBE, Floats
from mcpath.planning.separation.doubts import reason_for_doubt
from mcpath.planning.separation.joined_route import JoinedRoute
from mcpath.planning.separation.results import ClosestApproach, RoutePair
from mcpath.planning.separation.stretches import find_stretches

_MARGIN = 1.01  # for the error of a least distance


def compare_all(
    routes: Sequence[JoinedRoute], within_km: float, end_zone: float
) -> Iterator[RoutePair]:
    """The comparison of every two routes, in their order."""
    # Most pairs of many routes are far apart. One search for each route settles all of those.
    approaches = _closest_approaches(routes) if len(routes) > 2 else None
    far_metres = 1000 * (within_km + end_zone) * _MARGIN

    def share_a_stretch(first: JoinedRoute, second: JoinedRoute) -> bool:
        return _with_stretches(first, second, within_km, end_zone).verdict == "shared"

    for (first_number, first), (second_number, second) in combinations(enumerate(routes), 2):
        closest = _as_approach(approaches[second_number], first_number) if approaches else None
        if closest and closest.distance > far_metres:
            pair = RoutePair(routes=(first.drawn.name, second.drawn.name))
        else:
            pair = _with_stretches(first, second, within_km, end_zone)
            if pair.verdict == "shared":
                yield pair
                continue
            closest = _closest_outside_zones(first, second, within_km, end_zone)
        reason = reason_for_doubt(pair, (first, second), share_a_stretch)
        yield replace(pair, closest_approach=closest, reason=reason)


def _with_stretches(
    first: JoinedRoute, second: JoinedRoute, within_km: float, end_zone: float
) -> RoutePair:
    pair = RoutePair(
        routes=(first.drawn.name, second.drawn.name),
        stretches=tuple(find_stretches(first, second, within_km, end_zone)),
    )
    if not pair.stretches or pair.verdict == "shared":
        return pair
    # What is an end for one route may be the middle of the other.
    reverse = find_stretches(second, first, within_km, end_zone)
    shared = tuple(stretch for stretch in reverse if stretch.kind == "shared")
    return replace(pair, reverse_stretches=shared)


def _closest_approaches(routes: Sequence[JoinedRoute]) -> list[Nearest]:
    """For each route, where each of the routes comes closest to it."""
    parts = [route.lines.arcs for route in routes]
    number = np.repeat(np.arange(len(parts)), [len(arcs.line) for arcs in parts])
    starts = np.vstack([arcs.starts for arcs in parts])
    ends = np.vstack([arcs.ends for arcs in parts])
    everything = ArcTree(Arcs(starts, ends, number))
    return [nearest(everything, route.lines.tree, number) for route in routes]


def _closest_outside_zones(
    first: JoinedRoute, second: JoinedRoute, within_km: float, end_zone: float
) -> ClosestApproach | None:
    """The least distance from a point of either route outside the end zones to the other route."""
    distance = within_km + end_zone
    centers = np.vstack([_ends_near(first, second, distance), _ends_near(second, first, distance)])
    if len(centers) == 0:
        return _closest(first.lines.tree, second)
    approaches = []
    for route, other in ((first, second), (second, first)):
        zones = within_reach(route.lines, point_tree(centers), route.angles(end_zone))
        starts, ends = route.lines.without(*zones)
        if len(starts) > 0:
            approaches.append(_closest(ArcTree(route.lines.cut(starts, ends)), other))
    return min(approaches, key=lambda approach: approach.distance, default=None)


def _ends_near(route: JoinedRoute, other: JoinedRoute, km: float) -> Floats:
    """The free ends of a route that are within this distance of a free end of the other."""
    if len(route.ends) == 0 or len(other.ends) == 0:
        return np.empty((0, 3))
    each_end = np.arange(len(route.ends))
    angles = nearest(point_tree(route.ends), point_tree(other.ends), each_end).angles
    return route.ends[angles <= GLOBE.angle_at_least(km)]


def _closest(tree: ArcTree, other: JoinedRoute) -> ClosestApproach:
    return _as_approach(nearest(tree, other.lines.tree, np.zeros_like(tree.arcs.line)), 0)


def _as_approach(closest: Nearest, group: int) -> ClosestApproach:
    point = closest.points[group]
    metres = 1000 * closest.angles[group] * GLOBE.radii(point)
    return ClosestApproach(distance=round(float(metres), 1), point=GLOBE.point(point))
