"""The nodes of a map, and the places where they cut its lines."""

from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from mcpath.geo.snapping.clusters import cluster
from mcpath.geo.snapping.line_index import LineIndex, Part
from mcpath.geo.surfaces import Floats, chords

Cut = tuple[float, int]  # a position on a line, and the node there

_MAX_SAMPLES = 500


class Junctions:
    """The nodes at the ends of the lines and at those `points` that are within reach of a line.

    Attributes:
        node_of_point: The node of each point, or None if no line is near it.
        centers: The position of each node.
        radii: For each node, the distance from its center to the furthest place that it joins.
        cuts: For each line, its cuts in order. The first and the last are at its ends.
    """

    def __init__(self, index: LineIndex, points: Floats, reach: float) -> None:
        self.index, self.reach = index, reach
        on_line = np.unique(index.near(points, reach).point)
        ends = index.ends()
        anchors, anchor_of = np.unique(
            np.vstack([ends, points[on_line]]), axis=0, return_inverse=True
        )
        hits = index.near(anchors, reach)
        groups = np.array(cluster(anchors, hits, reach))
        # Nodes are numbered in the order of the lines, so that the result follows the file.
        numbers = {group: n for n, group in enumerate(dict.fromkeys(groups[anchor_of].tolist()))}
        node_of = np.array([numbers[group] for group in groups.tolist()])
        nodes: list[int] = node_of[anchor_of].tolist()
        node_on_line = dict(zip(on_line.tolist(), nodes[len(ends) :], strict=True))
        self.node_of_point = [node_on_line.get(point) for point in range(len(points))]

        sums = np.zeros((len(numbers), 3))
        np.add.at(sums, node_of, anchors)
        off_center = chords(anchors, (sums / np.bincount(node_of)[:, None])[node_of])
        by_node = np.lexsort((off_center, node_of))
        self.centers: Floats = anchors[by_node[np.diff(node_of[by_node], prepend=-1) > 0]]
        self.radii: Floats = np.zeros(len(numbers))
        cut_nodes, places = (
            node_of[hits.point],
            index.polylines.points_along(hits.line, hits.position),
        )
        np.maximum.at(self.radii, cut_nodes, chords(places, self.centers[cut_nodes]))

        inner: list[set[Cut]] = [set() for _ in index.lines]
        for (_, line, position), node in zip(hits.rows(), cut_nodes.tolist(), strict=True):
            inner[line].add((position, node))
        self.cuts: list[list[Cut]] = [
            [(0.0, nodes[2 * line]), *sorted(inner[line]), (length, nodes[2 * line + 1])]
            for line, length in enumerate(index.lengths.tolist())
        ]

    def far_points_of_loops(self) -> list[Floats]:
        """For each loop from a node back to itself, the point that is furthest from the node."""
        far_points = []
        for line, cuts in enumerate(self.cuts):
            for (start, node), (end, next_node) in pairwise(cuts):
                if node == next_node and end - start > 2 * self.reach:
                    samples = self.index.samples(Part(line, start, end), self.reach, _MAX_SAMPLES)
                    away = chords(samples, self.centers[node])
                    if away.max() > self.radii[node] + self.reach:
                        far_points.append(samples[away.argmax()])
        return far_points

    def follows(self, part: Part, others: Sequence[Part], nodes: Sequence[int]) -> bool:
        """Whether all of a part is within reach of the other parts, or of one of these nodes."""
        if part.length <= 2 * self.reach:  # it cannot go far from its two nodes
            return True
        samples = self.index.samples(part, self.reach / 2, _MAX_SAMPLES)
        for node in nodes:
            away = chords(samples, self.centers[node])
            samples = samples[away > self.radii[node] + self.reach]
        return len(samples) == 0 or bool(self.index.are_near(samples, others, self.reach).all())

    def cut_copies_alike(self) -> None:
        """Cut each copy of a line wherever another copy is cut.

        A point can be within reach of only one copy. The two would then look like a ring.
        """
        places = [(line, *cut) for line, cuts in enumerate(self.cuts) for cut in _merged(cuts)]
        lines, positions, _ = map(np.array, zip(*places, strict=True))
        hits = self.index.near(self.index.polylines.points_along(lines, positions), self.reach)
        nodes_on = [{node for _, node in cuts} for cuts in self.cuts]
        is_copy: dict[tuple[int, Part], bool] = {}
        new_cuts: dict[tuple[int, int], Cut] = {}
        for place, line, position in hits.rows():
            original, _, node = places[place]
            if node in nodes_on[line]:
                continue
            cuts, common = self.cuts[line], nodes_on[original]
            after = bisect_left(cuts, position, key=lambda cut: cut[0])
            start = next((cut for cut in reversed(cuts[:after]) if cut[1] in common), None)
            end = next((cut for cut in cuts[after:] if cut[1] in common), None)
            if start and end:
                part = Part(line, start[0], end[0])
                if (original, part) not in is_copy:
                    whole = Part(original, 0, self.index.lengths[original])
                    is_copy[original, part] = self.follows(part, [whole], [start[1], end[1]])
                if is_copy[original, part]:
                    new_cuts[line, node] = position, node
        for (line, _), cut in new_cuts.items():
            insort(self.cuts[line], cut, key=lambda cut: cut[0])

    def is_inside_node(self, line: int) -> bool:
        """Whether a line is so short that it begins and ends in one node, and stays close to it."""
        (_, first), *cuts, (length, last) = self.cuts[line]
        meets_no_other = all(node == first for _, node in cuts)
        return first == last and (meets_no_other or length <= 2 * self.reach)

    def parts(self, line: int) -> Iterator[tuple[Part, int, int]]:
        """Yield each part of a line between two different nodes, with these nodes."""
        for (start, source), (end, target) in pairwise(_merged(self.cuts[line])):
            yield Part(line, start, end), source, target


def _merged(cuts: Sequence[Cut]) -> list[Cut]:
    """One cut for each run of cuts at the same node, placed so that no length is lost."""
    runs = [list(run) for _, run in groupby(cuts, key=lambda cut: cut[1])]
    if len(runs) == 1:
        return [cuts[0]]
    middles = [((run[0][0] + run[-1][0]) / 2, run[0][1]) for run in runs[1:-1]]
    return [cuts[0], *middles, cuts[-1]]
