"""A CP-SAT model that chooses the set of candidates whose lower bounds are best.

It knows only the proofs found so far, so no real set can do better than its optimum.
"""

import math
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ortools.sat.python import cp_model

from mcpath.planning.invest.bounds import UNREACHABLE, members
from mcpath.planning.invest.exposure import Exposure
from mcpath.solvers.ilp.cp_sat import minimize

_MAX_DIGITS = 12  # of a sum, so that CP-SAT's bounds, which are floats, stay exact

Proofs = tuple[tuple[int, float], ...]


def scale_for(values: Sequence[float]) -> Decimal:
    """The least power of ten that makes the values whole, if their sum stays small enough.

    >>> int(scale_for([1.5, 0.25])), int(scale_for([3, 40]))
    (100, 1)
    """
    exponents = (Decimal(str(value)).normalize().as_tuple().exponent for value in values)
    decimals = max(0, *(-int(exponent) for exponent in exponents))
    return Decimal(10) ** min(decimals, _MAX_DIGITS - 1 - Decimal(math.fsum(values)).adjusted())


def scaled(value: float, scale: Decimal) -> int:
    """A value as a whole number of units, rounded down."""
    return math.floor(Decimal(str(value)) * scale)


class Weights(NamedTuple):
    """The whole numbers of the model: one for each pair of nodes, or for each candidate."""

    bandwidths: Sequence[int]
    prices: Sequence[int]
    tie_breaks: Sequence[int]
    budget: int


class Selection(NamedTuple):
    """A set of candidates, and a value that no set can be below for the goal that was asked."""

    built: int
    lower_bound: int


class SelectionModel:
    """The model for the proofs that `exposure` has now. The sets in `excluded` are not allowed.

    Its goals are, in order: unreachable demands, exposure, price and the tie-break.
    """

    def __init__(self, exposure: Exposure, weights: Weights, excluded: Sequence[int]) -> None:
        self._model = model = cp_model.CpModel()
        self._is_built = [model.new_bool_var("") for _ in weights.prices]
        self._all = (1 << len(weights.prices)) - 1
        self._unreachable: list[cp_model.LinearExprT] = []
        self._exposure: list[cp_model.LinearExprT] = []
        # Many pairs have the same proofs, because the same weak spot separates their ends.
        demands, bandwidths = Counter[Proofs](), Counter[Proofs]()
        for position, bounds in enumerate(exposure.bounds):
            proofs = tuple(sorted(bounds.strongest_proofs()))
            demands[proofs] += exposure.traffic[position].demands
            bandwidths[proofs] += weights.bandwidths[position]
        for proofs, count in demands.items():
            self._add_pairs(proofs, count, bandwidths[proofs])
        price = cp_model.LinearExpr.weighted_sum(self._is_built, weights.prices)
        model.add(price <= weights.budget)
        for built in excluded:
            inside = [~self._is_built[number] for number in members(built)]
            model.add_bool_or([*inside, *self._outside(built)])
        self._goals = [
            cp_model.LinearExpr.sum(self._unreachable),
            cp_model.LinearExpr.sum(self._exposure),
            price,
            cp_model.LinearExpr.weighted_sum(self._is_built, weights.tie_breaks),
        ]

    def minimize_next_goal(self, reached: Sequence[int], deadline: float) -> Selection | None:
        """Keep the first goals at the values `reached`, and minimize the next one.

        Returns None if no set was found in time.
        """
        for goal, value in zip(self._goals, reached, strict=False):
            self._model.add(goal <= value)
        next_goal = self._goals[len(reached)]
        solver, lower_bound, is_proven = minimize(self._model, next_goal, deadline)
        if solver is None:
            return None
        if is_proven:
            lower_bound = solver.value(next_goal)  # the bound is a float, and may be just below
        chosen = (number for number, flag in enumerate(self._is_built) if solver.value(flag))
        return Selection(sum(1 << number for number in chosen), lower_bound)

    def _add_pairs(self, proofs: Proofs, demands: int, bandwidth: int) -> None:
        """A proof holds unless a candidate is built that its search did not have."""
        model = self._model
        no_path = []
        if cut_off := [searched for searched, bound in proofs if bound == UNREACHABLE]:
            no_path.append(model.new_bool_var(""))
            self._unreachable.append(demands * no_path[0])
            for searched in cut_off:
                model.add_bool_or([*no_path, *self._outside(searched)])
        below = 0
        for level in sorted({int(bound) for _, bound in proofs if bound != UNREACHABLE}):
            has_level = model.new_bool_var("")  # true if the pairs have at least this many risks
            self._exposure.append(bandwidth * (level - below) * has_level)
            below = level
            for searched, bound in proofs:
                if bound >= level:
                    model.add_bool_or([has_level, *no_path, *self._outside(searched)])

    def _outside(self, searched: int) -> list[cp_model.IntVar]:
        return [self._is_built[number] for number in members(self._all & ~searched)]
