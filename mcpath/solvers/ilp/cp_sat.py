"""Running CP-SAT: reproducibly, against a deadline, and so that Ctrl-C stops it."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import NamedTuple

from ortools.sat.python import cp_model

from mcpath.model.errors import SolverError
from mcpath.solvers.ilp.formulation import Formulation
from mcpath.solvers.problem import Outcome, OutOfTimeError, Problem

_EXACT_IN_A_DOUBLE = 2**53
_POLL_SECONDS = 0.05


class Solved(NamedTuple):
    solver: cp_model.CpSolver | None  # holds the values; None if no solution was found
    bound: int
    proven: bool  # optimal, or without a solution infeasible


class _Progress(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.best: int | None = None
        self.bound = 0

    def on_solution_callback(self) -> None:
        self.best = round(self.objective_value)

    def on_bound(self, bound: float) -> None:
        self.bound = math.floor(bound)


def minimize(
    model: cp_model.CpModel,
    objective: cp_model.LinearExpr,
    deadline: float,
    watch: Callable[[int | None, int], None] | None = None,
) -> Solved:
    """Minimize an integer objective that is never negative, until a time on the monotonic clock."""
    model.minimize(objective)
    solver, progress = cp_model.CpSolver(), _Progress()
    solver.parameters.num_workers = 1  # more would make the answer vary from run to run
    solver.parameters.linearization_level = 2
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = max(0, deadline - time.monotonic())
    solver.best_bound_callback = progress.on_bound
    # Python handles Ctrl-C only while the main thread runs Python, so the solver gets another.
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model, progress)
        try:
            while wait([running], _POLL_SECONDS).not_done:
                if watch:
                    watch(progress.best, progress.bound)
        finally:
            while not running.done():  # a stop is lost if it comes before the search starts
                solver.stop_search()
                wait([running], _POLL_SECONDS)
    status = running.result()
    if status == cp_model.MODEL_INVALID:
        raise SolverError(f"CP-SAT rejected the model: {model.validate()}")
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = math.floor(solver.best_objective_bound) if found else progress.bound
    proven = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return Solved(solver if found else None, max(0, bound), proven)


def solve(problem: Problem, start: Outcome) -> Outcome:
    """Improve on an answer and a bound until they meet or time is up."""
    outcome = start
    with suppress(OutOfTimeError):
        model = cp_model.CpModel()
        formulation = Formulation(model, problem)
        if start.bound:
            model.add(formulation.weight >= start.bound)
        scale = formulation.most_cost + 1
        if scale * (formulation.most_weight + 1) < _EXACT_IN_A_DOUBLE:
            return _improve(problem, model, formulation, outcome, scale)

        # Too fine for one objective: settle the weight, then the cost.
        lightest = _improve(problem, model, formulation, outcome, 1)
        if not (lightest.paths and lightest.proven):
            return lightest
        outcome = lightest._replace(proven=False)
        weight = problem.score(lightest.paths).weight
        model.add(formulation.weight <= weight)
        _start_from(problem, model, formulation, outcome)
        cheapest = minimize(model, formulation.cost, problem.deadline)
        found = formulation.paths(cheapest.solver) if cheapest.solver else None
        return Outcome(
            problem.best([found, outcome.paths]), weight, bool(found and cheapest.proven)
        )
    return outcome


def _improve(
    problem: Problem, model: cp_model.CpModel, formulation: Formulation, start: Outcome, scale: int
) -> Outcome:
    """Minimize `scale` times the weight, plus the cost where the scale leaves room for it."""
    known = [problem.score(start.paths).weight] if start.paths else []

    def watch(best: int | None, bound: int) -> None:
        weights = known if best is None else [*known, best // scale]
        problem.watch(min(weights, default=None), max(start.bound or 0, bound // scale))

    objective = scale * formulation.weight + formulation.cost if scale > 1 else formulation.weight
    _start_from(problem, model, formulation, start)
    solved = minimize(model, objective, problem.deadline, watch)
    found = formulation.paths(solved.solver) if solved.solver else None
    if solved.proven and start.paths and not found:
        raise SolverError("CP-SAT found no answer to a problem that has one")
    bound = max(start.bound or 0, solved.bound // scale)
    return Outcome(problem.best([found, start.paths]), bound, solved.proven)


def _start_from(
    problem: Problem, model: cp_model.CpModel, formulation: Formulation, start: Outcome
) -> None:
    model.clear_hints()  # type: ignore[no-untyped-call]
    if start.paths:
        formulation.hint(start.paths)
    problem.check_time()
