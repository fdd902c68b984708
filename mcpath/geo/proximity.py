"""Where one set of lines is close to another, and how close it gets."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mcpath.geo.arc_tree import ArcTree, angles_of, close_pairs, norms
from mcpath.geo.arcs import Arcs, parts_within
from mcpath.geo.polylines import Polylines, union
from mcpath.geo.surfaces import Booleans, Floats, Integers, unit

# A least distance may be too large by this share of it, plus this angle (about 3 mm on the globe).
_RELATIVE_TOLERANCE, _TOLERANCE = 1e-5, 5e-10


class IndexedLines(Polylines):
    """Lines with a spatial index, which is built when it is first needed."""

    @cached_property
    def tree(self) -> ArcTree:
        return ArcTree(self.arcs)


class Nearest(NamedTuple):
    """For each group of arcs, its least distance to some other arcs, and its point there."""

    angles: Floats
    points: Floats


def point_tree(points: Floats) -> ArcTree:
    """An index of points."""
    return ArcTree(Arcs.without_length(points))


def within_reach(lines: IndexedLines, other: ArcTree, reach: Floats) -> tuple[Floats, Floats]:
    """The starts and ends of the parts of the lines that are within reach of the other arcs.

    `reach` has an angle for each arc of the lines.
    """
    tree = lines.tree
    most_reach, least_reach = tree.largest(reach), -tree.largest(-reach)
    is_covered = np.zeros(2 * tree.first_leaf, bool)

    def keep(own: Integers, others: Integers, least_angles: Floats) -> Booleans:
        # A node that is wholly within reach of one point needs no further search.
        farthest = tree.greatest_angles(own, other.tails.take(others, axis=1))
        is_covered[own[farthest <= least_reach[own]]] = True
        is_open: Booleans = least_angles <= most_reach[own]
        for level in range(tree.depth + 1):
            is_open &= ~is_covered[own >> level]
        return is_open

    starts, ends = _close_parts(lines, other.arcs, close_pairs(tree, other, keep), reach)
    for level in range(1, tree.depth + 1):
        is_covered[1 << level : 2 << level] |= is_covered[1 << level - 1 : 1 << level].repeat(2)
    covered = tree.leaf_arcs[is_covered[tree.first_leaf :]]
    offsets = lines.offsets[covered]
    return union(np.append(starts, offsets), np.append(ends, offsets + lines.lengths[covered]))


def within_reach_of_earlier_lines(lines: IndexedLines, reach: float) -> tuple[Floats, Floats]:
    """The starts and ends of the parts of each line that are within reach of a line before it."""
    tree, line = lines.tree, lines.arcs.line
    last_line, first_line = tree.largest(line), -tree.largest(-line)

    def keep(own: Integers, others: Integers, least_angles: Floats) -> Booleans:
        return (least_angles <= reach) & (first_line[others] < last_line[own])

    pairs = close_pairs(tree, tree, keep)
    return _close_parts(lines, lines.arcs, pairs, np.full(len(line), reach))


def nearest(tree: ArcTree, other: ArcTree, group: Integers) -> Nearest:
    """The least distance from each group of arcs to the other arcs, by branch and bound.

    `group` has a number for each arc of the tree, from 0 up.
    """
    count = int(group.max()) + 1
    best = Nearest(np.full(count, np.inf), np.zeros((count, 3)))
    # No point of a node is further than this from the other arcs. That limits the search in a
    # node with a small group, for which no distance has been found yet.
    at_most = np.full(2 * tree.first_leaf, np.inf)

    def record(groups: Integers, angles: Floats, points: Floats) -> None:
        np.minimum.at(best.angles, groups, angles)
        is_best = angles == best.angles[groups]
        best.points[groups[is_best]] = points[is_best]

    def keep(own: Integers, others: Integers, least_angles: Floats) -> Booleans:
        tails, other_tails = tree.tails.take(own, axis=1), other.tails.take(others, axis=1)
        record(group[tree.tail_arc[own]], angles_of(norms(tails - other_tails)), tails.T)
        farthest = np.minimum(tree.greatest_angles(own, other_tails), at_most[own >> 1])
        np.minimum.at(at_most, own, farthest)
        to_beat = tree.largest(best.angles[group])[own]
        may_improve = least_angles < to_beat * (1 - _RELATIVE_TOLERANCE) - _TOLERANCE
        return may_improve & (least_angles <= at_most[own])

    for arc, other_arc in close_pairs(tree, other, keep):
        for points in _candidate_points(tree.arcs, arc, other.arcs, other_arc):
            record(group[arc], other.arcs.distances(other_arc, points), points)
    return best


def _close_parts(
    lines: Polylines, others: Arcs, pairs: Iterable[tuple[Integers, Integers]], reach: Floats
) -> tuple[Floats, Floats]:
    """The union of the parts of arcs that are within reach of the arcs they are paired with."""
    all_starts, all_ends = np.empty(0), np.empty(0)
    for arc, other in pairs:
        starts, ends = parts_within(lines.arcs, arc, others, other, reach[arc])
        exists = starts <= ends
        offsets = lines.offsets[arc[exists]]
        all_starts, all_ends = union(
            np.append(all_starts, offsets + starts[exists]),
            np.append(all_ends, offsets + ends[exists]),
        )
    return all_starts, all_ends


def _candidate_points(arcs: Arcs, arc: Integers, others: Arcs, other: Integers) -> list[Floats]:
    """Points on each arc, of which one is the nearest to its other arc.

    Two arcs are nearest where they cross, or else at an end of one of them.
    """
    starts, ends = arcs.starts[arc], arcs.ends[arc]
    start_side, end_side = (np.abs(others.in_frame(other, tip)[2]) for tip in (starts, ends))
    sides = start_side + end_side
    share = np.divide(start_side, sides, out=np.zeros(len(arc)), where=sides > 0)
    crossings = unit(starts + share[:, None] * (ends - starts))
    opposite = [
        arcs.points(arc, arcs.nearest_along(arc, tips[other]))
        for tips in (others.starts, others.ends)
    ]
    return [starts, ends, crossings, *opposite]
