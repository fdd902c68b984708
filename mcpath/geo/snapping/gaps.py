"""The distances that would join the separate pieces of a map."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from mcpath.geo.disjoint_sets import DisjointSets
from mcpath.geo.snapping.line_index import LineIndex, TooComplexError, angle_of
from mcpath.geo.surfaces import GLOBE, Integers

MAX_SNAP_METRES = 100_000

_GROWTH = 4


def joining_distances(index: LineIndex, piece_of_line: Sequence[int], snap: float) -> list[float]:
    """The distances in metres at which the number of pieces falls by one, in rising order.

    The list ends early if pieces are further apart than a snap can be, or too costly to search.
    """
    piece_count = len(set(piece_of_line))
    groups = DisjointSets(max(piece_of_line) + 1)
    steps: list[float] = []
    metres = max(snap, 10)
    with suppress(TooComplexError):
        while len(steps) < piece_count - 1 and metres < MAX_SNAP_METRES:
            metres = min(metres * _GROWTH, MAX_SNAP_METRES)
            pieces = np.array([groups.find(piece) for piece in piece_of_line])
            for angle, first, second in sorted(_gaps(index, pieces, angle_of(metres))):
                if groups.union(first, second):
                    steps.append(angle * GLOBE.min_km * 1000)
    return steps


def _gaps(index: LineIndex, pieces: Integers, reach: float) -> list[tuple[float, int, int]]:
    """The distance from the ends of each piece to each other piece within reach."""
    # Most lines are usually in one piece. Its ends need to be compared only with the others.
    is_other = pieces != np.bincount(pieces).argmax()
    others = LineIndex([index.lines[line] for line in np.flatnonzero(is_other).tolist()])
    gaps = []
    for searched, line_pieces, chosen in (
        (index, pieces, is_other),
        (others, pieces[is_other], ~is_other),
    ):
        hits = searched.near(index.ends()[np.repeat(chosen, 2)], reach)
        first, second = np.repeat(pieces[chosen], 2)[hits.point], line_pieces[hits.line]
        order = np.flatnonzero(first != second)
        order = order[np.argsort(hits.distance[order])]
        _, nearest = np.unique((first * (pieces.max() + 1) + second)[order], return_index=True)
        columns = (column[order[nearest]].tolist() for column in (hits.distance, first, second))
        gaps += list(zip(*columns, strict=True))
    return gaps
