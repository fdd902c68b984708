"""Runs CP-SAT reproducibly, with a deadline, and in a way that Ctrl-C can stop."""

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

_MAX_EXACT_INTEGER = 2**53  # in a double
_POLL_SECONDS = 0.05


class CpSatResult(NamedTuple):
    """The result of one run of CP-SAT."""

    solver: cp_model.CpSolver | None  # holds the values; None if no solution was found
    bound: int  # a lower bound on the objective
    proven: bool  # the solution is optimal or, if there is none, the model is infeasible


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
    on_progress: Callable[[int | None, int], None] | None = None,
    *,
    presolve: bool = True,
) -> CpSatResult:
    """Minimize an integer objective that is never negative, until a time on the monotonic clock."""
    model.minimize(objective)
    solver, progress = cp_model.CpSolver(), _Progress()
    solver.parameters.num_workers = 1  # more would make the answer vary from run to run
    solver.parameters.linearization_level = 2
    solver.parameters.cp_model_presolve = presolve
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = max(0, deadline - time.monotonic())
    solver.best_bound_callback = progress.on_bound
    # Python handles Ctrl-C only while the main thread runs Python, so the solver gets its own.
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model, progress)
        try:
            while wait([running], _POLL_SECONDS).not_done:
                if on_progress:
                    on_progress(progress.best, progress.bound)
        finally:
            while not running.done():  # CP-SAT ignores a stop that comes before the search starts
                solver.stop_search()
                wait([running], _POLL_SECONDS)
    status = running.result()
    if status == cp_model.MODEL_INVALID:
        raise SolverError(f"CP-SAT rejected the model: {model.validate()}")
    solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = math.floor(solver.best_objective_bound) if solved else progress.bound
    if status == cp_model.OPTIMAL:
        bound = solver.value(objective)  # as a float, the bound may be just below this integer
    proven = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return CpSatResult(solver if solved else None, max(0, bound), proven)


def solve(problem: Problem, start: Outcome) -> Outcome:
    """Improve an incumbent and a lower bound until they meet or time runs out."""
    outcome = start
    with suppress(OutOfTimeError):
        model = cp_model.CpModel()
        formulation = Formulation(model, problem)
        if start.bound:
            model.add(formulation.weight >= start.bound)
        cost, max_cost = _in_turn(formulation.costs)
        if (max_cost + 1) * (formulation.max_weight + 1) < _MAX_EXACT_INTEGER:
            return _improve(problem, model, formulation, outcome, cost, max_cost + 1)

        # One combined objective would lose precision, so minimize the weight and then each cost.
        lightest = _improve(problem, model, formulation, outcome, 0, 1)
        if not (lightest.paths and lightest.proven):
            return lightest
        weight = problem.score(lightest.paths).weight
        outcome = Outcome(lightest.paths, weight)
        model.add(formulation.weight <= weight)
        for cost, _ in formulation.costs:
            _set_hint(problem, model, formulation, outcome)
            solver, _, proven = minimize(model, cost, problem.deadline)
            paths = formulation.paths(solver) if solver else None
            outcome = Outcome(problem.best([paths, outcome.paths]), weight)
            if solver is None or not proven:
                return outcome
            model.add(cost <= solver.value(cost))
        return outcome._replace(proven=True)
    return outcome


def _in_turn(costs: list[tuple[cp_model.LinearExpr, int]]) -> tuple[cp_model.LinearExpr, int]:
    """One cost that orders solutions as these do one after the other, and its upper bound."""
    (combined, most), *later = costs
    for cost, upper in later:
        combined = combined * (upper + 1) + cost
        most = most * (upper + 1) + upper
    return combined, most


def _improve(
    problem: Problem,
    model: cp_model.CpModel,
    formulation: Formulation,
    start: Outcome,
    cost: cp_model.LinearExpr | int,
    scale: int,
) -> Outcome:
    """Minimize `scale` * weight + `cost`, where the cost is less than `scale`."""
    start_weights = [problem.score(start.paths).weight] if start.paths else []

    def on_progress(best: int | None, bound: int) -> None:
        weights = start_weights if best is None else [*start_weights, best // scale]
        problem.on_progress(min(weights, default=None), max(start.bound or 0, bound // scale))

    objective = scale * formulation.weight + cost
    _set_hint(problem, model, formulation, start)
    result = minimize(model, objective, problem.deadline, on_progress)
    paths = formulation.paths(result.solver) if result.solver else None
    if result.proven and start.paths and not paths:
        raise SolverError("CP-SAT found no solution, although one exists")
    bound = max(start.bound or 0, result.bound // scale)
    return Outcome(problem.best([paths, start.paths]), bound, result.proven)


def _set_hint(
    problem: Problem, model: cp_model.CpModel, formulation: Formulation, start: Outcome
) -> None:
    model.clear_hints()  # type: ignore[no-untyped-call]
    if start.paths:
        formulation.hint(start.paths)
    problem.check_time()
