"""A route whose pieces are joined, ready to be measured."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mcpath.geo.arcs import Arcs
from mcpath.geo.chainage import Chainage
from mcpath.geo.pieces import join_pieces, lines_across_gaps
from mcpath.geo.surfaces import GLOBE, Floats
from mcpath.model.errors import Fault, InputError
from mcpath.planning.separation.results import DrawnRoute
from mcpath.planning.separation.route_files import RouteLines

# Lines count as one line drawn twice if they are this close, and this share of `within`.
_SAME_LINE_METRES, _SAME_LINE_SHARE = 1, 0.01
_MAX_KM = 2_000_000
_MAX_ENDS_JOINED = 5_000
_OPPOSITE_CHORD = 2 - 1e-8


class JoinedRoute:
    """A route on the globe. `ends` has the unit vectors of its free ends."""

    def __init__(self, route: RouteLines, snap: float, within: float) -> None:
        _check_points(route)
        self._route, self._snap, self._within = route, snap, within
        same = min(_SAME_LINE_METRES, within * _SAME_LINE_SHARE)
        snap_angle, same_angle = (GLOBE.angle_at_least(metres / 1000) for metres in (snap, same))
        self.joined = join_pieces(route.lines, snap_angle, same_angle)
        self.lines = self.joined.lines
        self.ends = self.lines.points(self.joined.free_ends)
        self._radii = GLOBE.radii(self.lines.arcs.middles)
        self._chainage = Chainage(self.joined, GLOBE.vectors(route.lines[0][:1])[0])
        self._mean_radius = float(self._radii.mean())
        self.drawn = DrawnRoute(
            name=route.name,
            length=round(float(lengths_km(self.lines.arcs).sum()), 3),
            start=GLOBE.point(self._chainage.start),
            parts=self._chainage.part_count,
            complete=route.complete,
            lines=route.lines,
        )

    @cached_property
    def without_gaps(self) -> "JoinedRoute | None":
        """The route with a straight line across each gap, or None if it has too many gaps."""
        if self.drawn.parts == 1:
            return self
        if len(self.ends) > _MAX_ENDS_JOINED:
            return None
        lines = [*self._route.lines, *lines_across_gaps(self.joined)]
        return JoinedRoute(replace(self._route, lines=lines), self._snap, self._within)

    def angles(self, km: float) -> Floats:
        """For each arc of the route, the angle that is this long there."""
        return km / self._radii

    def along(self, positions: Floats) -> Floats:
        """The distance along the route to each position, as an angle."""
        return self._chainage.at(positions)

    def km_along(self, positions: Floats) -> Floats:
        """The distance along the route to each position, in km."""
        return self.along(positions) * self._mean_radius


def lengths_km(arcs: Arcs) -> Floats:
    """The length of each line of these arcs."""
    lengths = np.bincount(arcs.line, 2 * arcs.half_length * GLOBE.radii(arcs.middles))
    return lengths.astype(float)


def _check_points(route: RouteLines) -> None:
    """Raise InputError if the lines cannot be a route on the globe."""
    points = np.array([point for line in route.lines for point in line], float)
    line_ends = np.cumsum([len(line) for line in route.lines])[:-1] - 1
    chords = np.linalg.norm(np.diff(GLOBE.vectors(points), axis=0), axis=1)
    chords[line_ends] = 0
    fix = "give each point as longitude and latitude, in degrees"
    if np.abs(points[:, 1]).max() > 90:
        raise InputError(Fault("a point is not on the globe", fix, route.place))
    if GLOBE.km(chords.sum()) > _MAX_KM:
        raise InputError(Fault(f"the route is over {_MAX_KM:,} km long", fix, route.place))
    if chords.max() > _OPPOSITE_CHORD:
        cause = "a line joins opposite points of the globe, so its direction is not defined"
        raise InputError(Fault(cause, "add a point in between", route.place))
