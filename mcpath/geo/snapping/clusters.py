"""Grouping the ends and points that are close to each other into nodes."""

import math

import numpy as np

from mcpath.geo.arcs import Arcs
from mcpath.geo.chord_index import ChordIndex
from mcpath.geo.disjoint_sets import DisjointSets
from mcpath.geo.snapping.line_index import Hits, TooComplexError
from mcpath.geo.surfaces import Floats, Integers, chords

# Without a limit, a cable drawn in short pieces would become one long node, and two paths could
# both pass through it without sharing a link.
_MAX_NODE_SIZE = 4  # in multiples of the reach
_MAX_PAIRS = 4_000_000


def cluster(anchors: Floats, hits: Hits, reach: float) -> list[int]:
    """The group of each anchor: an end of a line, or a point on one.

    Anchors are grouped if they are within reach of each other, or meet a line at places that
    are. The closest are grouped first, and no group grows beyond a few times the reach.
    """
    order = np.lexsort((hits.position, hits.line))
    gaps = np.diff(hits.position[order])
    is_close = (np.diff(hits.line[order]) == 0) & (gaps <= reach)
    along_lines = np.stack([hits.point[order][:-1], hits.point[order][1:]])[:, is_close]
    pairs = np.unique(np.hstack([along_lines, _close_pairs(anchors, reach)]), axis=1)
    pairs = pairs[:, np.argsort(chords(anchors[pairs[0]], anchors[pairs[1]]), kind="stable")]
    groups = DisjointSets(len(anchors))
    lows, highs = anchors.tolist(), anchors.tolist()  # the corners of a box around each group
    for first, second in zip(*pairs.tolist(), strict=True):
        first, second = groups.find(first), groups.find(second)
        if first == second:
            continue
        low = list(map(min, lows[first], lows[second]))
        high = list(map(max, highs[first], highs[second]))
        if math.dist(low, high) <= _MAX_NODE_SIZE * reach:
            groups.union(first, second)
            lows[min(first, second)], highs[min(first, second)] = low, high
    return [groups.find(anchor) for anchor in range(len(anchors))]


def _close_pairs(points: Floats, reach: float) -> Integers:
    """The pairs of points that are within reach of each other, as two rows."""
    index = ChordIndex(Arcs.without_length(points))
    chunks, pair_count = [], 0
    for first, second in index.near_points(points, reach):
        pair_count += len(first)
        if pair_count > _MAX_PAIRS:
            raise TooComplexError("too many ends and points are close to each other")
        is_close = (first < second) & (chords(points[first], points[second]) <= reach)
        chunks.append(np.stack([first[is_close], second[is_close]]))
    return np.hstack(chunks)
