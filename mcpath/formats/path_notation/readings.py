"""Finding every path that a text could mean, as a list of nodes or as a list of links."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from mcpath.formats.path_notation.index import Ends, Hop, PathIndex
from mcpath.formats.path_notation.separators import Pieces
from mcpath.formats.path_notation.walks import Walk

# The search follows only links that exist, so it usually takes one step for each name.
_SPARE_STEPS = 2_000


class TooManyReadingsError(Exception):
    """The names overlap in so many ways that the search was stopped."""


class Reading(NamedTuple):
    """A simple path, or the start of one. A hop has several links if the text does not choose."""

    nodes: tuple[str, ...]
    hops: tuple[Hop, ...]

    def joins(self, ends: Ends) -> bool:
        """Whether it runs between these nodes, in either direction."""
        return {self.nodes[0], self.nodes[-1]} == set(ends)

    def includes(self, other: "Reading") -> bool:
        """Whether the other is the same path, or one of its choices between parallel links."""
        if other.nodes == self.nodes:
            hops = other.hops
        elif other.nodes == self.nodes[::-1]:
            hops = other.hops[::-1]
        else:
            return False
        return all(set(theirs) <= set(ours) for theirs, ours in zip(hops, self.hops, strict=True))

    def as_walk(self) -> Walk | None:
        """The path, or None if a hop could be more than one link."""
        links = [link for hop in self.hops for link in hop]
        if len(links) > len(self.hops):
            return None
        return Walk(self.nodes[0], self.nodes[-1], links, list(self.nodes))


_EMPTY = Reading((), ())
_Steps = Iterator[tuple[Reading, int]]  # longer readings, each with the piece that comes next


def full_readings(index: PathIndex, pieces: Pieces) -> list[Reading]:
    """The paths that the pieces describe from end to end, by their nodes or by their links."""
    readings = _search(index, pieces, _EMPTY, _node_steps)
    readings += _search(index, pieces, _EMPTY, _link_steps)
    return [reading for reading in readings if reading.hops]


def via_readings(index: PathIndex, pieces: Pieces, ends: Ends) -> list[Reading]:
    """The paths between `ends` for which the pieces are the nodes on the way."""
    source, target = ends
    starts = _search(index, pieces, Reading((source,), ()), _node_steps)
    return [reading for start in starts if (reading := _to_node(index, start, target))]


def direct_readings(index: PathIndex, ends: Ends) -> list[Reading]:
    """The path of one hop between `ends`, if there is one."""
    reading = _to_node(index, Reading((ends[0],), ()), ends[1])
    return [reading] if reading else []


def distinct(readings: Iterable[Reading]) -> list[Reading]:
    """The different paths among the readings. Of two that agree, the more exact one is kept."""
    kept: list[Reading] = []
    for reading in readings:
        if not any(reading.includes(other) for other in kept):
            kept = [other for other in kept if not other.includes(reading)]
            kept.append(reading)
    return kept


def _search(
    index: PathIndex,
    pieces: Pieces,
    start: Reading,
    steps: Callable[[PathIndex, Pieces, Reading, int], _Steps],
) -> list[Reading]:
    """Each way to extend `start` until all the pieces are used, by depth-first search."""
    complete: list[Reading] = []
    stack = [(start, 0)]
    for _ in range(2 * pieces.count + _SPARE_STEPS):
        if not stack:
            return complete[::-1]  # in the order of the steps
        reading, position = stack.pop()
        if position == pieces.count:
            complete.append(reading)
        else:
            stack += steps(index, pieces, reading, position)
    raise TooManyReadingsError


def _node_steps(index: PathIndex, pieces: Pieces, reading: Reading, position: int) -> _Steps:
    for word, end in pieces.names_at(position, index.nodes):
        if (node := index.nodes.id_of(word)) and (longer := _to_node(index, reading, node)):
            yield longer, end


def _to_node(index: PathIndex, reading: Reading, node: str) -> Reading | None:
    nodes, hops = reading
    if not nodes:
        return Reading((node,), ())
    hop = index.between.get((nodes[-1], node))
    return Reading((*nodes, node), (*hops, hop)) if hop and node not in nodes else None


def _link_steps(index: PathIndex, pieces: Pieces, reading: Reading, position: int) -> _Steps:
    nodes, hops = reading
    for word, end in pieces.names_at(position, index.links):
        for hop in index.hops_named(word):
            source, target = index.ends_of(hop)
            for near, far in ((source, target), (target, source)):
                if not nodes and near != far:
                    yield Reading((near, far), (hop,)), end
                elif nodes and near == nodes[-1] and far not in nodes:
                    yield Reading((*nodes, far), (*hops, hop)), end
