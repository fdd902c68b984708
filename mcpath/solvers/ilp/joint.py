"""Many connections in one CP-SAT model, tied together by the capacity of the links.

The goals are settled in turn: the most connections routed, the least summed objective, and the
least summed cost.
"""

import math
import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from mcpath.model.errors import SolverError
from mcpath.solvers.ilp.cp_sat import minimize
from mcpath.solvers.ilp.formulation import Formulation
from mcpath.solvers.problem import OutOfTimeError, Paths, Problem

Routing = list[Paths | None]  # by connection; None where it is left out

_LOAD_RANGE = 2**52
_PROBABILITY_LEVELS = 2**31
_ROUNDING = 1e-9  # relative; far above that of the integer weights
_SHARE_FOR_ROUTING = 0.7  # of the time, so that some is left for the objective


class JointDemand(NamedTuple):
    problem: Problem
    bandwidth: Fraction
    least_weight: int  # of any route for it


@dataclass
class JointOutcome:
    routing: Routing
    proven: bool = False  # no routing has more connections, or as many and a lower objective
    cost_proven: bool = False  # nor could any connection be cheaper at the same objective


def solve_jointly(
    connections: Sequence[JointDemand],
    capacity: Mapping[int, Fraction],
    start: Routing,
    deadline: float,
    *,
    by_probability: bool,
) -> JointOutcome:
    """Improve on a routing that fits the capacity, until it is proven best or time is up."""
    outcome = JointOutcome(start)
    with suppress(OutOfTimeError):
        joint = _JointModel(connections, capacity, outcome, by_probability)
        now = time.monotonic()
        most_routed = joint.route_most(now + _SHARE_FOR_ROUTING * (deadline - now))
        lightest = joint.least_chance(deadline) if by_probability else joint.least_count(deadline)
        outcome.proven = most_routed and lightest
        outcome.cost_proven = joint.least_cost(deadline) and outcome.proven
    return outcome


