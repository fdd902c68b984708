"""Fixtures that several solver tests use."""

import pytest

from mcpath.solvers.ilp import cp_sat


@pytest.fixture
def cp_sat_calls(monkeypatch):
    """The starting solution of each call to CP-SAT."""
    starts, solve = [], cp_sat.solve

    def record_and_solve(problem, start):
        starts.append(start)
        return solve(problem, start)

    monkeypatch.setattr(cp_sat, "solve", record_and_solve)
    return starts
