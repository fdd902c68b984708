"""Finding the lines that pass near a point, and the points along a line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mcpath.geo.arcs import Arcs
from mcpath.geo.chord_index import ChordIndex
from mcpath.geo.polylines import Polylines
from mcpath.geo.surfaces import GLOBE, Booleans, Floats, Integers, chords
from mcpath.model.network import Point

_MAX_PAIRS = 8_000_000
_MAX_DIRECT_PAIRS = 2000
_MAX_TOTAL_ANGLE = 1000  # about 6 million km


class TooComplexError(Exception):
    """Joining these lines would need too much time or memory. The message says why."""


class Part(NamedTuple):
    """A part of a line. A position on a line is the angle along it from its first point."""

    line: int
    start: float
    end: float

    @property
    def length(self) -> float:
        """The length, as an angle."""
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class Hits:
    """Places on lines that are near points. The arrays have one item for each place."""

    point: Integers
    line: Integers
    position: Floats
    distance: Floats

    def rows(self) -> Iterator[tuple[int, int, float]]:
        """The point, the line and the position of each place."""
        return zip(self.point.tolist(), self.line.tolist(), self.position.tolist(), strict=True)


def angle_of(metres: float) -> float:
    """The angle for a distance. It is at least a centimetre, to allow for rounded coordinates."""
    return GLOBE.angle_at_least(max(metres, 0.01) / 1000)


class LineIndex:
    """A spatial index of lines on the globe. Points are given as unit vectors."""

    def __init__(self, lines: Sequence[Sequence[Point]]) -> None:
        self.lines = lines
        self._first_point = np.cumsum([0, *map(len, lines)])
        self.vectors = GLOBE.vectors([point for line in lines for point in line])
        line_of_point = np.repeat(np.arange(len(lines)), np.diff(self._first_point))
        is_segment = line_of_point[:-1] == line_of_point[1:]
        if (chords(self.vectors[:-1], -self.vectors[1:])[is_segment] < 1e-6).any():
            raise TooComplexError("a line goes straight to the opposite side of the globe")
        segments = Arcs.from_points(self.vectors, line_of_point)
        steps = np.zeros(len(self.vectors))
        steps[1:][is_segment] = 2 * segments.half_length
        # Offsets are measured along all lines, as if each continued the one before it.
        self._point_offsets = np.cumsum(steps)
        if self._point_offsets[-1] > _MAX_TOTAL_ANGLE:
            raise TooComplexError("the lines are millions of km long")
        self._line_offsets = self._point_offsets[self._first_point[:-1]]
        self.lengths: Floats = self._point_offsets[self._first_point[1:] - 1] - self._line_offsets
        self.arcs = segments.subdivided()
        self.polylines, self._index = Polylines(self.arcs), ChordIndex(self.arcs)

    def ends(self) -> Floats:
        """The first and the last point of each line: those of line n are at 2n and 2n + 1."""
        numbers = np.stack([self._first_point[:-1], self._first_point[1:] - 1], axis=1)
        ends: Floats = self.vectors[numbers.ravel()]
        return ends

    def near(self, points: Floats, reach: float | Floats) -> Hits:
        """The nearest place to each point, for each time that a line passes within its reach."""
        reaches = np.broadcast_to(reach, len(points))
        chunks, pair_count = [], 0
        for point, arc in self._index.near_points(points, reach):
            pair_count += len(point)
            if pair_count > _MAX_PAIRS:
                raise TooComplexError("too many lines are close to each other")
            chunks.append(self._nearest_in_each_pass(points, reaches, point, arc))
        point, arc = (np.concatenate(column) for column in zip(*chunks, strict=True))
        return self._hits(points, point, arc)

    def _hits(self, points: Floats, point: Integers, arc: Integers) -> Hits:
        """The nearest place on each of these arcs to its point."""
        distance = self.arcs.distances(arc, points[point])
        line = self.arcs.line[arc]
        position = self.polylines.along_line(arc) + self.arcs.nearest_along(arc, points[point])
        return Hits(point, line, np.minimum(position, self.lengths[line]), distance)

    def _nearest_in_each_pass(
        self, points: Floats, reaches: Floats, point: Integers, arc: Integers
    ) -> tuple[Integers, Integers]:
        """Of these pairs of a point and an arc, the nearest in each run of arcs within reach."""
        distance = self.arcs.distances(arc, points[point])
        close = np.flatnonzero(distance <= reaches[point])
        close = close[np.lexsort((arc[close], point[close]))]
        point, arc, distance = point[close], arc[close], distance[close]
        continues = chords(self.arcs.starts[arc], points[point]) <= reaches[point]
        continues &= (np.diff(point, prepend=-1) == 0) & (np.diff(arc, prepend=-2) == 1)
        continues &= np.diff(self.arcs.line[arc], prepend=-1) == 0
        nearest = np.lexsort((distance, np.cumsum(~continues)))[~continues]
        return point[nearest], arc[nearest]

    def are_near(self, points: Floats, parts: Sequence[Part], reach: float) -> Booleans:
        """For each point, whether one of the parts is within reach."""
        arcs = [arc for part in parts for arc in self._arcs_of(part, reach)]
        is_near = np.zeros(len(points), bool)
        if len(arcs) * len(points) <= _MAX_DIRECT_PAIRS:  # the index would take longer
            point = np.repeat(np.arange(len(points)), len(arcs))
            hits = self._hits(points, point, np.tile(arcs, len(points)))
        else:
            hits = self.near(points, reach)
        for line, start, end in parts:
            is_within = (start - reach <= hits.position) & (hits.position <= end + reach)
            is_near[hits.point[is_within & (hits.line == line) & (hits.distance <= reach)]] = True
        return is_near

    def _arcs_of(self, part: Part, margin: float) -> range:
        """The arcs that a part and a margin at each of its ends lie on."""
        lines = self.polylines
        first, last = lines.first_arcs[part.line : part.line + 2]
        limits = lines.starts[part.line] + np.array([part.start - margin, part.end + margin])
        low, high = lines.offsets.searchsorted(limits)
        return range(max(first, low - 1), min(last, max(high, low + 1)))

    def samples(self, part: Part, spacing: float, most: int) -> Floats:
        """The points at even steps along a part, with both its ends."""
        positions = np.linspace(part.start, part.end, min(int(part.length / spacing) + 3, most))
        return self.polylines.points_along(np.full(len(positions), part.line), positions)

    def points_of(self, part: Part) -> list[Point]:
        """The coordinates of a part: its two ends, and the line's own points between them."""
        line, first = self.lines[part.line], self._first_point[part.line]
        positions = self._point_offsets[first : first + len(line)] - self._line_offsets[part.line]
        rounding = angle_of(0)
        low, high = np.searchsorted(positions, [part.start + rounding, part.end - rounding])

        def end_point(position: float, own: int) -> Point:
            if abs(positions[own] - position) <= rounding:
                return line[own]
            vectors = self.polylines.points_along(np.array([part.line]), np.array([position]))
            return GLOBE.point(vectors[0])

        start, end = end_point(part.start, low - 1), end_point(part.end, min(high, len(line) - 1))
        return [start, *line[low:high], end]
