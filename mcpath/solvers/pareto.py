"""The Pareto front of a problem: the solutions that no other equals or beats in weight and cost.

The optimum is the first point of the front. The optimum among the solutions that cost less than
that is the next point, and so on down to the least cost. Costs are integers, so a limit of one
less than the last cost leaves out no point.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from mcpath.solvers.auto import auto, searches_for
from mcpath.solvers.ilp.exact import finish_on_cp_sat
from mcpath.solvers.problem import Outcome, Paths, Problem, Score
from mcpath.solvers.search.min_cost_flow import cheapest_disjoint_paths
from mcpath.solvers.search.state import SearchState
from mcpath.solvers.shortest import shortest

Solve = Callable[[Problem], Outcome]


class Point(NamedTuple):
    """A solution, and whether it is proven that no solution of this weight or less is cheaper."""

    paths: Paths
    cost_is_proven: bool


class Front(NamedTuple):
    """The points, the cheapest first, and whether it is proven that they are the whole front."""

    points: list[Point]
    complete: bool


def pareto_front(
    problem: Problem,
    optimum: Outcome,
    cheapest: Outcome,
    solve: Solve,
    on_point: Callable[[int], None],
) -> Front:
    """Find the front before the deadline of the problem, or else the best points so far.

    Args:
        problem: The problem, without `cheapest_working`.
        optimum: What `solve` returned for the problem. It has paths.
        cheapest: What `cheapest_solution` returned.
        solve: An exact method.
        on_point: Gets the number of proven points, each time that it grows.
    """
    sweep = _Sweep(problem, cheapest, on_point)
    sweep.offer(optimum.paths)
    is_proven = optimum.proven
    while is_proven and not sweep.settle() and problem.seconds_left() > 0:
        outcome = _next_optimum(sweep, solve)
        sweep.offer(outcome.paths)
        is_proven = outcome.proven
    return sweep.front()


class _Sweep(SearchState):
    """A search state that records each optimum, and then asks for a cheaper solution."""

    def __init__(
        self, problem: Problem, cheapest: Outcome, on_point: Callable[[int], None]
    ) -> None:
        super().__init__(problem)
        self._on_point = on_point
        self._solutions: dict[Score, Paths] = {}  # each can be the incumbent under a later limit
        self._proven: set[Score] = set()
        self._is_complete = False
        self._least_cost = 0
        self.offer(cheapest.paths)
        if cheapest.proven and self.score:
            self._least_cost = self.score.cost

    def offer(self, paths: Paths | None, score: Score | None = None) -> None:
        if paths:
            self._solutions.setdefault(score or self.problem.score(paths), paths)
            self._choose_incumbent()

    def settle(self) -> bool:
        """Record the incumbent as a point of the front. Return whether the front is complete."""
        if self.score is None:  # no solution is within the limit
            self._is_complete = True
            return True
        self._proven.add(self.score)
        self._on_point(len(self._proven))
        self.cost_limit, self.lower_bound = self.score.cost - 1, self.score.weight + 1
        self._choose_incumbent()
        self._is_complete = self.cost_limit < self._least_cost
        return self._is_complete

    def front(self) -> Front:
        """The solutions so far that no other equals or beats."""
        scores: list[Score] = []
        for score in sorted(self._solutions):
            if not scores or score.cost < scores[-1].cost:
                scores.append(score)
        points = [
            Point(self._solutions[score], score in self._proven or score.cost == self._least_cost)
            for score in reversed(scores)
        ]
        return Front(points, self._is_complete)

    def _choose_incumbent(self) -> None:
        within_limit = (score for score in self._solutions if score.cost <= self.cost_limit)
        self.score = min(within_limit, default=None)
        self.incumbent = self._solutions[self.score] if self.score else None


def _next_optimum(sweep: _Sweep, solve: Solve) -> Outcome:
    """The optimum within the cost limit. A search may settle many more points on its way."""
    problem = replace(sweep.problem, max_total_cost=sweep.cost_limit)
    if solve is auto and searches_for(problem):
        return auto(problem, sweep)
    return finish_on_cp_sat(problem, sweep.outcome(proven=False))


def cheapest_solution(
    problem: Problem, without_colors: Callable[[Problem], Problem | None]
) -> Outcome:
    """A solution of the least cost. It tells the sweep where to stop, without a last search."""
    if problem.is_plain and problem.disjoint != "none":
        paths = shortest(problem, problem.graph.cost)
    else:
        paths = cheapest_disjoint_paths(problem)
    if paths and problem.is_feasible(paths):  # those two ignore limits and waypoints
        return Outcome(paths, proven=True)
    colorless = without_colors(problem)
    return auto(colorless) if colorless else Outcome(None)


def with_cheapest_working(problem: Problem, front: Front, solve: Solve) -> Front:
    """Replace each point by the solution with the cheapest working path at that same point."""
    points, complete = [], front.complete
    for point in front.points:
        paths = point.paths
        complete = complete and problem.seconds_left() > 0
        if complete:
            cost = sum(map(problem.graph.cost_along, paths))
            outcome = solve(replace(problem, max_total_cost=cost))
            complete = outcome.proven
            paths = (outcome.paths if complete else None) or paths
        points.append(point._replace(paths=paths))
    return Front(points, complete)
