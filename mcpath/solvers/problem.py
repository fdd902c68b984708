"""The input and the output of every solver."""

import math
import time
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass, replace
from itertools import combinations, starmap
from typing import NamedTuple

from mcpath.model.options import Disjoint, Protect
from mcpath.model.read_only import EMPTY
from mcpath.model.request import Request
from mcpath.solvers.graph.blocks import BlockPath
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.graph.masks import MaskWeights

Path = list[int]  # links, from the source to the target
Paths = list[Path]  # one for each leg, in the order of the legs


class Score(NamedTuple):
    """The objective: first the weight of the counted colors, then the cost to break ties."""

    weight: int
    cost: int  # of all the paths or, with `cheapest_working`, of the working path
    backup_cost: int = 0  # with `cheapest_working`, the cost of the other paths


class Outcome(NamedTuple):
    """A solver's result. The router checks it and builds a Route from it."""

    paths: Paths | None
    bound: int | None = None  # a lower bound on the weight; None from a heuristic
    proven: bool = False  # the paths are optimal or, if there are none, the problem is infeasible
    downtime_bound: float | None = None  # replaces `bound` when a pair's downtime is minimized


class OutOfTimeError(Exception):
    """The deadline has passed. The solver catches this and returns its best solution so far."""


class NumberedLeg(NamedTuple):
    """One path to find, by node, link and color numbers. Equal legs are interchangeable.

    Attributes:
        source: The node where the path starts.
        target: The node where it ends.
        via: The nodes that it must pass through, in this order.
        closed: Links of the graph that this leg may not use, although another leg may.
        room: For some sharable links, the most legs that fit if this leg is one of them.
        uncounted: Colors that this leg does not count. Only `total` with different ends, and the
            downtime of a pair, have any.
        bandwidth: The bandwidth in the request. It only tells legs apart.
    """

    source: int
    target: int
    via: tuple[int, ...] = ()
    closed: frozenset[int] = frozenset()
    room: Mapping[int, int] = EMPTY
    uncounted: frozenset[int] = frozenset()
    bandwidth: float = 0

    @property
    def stops(self) -> tuple[int, ...]:
        """The source, the waypoints and the target, in order."""
        return (self.source, *self.via, self.target)

    @property
    def ends(self) -> frozenset[int]:
        """The two end nodes, in no order."""
        return frozenset((self.source, self.target))


def _ignore(best: float | None, bound: float) -> None:
    """The default progress callback."""


