"""The branches of the search for the most available pair: their bounds, and how to divide them.

A branch stands for the pairs in which each leg obeys its rules and has all the colors that it is
committed to. Each way to divide a branch keeps every pair, or the same pair with equal legs
exchanged.
"""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

from mcpath.solvers.downtime.lightest_paths import LightestPaths, Rules, WeighedPath
from mcpath.solvers.graph.masks import colors_in, mask_of
from mcpath.solvers.problem import Paths, Problem

Key = tuple[float, int, int]  # the downtime, and then the costs as in `Score`
NO_PAIR: Key = (math.inf, 0, 0)


class LegState(NamedTuple):
    """The rules of one leg, and its lightest path under them."""

    rules: Rules
    path: WeighedPath

    @property
    def colors(self) -> int:
        """The colors of the path, and those that the leg is committed to."""
        return self.rules.committed | self.path.colors

    def committed_to(self, colors: int) -> "LegState":
        """Commit to some of `self.colors`. The path has them, so it is still the lightest."""
        return LegState(self.rules._replace(committed=self.rules.committed | colors), self.path)


class Branch(NamedTuple):
    """Two legs, a lower bound on their pairs, and two paths that reach it unless they conflict."""

    bound: Key
    legs: tuple[LegState, LegState]
    paths: tuple[WeighedPath, WeighedPath]


def finders_for(problem: Problem) -> list[LightestPaths]:
    """The search for the paths of each leg. Equal legs share one."""
    first, *others = problem.legs
    finder = LightestPaths(problem, first)
    return [finder, *(finder if leg == first else LightestPaths(problem, leg) for leg in others)]


