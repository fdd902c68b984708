"""The stretches of each link that lie close to another link."""

from collections.abc import Sequence

import numpy as np

from mcpath.geo.arcs import Arcs, parts_within
from mcpath.geo.chord_index import ChordIndex
from mcpath.geo.polylines import Polylines, union
from mcpath.geo.surfaces import Floats, Integers

Stretch = tuple[float, float]  # start and end, measured along a link


def total_length(stretches: Sequence[Stretch]) -> float:
    """The sum of the lengths of the stretches."""
    return sum(end - start for start, end in stretches)


def overlap(first: Sequence[Stretch], second: Sequence[Stretch]) -> list[Stretch]:
    """Where two ordered lists of stretches overlap.

    >>> overlap([(0, 4), (6, 9)], [(3, 7)])
    [(3, 4), (6, 7)]
    """
    both = []
    i = j = 0
    while i < len(first) and j < len(second):
        start, end = max(first[i][0], second[j][0]), min(first[i][1], second[j][1])
        if start <= end:
            both.append((start, end))
        if first[i][1] < second[j][1]:
            i += 1
        else:
            j += 1
    return both


class CloseStretches:
    """`along[link][other]` lists the stretches of `link` within `reach` of `other`, in order."""

    def __init__(self, arcs: Arcs, reach: float) -> None:
        self._lines, self._reach = Polylines(arcs.subdivided()), reach
        self._index = ChordIndex(self._lines.arcs)
        self.along = [self._stretches_of(link) for link in range(arcs.line_count)]

    def point(self, link: int, along: float) -> Floats:
        """The point at the distance `along` from the start of a link."""
        point: Floats = self._lines.points_along(np.array([link]), np.array([along]))[0]
        return point

    def line(self, link: int, stretch: Stretch) -> Floats:
        """The points that a stretch of a link runs through."""
        own, (start, end) = self._arcs_of(link), stretch
        along = self._lines.along_line(own)
        bends = self._lines.arcs.starts[own[(along > start) & (along < end)]]
        return np.vstack([self.point(link, start), bends, self.point(link, end)])

    def length(self, link: int) -> float:
        """The length of a link."""
        return float(self._lines.ends[link] - self._lines.starts[link])

    def _arcs_of(self, link: int) -> Integers:
        return np.arange(*self._lines.first_arcs[link : link + 2])

    def _stretches_of(self, link: int) -> dict[int, list[Stretch]]:
        """The stretches of this link that are close to other links, by the other link."""
        arcs = self._lines.arcs
        pairs = np.array(self._index.near_arcs(self._arcs_of(link), self._reach))
        own, other = pairs[:, arcs.line[pairs[1]] != link]
        starts, ends = parts_within(arcs, own, arcs, other, self._reach)
        neighbor = np.where(starts <= ends, arcs.line[other], -1)
        offsets = self._lines.along_line(own)
        starts, ends = offsets + starts, offsets + ends
        return {
            near: _union(starts[neighbor == near], ends[neighbor == near])
            for near in np.unique(neighbor[neighbor >= 0]).tolist()
        }


def _union(starts: Floats, ends: Floats) -> list[Stretch]:
    """The union of stretches, in order."""
    starts, ends = union(starts, ends)
    return list(zip(starts.tolist(), ends.tolist(), strict=True))
