"""Merging the links that are one cable, drawn more than once."""

from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from mcpath.geo.snapping.junctions import Junctions
from mcpath.geo.snapping.line_index import Part, angle_of

# The mean distance between two copies is at most this many metres, or this share of their length.
_COPY_METRES, _COPY_SHARE = 3, 0.01
_PROBES = 5  # the number of points at which that distance is measured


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


_Test = Callable[[Section, Section], bool]  # of another section, and the one to be covered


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
        self._line_lengths: list[float] = junctions.index.lengths.tolist()
        self._follows: dict[tuple[Section, Section], bool] = {}
        self._probes: defaultdict[tuple[Section, int], list[tuple[int, float, float]]]
        self._probes = defaultdict(list)
        self._measure(sections)
        margins = junctions.radii + junctions.reach
        self._margins: list[float] = margins.tolist()
        self._positions: defaultdict[tuple[int, int], list[float]] = defaultdict(list)
        for node, line, position in junctions.index.near(junctions.centers, margins).rows():
            self._positions[node, line].append(position)

    def merge(self) -> tuple[list[Section], list[Section]]:
        """The sections that remain, and those that were merged into them."""
        rounding = angle_of(1)
        # Of two copies with the same length, the first in the file remains.
        by_length = sorted(
            self._sections, key=lambda section: round(section.part.length / rounding)
        )
        longest_first = reversed(by_length)
        # This search is quick, and most sections fail it.
        candidates = [section for section in longest_first if self._search(section, _always)]
        merged: dict[Section, None] = {}
        for section in candidates:
            if path := self._covering_path(section, self._is_copy):
                for other in path:
                    other.lines |= section.lines
                del self._at_node[section.source][section], self._at_node[section.target][section]
                merged[section] = None
        self._group_side_by_side([section for section in candidates if section not in merged])
        return [section for section in self._sections if section not in merged], list(merged)

    def _group_side_by_side(self, sections: Sequence[Section]) -> None:
        """Put each section in a group with all that run beside it, unless they are in one."""
        count = 0
        for group in sorted(map(self._with_all_beside, sections), key=len, reverse=True):
            if len(group) > 1 and not set.intersection(*(item.side_by_side for item in group)):
                count += 1
                for section in group:
                    section.side_by_side.add(count)

    def _with_all_beside(self, section: Section) -> set[Section]:
        """A section, and the sections of every path that runs beside it."""
        group = {section}

        def is_new_and_beside(other: Section, section: Section) -> bool:
            return other not in group and self._is_beside(other, section)

        while path := self._covering_path(section, is_new_and_beside):
            group.update(path)
        return group

    def _covering_path(self, section: Section, test: _Test) -> list[Section]:
        """A path of other sections that pass the test and cover this one, or an empty list."""
        path = self._search(section, test)
        nodes = [node for other in path for node in (other.source, other.target)]
        parts = [other.part for other in path]
        return path if path and self._junctions.follows(section.part, parts, nodes) else []

    def _is_beside(self, other: Section, section: Section) -> bool:
        if (other, section) not in self._follows:
            ends = [section.source, section.target]
            self._follows[other, section] = self._junctions.follows(
                other.part, [section.part], ends
            )
        return self._follows[other, section]

    def _is_copy(self, other: Section, section: Section) -> bool:
        """Whether two sections are so close that they must be the same cable."""
        reach = self._junctions.reach
        if max(other.part.length, section.part.length) <= reach:
            return True
        # The longer two lines are, the less likely it is that they stay together by chance.
        line_length = min(
            self._line_lengths[other.part.line], self._line_lengths[section.part.line]
        )
        limit = max(angle_of(_COPY_METRES), _COPY_SHARE * line_length)
        line, start, end = section.part
        nearest = [reach] * _PROBES
        for probe, position, distance in self._probes.get((other, line), ()):
            if start - reach <= position <= end + reach:
                nearest[probe] = min(nearest[probe], distance)
        return sum(nearest) / _PROBES <= limit and self._is_beside(other, section)

    def _measure(self, sections: Sequence[Section]) -> None:
        """Find the lines near a few points of each section. One query for all is much faster."""
        index = self._junctions.index
        lines = np.repeat([section.part.line for section in sections], _PROBES).astype(np.intp)
        shares = [(probe + 0.5) / _PROBES for probe in range(_PROBES)]
        parts = (section.part for section in sections)
        positions = np.array(
            [part.start + part.length * share for part in parts for share in shares]
        )
        hits = index.near(index.polylines.points_along(lines, positions), self._junctions.reach)
        for (point, line, position), distance in zip(
            hits.rows(), hits.distance.tolist(), strict=True
        ):
            number, probe = divmod(point, _PROBES)
            self._probes[sections[number], line].append((probe, position, distance))

    def _search(self, section: Section, test: _Test) -> list[Section]:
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
