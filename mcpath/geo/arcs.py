"""Links as great-circle arcs on the unit sphere."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mcpath.geo.surfaces import Floats, Integers, unit

NOISE = 1e-15  # an angle this small is a rounding error
_SHORT_ARC = 0.002  # about 13 km on the globe
_CIRCLE_SIDES = 24


class Arcs:
    """The straight segments of all links, in order. `link` gives each arc's link, from 0 up.

    The frame of an arc is a coordinate system with three axes: the middle of the arc, its direction
    there, and the pole of its great circle.
    """

    def __init__(self, starts: Floats, ends: Floats, link: Integers) -> None:
        self.starts, self.ends, self.link = starts, ends, link
        self.link_count = int(link[-1]) + 1
        steps, sums = ends - starts, ends + starts
        chords = np.linalg.norm(steps, axis=1)
        self.half_length: Floats = np.arctan2(chords, np.linalg.norm(sums, axis=1))
        self.middles = unit(sums)
        sideways = np.eye(3)[np.abs(self.middles).argmin(axis=1)]  # for arcs with no length
        poles = unit(np.cross(self.middles, np.where(chords[:, None] > NOISE, steps, sideways)))
        self.frames = np.stack([self.middles, np.cross(poles, self.middles), poles], axis=1)

    @classmethod
    def from_lines(cls, lines: Sequence[Floats]) -> "Arcs":
        """The arcs of links, from one array of unit vectors for each link."""
        link = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
        starts = np.concatenate([line[:-1] for line in lines])
        return cls(starts, np.concatenate([line[1:] for line in lines]), link)

    def subdivided(self) -> "Arcs":
        """The same links, split into arcs so short that each can be treated as straight."""
        counts = (2 * self.half_length / _SHORT_ARC).astype(np.intp) + 1
        arc = np.repeat(np.arange(len(counts)), counts)
        index = np.arange(len(arc)) - np.repeat(counts.cumsum() - counts, counts)
        step = 2 * self.half_length[arc] / counts[arc]
        starts, ends = (self.points(arc, step * (index + end)) for end in (0, 1))
        return Arcs(starts, ends, self.link[arc])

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
        """The unit vectors that each link runs through."""
        after_last = np.searchsorted(self.link, np.arange(self.link_count), side="right")
        points = np.insert(self.starts, after_last, self.ends[after_last - 1], axis=0)
        return np.split(points, (after_last + np.arange(1, self.link_count + 1))[:-1])

    def distances(self, arc: Integers, points: Floats) -> Floats:
        """The distance from each point to its arc. Haversines keep small angles precise."""
        x, y, z = self.in_frame(arc, points)
        level = np.sqrt(x * x + y * y)
        beyond = np.maximum(np.abs(np.arctan2(y, x)) - self.half_length[arc], 0)
        haversine = z * z / (2 + 2 * level) + level * np.sin(beyond / 2) ** 2
        angles: Floats = 2 * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
        return angles

    def projected_chords(self) -> tuple[NDArray[Any], float]:
        """Each arc's chord projected on a plane, and the largest gap between an arc and its chord.

        The plane faces the network. Projection never increases a distance, so a spatial index of
        these lines finds every pair of arcs that are close.
        """
        plane = np.linalg.eigh(self.middles.T @ self.middles).eigenvectors[:, :2]
        starts, ends = self.starts @ plane, self.ends @ plane
        ends[(starts == ends).all(axis=1)] += NOISE  # shapely's index ignores a line of length zero
        lines = shapely.linestrings(np.stack([starts, ends], axis=1))
        slant = np.linalg.norm(self.middles @ plane, axis=1) + self.half_length
        return np.asarray(lines), float(np.max(slant * self.half_length**2 / 2)) + NOISE


def circle(center: Floats, radius: float) -> Floats:
    """The points of a closed line around a unit vector, at this angle from it."""
    across = unit(np.cross(center, np.eye(3)[np.abs(center).argmin()]))
    turns = np.arange(_CIRCLE_SIDES + 1)[:, None] % _CIRCLE_SIDES * (2 * np.pi / _CIRCLE_SIDES)
    outwards = np.cos(turns) * across + np.sin(turns) * np.cross(center, across)
    points: Floats = np.cos(radius) * center + np.sin(radius) * outwards
    return points
