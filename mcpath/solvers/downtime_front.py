"""The Pareto front of the pairs by downtime and cost."""

from collections.abc import Callable
from dataclasses import replace

from mcpath.solvers.downtime import least_downtime
from mcpath.solvers.pareto import Front, Point
from mcpath.solvers.problem import Outcome, Problem


def downtime_front(
    problem: Problem, optimum: Outcome, cheapest: Outcome, on_point: Callable[[int], None]
) -> Front:
    """Find the front before the deadline of the problem, or else the best points so far."""
    points, outcome = [], optimum
    while outcome.paths:
        points.append(Point(outcome.paths, outcome.proven))
        if not outcome.proven:
            break
        cost = sum(map(problem.graph.cost_along, outcome.paths))
        outcome = least_downtime(replace(problem, max_total_cost=cost - 1))
    return Front(points[::-1], outcome.proven)
