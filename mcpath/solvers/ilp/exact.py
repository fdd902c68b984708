"""The `exact` method: the integer program, on CP-SAT."""

from mcpath.solvers.heuristics import color_blind
from mcpath.solvers.problem import Outcome, Problem


def exact(problem: Problem) -> Outcome:
    """Solve from the color-blind route, which stands if time runs out before a better is found."""
    bound = problem.weigher()(problem.unavoidable())
    return finish_on_cp_sat(problem, Outcome(problem.best([color_blind(problem)]), bound))


def finish_on_cp_sat(problem: Problem, start: Outcome) -> Outcome:
    if problem.seconds_left() <= 0:
        return start
    from mcpath.solvers.ilp import cp_sat

    return cp_sat.solve(problem, start)
