"""Many connections in one CP-SAT model, which share the capacity of the links.

The objectives are lexicographic: first the most connections routed, then the least total
objective, then the least total cost.
"""

import math
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import repeat

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from mcpath.model.errors import SolverError
from mcpath.solvers.ilp.cp_sat import minimize
from mcpath.solvers.ilp.formulation import Formulation
from mcpath.solvers.joint.allocation import Allocation, Choice, PlanScore, loads_fit
from mcpath.solvers.problem import OutOfTimeError, Paths

Routing = list[Paths | None]  # by connection; None if it is not routed

_LOAD_RANGE = 2**52
_PROBABILITY_LEVELS = 2**31
_ROUNDING = 1e-9  # a relative margin, far above the rounding error of the integer weights
_ROUTING_TIME_SHARE = 0.7  # the rest of the time is for the objective and the cost


@dataclass
class JointOutcome:
    """The best routing found, and what is proven about it."""

    routing: Routing
    routed_bound: int  # no routing serves more demands
    proven: bool = False  # no routing has more connections, or as many and a lower objective
    cost_proven: bool = False  # also, no connection can be cheaper at the same objective


def solve_jointly(
    start: Allocation, least_weights: Sequence[int], routed_bound: int, deadline: float
) -> JointOutcome:
    """Improve on a plan, until it is proven best or time runs out.

    `least_weights` has a lower bound on the weight of each connection's route, and `routed_bound`
    is an upper bound on the number of demands that can be routed.
    """
    routing = [choice.paths if choice else None for choice in start.choices]
    outcome = JointOutcome(routing, routed_bound)
    by_probability = start.connections[0].router.options.minimize == "probability"
    with suppress(OutOfTimeError):
        joint = _JointModel(start, least_weights, outcome)
        now = time.monotonic()
        routed_proven = joint.maximize_routed(now + _ROUTING_TIME_SHARE * (deadline - now))
        minimize_risk = joint.minimize_probability if by_probability else joint.minimize_count
        outcome.proven = minimize_risk(deadline) and routed_proven
        outcome.cost_proven = joint.minimize_cost(deadline) and outcome.proven
    return outcome


