"""Finding every path that a text could mean, as a list of nodes or as a list of links."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from mcpath.formats.path_notation.index import Ends, Hop, NameIndex, PathIndex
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


# The search extends plain pairs of nodes and hops, which are much quicker to make than Readings.
_Start = tuple[tuple[str, ...], tuple[Hop, ...]]
_Step = Callable[[PathIndex, _Start, str], list[_Start]]


def full_readings(index: PathIndex, pieces: Pieces) -> list[Reading]:
    """The paths that the pieces describe from end to end, by their nodes or by their links."""
    paths = _search(index, pieces, index.nodes, _add_node, ((), ()))
    paths += _search(index, pieces, index.links, _add_link, ((), ()))
    return [Reading(nodes, hops) for nodes, hops in paths if hops]


def via_readings(index: PathIndex, pieces: Pieces, ends: Ends) -> list[Reading]:
    """The paths between `ends` for which the pieces are the nodes on the way."""
    source, target = ends
    starts = _search(index, pieces, index.nodes, _add_node, ((source,), ()))
    return [Reading(*path) for start in starts for path in _add_node(index, start, target)]


def direct_readings(index: PathIndex, ends: Ends) -> list[Reading]:
    """The path of one hop between `ends`, if there is one."""
    source, target = ends
    return [Reading(*path) for path in _add_node(index, ((source,), ()), target)]


def distinct(readings: Iterable[Reading]) -> list[Reading]:
    """The different paths among the readings. Of two that agree, the more exact one is kept."""
    kept: list[Reading] = []
    for reading in readings:
        if not any(reading.includes(other) for other in kept):
            kept = [other for other in kept if not other.includes(reading)]
            kept.append(reading)
    return kept


def _search(
    index: PathIndex, pieces: Pieces, names: NameIndex, add_name: _Step, start: _Start
) -> list[_Start]:
    """Each way to extend `start` by names until all the pieces are used, by depth-first search."""
    complete: list[_Start] = []
    words_at = pieces.known_names(names)
    stack = [(start, 0)] if words_at else []
    steps_left = 2 * pieces.count + _SPARE_STEPS
    while stack:
        steps_left -= 1
        if not steps_left:
            raise TooManyReadingsError
        path, position = stack.pop()
        if position == pieces.count:
            complete.append(path)
            continue
        for word, end in words_at[position]:
            stack += [(longer, end) for longer in add_name(index, path, word)]
    return complete[::-1]  # the stack reversed their order


def _add_node(index: PathIndex, path: _Start, name: str) -> list[_Start]:
    """The path with one more node, if a link leads there and the path has not been there yet."""
    nodes, hops = path
    node = index.nodes.id_of(name)
    if node is None or node in nodes:
        return []
    if not nodes:
        return [((node,), ())]
    hop = index.between.get((nodes[-1], node))
    return [((*nodes, node), (*hops, hop))] if hop else []


def _add_link(index: PathIndex, path: _Start, name: str) -> list[_Start]:
    """The ways to add one more link. The first link of a path may run in either direction."""
    nodes, hops = path
    longer: list[_Start] = []
    for hop in index.hops_named(name):
        source, target = index.ends_of(hop)
        for near, far in ((source, target), (target, source)):
            if not nodes and near != far:
                longer.append(((near, far), (hop,)))
            elif nodes and near == nodes[-1] and far not in nodes:
                longer.append(((*nodes, far), (*hops, hop)))
    return longer