class _JointModel:
    """Each goal improves `best.routing`, holds what it reached, and says if that is proven."""

    def __init__(
        self,
        connections: Sequence[JointDemand],
        capacity: Mapping[int, Fraction],
        best: JointOutcome,
        by_probability: bool,
    ) -> None:
        self._connections, self._capacity, self._best = connections, capacity, best
        self._by_probability = by_probability
        self._model = model = CpModel()
        self._routed: list[IntVar] = []
        self._parts: list[Formulation] = []
        for connection in connections:
            routed = model.new_bool_var("")
            part = Formulation(model, connection.problem, routed)
            model.add(part.weight >= connection.least_weight * routed)
            self._routed.append(routed)
            self._parts.append(part)
        self._share_capacity()

    def route_most(self, deadline: float) -> bool:
        left_out = len(self._routed) - LinearExpr.sum(self._routed)
        proven = all(self._best.routing) or self._improve(self._model, left_out, deadline)[1]
        self._model.add(left_out <= self._best.routing.count(None))
        return proven

    def least_count(self, deadline: float) -> bool:
        weight = LinearExpr.sum([part.weight for part in self._parts])
        proven = self._improve(self._model, weight, deadline)[1]
        self._model.add(weight <= sum(self._weights(self._best.routing)))
        return proven

    def least_chance(self, deadline: float) -> bool:
        """Minimize the sum of the chances 1 - exp(-weight), which is not linear.

        That sum is at least 1 - exp(-summed weight), so only routings of a low summed weight can
        beat the best. They are tried lightest first, each ruling out those it is nowhere above.
        """
        model = self._model.clone()
        weight, unit = self._coarse_weight(model)
        found: Routing | None = self._best.routing
        proven = True
        while found and proven:
            self._ask_one_lighter(model, found)
            if (chance := self._score(self._best.routing)[1]) < 1:
                model.add(weight <= math.ceil(-math.log1p(-chance) * (1 + _ROUNDING) / unit))
            found, proven = self._improve(model, weight, deadline)
        for part, most in zip(self._parts, self._weights(self._best.routing), strict=True):
            self._model.add(part.weight <= most)
        return proven

    def least_cost(self, deadline: float) -> bool:
        cost = LinearExpr.sum([part.cost for part in self._parts])
        return self._improve(self._model, cost, deadline)[1]

    def _share_capacity(self) -> None:
        """Amounts too fine for integers are rounded down, which rules out no routing that fits."""
        bandwidths = [connection.bandwidth for connection in self._connections]
        scale = Fraction(math.lcm(*(bandwidth.denominator for bandwidth in bandwidths)))
        scale = min(scale, _LOAD_RANGE / (sum(bandwidths) or Fraction(1)))
        amounts = [math.floor(bandwidth * scale) for bandwidth in bandwidths]
        for link, capacity in self._capacity.items():
            users = [n for n, part in enumerate(self._parts) if link in part.load]
            taken = [amounts[n] for n in users]
            if (most := math.floor(capacity * scale)) < 2 * sum(taken):
                loads = [self._parts[n].load[link] for n in users]
                self._model.add(LinearExpr.weighted_sum(loads, taken) <= most)

    def _coarse_weight(self, model: CpModel) -> tuple[LinearExpr, float]:
        """The summed weight, rounded down to a unit that all connections share; and that unit."""
        units = [connection.problem.graph.weight_unit for connection in self._connections]
        total = sum(part.most_weight * own for part, own in zip(self._parts, units, strict=True))
        unit = (total or 1) / _PROBABILITY_LEVELS
        terms = []
        for part, own in zip(self._parts, units, strict=True):
            step = min(math.ceil(unit / own), part.most_weight + 1)
            level = model.new_int_var(0, part.most_weight // step, "")
            model.add(part.weight < step * (level + 1))
            terms.append(min(max(1, math.floor(step * own / unit)), _PROBABILITY_LEVELS) * level)
        return LinearExpr.sum(terms), unit

    def _ask_one_lighter(self, model: CpModel, routing: Routing) -> None:
        choices = []
        for part, weight in zip(self._parts, self._weights(routing), strict=True):
            choices.append(model.new_bool_var(""))
            model.add(part.weight < weight).only_enforce_if(choices[-1])
        model.add_bool_or(choices)

    def _improve(
        self, model: CpModel, objective: LinearExpr, deadline: float
    ) -> tuple[Routing | None, bool]:
        """The routing found, if any, and whether the search ran to its end."""
        if model is self._model:
            self._start_from_best()
        solver, _, proven = minimize(model, objective, deadline)
        if solver is None:
            if proven and model is self._model:
                raise SolverError("CP-SAT found no plan, although one exists")
            return None, proven
        pairs = zip(self._parts, self._routed, strict=True)
        found = [part.paths(solver) if solver.value(routed) else None for part, routed in pairs]
        if not self._fits(found):
            return None, False
        self._best.routing = min(self._best.routing, found, key=self._score)
        return found, proven

    def _start_from_best(self) -> None:
        self._model.clear_hints()  # type: ignore[no-untyped-call]
        for index, paths in enumerate(self._best.routing):
            self._connections[index].problem.check_time()
            self._model.add_hint(self._routed[index], bool(paths))
            self._parts[index].hint(paths or [])

    def _fits(self, routing: Routing) -> bool:
        load: dict[int, Fraction] = defaultdict(Fraction)
        for connection, paths in zip(self._connections, routing, strict=True):
            for path in paths or ():
                for link in path:
                    load[link] += connection.bandwidth
        return all(load[link] <= capacity for link, capacity in self._capacity.items())

    def _weights(self, routing: Routing) -> list[int]:
        pairs = zip(self._connections, routing, strict=True)
        return [each.problem.score(paths).weight if paths else 0 for each, paths in pairs]

    def _score(self, routing: Routing) -> tuple[int, float, int]:
        objectives: list[float] = []
        cost = 0
        for (problem, _, _), paths in zip(self._connections, routing, strict=True):
            if paths:
                score = problem.score(paths)
                chance = -math.expm1(-score.weight * problem.graph.weight_unit)
                objectives.append(chance if self._by_probability else score.weight)
                cost += score.cost
        return routing.count(None), math.fsum(objectives), cost
