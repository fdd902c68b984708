"""Stopping CP-SAT before it finishes."""

import _thread
import math

import pytest
from ortools.sat.python import cp_model

from benchmarks.networks import layered, regional
from mcpath import route
from mcpath.model.options import Options
from mcpath.solvers.ilp.cp_sat import minimize
from mcpath.solvers.router import Router
from tests.solvers.helpers import PROTECTS, random_pairs


@pytest.mark.parametrize("protect", PROTECTS)
def test_stopping_early_gives_a_valid_lower_bound(protect, monkeypatch):
    class FirstSolutionSolver(cp_model.CpSolver):
        def __init__(self):
            super().__init__()
            self.parameters.stop_after_first_solution = True

    monkeypatch.setattr(cp_model, "CpSolver", FirstSolutionSolver)
    network = regional(7, seed=4)
    stopped = [
        route(network, *pair, protect=protect, method="exact") for pair in random_pairs(network, 10)
    ]
    assert not all(result.cost_optimal for result in stopped)
    for result in stopped:
        best = route(network, result.source, result.target, protect=protect)
        assert result.lower_bound <= best.objective <= result.objective


def test_ctrl_c_stops_cp_sat(monkeypatch):
    stops, stop = [], cp_model.CpSolver.stop_search
    monkeypatch.setattr(cp_model.CpSolver, "stop_search", lambda solver: stops.append(stop(solver)))
    router = Router(layered(5, 40, 150, seed=1), Options(method="exact", time_limit=60))
    with pytest.raises(KeyboardInterrupt):
        router.route("source", "target", watch=lambda *_: _thread.interrupt_main())
    assert stops


def test_a_proven_bound_is_the_optimum_even_if_the_float_is_just_below_it(monkeypatch):
    class InexactSolver(cp_model.CpSolver):
        best_objective_bound = 414.9999

    monkeypatch.setattr(cp_model, "CpSolver", InexactSolver)
    model = cp_model.CpModel()
    result = minimize(model, 5 * model.new_int_var(83, 90, "x"), math.inf)
    assert (result.bound, result.proven) == (415, True)
