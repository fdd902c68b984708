"""The most available path or pair, by a best-first search over what the two paths share."""

import math
from contextlib import suppress
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count

from mcpath.solvers.auto import auto
from mcpath.solvers.downtime.branches import Branch, Key, PairBrancher, finders_for
from mcpath.solvers.downtime.lightest_paths import LightestPaths
from mcpath.solvers.problem import Outcome, OutOfTimeError, Paths, Problem
from mcpath.solvers.shortest import shortest_pair

MAX_WAITING_BRANCHES = 100_000  # beyond this the search goes depth first, which bounds its memory
_BRANCHES_PER_REPAIR = 32  # how often the paths of a branch are made into a valid pair


def least_downtime(problem: Problem) -> Outcome:
    """The path or pair that is down least often, and the cheapest among equals."""
    if len(problem.request.legs) == 1:  # a path is down whenever one of its colors is
        return auto(replace(problem, max_cost=min(problem.max_cost, problem.max_total_cost)))
    start = _any_pair(problem)
    if start.proven and not start.paths:
        return start
    return PairSearch(problem, finders_for(problem)).run(start.paths)


def _any_pair(problem: Problem) -> Outcome:
    """A first solution, or the proof that there is none. Colors play no part in that proof."""
    graph = problem.graph
    if problem.is_plain:
        weights = [1 + sum(graph.weight[color] for color in colors) for colors in graph.colors]
        for lengths in (weights, graph.cost):
            if paths := problem.best([shortest_pair(problem, lengths)]):
                return Outcome(paths)
    zeros = [0] * len(graph.ends)
    colorless = replace(
        problem,
        graph=replace(
            graph,
            color_ids=[],
            colors=[()] * len(zeros),
            weight=[],
            mask=zeros,
            private_weight=zeros,
        ),
        legs=tuple(leg._replace(uncounted=frozenset()) for leg in problem.legs),
        protect="overlap",
        held=frozenset(),
        cheapest_working=False,
        max_total_cost=math.inf,
        on_progress=lambda best, bound: None,
    )
    cheapest = auto(colorless)
    return Outcome(problem.best([cheapest.paths]), proven=cheapest.proven)


class PairSearch:
    """Takes the branch with the least bound, until no branch can beat the best pair."""

    def __init__(self, problem: Problem, finders: list[LightestPaths]) -> None:
        self._problem, self._brancher = problem, PairBrancher(problem, finders)
        self._best_paths: Paths | None = None
        self._lower_bound = 0.0

    def run(self, start: Paths | None) -> Outcome:
        """The best pair. `start` is the first candidate, if it is valid."""
        self._offer(start)
        with suppress(OutOfTimeError):
            self._search()
            downtime = self._brancher.best[0] if self._best_paths else None
            return Outcome(self._best_paths, proven=True, downtime_bound=downtime)
        return Outcome(self._best_paths, downtime_bound=self._lower_bound)

    def _search(self) -> None:
        brancher, order, taken = self._brancher, count(), count()
        root = brancher.root()
        heap: list[tuple[Key, int, Branch]] = [(root.bound, 0, root)] if root else []
        while heap and heap[0][0] < brancher.best:
            stack = [heappop(heap)[2]]
            self._lower_bound = max(self._lower_bound, stack[0].bound[0])
            while stack:
                children = self._expand(stack.pop(), next(taken))
                if len(heap) >= MAX_WAITING_BRANCHES:
                    stack += sorted(children, key=lambda child: child.bound, reverse=True)
                else:
                    for child in children:
                        heappush(heap, (child.bound, -next(order), child))

    def _expand(self, branch: Branch, number: int) -> list[Branch]:
        brancher, leg_count = self._brancher, len(self._problem.legs)
        brancher.finders[0].work += 50
        brancher.finders[0].check_time()
        if brancher.key(branch.paths) < brancher.best:
            self._offer([path.links for path in branch.paths[:leg_count]])
        if branch.bound >= brancher.best:
            return []
        repairs, rest = divmod(number + 1, _BRANCHES_PER_REPAIR)
        if rest == 0:
            if leg_count == 2 and (pair := brancher.with_other_path_moved(branch, repairs % 2)):
                self._offer([path.links for path in pair])
            best = self._as_weight(brancher.best[0]) if self._best_paths else None
            self._problem.on_progress(best, self._as_weight(self._lower_bound))
        return brancher.children(branch)

    def _offer(self, paths: Paths | None) -> None:
        """Keep these paths if they are valid and the best so far."""
        if paths and self._problem.is_feasible(paths):
            key = self._brancher.key_of(paths)
            if key < self._brancher.best:
                self._best_paths, self._brancher.best = paths, key

    def _as_weight(self, downtime: float) -> float:
        """The weight of one color that is down as often. Progress is reported in weights."""
        if downtime >= 1:
            return math.inf
        return -math.log1p(-downtime) / self._problem.graph.weight_unit
