"""What a solver is asked, and what it may answer."""

import math
import time
from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass, replace
from typing import NamedTuple

from mcpath.model.options import Disjoint, Protect
from mcpath.solvers.graph.blocks import Passage
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.graph.masks import MaskWeights

Path = list[int]  # links, from the source to the target
Paths = list[Path]


class Score(NamedTuple):
    """What is minimized, in this order."""

    weight: int
    cost: int


class Outcome(NamedTuple):
    """A solver's answer. The router checks it and works out everything else."""

    paths: Paths | None
    bound: int | None = None  # no answer weighs less; None from a heuristic
    proven: bool = False  # no answer has a better score; without paths, there is no answer


class OutOfTimeError(Exception):
    """Raised inside a solver, and caught where its best answer so far is at hand."""


def _ignore(best: int | None, bound: int) -> None:
    """The watcher of a solve that nobody watches."""


@dataclass(slots=True)
class Problem:
    """One connection to route. But for `max_cost` and `max_hops`, it is known to have an answer."""

    graph: Graph
    source: int
    target: int
    passage: Passage
    protect: Protect
    disjoint: Disjoint
    sharable: frozenset[int] = frozenset()  # links that both paths may use
    max_cost: float = math.inf
    max_hops: float = math.inf
    deadline: float = math.inf  # on the monotonic clock
    watch: Callable[[int | None, int], None] = _ignore  # told the best weight and the bound

    @property
    def is_limited(self) -> bool:
        return self.max_cost < math.inf or self.max_hops < math.inf

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTimeError

    def without(self, links: Set[int]) -> "Problem | None":
        """The same problem less these links, or None if that leaves no path at all."""
        graph = self.graph.without(links)
        passage = graph.blocks.passage(self.source, self.target)
        return passage and replace(self, graph=graph, passage=passage)

    def usable_links(self) -> list[int]:
        """The links that lie on some simple path between the ends."""
        blocks = set(self.passage.blocks)
        return [link for link, block in enumerate(self.graph.blocks.of_link) if block in blocks]

    def unavoidable(self) -> int:
        """The mask of the colors that every path has, and so every objective counts."""
        return self.graph.separation.between(self.source, self.target)

    def weigher(self) -> Callable[[int], int]:
        """A function from a mask to its weight."""
        graph = self.graph
        return int.bit_count if graph.equal_weights else MaskWeights(graph.weight).__getitem__

    def counted(self, paths: Paths) -> set[int]:
        """The colors that the objective counts."""
        first, last = self.graph.colors_along(paths[0]), self.graph.colors_along(paths[-1])
        return first & last if self.protect == "overlap" else first | last

    def score(self, paths: Paths) -> Score:
        weight = sum(map(self.graph.weight.__getitem__, self.counted(paths)))
        return Score(weight, sum(map(self.graph.cost_along, paths)))

    def best(self, candidates: Iterable[Paths | None]) -> Paths | None:
        """The best of the candidates that are allowed; the first of equals."""
        allowed = (paths for paths in candidates if paths and self.allows(paths))
        return min(allowed, key=self.score, default=None)

    def allows(self, paths: Paths) -> bool:
        """Whether simple paths between the ends keep to the limits and are disjoint as asked."""
        if self.is_limited and any(
            len(path) > self.max_hops or self.graph.cost_along(path) > self.max_cost
            for path in paths
        ):
            return False
        if self.protect == "none":
            return len(paths) == 1
        return len(paths) == 2 and self.are_disjoint(*paths)

    def are_disjoint(self, first: Path, second: Path) -> bool:
        if first == second or not set(first).intersection(second) <= self.sharable:
            return False
        if self.disjoint != "node":
            return True
        inner = set(self.graph.nodes_along(self.source, first)[1:-1])
        return inner.isdisjoint(self.graph.nodes_along(self.source, second))

    def closed_to_backup(self, working: Path) -> set[int]:
        """The links that the partner of this path may not use."""
        closed = set(working) - self.sharable
        if self.disjoint == "node":
            for node in self.graph.nodes_along(self.source, working)[1:-1]:
                closed.update(link for _, link in self.graph.arcs[node])
        return closed
