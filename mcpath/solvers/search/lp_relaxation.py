"""The LP relaxation of routing one or two units of flow over the fewest colors, solved by GLOP."""

from collections.abc import Set
from functools import lru_cache
from typing import Any, NamedTuple

from ortools.linear_solver import linear_solver_pb2, pywraplp

from mcpath.solvers.problem import Problem
from mcpath.solvers.search.color_groups import ColorGroup
from mcpath.solvers.search.region import OUTSIDE, Region
from mcpath.solvers.search.state import GiveUpError

_PARAMETERS = """
    use_dual_simplex: true  # after branching, the last basis is still dual feasible
    use_preprocessing: false  # it would discard that basis
    use_scaling: false
    cost_scaling: NO_COST_SCALING
    max_number_of_iterations: 4000  # about a second; Ctrl-C cannot interrupt a call
"""
TOLERANCE = 1e-7


class Solution(NamedTuple):
    """An optimum of the relaxation."""

    value: float
    flows: list[float]  # by arc
    group_values: list[float]  # each from 0 to 1
    reduced_costs: list[float]  # by group: positive at 0, and negative at 1
    leaves_region: bool


class Relaxation:
    """Minimizes the cost of the flow plus the cost of the color groups that it uses.

    Everything outside the region is one node, so the value is a lower bound for the whole graph.
    """

    def __init__(
        self,
        problem: Problem,
        region: Region,
        groups: list[ColorGroup],
        edge_costs: list[int],
        group_costs: list[int],
    ) -> None:
        self._problem = problem
        self.largest_coefficient = max(edge_costs + group_costs)
        self._unit = max(1, self.largest_coefficient / 1e4)  # GLOP needs moderate numbers
        self._first_group = 2 * len(region.edges)
        self._exits = region.entering.get(OUTSIDE, [])

        model = linear_solver_pb2.MPModelProto()
        # Copying one message is about twice as fast as making a new one for each variable.
        variable, append = linear_solver_pb2.MPVariableProto(lower_bound=0), model.variable.append
        for cost, capacity in zip(edge_costs, region.capacity, strict=True):
            variable.objective_coefficient = cost / self._unit
            variable.upper_bound = float(capacity)
            append(variable)
            append(variable)
        variable.upper_bound = 1
        for cost in group_costs:
            variable.objective_coefficient = cost / self._unit
            append(variable)
        self._add_flow_rows(model, region)
        self._add_group_rows(model, groups)

        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.LoadModelFromProto(model)
        self._solver.SetSolverSpecificParametersAsString(_PARAMETERS)
        self._bounds: dict[int, tuple[int, int]] = {}
        self._size = len(model.variable) + len(model.constraint)
        self.work = 5 * self._size

    def solve(self, ones: Set[int], zeros: Set[int]) -> Solution | None:
        """The optimum with these groups fixed at 1 and at 0, or None if that is infeasible."""
        bounds = dict.fromkeys(ones, (1, 1)) | dict.fromkeys(zeros, (0, 0))
        for group, _ in self._bounds.items() ^ bounds.items():  # only the bounds that changed
            self._group_variable(group).SetBounds(*bounds.get(group, (0, 1)))
        self._bounds = bounds
        self._solver.SetTimeLimit(int(1000 * min(max(self._problem.seconds_left(), 0.3), 3600)))
        status = self._solver.Solve()
        self.work += self._size * (30 + self._solver.iterations()) // 200
        if status == pywraplp.Solver.INFEASIBLE:
            return None
        if status != pywraplp.Solver.OPTIMAL:
            raise GiveUpError
        response = linear_solver_pb2.MPSolutionResponse()
        self._solver.FillSolutionResponseProto(response)
        first, values = self._first_group, response.variable_value
        flows = values[:first]
        return Solution(
            value=response.objective_value * self._unit,
            flows=flows,
            group_values=values[first:],
            reduced_costs=[cost * self._unit for cost in response.reduced_cost[first:]],
            leaves_region=any(flows[arc] > TOLERANCE for arc in self._exits),
        )

    def exclude(self, chosen: Set[int], among: Set[int]) -> None:
        """Forbid solutions inside the region that use exactly `chosen` of the groups `among`."""
        row = self._solver.RowConstraint(1 - len(chosen), self._solver.infinity(), "")
        for group in sorted(among):
            row.SetCoefficient(self._group_variable(group), -1 if group in chosen else 1)
        for arc in self._exits:
            row.SetCoefficient(self._solver.variable(arc), 1)

    def require(self, group: int, arcs: list[int], paths: int) -> None:
        """Require a flow of `paths` on these arcs, to the extent that the group is not paid for."""
        row = self._solver.RowConstraint(paths, self._solver.infinity(), "")
        row.SetCoefficient(self._group_variable(group), paths)
        for arc in arcs:
            row.SetCoefficient(self._solver.variable(arc), 1)
        self._size += 1

    def _group_variable(self, group: int) -> Any:
        return self._solver.variable(self._first_group + group)

    def _add_flow_rows(self, model: Any, region: Region) -> None:
        """Conserve flow at each node. For a node-disjoint pair, also limit it to one unit."""
        problem, units = self._problem, float(region.units)
        supply = {problem.source: units, problem.target: -units}
        for node, entering in region.entering.items():
            leaving, net = [arc ^ 1 for arc in entering], supply.get(node, 0.0)
            _add_row(model, leaving, entering, net, net)
            if problem.disjoint == "node" and len(entering) > 3 and region.fits_one_path(node):
                _add_row(model, entering, [], 0.0, 1.0)

    def _add_group_rows(self, model: Any, groups: list[ColorGroup]) -> None:
        """Make each group's variable at least the flow through each of its elements."""
        first = self._first_group
        for variable, group in enumerate(groups, first):
            for subgroup in group.subgroups:
                _add_row(model, [first + subgroup], [variable], -2.0, 0.0)
            for element in group.uncovered:
                _add_row(model, element.arcs, [variable], -2.0, 0.0)


def _add_row(model: Any, plus: list[int], minus: list[int], lower: float, upper: float) -> None:
    """Add lower <= sum(plus) - sum(minus) <= upper. Protobuf takes floats faster than ints."""
    row = model.constraint.add()
    row.var_index.extend(plus + minus)
    row.coefficient.extend(_signs(len(plus), len(minus)))
    row.lower_bound, row.upper_bound = lower, upper


@lru_cache
def _signs(plus: int, minus: int) -> tuple[float, ...]:
    return (1.0,) * plus + (-1.0,) * minus
