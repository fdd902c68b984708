"""The input and the output of every solver."""

import math
import time
from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass, replace
from typing import NamedTuple

from mcpath.model.options import Disjoint, Protect
from mcpath.solvers.graph.blocks import BlockPath
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.graph.masks import MaskWeights

Path = list[int]  # links, from the source to the target
Paths = list[Path]


class Score(NamedTuple):
    """The objective: first the weight of the counted colors, then the cost to break ties."""

    weight: int
    cost: int


class Outcome(NamedTuple):
    """A solver's result. The router checks it and builds a Route from it."""

    paths: Paths | None
    bound: int | None = None  # a lower bound on the weight; None from a heuristic
    proven: bool = False  # the paths are optimal or, if there are none, the problem is infeasible


class OutOfTimeError(Exception):
    """The deadline has passed. The solver catches this and returns its best solution so far."""


def _ignore(best: int | None, bound: int) -> None:
    """The default progress callback."""


@dataclass(slots=True)
class Problem:
    """One connection to route. Only `max_cost` and `max_hops` can make it infeasible."""

    graph: Graph
    source: int
    target: int
    block_path: BlockPath
    protect: Protect
    disjoint: Disjoint
    sharable: frozenset[int] = frozenset()  # links that both paths may use
    max_cost: float = math.inf
    max_hops: float = math.inf
    deadline: float = math.inf  # on the monotonic clock
    on_progress: Callable[[int | None, int], None] = _ignore  # gets best weight and lower bound
    # The weight of the `node:` colors of the two ends. The graph has them on every path, so all
    # scores and bounds include this weight, but the objective that users see does not.
    end_weight: int = 0

    @property
    def is_limited(self) -> bool:
        """Whether there is a limit on cost or hops."""
        return self.max_cost < math.inf or self.max_hops < math.inf

    def seconds_left(self) -> float:
        """The time until the deadline, which is negative after it."""
        return self.deadline - time.monotonic()

    def check_time(self) -> None:
        """Raise OutOfTimeError if the deadline has passed."""
        if time.monotonic() > self.deadline:
            raise OutOfTimeError

    def without(self, links: Set[int]) -> "Problem | None":
        """The same problem without these links, or None if that leaves no path at all."""
        graph = self.graph.without(links)
        block_path = graph.blocks.between(self.source, self.target)
        return None if block_path is None else replace(self, graph=graph, block_path=block_path)

    def usable_links(self) -> list[int]:
        """The links that lie on some simple path between the ends."""
        blocks = set(self.block_path.blocks)
        return [link for link, block in enumerate(self.graph.blocks.of_link) if block in blocks]

    def unavoidable(self) -> int:
        """The mask of the colors that are on every path, and so count in every objective."""
        return self.graph.color_cuts.between(self.source, self.target)

    def mask_weight_function(self) -> Callable[[int], int]:
        """A function that returns the total weight of a mask."""
        graph = self.graph
        return int.bit_count if graph.equal_weights else MaskWeights(graph.weight).__getitem__

    def counted_colors(self, paths: Paths) -> set[int]:
        """The colors that the objective counts."""
        first, last = self.graph.colors_along(paths[0]), self.graph.colors_along(paths[-1])
        return first & last if self.protect == "overlap" else first | last

    def score(self, paths: Paths) -> Score:
        """The weight and the cost of a solution."""
        weight = sum(map(self.graph.weight.__getitem__, self.counted_colors(paths)))
        return Score(weight, sum(map(self.graph.cost_along, paths)))

    def user_weight(self, weight: int) -> float:
        """Convert the weight of a score or a bound to the user's unit, without `end_weight`."""
        return max(0, weight - self.end_weight) * self.graph.weight_unit

    def best(self, candidates: Iterable[Paths | None]) -> Paths | None:
        """The best feasible candidate, or None. In a tie, the first one wins."""
        feasible = (paths for paths in candidates if paths and self.is_feasible(paths))
        return min(feasible, key=self.score, default=None)

    def is_feasible(self, paths: Paths) -> bool:
        """Whether these simple paths are within the limits, and as disjoint as requested."""
        if self.is_limited and any(
            len(path) > self.max_hops or self.graph.cost_along(path) > self.max_cost
            for path in paths
        ):
            return False
        if self.protect == "none":
            return len(paths) == 1
        return len(paths) == 2 and self.are_disjoint(*paths)

    def are_disjoint(self, first: Path, second: Path) -> bool:
        """Whether two paths differ, and share only what `disjoint` allows."""
        if first == second or not set(first).intersection(second) <= self.sharable:
            return False
        if self.disjoint != "node":
            return True
        inner = set(self.graph.nodes_along(self.source, first)[1:-1])
        return inner.isdisjoint(self.graph.nodes_along(self.source, second))

    def closed_to_backup(self, working: Path) -> set[int]:
        """The links that the backup of this working path may not use."""
        closed = set(working) - self.sharable
        if self.disjoint == "node":
            for node in self.graph.nodes_along(self.source, working)[1:-1]:
                closed.update(link for _, link in self.graph.arcs[node])
        return closed