class PairBrancher:
    """Makes the branches of one problem. A fixed path is the second leg, and never changes.

    Attributes:
        finders: The search for the paths of each leg that is not fixed.
        best: The key of the best pair so far. Branches that cannot beat it are not made.
    """

    def __init__(self, problem: Problem, finders: list[LightestPaths]) -> None:
        self._problem, self._graph, self.finders = problem, problem.graph, finders
        legs = problem.legs
        self._are_equal = len(legs) == 2 and legs[0] == legs[1]
        self._fixed = WeighedPath([], 0, mask_of(problem.held))
        self._sharable = problem.sharable.difference(*(leg.room for leg in legs))
        self._weigh = problem.mask_weight_function()
        self.best = NO_PAIR

    def root(self) -> Branch | None:
        """The branch of all pairs, or None if none of them can beat the best one."""
        legs = [LegState(Rules(0, self._fixed.colors, 0), self._fixed)] * 2
        for position, finder in enumerate(self.finders):
            path = finder.lightest(finder.root, lambda weight: False)
            if path is None:
                return None
            legs[position] = LegState(finder.root, path)
        return self._branch(*legs)

    def key(self, paths: Sequence[WeighedPath]) -> Key:
        """The downtime and the costs of a pair, or of one path and the fixed path."""
        first, second = [*paths, self._fixed][:2]
        shared = first.colors & second.colors
        weights = map(self._weigh, (shared, first.colors ^ shared, second.colors ^ shared))
        return self._downtime(*weights), *self._costs(first, second)

    def key_of(self, paths: Paths) -> Key:
        """The key of a solution."""
        finders = zip(self.finders, paths, strict=True)
        return self.key([finder.weighed(path) for finder, path in finders])

    def children(self, branch: Branch) -> list[Branch]:
        """Divide a branch on one conflict. Without a conflict, its paths are its best pair."""
        return [child for child in self._divide(branch) if child]

    def with_other_path_moved(self, branch: Branch, kept: int) -> list[WeighedPath] | None:
        """Keep one path of a branch, and find the lightest other path that is disjoint from it."""
        moved, kept_path = 1 - kept, branch.paths[kept]
        links = set(kept_path.links) - self._sharable
        if self._problem.disjoint == "node":
            for node in self._inner_nodes(kept, kept_path):
                links.update(link for _, link in self._graph.arcs[node])
        rules = branch.legs[moved].rules
        rules = rules._replace(closed=rules.closed | mask_of(links))
        path = self._lightest(moved, rules, branch.legs[kept])
        if path is None:
            return None
        return [path, kept_path] if kept else [kept_path, path]

    def _divide(self, branch: Branch) -> Iterator[Branch | None]:
        (first, second), problem = branch.legs, self._problem
        first_path, second_path = branch.paths
        if first_path.cost + second_path.cost > problem.max_total_cost:
            return self._on_total_cost(branch)
        paid = first.rules.committed & second.rules.committed
        if colors := first.colors & second.colors & ~paid:
            return self._on_color(
                branch, max(colors_in(colors), key=self._graph.weight.__getitem__)
            )
        if problem.disjoint == "node" and second_path.links:
            nodes = set(self._inner_nodes(1, second_path))
            if met := [node for node in self._inner_nodes(0, first_path) if node in nodes]:
                return self._on_links(branch, [link for _, link in self._graph.arcs[met[0]]])
        links = set(second_path.links) - self._sharable
        if shared := [link for link in first_path.links if link in links]:
            return self._on_links(branch, shared[:1])
        for path in branch.paths:
            if frozenset(path.links) in problem.taken:
                return self._on_same_path(branch, path)
        if set(first_path.links) == set(second_path.links):
            return self._on_same_path(branch, first_path)
        return iter(())

    def _on_color(self, branch: Branch, color: int) -> Iterator[Branch | None]:
        """The first leg avoids the color; or only the second does; or both commit to it."""
        graph, legs = self._graph, list(branch.legs)
        links = graph.links_of[color]
        # A path that has a color also has every color that is on all the links of that color.
        implied = reduce(and_, map(graph.mask.__getitem__, links))
        if not implied >> color & 1:  # a private color, whose only link cannot be shared
            yield from self._on_links(branch, links)
            return
        for position in self._distinct_legs(branch):
            if not legs[position].rules.committed >> color & 1:
                yield self._avoiding(legs, position, links)
            legs[position] = legs[position].committed_to(implied & legs[position].colors)
        yield self._branch(*(leg.committed_to(implied & leg.colors) for leg in legs))

    def _on_links(self, branch: Branch, links: list[int]) -> Iterator[Branch | None]:
        """One leg or the other avoids a link, or all the links of a node."""
        for position in self._distinct_legs(branch):
            yield self._avoiding(branch.legs, position, links)

    def _on_same_path(self, branch: Branch, path: WeighedPath) -> Iterator[Branch | None]:
        """Two different paths cannot both have every link of this path."""
        for link in path.links:
            yield from self._on_links(branch, [link])

    def _on_total_cost(self, branch: Branch) -> Iterator[Branch | None]:
        """The first path gets cheaper, or else the second must fit in what the first leaves."""
        cost = branch.paths[0].cost
        limits = cost - 1, self._problem.max_total_cost - cost
        for position in range(len(self.finders)):
            rules = branch.legs[position].rules._replace(max_cost=limits[position])
            yield self._with_rules(branch.legs, position, rules)

    def _distinct_legs(self, branch: Branch) -> range:
        """The legs that can move. Of two that can be exchanged, only the first needs to."""
        first, second = branch.legs
        return range(1 if self._are_equal and first.rules == second.rules else len(self.finders))

    def _avoiding(self, legs: Sequence[LegState], position: int, links: list[int]) -> Branch | None:
        rules = legs[position].rules
        return self._with_rules(
            legs, position, rules._replace(closed=rules.closed | mask_of(links))
        )

    def _with_rules(self, legs: Sequence[LegState], position: int, rules: Rules) -> Branch | None:
        other = legs[1 - position]
        if self._problem.max_total_cost < math.inf and len(self.finders) == 2:
            cheapest = self.finders[1 - position].cheapest(other.rules)
            left = self._problem.max_total_cost - (cheapest or other.path).cost
            rules = rules._replace(max_cost=min(rules.max_cost, left))
        path = self._lightest(position, rules, other)
        if path is None:
            return None
        leg = LegState(rules, path)
        return self._branch(other, leg) if position else self._branch(leg, other)

    def _lightest(self, position: int, rules: Rules, other: LegState) -> WeighedPath | None:
        paid = rules.committed & other.rules.committed
        shared, own, others = map(self._weigh, (paid, rules.committed ^ paid, other.colors ^ paid))
        # The search may count a private color of the leg's own ends, which the leg does not.
        own -= self._weigh(mask_of(self._problem.legs[position].uncounted))

        def is_too_heavy(weight: int) -> bool:
            return self._downtime(shared, max(0, own + weight), others) > self.best[0]

        return self.finders[position].lightest(rules, is_too_heavy)

    def _branch(self, first: LegState, second: LegState) -> Branch | None:
        paid = first.rules.committed & second.rules.committed
        shared, *own = map(self._weigh, (paid, first.colors ^ paid, second.colors ^ paid))
        downtime = self._downtime(shared, *own)
        if downtime > self.best[0]:
            return None
        # Beside a path that never fails alone, the other path only needs to be cheap.
        choices = []
        if own[0] == 0:
            choices.append((first.path, self._cheapest(1, second)))
        if own[1] == 0:
            choices.append((self._cheapest(0, first), second.path))
        paths = min(choices or [(first.path, second.path)], key=lambda pair: self._costs(*pair))
        bound = downtime, *self._costs(*paths)
        return Branch(bound, (first, second), paths) if bound < self.best else None

    def _cheapest(self, position: int, leg: LegState) -> WeighedPath:
        if position == len(self.finders):
            return leg.path
        return self.finders[position].cheapest(leg.rules) or leg.path

    def _downtime(self, shared: int, first: int, second: int) -> float:
        """The chance that a shared color is down, or else one color of each path alone."""
        unit = self._graph.weight_unit
        shared_down = abs(math.expm1(-shared * unit))
        both_down = math.expm1(-first * unit) * math.expm1(-second * unit)
        return shared_down + (1 - shared_down) * both_down

    def _costs(self, first: WeighedPath, second: WeighedPath) -> tuple[int, int]:
        if not self._problem.cheapest_working:
            return first.cost + second.cost, 0
        if self._are_equal and second.cost < first.cost:
            return second.cost, first.cost
        return first.cost, second.cost

    def _inner_nodes(self, position: int, path: WeighedPath) -> list[int]:
        return self._graph.nodes_along(self._problem.legs[position].source, path.links)[1:-1]
