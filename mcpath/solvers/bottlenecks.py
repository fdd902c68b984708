"""Quick proofs that a group of paths does not exist, each with the reason to show.

They run before any search. If they find nothing, the paths may still not exist.
"""

from collections.abc import Iterator, Sequence, Set
from itertools import islice

from mcpath.model.options import Disjoint
from mcpath.model.text import noun_and_names
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.max_flow import Cut, minimum_cut
from mcpath.solvers.problem import NumberedLeg

_MAX_NAMES = 8

Ends = tuple[int, int]


def bottleneck(
    graph: Graph, legs: Sequence[NumberedLeg], disjoint: Disjoint, taken: Set[frozenset[int]]
) -> str | None:
    """Why these legs cannot all have a path, if a cut or a count of paths shows it."""
    return next(_Checks(graph, disjoint, taken).reasons(legs), None)


def no_path_reason(graph: Graph, source: int, target: int) -> str:
    """The reason for two nodes that are not connected."""
    ends = f"{graph.node_ids[source]} and {graph.node_ids[target]}"
    return f"no path joins {ends}: they are in different components of the network"


class _Checks:
    def __init__(self, graph: Graph, disjoint: Disjoint, taken: Set[frozenset[int]]) -> None:
        self._graph, self._disjoint, self._taken = graph, disjoint, taken

    def reasons(self, legs: Sequence[NumberedLeg]) -> Iterator[str]:
        """Yield reasons, the simplest first. Only the first one may be used."""
        for leg in dict.fromkeys(legs):
            yield from self._one_leg(leg)
        same_ends: dict[frozenset[int], list[NumberedLeg]] = {}
        for leg in legs:
            same_ends.setdefault(leg.ends, []).append(leg)
        for group in same_ends.values():
            if self._disjoint in ("max", "none"):
                yield from self._too_few_paths(group)
            elif len(group) > 1:
                yield from self._too_few_disjoint_paths(group)
        if len(same_ends) > 1 and self._disjoint in ("link", "node"):
            yield from self._different_ends(legs)

    def _one_leg(self, leg: NumberedLeg) -> Iterator[str]:
        graph, names = self._graph, self._graph.node_ids
        for stop in leg.stops[1:]:
            if graph.blocks.between(leg.source, stop) is None:
                yield no_path_reason(graph, leg.source, stop)
        subject = f"no path from {names[leg.source]} to {names[leg.target]}"
        if leg.closed and (cut := self._cut([leg], [(leg.source, leg.target)])):
            yield f"{subject} is {self._disjoint}-disjoint from the other paths{self._named(cut)}"
        for before, waypoint, after in zip(leg.stops, leg.via, leg.stops[2:], strict=False):
            ends = [(waypoint, before), (waypoint, after)]
            other_stops = set(leg.stops) - {before, waypoint, after}
            elsewhere = {link for stop in other_stops for _, link in graph.arcs[stop]}
            if cut := minimum_cut(graph, ends, leg.closed | elsewhere, node_disjoint=True):
                # If another stop is in the way, the order is the cause, and the cut would mislead.
                named = self._named(cut) if cut.closed.isdisjoint(elsewhere) else ""
                order = " in the order given" if other_stops else ""
                cause = f"passes through {names[waypoint]}{order} without visiting a node twice"
                yield f"{subject} {cause}{named}"

    def _too_few_disjoint_paths(self, legs: list[NumberedLeg]) -> Iterator[str]:
        source, target = legs[0].source, legs[0].target
        if cut := self._cut(legs, [(source, target)] * len(legs)):
            exist = self._only(cut.paths, f"{self._disjoint}-disjoint ", source, target)
            yield f"{exist}, not {len(legs)}{self._named(cut)}"

    def _too_few_paths(self, legs: list[NumberedLeg]) -> Iterator[str]:
        """Where links may be shared, the paths only have to differ."""
        graph, source, target = self._graph, legs[0].source, legs[0].target
        block_path = graph.blocks.between(source, target)
        blocks = set(block_path.blocks if block_path else ())
        links = {link for link, block in enumerate(graph.blocks.of_link) if block in blocks}
        nodes = {node for link in links for node in graph.ends[link]}
        # Each independent cycle adds a path. With few cycles, it is quick to list all paths.
        if len(links) - len(nodes) + 2 >= len(legs) + len(self._taken):
            return
        paths = _simple_paths(graph, links, source, target)
        new_paths = (path for path in paths if path not in self._taken)
        count = len(list(islice(new_paths, len(legs))))
        if count < len(legs):
            exist = self._only(count, "other " if self._taken else "", source, target)
            yield f"{exist}, not {len(legs)}" if count else exist

    def _different_ends(self, legs: Sequence[NumberedLeg]) -> Iterator[str]:
        if self._disjoint == "link" and len(legs) == 2 and not self._may_share_a_bridge(*legs):
            return
        for ends in _directions(legs):
            if cut := self._cut(legs, ends):
                most = f"at most {cut.paths} of the {len(legs)} paths"
                yield f"{most} can be {self._disjoint}-disjoint{self._named(cut)}"

    def _may_share_a_bridge(self, first: NumberedLeg, second: NumberedLeg) -> bool:
        """A test that saves two link-disjoint legs the flows: their cut would be one bridge."""
        if first.closed or second.closed:
            return True
        paths = (self._graph.blocks.between(leg.source, leg.target) for leg in (first, second))
        return bool(set.intersection(*(set(path.bridges) for path in paths if path)))

    def _cut(self, legs: Sequence[NumberedLeg], ends: Sequence[Ends]) -> Cut | None:
        closed = frozenset.intersection(*(leg.closed for leg in legs))
        return minimum_cut(self._graph, ends, closed, node_disjoint=self._disjoint == "node")

    def _only(self, count: int, kind: str, source: int, target: int) -> str:
        ends = f"{self._graph.node_ids[source]} and {self._graph.node_ids[target]}"
        if count > 1:
            return f"only {count} {kind}paths join {ends}"
        return f"{'only 1' if count else 'no'} {kind}path joins {ends}"

    def _named(self, cut: Cut) -> str:
        """The end of a reason, which names the links and nodes of a cut."""
        graph, text = self._graph, ""
        parts = [
            _names("link", [graph.link_ids[link] for link in cut.links]),
            _names("node", [graph.node_ids[node] for node in cut.nodes]),
        ]
        if any(parts):
            text = f"; the bottleneck is {', and '.join(filter(None, parts))}"
        if closed := _names("link", [graph.link_ids[link] for link in cut.closed]):
            if not text:
                return f"; the bottleneck is {closed}, which the other paths rule out"
            text += f", because the other paths rule out {closed}"
        return text


