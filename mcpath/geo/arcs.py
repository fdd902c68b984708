"""Lines as great-circle arcs on the unit sphere."""

from collections.abc import Sequence

import numpy as np

from mcpath.geo.surfaces import Floats, Integers, unit

NOISE = 1e-15  # an angle this small is a rounding error
_SHORT_ARC = 0.002  # about 13 km on the globe
_CIRCLE_SIDES = 24


class Arcs:
    """The straight segments of all lines, in order. `line` gives each arc's line, from 0 up.

    The frame of an arc is a coordinate system with three axes: the middle of the arc, its direction
    there, and the pole of its great circle.
    """

    def __init__(self, starts: Floats, ends: Floats, line: Integers) -> None:
        self.starts, self.ends, self.line = starts, ends, line
        self.line_count = int(line[-1]) + 1
        steps, sums = ends - starts, ends + starts
        chords = np.linalg.norm(steps, axis=1)
        self.half_length: Floats = np.arctan2(chords, np.linalg.norm(sums, axis=1))
        self.middles = unit(sums)
        sideways = np.eye(3)[np.abs(self.middles).argmin(axis=1)]  # for arcs with no length
        poles = unit(np.cross(self.middles, np.where(chords[:, None] > NOISE, steps, sideways)))
        self.frames = np.stack([self.middles, np.cross(poles, self.middles), poles], axis=1)

    @classmethod
    def from_points(cls, points: Floats, line: Integers) -> "Arcs":
        """The arcs of lines, from the unit vectors of all their points and the line of each."""
        is_arc = line[:-1] == line[1:]
        return cls(points[:-1][is_arc], points[1:][is_arc], line[1:][is_arc])

    @classmethod
    def from_lines(cls, lines: Sequence[Floats]) -> "Arcs":
        """The arcs of lines, from one array of unit vectors for each line."""
        line = np.repeat(np.arange(len(lines)), [len(points) for points in lines])
        return cls.from_points(np.concatenate(lines), line)

    @classmethod
    def without_length(cls, points: Floats) -> "Arcs":
        """Each point as a line of its own, so that an index of arcs can hold it."""
        return cls(points, points, np.arange(len(points)))

    def subdivided(self) -> "Arcs":
        """The same lines, split into arcs so short that each can be treated as straight."""
        counts = (2 * self.half_length / _SHORT_ARC).astype(np.intp) + 1
        arc = np.repeat(np.arange(len(counts)), counts)
        index = np.arange(len(arc)) - np.repeat(counts.cumsum() - counts, counts)
        step = 2 * self.half_length[arc] / counts[arc]
        starts, ends = (self.points(arc, step * (index + end)) for end in (0, 1))
        return Arcs(starts, ends, self.line[arc])

    def points(self, arc: Integers, along: Floats) -> Floats:
        """For each of these arcs, the point at the distance `along` from its start."""
        turn = (along - self.half_length[arc])[:, None]
        return unit(np.cos(turn) * self.frames[arc, 0] + np.sin(turn) * self.frames[arc, 1])

    def in_frame(self, arc: Integers, points: Floats) -> Floats:
        """Each point in the frame of its arc, as three rows of coordinates."""
        coordinates: Floats = np.einsum("nij,nj->in", self.frames[arc], points)
        return coordinates

    def nearest_along(self, arc: Integers, points: Floats) -> Floats:
        """For each point, the distance from the start of its arc to the nearest place on it."""
        x, y, _ = self.in_frame(arc, points)
        half = self.half_length[arc]
        along: Floats = np.clip(np.arctan2(y, x), -half, half) + half
        return along

    def lines(self) -> list[Floats]:
        """The unit vectors that each line runs through."""
        after_last = np.searchsorted(self.line, np.arange(self.line_count), side="right")
        points = np.insert(self.starts, after_last, self.ends[after_last - 1], axis=0)
        return np.split(points, (after_last + np.arange(1, self.line_count + 1))[:-1])

    def distances(self, arc: Integers, points: Floats) -> Floats:
        """The distance from each point to its arc. Haversines keep small angles precise."""
        x, y, z = self.in_frame(arc, points)
        level = np.sqrt(x * x + y * y)
        beyond = np.maximum(np.abs(np.arctan2(y, x)) - self.half_length[arc], 0)
        haversine = z * z / (2 + 2 * level) + level * np.sin(beyond / 2) ** 2
        angles: Floats = 2 * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
        return angles


def circle(center: Floats, radius: float) -> Floats:
    """The points of a closed line around a unit vector, at this angle from it."""
    across = unit(np.cross(center, np.eye(3)[np.abs(center).argmin()]))
    turns = np.arange(_CIRCLE_SIDES + 1)[:, None] % _CIRCLE_SIDES * (2 * np.pi / _CIRCLE_SIDES)
    outwards = np.cos(turns) * across + np.sin(turns) * np.cross(center, across)
    points: Floats = np.cos(radius) * center + np.sin(radius) * outwards
    return points


def parts_within(
    arcs: Arcs, arc: Integers, others: Arcs, other: Integers, reach: float | Floats
) -> tuple[Floats, Floats]:
    """The start and end of the part of each arc that is within reach of its `other` arc.

    If there is no such part, `start <= end` is false. This works in the tangent plane at the middle
    of the arc, with the arc as its x axis. The area within reach of the other arc consists of a
    circle at each of its ends and the band between them.
    """
    half = arcs.half_length[arc]
    flat = np.tan(half + reach) - np.tan(half) + NOISE  # the reach where the plane enlarges it most
    ends = [arcs.in_frame(arc, points[other]) for points in (others.starts, others.ends)]
    (x1, y1), (x2, y2) = (end[1:] / end[0] for end in ends)
    with np.errstate(divide="ignore", invalid="ignore"):  # a part that the axis misses gives NaN
        chord1, chord2 = np.sqrt(flat**2 - y1**2), np.sqrt(flat**2 - y2**2)
        crossings = [x1 - chord1, x1 + chord1, x2 - chord2, x2 + chord2]
        length = np.hypot(x2 - x1, y2 - y1)
        for side in (flat, -flat):
            x, y = x1 - side * (y2 - y1) / length, y1 + side * (x2 - x1) / length
            share = y / (y1 - y2)
            crossings.append(np.where((share >= 0) & (share <= 1), x + share * (x2 - x1), np.nan))
    first, last = (np.arctan(pick.reduce(crossings)) + half for pick in (np.fmin, np.fmax))
    return np.maximum(first, 0), np.minimum(last, 2 * half)
