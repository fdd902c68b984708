"""Lines that are measured from end to end, so that one number gives a place on any of them."""

import numpy as np

from mcpath.geo.arcs import Arcs
from mcpath.geo.surfaces import Floats, Integers

ROUNDING = 1e-12  # positions that differ by less than this are the same
_SPACING = 1e-9  # between the end of one line and the start of the next


class Polylines:
    """Lines of short arcs. A position is a distance along all the lines, one after the other.

    `starts` and `ends` have the positions of each line's ends, and `offsets` of each arc's start.
    The arcs of line n are those from `first_arcs[n]` up to `first_arcs[n + 1]`.
    """

    def __init__(self, arcs: Arcs) -> None:
        self.arcs = arcs
        self.lengths: Floats = 2 * arcs.half_length
        self.offsets: Floats = self.lengths.cumsum() - self.lengths + arcs.line * _SPACING
        self.first_arcs: Integers = np.searchsorted(arcs.line, np.arange(arcs.line_count + 1))
        self.starts: Floats = self.offsets[self.first_arcs[:-1]]
        self.ends: Floats = (self.offsets + self.lengths)[self.first_arcs[1:] - 1]

    def arc_at(self, positions: Floats) -> Integers:
        """The arc that each position is on."""
        return np.searchsorted(self.offsets, positions + ROUNDING, side="right") - 1

    def line_at(self, positions: Floats) -> Integers:
        """The line that each position is on."""
        return self.arcs.line[self.arc_at(positions)]

    def points(self, positions: Floats) -> Floats:
        """The unit vector of each position."""
        arc = self.arc_at(positions)
        return self.arcs.points(arc, positions - self.offsets[arc])

    def points_along(self, line: Integers, along: Floats) -> Floats:
        """For each of these lines, the unit vector at the distance `along` from its start."""
        positions = self.starts[line] + along
        first, last = self.first_arcs[line], self.first_arcs[line + 1] - 1
        arc = np.clip(np.searchsorted(self.offsets, positions) - 1, first, last)
        return self.arcs.points(arc, positions - self.offsets[arc])

    def along_line(self, arc: Integers) -> Floats:
        """For each of these arcs, the distance from the start of its line to its own start."""
        return self.offsets[arc] - self.starts[self.arcs.line[arc]]

    def cut(self, starts: Floats, ends: Floats) -> Arcs:
        """The parts between these positions, each as a line. There must be at least one."""
        first = self.arc_at(starts)
        counts = np.maximum(np.searchsorted(self.offsets, ends - ROUNDING) - first, 1)
        part = np.repeat(np.arange(len(starts)), counts)
        arc = first[part] + np.arange(len(part)) - (counts.cumsum() - counts)[part]
        start_points, end_points = (
            self.arcs.points(arc, np.clip(limit[part] - self.offsets[arc], 0, self.lengths[arc]))
            for limit in (starts, ends)
        )
        return Arcs(start_points, end_points, part)

    def without(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """The starts and ends of the parts that are left when these separate parts are removed."""
        left_starts = np.sort(np.concatenate([self.starts, ends]))
        left_ends = np.sort(np.concatenate([starts, self.ends]))
        has_length = left_ends - left_starts > ROUNDING
        return left_starts[has_length], left_ends[has_length]


def union(starts: Floats, ends: Floats, gap: float = ROUNDING) -> tuple[Floats, Floats]:
    """The union of intervals, in order. Intervals that are at most `gap` apart become one.

    >>> union(np.array([5.0, 0, 1]), np.array([6.0, 2, 3]))
    (array([0., 5.]), array([3., 6.]))
    """
    if len(starts) == 0:
        return starts, ends
    starts, ends = np.sort(starts), np.sort(ends)
    is_gap = starts[1:] > ends[:-1] + gap
    return starts[np.append(True, is_gap)], ends[np.append(is_gap, True)]


def interval_at(starts: Floats, ends: Floats, positions: Floats) -> Integers:
    """For each position, the number of the ordered interval that contains it, or -1."""
    index = np.searchsorted(starts, positions + ROUNDING, side="right") - 1
    is_inside = positions - ROUNDING <= np.append(ends, -np.inf)[index]
    return np.where(is_inside, index, -1)
