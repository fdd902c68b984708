"""The stretches of each link that lie close to another link."""

from collections.abc import Sequence

import numpy as np
import shapely

from mcpath.geo.arcs import NOISE, Arcs
from mcpath.geo.polylines import union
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
        self._arcs, self._reach = arcs.subdivided(), reach
        lines, chord_gap = self._arcs.projected_chords()
        self._index = shapely.STRtree(lines)
        boxes = shapely.bounds(lines) + (reach + 2 * chord_gap) * np.array([-1, -1, 1, 1])
        self._search_boxes = np.asarray(shapely.box(*boxes.T))
        self._first_arc = np.searchsorted(self._arcs.link, np.arange(arcs.link_count + 1))
        self.along = [self._stretches_of(link) for link in range(arcs.link_count)]

    def point(self, link: int, along: float) -> Floats:
        """The point at the distance `along` from the start of a link."""
        own, offsets = self._own_arcs(link)
        index = np.searchsorted(offsets[1:-1], [along])
        point: Floats = self._arcs.points(own[index], along - offsets[index])[0]
        return point

    def line(self, link: int, stretch: Stretch) -> Floats:
        """The points that a stretch of a link runs through."""
        own, offsets = self._own_arcs(link)
        start, end = stretch
        bends = self._arcs.starts[own[(offsets[:-1] > start) & (offsets[:-1] < end)]]
        return np.vstack([self.point(link, start), bends, self.point(link, end)])

    def length(self, link: int) -> float:
        """The length of a link."""
        return float(self._own_arcs(link)[1][-1])

    def _own_arcs(self, link: int) -> tuple[Integers, Floats]:
        """A link's arcs, and the distance along it to each arc's start and to the link's end."""
        own = np.arange(self._first_arc[link], self._first_arc[link + 1])
        return own, np.concatenate([[0], np.cumsum(2 * self._arcs.half_length[own])])

    def _stretches_of(self, link: int) -> dict[int, list[Stretch]]:
        """The stretches of this link that are close to other links, by the other link."""
        arcs = self._arcs
        own, offsets = self._own_arcs(link)
        index, other = self._index.query(self._search_boxes[own])
        # Arcs on the far side of the globe are projected among those on the near side.
        same_side = np.sum(arcs.middles[own[index]] * arcs.middles[other], axis=1) > 0
        wanted = same_side & (arcs.link[other] != link)
        index, other = index[wanted], other[wanted]
        starts, ends = parts_within(arcs, own[index], arcs, other, self._reach)
        neighbor = np.where(starts <= ends, arcs.link[other], -1)
        starts, ends = offsets[index] + starts, offsets[index] + ends
        return {
            near: _union(starts[neighbor == near], ends[neighbor == near])
            for near in np.unique(neighbor[neighbor >= 0]).tolist()
        }


def _union(starts: Floats, ends: Floats) -> list[Stretch]:
    """The union of stretches, in order."""
    starts, ends = union(starts, ends, NOISE)
    return list(zip(starts.tolist(), ends.tolist(), strict=True))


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
