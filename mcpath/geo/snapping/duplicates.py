"""Merging the links that are one cable, drawn more than once."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from mcpath.geo.snapping.junctions import Junctions
from mcpath.geo.snapping.line_index import Part, angle_of

_COPY_SEPARATION = 0.3  # the greatest mean distance between two copies, as a share of the reach


@dataclass(eq=False, slots=True)
class Section:
    """A part of a line between two nodes. `lines` are all the lines that it stands for."""

    part: Part
    source: int
    target: int
    lines: set[int]
    side_by_side: set[int] = field(default_factory=set)  # numbers of groups of sections

    def other_end(self, node: int) -> int:
        """The node at the end that is not `node`."""
        return self.target if node == self.source else self.source


class DuplicateFinder:
    """Finds each section that is within reach of a path of other sections, from end to end.

    A copy is merged into that path, even if it is reversed, has other points, or is cut at other
    places. A section that keeps some distance may be a second cable, as on the other side of a
    road. It remains, in a `side_by_side` group with the path.
    """

    def __init__(self, junctions: Junctions, sections: Sequence[Section]) -> None:
        self._junctions, self._sections = junctions, sections
        self._at_node: list[dict[Section, None]] = [{} for _ in junctions.centers]
        for section in sections:
            self._at_node[section.source][section] = self._at_node[section.target][section] = None
        self._separations: dict[tuple[Section, Section], float] = {}
        self._margins = junctions.radii + junctions.reach
        self._positions: defaultdict[tuple[int, int], list[float]] = defaultdict(list)
        for node, line, position in junctions.index.near(junctions.centers, self._margins).rows():
            self._positions[node, line].append(position)

    def merge(self) -> tuple[list[Section], list[Section]]:
        """The sections that remain, and those that were merged into them."""
        rounding = angle_of(1)
        # Of two copies with the same length, the first in the file remains.
        longest_first = sorted(
            self._sections[::-1], key=lambda section: -round(section.part.length / rounding)
        )
        # This search is quick, and most sections fail it.
        candidates = [section for section in longest_first if self._search(section, _always)]
        merged: dict[Section, None] = {}
        for section in candidates:
            if path := self._take_out(section, self._is_copy):
                for other in path:
                    other.lines |= section.lines
                merged[section] = None
        group = 0
        for section in candidates:
            if section not in merged and (path := self._take_out(section, self._is_beside)):
                group += 1
                section.side_by_side.add(group)
                for other in path:
                    other.side_by_side |= section.side_by_side
        return [section for section in self._sections if section not in merged], list(merged)

    def _take_out(
        self, section: Section, test: Callable[[Section, Section], bool]
    ) -> list[Section]:
        """Remove a section if a path of others passes the test and covers it. Return that path."""
        path = self._search(section, test)
        nodes = [node for other in path for node in (other.source, other.target)]
        parts = [other.part for other in path]
        if not path or self._junctions.separation(section.part, parts, nodes) == math.inf:
            return []
        del self._at_node[section.source][section], self._at_node[section.target][section]
        return path

    def _separation(self, other: Section, section: Section) -> float:
        if (other, section) not in self._separations:
            ends = [section.source, section.target]
            separation = self._junctions.separation(other.part, [section.part], ends)
            self._separations[other, section] = separation
        return self._separations[other, section]

    def _is_beside(self, other: Section, section: Section) -> bool:
        return self._separation(other, section) < math.inf

    def _is_copy(self, other: Section, section: Section) -> bool:
        """Whether two sections are very close, or close and from lines with the same two ends."""
        junctions = self._junctions
        if self._separation(other, section) <= _COPY_SEPARATION * junctions.reach:
            return True
        cuts = (junctions.cuts[other.part.line], junctions.cuts[section.part.line])
        first_ends, second_ends = ({line[0][1], line[-1][1]} for line in cuts)
        return first_ends == second_ends and self._is_beside(other, section)

    def _search(self, section: Section, test: Callable[[Section, Section], bool]) -> list[Section]:
        """The shortest other path between the ends of a section, through nodes that are near it."""
        reached_by = {section.source: section}
        queue = deque([section.source])
        while queue and section.target not in reached_by:
            node = queue.popleft()
            for other in self._at_node[node]:
                neighbor = other.other_end(node)
                is_new = other is not section and neighbor not in reached_by
                if is_new and self._is_near(neighbor, section) and test(other, section):
                    reached_by[neighbor] = other
                    queue.append(neighbor)
        path, node = [], section.target
        while node in reached_by and node != section.source:
            path.append(reached_by[node])
            node = path[-1].other_end(node)
        return path

    def _is_near(self, node: int, section: Section) -> bool:
        line, start, end = section.part
        margin = self._margins[node]
        positions = self._positions.get((node, line), ())
        return node == section.target or any(
            start - margin <= at <= end + margin for at in positions
        )


def _always(_other: Section, _section: Section) -> bool:
    return True
