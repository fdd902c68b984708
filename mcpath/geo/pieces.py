"""Makes one route from the pieces that it is drawn in.

Unlike the lines of a network, the pieces are never moved: that would change their distance to
another route. A small gap is closed with a straight line instead.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely

from mcpath.geo.arc_tree import close_pairs
from mcpath.geo.arcs import Arcs
from mcpath.geo.disjoint_sets import DisjointSets
from mcpath.geo.polylines import Polylines
from mcpath.geo.proximity import IndexedLines, point_tree, within_reach_of_earlier_lines
from mcpath.geo.surfaces import GLOBE, Floats, chords
from mcpath.model.network import Point

_TOUCHING = 1e-10  # under a millimetre
_REVERSAL_COSINE = -0.999


class Gap(NamedTuple):
    """The way from the end of a piece to the nearest point of a piece. Both are positions."""

    length: float
    end: float
    target: float


class JoinedPieces(NamedTuple):
    """A route as lines, and how they are connected.

    Attributes:
        lines: The pieces, followed by the lines that close gaps.
        joints: Pairs of positions that are the same place, one pair to a row.
        graph: Its nodes are positions, and the `weight` of an edge is its length.
        free_ends: The positions where the route ends.
    """

    lines: IndexedLines
    joints: Floats
    graph: "nx.Graph[float]"
    free_ends: Floats


def join_pieces(drawn: Sequence[Sequence[Point]], snap: float, same: float) -> JoinedPieces:
    """Join lines of (lon, lat) points whose ends are within the angle `snap` of another line.

    A part that is drawn twice, no more than the angle `same` apart, is kept once.
    """
    pieces = _without_overlaps(_merged(drawn), same)
    snap = max(snap, 2 * same)  # removing an overlap leaves a gap
    gaps, loose_ends = _gaps_to_close(pieces, snap)
    lines, joints = _with_gaps_closed(pieces, gaps)
    graph = _graph(lines, [Gap(0, *joint) for joint in joints])
    free_ends = [end for end in loose_ends if _ways_out(graph, end, snap) <= 1]
    return JoinedPieces(lines, np.reshape(joints, (-1, 2)), graph, np.array(free_ends))


def lines_across_gaps(route: JoinedPieces) -> Iterator[tuple[Point, ...]]:
    """The shortest straight lines between free ends that connect the parts of a route.

    This is Prim's algorithm, with a part in place of a node.
    """
    if len(route.free_ends) == 0:
        return
    parts = enumerate(nx.connected_components(route.graph))
    part_at = {position: number for number, positions in parts for position in positions}
    part = np.array([part_at[end] for end in route.free_ends.tolist()])
    points = route.lines.points(route.free_ends)
    is_connected = np.zeros(len(points), bool)
    distance, nearest = np.full(len(points), np.inf), np.zeros(len(points), int)
    added = 0
    while True:
        is_connected |= part == part[added]
        if is_connected.all():
            return
        for end in np.flatnonzero(part == part[added]):
            to_end = chords(points, points[end])
            nearest[to_end < distance] = end
            distance = np.minimum(distance, to_end)
        added = int(np.where(is_connected, np.inf, distance).argmin())
        yield GLOBE.points(points[[nearest[added], added]])


def _merged(drawn: Sequence[Sequence[Point]]) -> IndexedLines:
    """The longest lines that the segments form, the longest first, with no segment twice."""
    points = np.array([point for line in drawn for point in line], float)
    line = np.repeat(np.arange(len(drawn)), [len(line) for line in drawn])
    numbers = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)[1]
    first = np.flatnonzero((line[:-1] == line[1:]) & (numbers[:-1] != numbers[1:]))
    low, high = np.sort([numbers[first], numbers[first + 1]], axis=0)
    first = np.sort(first[np.unique(low * len(points) + high, return_index=True)[1]])
    # Runs of consecutive segments are passed on whole, which is much faster than one by one.
    starts_run = np.diff(first, prepend=-2) != 1
    run = starts_run.cumsum() - 1
    members = np.append(first[starts_run], first + 1)
    runs = np.append(run[starts_run], run)
    order = np.lexsort((members, runs))
    run_lines = np.asarray(shapely.linestrings(points[members[order]], indices=runs[order]))
    parts = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(run_lines)))
    parts = parts[np.argsort(-shapely.length(parts), kind="stable")]
    coordinates, part = shapely.get_coordinates(parts, return_index=True)
    arcs = Arcs.from_points(GLOBE.vectors(coordinates), part)
    return IndexedLines(_split_at_reversals(arcs.subdivided()))


def _split_at_reversals(arcs: Arcs) -> Arcs:
    """The same arcs, with a new line wherever one turns back, since it may then overlap itself."""
    directions = arcs.frames[:, 1]
    turns_back = np.sum(directions[:-1] * directions[1:], axis=1) < _REVERSAL_COSINE
    starts_line = turns_back | (np.diff(arcs.line) != 0)
    return Arcs(arcs.starts, arcs.ends, np.append(0, starts_line.cumsum()))


def _without_overlaps(pieces: IndexedLines, same: float) -> IndexedLines:
    """The pieces without the parts that lie on an earlier piece."""
    starts, ends = within_reach_of_earlier_lines(pieces, same)
    is_overlap = ends - starts > 10 * same  # pieces that meet or cross are close for less
    if not is_overlap.any():
        return pieces
    return IndexedLines(pieces.cut(*pieces.without(starts[is_overlap], ends[is_overlap])))


def _gaps_to_close(pieces: IndexedLines, snap: float) -> tuple[list[Gap], list[float]]:
    """The gaps to close, and the ends of pieces that are at none of them.

    A gap is closed if it connects two parts of the route, or completes a loop. Any other gap is
    only a shortcut, such as from the end of a short last piece to the piece before it.
    """
    ends = np.append(pieces.starts, pieces.ends)
    candidates = _gaps(pieces, ends, snap)
    pairs = pieces.line_at(np.reshape(candidates, (-1, 3))[:, 1:]).tolist()
    parts = DisjointSets(pieces.arcs.line_count)
    closed = []
    for gap, (line, other) in zip(candidates, pairs, strict=True):
        if parts.union(line, other) or gap.length <= _TOUCHING:
            closed.append(gap)
    joined = {position for gap in closed for position in (gap.end, gap.target)}
    remaining = [gap for gap in candidates if gap.end not in joined]
    graph = _graph(pieces, closed, [gap.target for gap in remaining])
    for gap in remaining:
        if gap.end not in joined and gap.target not in _distances(graph, gap.end, 2 * snap):
            graph.add_edge(gap.end, gap.target, weight=gap.length)
            joined |= {gap.end, gap.target}
            closed.append(gap)
    return closed, [end for end in ends.tolist() if end not in joined]


def _gaps(pieces: IndexedLines, ends: Floats, snap: float) -> list[Gap]:
    """The shortest gap from each end to each piece within `snap` of it, the shortest first."""
    arcs, points, own_line = pieces.arcs, pieces.points(ends), pieces.line_at(ends)
    batches = [np.empty((4, 0))]
    for end, arc in close_pairs(point_tree(points), pieces.tree, lambda _, __, gap: gap <= snap):
        lengths, line = arcs.distances(arc, points[end]), arcs.line[arc]
        targets = pieces.offsets[arc] + arcs.nearest_along(arc, points[end])
        for tips in (pieces.starts[line], pieces.ends[line]):
            targets = np.where(np.abs(targets - tips) <= _TOUCHING, tips, targets)
        # An end is always close to its own piece. That counts only if the piece comes back to it.
        is_elsewhere = (line != own_line[end]) | (np.abs(targets - ends[end]) > 4 * snap)
        rows = np.array([lengths, ends[end], targets, end * arcs.line_count + line])
        batches.append(_shortest_by_key(rows[:, is_elsewhere & (lengths <= snap)]))
    return sorted(map(Gap._make, _shortest_by_key(np.hstack(batches))[:3].T.tolist()))


def _shortest_by_key(gaps: Floats) -> Floats:
    """Of the columns with the same last value, the one with the least first value."""
    gaps = gaps[:, gaps[0].argsort()]
    return gaps[:, np.unique(gaps[-1], return_index=True)[1]]


def _with_gaps_closed(
    pieces: IndexedLines, gaps: Sequence[Gap]
) -> tuple[IndexedLines, list[tuple[float, float]]]:
    """The pieces followed by a line across each gap, and the positions that are the same place."""
    joints = [(gap.end, gap.target) for gap in gaps if gap.length <= _TOUCHING]
    wide = [gap for gap in gaps if gap.length > _TOUCHING]
    if not wide:
        return pieces, joints
    _, ends, targets = np.transpose(wide)
    arcs, count = pieces.arcs, pieces.arcs.line_count
    lines = IndexedLines(
        Arcs(
            np.vstack([arcs.starts, pieces.points(ends)]),
            np.vstack([arcs.ends, pieces.points(targets)]),
            np.append(arcs.line, count + np.arange(len(wide))),
        )
    )
    joints += zip(ends.tolist(), lines.starts[count:].tolist(), strict=True)
    joints += zip(targets.tolist(), lines.ends[count:].tolist(), strict=True)
    return lines, joints


def _graph(lines: Polylines, gaps: Sequence[Gap], more: Sequence[float] = ()) -> "nx.Graph[float]":
    """The graph of the lines and gaps. Its nodes are their ends, and the positions in `more`."""
    joints = [position for gap in gaps for position in (gap.end, gap.target)]
    positions = np.unique(np.concatenate([lines.starts, lines.ends, joints, more]))
    graph: nx.Graph[float] = nx.Graph()
    graph.add_nodes_from(positions.tolist())
    graph.add_weighted_edges_from(_edges_along(lines, positions))
    graph.add_weighted_edges_from(
        (gap.end, gap.target, gap.length) for gap in gaps if not graph.has_edge(gap.end, gap.target)
    )
    return graph


def _edges_along(lines: Polylines, positions: Floats) -> Iterator[tuple[float, float, float]]:
    stops = zip(positions.tolist(), lines.line_at(positions).tolist(), strict=True)
    for (start, line), (end, next_line) in pairwise(stops):
        if line == next_line:
            yield start, end, end - start


def _distances(graph: "nx.Graph[float]", start: float, most: float) -> dict[float, float]:
    return dict(nx.single_source_dijkstra_path_length(graph, start, cutoff=most))


def _ways_out(graph: "nx.Graph[float]", end: float, distance: float) -> int:
    """In how many directions the route leads further than `distance` from an end.

    The tip of a piece that overshoots a joint has two, and so it is not an end of the route.
    """
    near = _distances(graph, end, distance)
    return sum(
        neighbor not in near or near[node] + edge["weight"] + near[neighbor] > 2 * distance
        for node in near
        for neighbor, edge in graph[node].items()
    )
