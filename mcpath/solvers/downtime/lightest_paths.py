"""The most available path of one leg under constraints: the low level of the downtime search."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from mcpath.solvers.auto import FIRST_BUDGET, auto
from mcpath.solvers.graph.additive_colors import WEIGHT_FACTOR, additive_colors, with_private_colors
from mcpath.solvers.graph.masks import colors_in, mask_of
from mcpath.solvers.problem import NumberedLeg, OutOfTimeError, Path, Problem
from mcpath.solvers.search.label_setting import fewest_colors
from mcpath.solvers.search.state import GiveUpError, SearchState

_MAX_CACHED = 20_000
_QUICK_BUDGET = 5_000  # the work of a label search, after which additive colors are made private
_LABEL_BUDGET = 1_500_000  # the work of that second search, after which `auto` takes over


class Rules(NamedTuple):
    """What a branch says about one leg."""

    closed: int  # a mask of the links that the leg avoids
    committed: int  # a mask of the colors that the leg has in every solution of the branch
    max_cost: float


class WeighedPath(NamedTuple):
    """A path with the colors that its leg counts."""

    links: Path
    cost: int
    colors: int  # a mask, which has the private colors too


class LightestPaths:
    """Finds and caches the paths of one leg.

    Attributes:
        root: The rules that every solution obeys.
        work: The work done so far, in the units of `Search`.
    """

    def __init__(self, problem: Problem, leg: NumberedLeg) -> None:
        self._leg = NumberedLeg(leg.source, leg.target, leg.via)
        self._uncounted = mask_of(leg.uncounted)
        self._problem = replace(
            problem,
            legs=(self._leg,),
            protect="none",
            held=frozenset(),
            taken=frozenset(),
            cheapest_working=False,
            max_total_cost=math.inf,
            on_progress=lambda best, bound: None,
        )
        self._paths: dict[tuple[int, int, bool], list[tuple[float, WeighedPath | None]]] = {}
        unavoidable = problem.graph.color_cuts.between(leg.source, leg.target)
        self.root = Rules(mask_of(leg.closed), unavoidable & ~self._uncounted, problem.max_cost)
        self.work = 0

    def weighed(self, links: Path) -> WeighedPath:
        """The cost and the colors of a path of this leg."""
        graph = self._problem.graph
        colors = mask_of(graph.colors_along(links)) & ~self._uncounted
        return WeighedPath(links, graph.cost_along(links), colors)

    def lightest(self, rules: Rules, is_too_heavy: Callable[[int], bool]) -> WeighedPath | None:
        """The path that adds the least weight to the committed colors, and the cheapest such path.

        The result is None if there is no path. It may also be None if every path adds a weight
        that `is_too_heavy`.
        """
        try:
            return self._find(rules, by_weight=True, is_too_heavy=is_too_heavy)
        except _TooHeavyError:
            return None

    def cheapest(self, rules: Rules) -> WeighedPath | None:
        """The cheapest path, whatever its colors."""
        rules = rules._replace(committed=0)
        return self._find(rules, by_weight=False, is_too_heavy=lambda weight: False)

    def check_time(self) -> None:
        """Raise OutOfTimeError after the deadline, unless very little work has been done."""
        if self.work > FIRST_BUDGET:
            self._problem.check_time()

    def _find(
        self, rules: Rules, by_weight: bool, is_too_heavy: Callable[[int], bool]
    ) -> WeighedPath | None:
        """The best path under a cost limit is also the best under each lower one that it meets."""
        key = rules.closed, rules.committed, by_weight
        for max_cost, path in self._paths.get(key, ()):
            if rules.max_cost <= max_cost and (path is None or path.cost <= rules.max_cost):
                return path
        if by_weight:
            problem = self._under(rules, rules.committed | self._uncounted)
        else:  # with `overlap` only the held colors count, and there are none
            problem = replace(self._under(rules, 0), protect="overlap")
        links = self._solve(problem, is_too_heavy)
        path = None if links is None else self.weighed(links)
        if len(self._paths) >= _MAX_CACHED:
            self._paths.clear()
        self._paths.setdefault(key, []).append((rules.max_cost, path))
        return path

    def _under(self, rules: Rules, free_colors: int) -> Problem:
        leg = self._leg._replace(closed=frozenset(colors_in(rules.closed)))
        held = frozenset(colors_in(free_colors))
        return replace(self._problem, legs=(leg,), held=held, max_cost=rules.max_cost)

    def _solve(self, problem: Problem, is_too_heavy: Callable[[int], bool]) -> Path | None:
        self.work += 3 * len(problem.graph.ends)
        self.check_time()
        if self._leg.via:
            return self._solve_by_auto(problem)
        with suppress(GiveUpError):
            return self._by_labels(problem, _QUICK_BUDGET, is_too_heavy)
        # Another graph takes time to index, so it is built only for a search that is slow.
        additive = additive_colors(problem.graph) & ~mask_of(problem.held)
        graph = with_private_colors(problem.graph, additive)
        with suppress(GiveUpError):
            return self._by_labels(
                replace(problem, graph=graph),
                _LABEL_BUDGET,
                lambda weight: is_too_heavy(weight // WEIGHT_FACTOR),
            )
        return self._solve_by_auto(problem)

    def _by_labels(
        self, problem: Problem, budget: int, is_too_heavy: Callable[[int], bool]
    ) -> Path | None:
        """The lightest path. Raises GiveUpError if the budget is not enough."""
        state = SearchState(problem)
        for work in fewest_colors(problem, state):
            self.work += work
            budget -= work
            if is_too_heavy(state.lower_bound):
                raise _TooHeavyError
            self.check_time()
            if budget < 0:
                raise GiveUpError
        return state.incumbent[0] if state.incumbent else None

    def _solve_by_auto(self, problem: Problem) -> Path | None:
        smaller = replace(problem, legs=(self._leg,)).without(problem.legs[0].closed)
        if smaller is None:
            return None
        self.work += FIRST_BUDGET
        outcome = auto(smaller)
        if not outcome.proven:
            raise OutOfTimeError
        return outcome.paths[0] if outcome.paths else None


class _TooHeavyError(Exception):
    """No path is light enough to be of use."""
