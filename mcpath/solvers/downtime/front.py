"""The Pareto front of the pairs by downtime and cost: one search for each point."""

from collections.abc import Callable
from dataclasses import replace

from mcpath.solvers.downtime.branches import PairBrancher, finders_for
from mcpath.solvers.downtime.pair_search import PairSearch
from mcpath.solvers.pareto import Front, Point
from mcpath.solvers.problem import Outcome, Paths, Problem


def downtime_front(
    problem: Problem, optimum: Outcome, cheapest: Outcome, on_point: Callable[[int], None]
) -> Front:
    """Find the front before the deadline, or else the best points so far. See `pareto_front`."""
    finders = finders_for(problem)  # they keep their paths from one search to the next
    key = PairBrancher(problem, finders).key_of
    least_cost = key(cheapest.paths)[1] if cheapest.paths and cheapest.proven else 0
    proven: list[Paths] = []
    outcome = optimum
    while outcome.paths and outcome.proven:
        proven.append(outcome.paths)
        on_point(len(proven))
        limit = key(outcome.paths)[1] - 1
        if limit < least_cost:
            outcome = Outcome(None, proven=True)
        elif problem.seconds_left() <= 0:
            outcome = Outcome(None)
        else:
            outcome = PairSearch(replace(problem, max_total_cost=limit), finders).run(
                cheapest.paths
            )
    points: list[Point] = []
    for paths in sorted(filter(None, [*proven, outcome.paths, cheapest.paths]), key=key):
        if not points or key(paths)[1] < key(points[-1].paths)[1]:
            points.append(Point(paths, paths in proven or key(paths)[1] == least_cost))
    return Front(points[::-1], outcome.proven)