def _names(noun: str, names: list[str]) -> str:
    return noun_and_names(noun, sorted(names), _MAX_NAMES) if names else ""


def _directions(legs: Sequence[NumberedLeg]) -> Iterator[list[Ends]]:
    """Ways to direct the legs. A flow finds a cut only if the legs cross it in one direction."""
    given = [(leg.source, leg.target) for leg in legs]
    yield given
    for reversed_ends in dict.fromkeys(given[1:]):
        if reversed_ends != given[0]:
            yield [(ends[1], ends[0]) if ends == reversed_ends else ends for ends in given]
    if len(legs) > 2:
        for node in sorted({source for source, _ in given} & {target for _, target in given}):
            yield [(ends[1], ends[0]) if ends[1] == node else ends for ends in given]


def _simple_paths(
    graph: Graph, links: Set[int], source: int, target: int
) -> Iterator[frozenset[int]]:
    """The link sets of the simple paths that use only these links."""
    arrivals: dict[int, int] = {}  # node -> the link that reached it, in the order walked
    stack = [iter(graph.arcs[source])]
    while stack:
        for node, link in stack[-1]:
            if link not in links or node == source or node in arrivals:
                continue
            if node == target:
                yield frozenset((*arrivals.values(), link))
                continue
            arrivals[node] = link
            stack.append(iter(graph.arcs[node]))
            break
        else:
            stack.pop()
            if arrivals:
                arrivals.popitem()
