"""Routes as great-circle arcs on the unit sphere."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mcpath.geo.surfaces import Floats, Integers, unit

NOISE = 1e-15  # an angle this small is rounding
_SHORT = 0.002  # about 13 km on the globe


class Arcs:
    """The straight pieces of all routes, in order. Links are numbered from 0.

    An arc's frame has three rows: its middle, its direction there, and the pole of its circle.
    """

    def __init__(self, starts: Floats, ends: Floats, link: Integers) -> None:
        self.starts, self.ends, self.link = starts, ends, link
        self.link_count = int(link[-1]) + 1
        steps, sums = ends - starts, ends + starts
        chords = np.linalg.norm(steps, axis=1)
        self.half: Floats = np.arctan2(chords, np.linalg.norm(sums, axis=1))
        self.middles = unit(sums)
        sideways = np.eye(3)[np.abs(self.middles).argmin(axis=1)]  # for arcs with no length
        poles = unit(np.cross(self.middles, np.where(chords[:, None] > NOISE, steps, sideways)))
        self.frames = np.stack([self.middles, np.cross(poles, self.middles), poles], axis=1)

    @classmethod
    def along(cls, routes: Sequence[Floats]) -> "Arcs":
        link = np.repeat(np.arange(len(routes)), [len(route) - 1 for route in routes])
        starts = np.concatenate([route[:-1] for route in routes])
        return cls(starts, np.concatenate([route[1:] for route in routes]), link)

    def shortened(self) -> "Arcs":
        """The same routes, in arcs so short that each is as good as straight."""
        counts = (2 * self.half / _SHORT).astype(np.intp) + 1
        arc = np.repeat(np.arange(len(counts)), counts)
        place = np.arange(len(arc)) - np.repeat(counts.cumsum() - counts, counts)
        step = 2 * self.half[arc] / counts[arc]
        starts, ends = (self.points(arc, step * (place + end)) for end in (0, 1))
        return Arcs(starts, ends, self.link[arc])

    def points(self, arc: Integers, along: Floats) -> Floats:
        """For each of these arcs, the point so far from its start."""
        turn = (along - self.half[arc])[:, None]
        return unit(np.cos(turn) * self.frames[arc, 0] + np.sin(turn) * self.frames[arc, 1])

    def in_frame(self, arc: Integers, points: Floats) -> Floats:
        """Each point in the frame of its arc, as three rows of coordinates."""
        coordinates: Floats = np.einsum("nij,nj->in", self.frames[arc], points)
        return coordinates

    def distances(self, arc: Integers, points: Floats) -> Floats:
        """From each point to its arc, by haversines, which keep small angles precise."""
        x, y, z = self.in_frame(arc, points)
        level = np.sqrt(x * x + y * y)
        beyond = np.maximum(np.abs(np.arctan2(y, x)) - self.half[arc], 0)
        haversine = z * z / (2 + 2 * level) + level * np.sin(beyond / 2) ** 2
        angles: Floats = 2 * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
        return angles

    def shadows(self) -> tuple[NDArray[Any], float]:
        """Each arc's chord as seen from far above the network, and how far an arc strays from it.

        Shadows are never further apart than what casts them, so an index of them misses nothing.
        """
        ground = np.linalg.eigh(self.middles.T @ self.middles).eigenvectors[:, :2]
        starts, ends = self.starts @ ground, self.ends @ ground
        ends[(starts == ends).all(axis=1)] += NOISE  # shapely's index overlooks a line of no length
        lines = shapely.linestrings(np.stack([starts, ends], axis=1))
        slant = np.linalg.norm(self.middles @ ground, axis=1) + self.half
        return np.asarray(lines), float(np.max(slant * self.half**2 / 2)) + NOISE
