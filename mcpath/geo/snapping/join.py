"""The steps from lines and points to nodes and links."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcpath.geo.disjoint_sets import DisjointSets
from mcpath.geo.snapping.duplicates import DuplicateFinder, Section
from mcpath.geo.snapping.flat_lines import index_as_drawn
from mcpath.geo.snapping.gaps import joining_distances
from mcpath.geo.snapping.junctions import Junctions
from mcpath.geo.snapping.line_index import LineIndex, angle_of
from mcpath.geo.snapping.overlaps import overlaps, parting_points
from mcpath.geo.surfaces import GLOBE
from mcpath.model.network import Point

_MIN_OVERLAP_METRES = 100
_MIN_CLOSE_RUN_METRES = 500


@dataclass(frozen=True, slots=True)
class JoinedLink:
    """A link between two nodes. `lines` has the numbers of all the lines that draw it, in order."""

    source: int
    target: int
    points: tuple[Point, ...]
    lines: tuple[int, ...]
    side_by_side: tuple[int, ...]  # links with a number in common may be one cable


@dataclass(frozen=True, slots=True)
class JoinedLines:
    """A network whose nodes, links, lines and points are all given by their numbers.

    Attributes:
        nodes: The position of each node.
        links: The links, in the order of their lines.
        node_of_point: The node of each point, or None if it is not near a line.
        node_of_short_line: The node of each line that is so short that it lies inside one.
        repeated_lines: The lines that draw a link that another line draws too.
        overlaps: For pairs of separate links, the km over which one is drawn on top of the other.
        close_runs: For other pairs, the km over which they are within the snap distance.
        piece_count: The number of pieces that are not connected to each other.
        joining_distances: The snap distances in metres at which that number falls by one.
    """

    nodes: list[Point]
    links: list[JoinedLink]
    node_of_point: list[int | None]
    node_of_short_line: dict[int, int]
    repeated_lines: list[int]
    overlaps: dict[tuple[int, int], float]
    close_runs: dict[tuple[int, int], float]
    piece_count: int
    joining_distances: list[float]


def join_lines(
    lines: Sequence[Sequence[Point]], points: Sequence[Point], snap: float
) -> JoinedLines:
    """Join lines wherever an end or a point is within `snap` metres of a line.

    Lines that only cross do not meet. Raises TooComplexError if the work would be too large.

    >>> joined = join_lines([[(0, 0), (2, 0)], [(1, 0.0001), (1, 1)]], [], snap=50)
    >>> [(link.source, link.target) for link in joined.links]
    [(0, 2), (2, 1), (2, 3)]
    """
    reach, vectors = angle_of(snap), GLOBE.vectors(points)
    index = index_as_drawn(lines, vectors, reach)
    least_overlap = max(angle_of(_MIN_OVERLAP_METRES), 2 * reach)
    least_close_run = max(angle_of(_MIN_CLOSE_RUN_METRES), 10 * reach)
    junctions = Junctions(index, vectors, reach)
    # A link cannot start and end at the same node, so a loop needs a second one.
    if far_points := junctions.far_points_of_loops():
        vectors = np.vstack([vectors, *far_points])
        junctions = Junctions(index, vectors, reach)
    sections, repeats = _merged_sections(junctions)
    overlap_lengths = overlaps(index, sections, least_overlap)
    if partings := parting_points(index, sections, overlap_lengths):
        junctions = Junctions(index, np.vstack([vectors, *partings]), reach)
        sections, repeats = _merged_sections(junctions)
        overlap_lengths = overlaps(index, sections, least_overlap)
    close_runs = {
        (first, second): GLOBE.km(length)
        for (first, second), length in overlaps(index, sections, least_close_run, reach).items()
        if (first, second) not in overlap_lengths
        and sections[first].side_by_side.isdisjoint(sections[second].side_by_side)
    }

    nodes = [GLOBE.point(center) for center in junctions.centers]
    first_nodes = [cuts[0][1] for cuts in junctions.cuts]
    short_lines = {
        line: node for line, node in enumerate(first_nodes) if junctions.is_inside_node(line)
    }
    # Links continue to the center of a node that has taken in some cable, to keep the length.
    wide_nodes = {*short_lines.values(), *np.flatnonzero(junctions.radii > 2 * reach).tolist()}
    centers = {node: nodes[node] for node in wide_nodes}
    pieces = DisjointSets(len(nodes), ((link.source, link.target) for link in sections))
    piece_of_line = [pieces.find(node) for node in first_nodes]
    return JoinedLines(
        nodes,
        [_link(section, junctions, centers) for section in sections],
        junctions.node_of_point[: len(points)],
        short_lines,
        sorted({section.part.line for section in repeats if section.part.length > reach}),
        {pair: GLOBE.km(length) for pair, length in overlap_lengths.items()},
        close_runs,
        len(set(piece_of_line)),
        joining_distances(index, piece_of_line, snap),
    )


def lines_near_points(
    lines: Sequence[Sequence[Point]], points: Sequence[Point], snap: float
) -> list[tuple[int, int]]:
    """The numbers of each point and line that are within `snap` metres of each other."""
    if not (lines and points):
        return []
    hits = LineIndex(lines).near(GLOBE.vectors(points), angle_of(snap))
    return list(dict.fromkeys((point, line) for point, line, _ in hits.rows()))


def _merged_sections(junctions: Junctions) -> tuple[list[Section], list[Section]]:
    """The sections between the nodes, and those that repeat them."""
    junctions.cut_copies_alike()
    drawn = [
        Section(part, source, target, {line})
        for line in range(len(junctions.cuts))
        for part, source, target in junctions.parts(line)
    ]
    return DuplicateFinder(junctions, drawn).merge()


def _link(section: Section, junctions: Junctions, centers: dict[int, Point]) -> JoinedLink:
    """The link for a section. Where its line ends at one of `centers`, it is continued to there."""
    part, reach = section.part, junctions.reach
    points = junctions.index.points_of(part)
    start, end = centers.get(section.source), centers.get(section.target)
    if start and start != points[0] and part.start <= reach:
        points.insert(0, start)
    if end and end != points[-1] and part.end >= junctions.index.lengths[part.line] - reach:
        points.append(end)
    lines, groups = tuple(sorted(section.lines)), tuple(sorted(section.side_by_side))
    return JoinedLink(section.source, section.target, tuple(points), lines, groups)
