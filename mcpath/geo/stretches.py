"""The stretches of each link that lie close to another link."""

from collections.abc import Sequence

import numpy as np
import shapely

from mcpath.geo.arcs import NOISE, Arcs
from mcpath.geo.surfaces import Floats, Integers

Stretch = tuple[float, float]  # from and to, measured along a link


def total(stretches: Sequence[Stretch]) -> float:
    return sum(end - start for start, end in stretches)


def common(these: Sequence[Stretch], those: Sequence[Stretch]) -> list[Stretch]:
    """Where two ordered lists of stretches overlap.

    >>> common([(0, 4), (6, 9)], [(3, 7)])
    [(3, 4), (6, 7)]
    """
    both = []
    this = that = 0
    while this < len(these) and that < len(those):
        start, end = max(these[this][0], those[that][0]), min(these[this][1], those[that][1])
        if start <= end:
            both.append((start, end))
        if these[this][1] < those[that][1]:
            this += 1
        else:
            that += 1
    return both


class Closeness:
    """`along[link][other]` has the stretches of a link within `reach` of another, in order."""

    def __init__(self, routes: Arcs, reach: float) -> None:
        self._arcs, self._reach = routes.shortened(), reach
        lines, stray = self._arcs.shadows()
        self._index = shapely.STRtree(lines)
        boxes = shapely.bounds(lines) + (reach + 2 * stray) * np.array([-1, -1, 1, 1])
        self._surroundings = np.asarray(shapely.box(*boxes.T))
        self._first = np.searchsorted(self._arcs.link, np.arange(routes.link_count + 1))
        self.along = [self._beside(link) for link in range(routes.link_count)]

    def point(self, link: int, along: float) -> Floats:
        """The point so far from the start of a link."""
        own, marks = self._own_arcs(link)
        place = np.searchsorted(marks[1:-1], [along])
        point: Floats = self._arcs.points(own[place], along - marks[place])[0]
        return point

    def _own_arcs(self, link: int) -> tuple[Integers, Floats]:
        """A link's arcs, and how far along it each begins and the last one ends."""
        own = np.arange(self._first[link], self._first[link + 1])
        return own, np.concatenate([[0], np.cumsum(2 * self._arcs.half[own])])

    def _beside(self, link: int) -> dict[int, list[Stretch]]:
        arcs = self._arcs
        own, marks = self._own_arcs(link)
        place, other = self._index.query(self._surroundings[own])
        # The far side of the globe casts its shadows among those of the near side.
        same_side = np.sum(arcs.middles[own[place]] * arcs.middles[other], axis=1) > 0
        wanted = same_side & (arcs.link[other] != link)
        place, other = place[wanted], other[wanted]
        starts, ends = _within(arcs, own[place], other, self._reach)
        neighbor = np.where(starts <= ends, arcs.link[other], -1)
        starts, ends = marks[place] + starts, marks[place] + ends
        return {
            each: _joined(starts[neighbor == each], ends[neighbor == each])
            for each in np.unique(neighbor[neighbor >= 0]).tolist()
        }


def _joined(starts: Floats, ends: Floats) -> list[Stretch]:
    """The union of stretches, in order."""
    starts, ends = np.sort(starts), np.sort(ends)
    gaps = starts[1:] > ends[:-1] + NOISE
    starts, ends = starts[np.append(True, gaps)], ends[np.append(gaps, True)]
    return list(zip(starts.tolist(), ends.tolist(), strict=True))


def _within(arcs: Arcs, arc: Integers, other: Integers, reach: float) -> tuple[Floats, Floats]:
    """From where to where each arc is within reach of its other one; backwards if nowhere.

    This works in the plane that touches the sphere at the arc's middle, with the arc as its x axis.
    Whatever is within reach of the other arc lies in a circle at either end or the band between.
    """
    half = arcs.half[arc]
    flat = np.tan(half + reach) - np.tan(half) + NOISE  # the reach where the plane enlarges it most
    ends = [arcs.in_frame(arc, points[other]) for points in (arcs.starts, arcs.ends)]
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