class _JointModel:
    """The model, with one public method for each objective.

    Each method improves `best.routing`, adds a constraint so that later objectives cannot make
    this one worse, and returns whether its result is proven optimal.
    """

    def __init__(self, start: Allocation, least_weights: Sequence[int], best: JointOutcome) -> None:
        self._start, self._best = start, best
        self._connections, self._capacity = start.connections, start.capacity
        self._model = model = CpModel()
        self._routed: list[IntVar] = []
        self._parts: list[Formulation] = []
        self._weight_of: list[LinearExpr] = []  # by connection, without the weight of its ends
        for connection, least_weight in zip(start.connections, least_weights, strict=True):
            routed = model.new_bool_var("")
            part = Formulation(model, connection.problem, routed)
            model.add(part.weight >= least_weight * routed)
            self._routed.append(routed)
            self._parts.append(part)
            self._weight_of.append(part.weight - connection.problem.end_weight * routed)
        self._require_capacity()

    def maximize_routed(self, deadline: float) -> bool:
        demands = [connection.demands for connection in self._connections]
        unrouted = sum(demands) - LinearExpr.weighted_sum(self._routed, demands)
        self._model.add(unrouted >= sum(demands) - self._best.routed_bound)
        is_at_bound = self._start.routed == self._best.routed_bound
        proven = is_at_bound or self._improve(self._model, unrouted, deadline)[1]
        fewest_unrouted = self._score(self._best.routing).unrouted
        self._model.add(unrouted <= fewest_unrouted)
        if proven:
            self._best.routed_bound = sum(demands) - fewest_unrouted
        return proven

    def minimize_count(self, deadline: float) -> bool:
        weight = LinearExpr.sum(self._weight_of)
        proven = self._improve(self._model, weight, deadline)[1]
        self._model.add(weight <= sum(self._weights(self._best.routing)))
        return proven

    def minimize_probability(self, deadline: float) -> bool:
        """Minimize the sum of the probabilities 1 - exp(-weight), which is not linear.

        That sum is at least 1 - exp(-total weight), so only routings with a low total weight can
        beat the incumbent. They are tried in order of weight, and each rules out those that it
        dominates.
        """
        model = self._model.clone()
        total, unit = self._coarse_weight(model)
        routing: Routing | None = self._best.routing
        proven = True
        while routing and proven:
            self._exclude_dominated(model, routing)
            if (risk := self._score(self._best.routing).objective) < 1:
                model.add(total <= math.ceil(-math.log1p(-risk) * (1 + _ROUNDING) / unit))
            routing, proven = self._improve(model, total, deadline)
        for weight, best in zip(self._weight_of, self._weights(self._best.routing), strict=True):
            self._model.add(weight <= best)
        return proven

    def minimize_cost(self, deadline: float) -> bool:
        """Minimize the total cost or, in turn, that of the working paths and of the backups."""
        proven = True
        for step in range(max(len(part.costs) for part in self._parts)):
            costs = [part.costs[step][0] for part in self._parts if step < len(part.costs)]
            cost = LinearExpr.sum(costs)
            proven &= self._improve(self._model, cost, deadline)[1]
            _, _, *best_costs = self._score(self._best.routing)
            self._model.add(cost <= best_costs[step])
        return proven

    def _require_capacity(self) -> None:
        """Limit each link's load. Amounts are rounded down, which excludes no routing that fits."""
        bandwidths = [width for connection in self._connections for width in connection.bandwidths]
        scale = min(Fraction(1), Fraction(_LOAD_RANGE, sum(bandwidths) or 1))
        # For each user of links: its number of paths on each link, its amount, and its paths.
        users: list[tuple[Mapping[int, LinearExpr], int, int]] = []
        for connection, part in zip(self._connections, self._parts, strict=True):
            amounts = [math.floor(bandwidth * scale) for bandwidth in connection.bandwidths]
            if len(set(amounts)) == 1:
                users.append((part.load, amounts[0], len(amounts)))
            else:
                users += zip(part.leg_loads, amounts, repeat(1))
        for link, capacity in self._capacity.items():
            terms = [(load[link], amount, paths) for load, amount, paths in users if link in load]
            limit = math.floor(capacity * scale)
            if limit < sum(amount * paths for _, amount, paths in terms):
                self._model.add(LinearExpr.sum([load * size for load, size, _ in terms]) <= limit)

    def _coarse_weight(self, model: CpModel) -> tuple[LinearExpr, float]:
        """The total weight, rounded down to a unit that all connections share, and that unit."""
        units = [connection.problem.graph.weight_unit for connection in self._connections]
        parts = list(zip(self._parts, units, strict=True))
        total = sum(part.max_weight * part_unit for part, part_unit in parts)
        unit = (total or 1) / _PROBABILITY_LEVELS
        terms = []
        for (part, part_unit), weight in zip(parts, self._weight_of, strict=True):
            step = min(math.ceil(unit / part_unit), part.max_weight + 1)
            level = model.new_int_var(0, part.max_weight // step, "")
            model.add(weight < step * (level + 1))
            coefficient = max(1, math.floor(step * part_unit / unit))
            terms.append(min(coefficient, _PROBABILITY_LEVELS) * level)
        return LinearExpr.sum(terms), unit

    def _exclude_dominated(self, model: CpModel, routing: Routing) -> None:
        """Require at least one connection to have a lower weight than in this routing."""
        choices = []
        for weight, current in zip(self._weight_of, self._weights(routing), strict=True):
            choices.append(model.new_bool_var(""))
            model.add(weight < current).only_enforce_if(choices[-1])
        model.add_bool_or(choices)

    def _improve(
        self, model: CpModel, objective: LinearExpr, deadline: float
    ) -> tuple[Routing | None, bool]:
        """The routing that CP-SAT gives, if any, and whether the search ran to its end."""
        if model is self._model:
            self._hint_incumbent()
        solver, _, proven = minimize(model, objective, deadline)
        if solver is None and proven:
            # With the large coefficients of probabilities, CP-SAT's presolve can wrongly find
            # that no better routing exists. That would be reported as a proof, so check it.
            solver, _, proven = minimize(model, objective, deadline, presolve=False)
        if solver is None:
            if proven and model is self._model:
                raise SolverError("CP-SAT found no plan, although one exists")
            return None, proven
        pairs = zip(self._parts, self._routed, strict=True)
        routing = [part.paths(solver) if solver.value(routed) else None for part, routed in pairs]
        if not self._fits(routing):
            return None, False
        self._best.routing = min(self._best.routing, routing, key=self._score)
        return routing, proven

    def _hint_incumbent(self) -> None:
        self._model.clear_hints()  # type: ignore[no-untyped-call]
        for index, paths in enumerate(self._best.routing):
            self._connections[index].problem.check_time()
            self._model.add_hint(self._routed[index], bool(paths))
            self._parts[index].hint(paths or [])

    def _fits(self, routing: Routing) -> bool:
        """Check the capacities exactly, because the model may have rounded amounts."""
        load = Counter[int]()
        for _, choice in self._choices(routing):
            load.update(choice.loads if choice else {})
        return loads_fit(load, self._capacity)

    def _weights(self, routing: Routing) -> list[int]:
        """The weight of each connection's route, without the weight of its ends."""
        problems = (connection.problem for connection in self._connections)
        return [
            problem.score(paths).weight - problem.end_weight if paths else 0
            for problem, paths in zip(problems, routing, strict=True)
        ]

    def _score(self, routing: Routing) -> PlanScore:
        return self._start.score_of(self._choices(routing))

    def _choices(self, routing: Routing) -> Iterator[tuple[int, Choice | None]]:
        for position, paths in enumerate(routing):
            yield position, self._connections[position].choice(paths) if paths else None
