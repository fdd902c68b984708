"""A wrong answer is caught, whether the fault is in the solver or in the problem that it got."""

from dataclasses import replace

import pytest

from mcpath import route
from mcpath.model.errors import SolverError
from mcpath.solvers.methods import METHODS
from mcpath.solvers.problem import Outcome, Problem
from tests.enumeration import network_of

SQUARE = network_of(*((*ends, "duct", 1) for ends in ("AB", "AC", "CB", "AD", "DB", "CD")))


@pytest.fixture
def solver_returns(monkeypatch):
    def install(outcome):
        monkeypatch.setitem(METHODS, "auto", replace(METHODS["auto"], solve=lambda _: outcome))

    return install


@pytest.mark.parametrize(
    "outcome",
    [
        Outcome([[0]]),  # no backup
        Outcome([[0], [1]]),  # a backup that does not reach the target
        Outcome([[0], [1, 2, 4, 4]]),  # not simple
        Outcome([[0], [1, 2]], bound=2),  # a lower bound above the objective
        Outcome([[0], [1, 2]], bound=0, proven=True),  # proven, but the bound is not the objective
    ],
)
def test_a_wrong_path_or_bound_is_caught(solver_returns, outcome):
    solver_returns(outcome)
    with pytest.raises(SolverError):
        route(SQUARE, "A", "B", protect="overlap")


@pytest.mark.parametrize(
    ("keywords", "paths"),
    [
        ({"paths": 3}, [[0], [1, 2]]),
        ({"backup_source": "C"}, [[0], [3, 4]]),
        ({"avoid_link": "l0"}, [[0]]),
        ({"max_hops": 1}, [[1, 2]]),
        ({"max_cost": 1}, [[1, 2]]),
    ],
)
def test_a_broken_constraint_is_caught(solver_returns, keywords, paths):
    solver_returns(Outcome(paths))
    with pytest.raises(SolverError):
        route(SQUARE, "A", "B", **keywords)


@pytest.mark.parametrize(
    ("keywords", "paths"),
    [
        ({"via": "C"}, [[0]]),
        ({"via": ["D", "C"]}, [[1, 5, 4]]),
        ({"protect": "overlap"}, [[0], [0]]),
        ({"paths": 3}, [[1, 2], [3, 5, 2], [0]]),
        ({"paths": 3, "disjoint": "none"}, [[0], [1, 2], [1, 2]]),
        ({"backup_source": "C", "disjoint": "node"}, [[1, 2], [5, 4]]),
        ({"diverse_from": "A > C"}, [[1, 2]]),
        ({"diverse_from": "B > A", "disjoint": "none"}, [[0]]),
    ],
)
def test_waypoints_and_disjointness_are_checked_twice(solver_returns, monkeypatch, keywords, paths):
    solver_returns(Outcome(paths))
    with pytest.raises(SolverError, match="break the constraints"):
        route(SQUARE, "A", "B", **keywords)
    monkeypatch.setattr(Problem, "is_feasible", lambda *_: True)
    with pytest.raises(SolverError):
        route(SQUARE, "A", "B", **keywords)


def test_a_problem_that_has_lost_a_shared_risk_is_caught(solver_returns, monkeypatch):
    solver_returns(Outcome([[0], [1, 2]], bound=0, proven=True))
    monkeypatch.setattr(Problem, "weight", lambda *_: 0)
    with pytest.raises(SolverError, match="something other than the objective"):
        route(SQUARE, "A", "B", protect="overlap")
