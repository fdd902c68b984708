"""The `exact` method: the integer program, on CP-SAT."""

from mcpath.solvers.heuristics import cheapest
from mcpath.solvers.problem import Outcome, Problem
from mcpath.solvers.sequential import one_after_another


def exact(problem: Problem) -> Outcome:
    """Start from a cheap route, which is the result if no better one is found in time."""
    if not problem.is_plain:
        return finish_on_cp_sat(problem, Outcome(problem.best([one_after_another(problem)]), 0))
    bound = problem.mask_weight_function()(problem.unavoidable())
    return finish_on_cp_sat(problem, Outcome(problem.best([cheapest(problem)]), bound))


def finish_on_cp_sat(problem: Problem, start: Outcome) -> Outcome:
    """Improve on `start` with CP-SAT, if there is time left."""
    if problem.seconds_left() <= 0:
        return start
    from mcpath.solvers.ilp import cp_sat  # imports OR-Tools, which is slow

    return cp_sat.solve(problem, start)
