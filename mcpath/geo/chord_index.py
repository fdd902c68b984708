"""A spatial index of short arcs, for finding the arcs near given points or near given arcs."""

from collections.abc import Iterator

import numpy as np
import shapely

from mcpath.geo.arcs import NOISE, Arcs
from mcpath.geo.surfaces import Floats, Integers

_POINTS_IN_A_QUERY = 256


class ChordIndex:
    """An R-tree of the chords of arcs, projected on a plane that faces them.

    Projection never increases a distance. So a query finds every arc within its reach, but also
    some that are further away.

    Attributes:
        chords: The projected chord of each arc, as a Shapely line.
        gap: The largest distance between a projected arc and its chord.
    """

    def __init__(self, arcs: Arcs) -> None:
        self._middles = arcs.middles
        self._plane = np.linalg.eigh(arcs.middles.T @ arcs.middles).eigenvectors[:, :2]
        starts, ends = arcs.starts @ self._plane, arcs.ends @ self._plane
        ends[(starts == ends).all(axis=1)] += NOISE  # Shapely's index ignores a line of length zero
        self.chords = np.asarray(shapely.linestrings(np.stack([starts, ends], axis=1)))
        slant = np.linalg.norm(arcs.middles @ self._plane, axis=1) + arcs.half_length
        self.gap = float(np.max(slant * arcs.half_length**2 / 2)) + NOISE
        self._tree = shapely.STRtree(self.chords)

    def near_points(
        self, points: Floats, reach: float | Floats
    ) -> Iterator[tuple[Integers, Integers]]:
        """Pairs of a point and an arc that may be within its reach, in one batch or more."""
        x, y = (points @ self._plane).T
        margin = reach + self.gap + NOISE
        boxes = np.asarray(shapely.box(x - margin, y - margin, x + margin, y + margin))
        for first in range(0, max(len(points), 1), _POINTS_IN_A_QUERY):
            point, arc = self._tree.query(boxes[first : first + _POINTS_IN_A_QUERY])
            yield point + first, arc

    def near_arcs(self, arc: Integers, reach: float) -> tuple[Integers, Integers]:
        """Pairs of one of these arcs and an arc that may be within reach of it."""
        margins = (reach + 2 * self.gap) * np.array([-1, -1, 1, 1])
        boxes = shapely.box(*(shapely.bounds(self.chords[arc]) + margins).T)
        index, other = self._tree.query(boxes)
        # Arcs on the far side of the globe are projected among those on the near side.
        is_same_side = np.sum(self._middles[arc[index]] * self._middles[other], axis=1) > 0
        return arc[index[is_same_side]], other[is_same_side]
