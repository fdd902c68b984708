"""The stretches of one route that are close to another."""

import numpy as np

from mcpath.geo.arc_tree import ArcTree
from mcpath.geo.arcs import Arcs
from mcpath.geo.disjoint_sets import DisjointSets
from mcpath.geo.polylines import ROUNDING, interval_at
from mcpath.geo.proximity import nearest, point_tree, within_reach
from mcpath.geo.surfaces import GLOBE, Booleans, Floats, Integers
from mcpath.model.network import Point
from mcpath.planning.separation.joined_route import JoinedRoute, lengths_km
from mcpath.planning.separation.results import Stretch

_ROUNDING_SHARE = 1e-6  # so that "exactly that far" and "exactly that long" both count
_CONTACT_KM = 1e-8  # routes that are this close touch each other
_POINT_KM = 0.001  # a contact that is shorter than this is at one point


def find_stretches(
    route: JoinedRoute, other: JoinedRoute, within_km: float, end_zone: float
) -> list[Stretch]:
    """The longest runs of `route` within that distance of `other`, in order along `route`."""
    reach = route.angles(within_km * (1 + _ROUNDING_SHARE))
    starts, ends = within_reach(route.lines, other.lines.tree, reach)
    if len(starts) == 0:
        return []
    runs = _Runs(route, starts, ends)
    lengths = np.bincount(runs.stretch, lengths_km(runs.arcs))
    is_end = (lengths <= end_zone * (1 + _ROUNDING_SHARE)) & runs.hold(route.joined.free_ends)
    if is_end.any():
        is_end &= runs.hold(_near_points(route, other.ends, reach))
    closest = nearest(ArcTree(runs.arcs), other.lines.tree, runs.stretch[runs.arcs.line])
    metres = 1000 * closest.angles * GLOBE.radii(closest.points)
    crosses = runs.hold(_crossings(route, other))
    first, last = runs.extremes()
    first_km, last_km = route.km_along(first), route.km_along(last)
    first_points, last_points, middles = (
        GLOBE.points(route.lines.points(positions))
        for positions in (first, last, runs.middles(first, last))
    )
    lines = runs.lines()
    return [
        Stretch(
            kind="end" if is_end[index] else "shared",
            length=round(float(lengths[index]), 4),
            start=first_points[index],
            end=last_points[index],
            min_distance=round(float(metres[index]), 1),
            crosses=bool(crosses[index]),
            point=middles[index],
            start_km=round(float(first_km[index]), 3),
            end_km=round(float(last_km[index]), 3),
            lines=lines[index],
        )
        for index in first_km.argsort(kind="stable").tolist()
    ]


class _Runs:
    """Intervals on the pieces of a route. Those that meet at a joint have the same `stretch`."""

    def __init__(self, route: JoinedRoute, starts: Floats, ends: Floats) -> None:
        self._route, self._starts, self._ends = route, starts, ends
        self.arcs: Arcs = route.lines.cut(starts, ends)
        joints = route.joined.joints
        joined = interval_at(starts, ends, joints)
        is_inside = (joined >= 0).all(axis=1)
        self._inner_joints = np.sort(joints[is_inside].ravel())
        sets = DisjointSets(len(starts), joined[is_inside].tolist())
        roots = [sets.find(run) for run in range(len(starts))]
        self.stretch: Integers = np.unique(roots, return_inverse=True)[1]
        self._count = int(self.stretch.max()) + 1

    def hold(self, positions: Floats) -> Booleans:
        """For each stretch, whether one of these positions is in it."""
        run = interval_at(self._starts, self._ends, positions)
        return np.isin(np.arange(self._count), self.stretch[run[run >= 0]])

    def extremes(self) -> tuple[Floats, Floats]:
        """For each stretch, the positions of its first and its last end along the route."""
        tips, stretch = np.append(self._starts, self._ends), np.tile(self.stretch, 2)
        joints = self._inner_joints
        is_joint = interval_at(joints - ROUNDING, joints + ROUNDING, tips) >= 0
        along = self._route.along(tips)
        # A joint is chosen only where a stretch has no other end left, as around a loop.
        first = _first_of_each(stretch, along, is_joint)
        is_joint[first] = True
        return tips[first], tips[_first_of_each(stretch, -along, is_joint)]

    def middles(self, first: Floats, last: Floats) -> Floats:
        """For each stretch, the position in it that is most nearly halfway between its ends."""
        along = self._route.along
        halfway = ((along(first) + along(last)) / 2)[self.stretch]
        positions = np.minimum(self._starts + np.abs(halfway - along(self._starts)), self._ends)
        return positions[_first_of_each(self.stretch, np.abs(along(positions) - halfway))]

    def lines(self) -> list[list[tuple[Point, ...]]]:
        """For each stretch, its lines."""
        lines: list[list[tuple[Point, ...]]] = [[] for _ in range(self._count)]
        for stretch, vectors in zip(self.stretch.tolist(), self.arcs.lines(), strict=True):
            lines[stretch].append(GLOBE.points(vectors))
        return lines


def _first_of_each(group: Integers, *keys: Floats | Booleans) -> Integers:
    """For each group, the index of its item with the least keys. The last key counts most."""
    order = np.lexsort((*keys, group))
    is_first: Booleans = np.diff(group[order], prepend=-1) != 0
    return order[is_first]


def _near_points(route: JoinedRoute, points: Floats, reach: Floats) -> Floats:
    """A position in each part of the route that is within reach of one of the points."""
    if len(points) == 0:
        return np.empty(0)
    starts, ends = within_reach(route.lines, point_tree(points), reach)
    return (starts + ends) / 2


def _crossings(route: JoinedRoute, other: JoinedRoute) -> Floats:
    """The positions where the routes meet at a single point that is not an end of either."""
    starts, ends = within_reach(route.lines, other.lines.tree, route.angles(_CONTACT_KM))
    points = ((starts + ends) / 2)[ends - starts < GLOBE.angle_at_least(_POINT_KM)]
    route_ends = np.vstack([route.ends, other.ends])
    if len(points) == 0 or len(route_ends) == 0:
        return points
    at_ends = within_reach(route.lines, point_tree(route_ends), route.angles(_POINT_KM))
    return points[interval_at(*at_ends, points) < 0]