@dataclass(slots=True)
class Problem:
    """The paths to find for one request. Its fixed paths appear only as constraints and colors.

    With `overlap`, a color counts once for each leg beyond the first that has it, and a held color
    counts for every leg. Otherwise, a color counts once if any leg has it, and a held one is free.

    Attributes:
        graph: The graph, without the links that no leg may use.
        request: The request that the problem was made from. Solvers do not need it.
        legs: The paths to find. The ends of each one are connected in `graph`.
        block_path: The blocks between the ends of the first leg.
        sharable: The links that more than one leg may use.
        held: The colors that fixed paths already have.
        taken: The link sets of the fixed paths that a leg could repeat, but must not.
        cheapest_working: Whether the cost of the working path comes before the summed cost. The
            working path is the cheapest among those of the legs that equal the first leg.
        deadline: The time to stop, on the monotonic clock.
        on_progress: Gets the best weight so far and the lower bound.
        end_weight: How much every score and bound exceeds the objective that users see. The graph
            has the `node:` colors of a leg's own ends on all its paths, which raises this number.
            What fixed paths share with each other lowers it, even below 0.
        max_total_cost: A limit on the summed cost of the legs. It is not part of `is_limited`.
    """

    graph: Graph
    request: Request
    legs: tuple[NumberedLeg, ...]
    block_path: BlockPath
    protect: Protect
    disjoint: Disjoint
    sharable: frozenset[int] = frozenset()
    held: frozenset[int] = frozenset()
    taken: frozenset[frozenset[int]] = frozenset()
    cheapest_working: bool = False
    max_cost: float = math.inf
    max_hops: float = math.inf
    deadline: float = math.inf
    on_progress: Callable[[float | None, float], None] = _ignore
    end_weight: int = 0
    max_total_cost: float = math.inf

    @property
    def source(self) -> int:
        """The source of the first leg."""
        return self.legs[0].source

    @property
    def target(self) -> int:
        """The target of the first leg."""
        return self.legs[0].target

    @property
    def is_plain(self) -> bool:
        """Whether this is one path or one pair between two nodes, with at most limits added."""
        legs, first = self.legs, self.legs[0]
        if self.held or self.taken or self.cheapest_working or first.via or first.room:
            return False
        return len(legs) == legs.count(first) == (1 if self.protect == "none" else 2)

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
        """The same problem without these links, or None if that leaves a leg no path at all."""
        graph = self.graph.without(links)
        block_paths = [graph.blocks.between(leg.source, leg.target) for leg in self.legs]
        if block_paths[0] is None or None in block_paths:
            return None
        return replace(self, graph=graph, block_path=block_paths[0])

    def usable_links(self, leg: NumberedLeg | None = None) -> list[int]:
        """The open links that lie on some simple path between the ends of a leg, or of any leg."""
        if leg is None:
            return sorted(set[int]().union(*map(self.usable_links, self.legs)))
        block_path = self.graph.blocks.between(leg.source, leg.target)
        blocks = set(block_path.blocks if block_path else ())
        of_link = enumerate(self.graph.blocks.of_link)
        return [link for link, block in of_link if block in blocks and link not in leg.closed]

    def interchangeable_legs(self) -> list[list[int]]:
        """The positions of the legs, with equal legs together."""
        if self.legs.count(self.legs[0]) == len(self.legs):
            return [list(range(len(self.legs)))]
        positions: dict[int, list[int]] = {}
        for position, leg in enumerate(self.legs):
            positions.setdefault(self.legs.index(leg), []).append(position)
        return list(positions.values())

    def unavoidable(self) -> int:
        """The mask of the colors that are on every path of the first leg.

        In a plain problem, they count in every objective.
        """
        return self.graph.color_cuts.between(self.source, self.target)

    def mask_weight_function(self) -> Callable[[int], int]:
        """A function that returns the total weight of a mask."""
        graph = self.graph
        return int.bit_count if graph.equal_weights else MaskWeights(graph.weight).__getitem__

    def counted_colors(self, paths: Paths) -> set[int]:
        """The colors that the objective counts at least once."""
        return set(self.color_uses(map(self.graph.colors_along, paths)))

    def color_uses(self, colors_of_legs: Iterable[set[int]]) -> list[int]:
        """The colors that the objective counts, each repeated as often as it counts."""
        if self.protect != "overlap":
            used: set[int] = set()
            for leg, colors in zip(self.legs, colors_of_legs, strict=False):
                used |= colors - leg.uncounted if leg.uncounted else colors
            return list(used - self.held)
        used = set(self.held)
        uses: list[int] = []
        for colors in colors_of_legs:
            uses += used & colors
            used |= colors
        return uses

    def weight(self, paths: Paths) -> int:
        """The weight of the colors that the objective counts in a solution."""
        graph = self.graph
        return sum(map(graph.weight.__getitem__, self.color_uses(map(graph.colors_along, paths))))

    def score(self, paths: Paths) -> Score:
        """The weight and the cost of a solution."""
        graph, weight = self.graph, self.weight(paths)
        if not self.cheapest_working:
            return Score(weight, sum(map(graph.cost_along, paths)))
        costs = list(map(graph.cost_along, paths))
        working = min(costs[position] for position in self.interchangeable_legs()[0])
        return Score(weight, working, sum(costs) - working)

    def user_weight(self, weight: float) -> float:
        """Convert the weight of a score or a bound to the user's unit, without `end_weight`."""
        return max(0, weight - self.end_weight) * self.graph.weight_unit

    def best(self, candidates: Iterable[Paths | None]) -> Paths | None:
        """The best feasible candidate, or None. In a tie, the first one wins."""
        feasible = (paths for paths in candidates if paths and self.is_feasible(paths))
        return min(feasible, key=self.score, default=None)

    def is_feasible(self, paths: Paths) -> bool:
        """Whether these simple paths between the ends of the legs meet every constraint."""
        if len(paths) != len(self.legs):
            return False
        if self.is_limited and not all(map(self.is_within_limits, paths)):
            return False
        if self.max_total_cost < math.inf and (
            sum(map(self.graph.cost_along, paths)) > self.max_total_cost
        ):
            return False
        if self.taken and not self.taken.isdisjoint(map(frozenset, paths)):
            return False
        for position, leg in enumerate(self.legs):
            has_rules = leg.via or leg.closed or leg.room
            if has_rules and not self._fits_leg(leg, paths[position], paths):
                return False
        return all(starmap(self.are_disjoint, combinations(paths, 2)))

    def is_within_limits(self, path: Path) -> bool:
        """Whether a path is within `max_cost` and `max_hops`."""
        return len(path) <= self.max_hops and self.graph.cost_along(path) <= self.max_cost

    def are_disjoint(self, first: Path, second: Path) -> bool:
        """Whether two paths with any ends differ, and share only what `disjoint` allows."""
        shared = set(first).intersection(second)
        if not shared <= self.sharable or len(shared) == len(first) == len(second):
            return False
        if self.disjoint != "node":
            return True
        first_nodes, first_ends = self._nodes_and_ends(first)
        second_nodes, second_ends = self._nodes_and_ends(second)
        return first_nodes & second_nodes <= first_ends & second_ends

    def closed_by(self, source: int, path: Path) -> set[int]:
        """The links that the other paths cannot use because of this path from `source`."""
        closed = set(path) - self.sharable
        if self.disjoint == "node":
            for node in self.graph.nodes_along(source, path)[1:-1]:
                closed.update(link for _, link in self.graph.arcs[node])
        return closed

    def _fits_leg(self, leg: NumberedLeg, path: Path, paths: Paths) -> bool:
        """Whether a path passes its waypoints, and uses only links that have room for it."""
        nodes = self.graph.nodes_along(leg.source, path)
        if tuple(node for node in nodes if node in leg.via) != leg.via:
            return False
        return leg.closed.isdisjoint(path) and all(
            sum(link in other for other in paths) <= leg.room[link]
            for link in path
            if link in leg.room
        )

    def _nodes_and_ends(self, path: Path) -> tuple[set[int], set[int]]:
        nodes, ends = set[int](), set[int]()
        for link in path:
            nodes.update(self.graph.ends[link])
            ends.symmetric_difference_update(self.graph.ends[link])  # inner nodes cancel out
        return nodes, ends
