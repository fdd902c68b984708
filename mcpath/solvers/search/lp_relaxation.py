"""The LP relaxation of routing one or two units of flow over the fewest colors, solved by GLOP."""

from collections import defaultdict
from collections.abc import Iterable, Set
from typing import Any, NamedTuple

from ortools.linear_solver import linear_solver_pb2, pywraplp

from mcpath.solvers.graph.chains import Segment, Segments
from mcpath.solvers.graph.masks import colors_in, mask_of
from mcpath.solvers.problem import Problem
from mcpath.solvers.search.state import GiveUpError

_OUTSIDE = -1  # the node that stands for everything outside the region
_PARAMETERS = """
    use_dual_simplex: true  # after branching, the last basis is still dual feasible
    use_preprocessing: false  # it would discard that basis
    use_scaling: false
    cost_scaling: NO_COST_SCALING
    max_number_of_iterations: 4000  # about a second; Ctrl-C cannot interrupt a call
"""
TOLERANCE = 1e-7


class ColorGroup(NamedTuple):
    """Colors that are on exactly the same segments, and so share one variable."""

    mask: int
    weight: int
    size: int  # the number of segments


class Solution(NamedTuple):
    """An optimum of the relaxation."""

    value: float
    group_values: list[float]  # each from 0 to 1
    leaves_region: bool


class Relaxation:
    """Minimizes `scale` * weight + cost, not counting the unavoidable colors.

    Everything outside `region` is contracted to one node, so the value is a lower bound for the
    whole graph. Coefficients are capped at `cap`, because a huge weight that no good solution has
    would make the other weights vanish in rounding.
    """

    def __init__(
        self, problem: Problem, segments: Segments, region: Set[int], scale: int, cap: int
    ) -> None:
        self._problem, self._scale, self._cap = problem, scale, cap
        self._model = linear_solver_pb2.MPModelProto()
        self._coefficients: list[int] = []  # of the objective, by variable
        self._entering: dict[int, list[int]] = defaultdict(list)
        self._leaving: dict[int, list[int]] = defaultdict(list)
        self._arcs: dict[int, tuple[int, int]] = {}  # segment id -> its two variables
        self._segments_of: dict[int, list[int]] = defaultdict(list)  # color -> segment ids
        self._avoidable = ~problem.unavoidable()
        self.groups: list[ColorGroup] = []

        for node in sorted(region):
            for segment in segments[node]:
                if segment.id not in self._arcs:
                    end = segment.end if segment.end in region else _OUTSIDE
                    self._add_segment(node, segment, end)
        self._add_flow_rows()
        self._first_group = first = len(self._coefficients)
        self._add_groups(segments, self._nodes_that_force_colors(segments, region))
        self.largest_coefficient = max(self._coefficients)
        self._unit = max(1, self.largest_coefficient / 1e4)  # GLOP needs moderate numbers
        self._solver = self._create_solver()
        self._group_variables = [self._solver.variable(first + n) for n in range(len(self.groups))]
        self._bounds: dict[int, tuple[int, int]] = {}
        self._size = len(self._coefficients) + len(self._model.constraint)
        self.work = 5 * self._size

    def solve(self, ones: Set[int], zeros: Set[int]) -> Solution | None:
        """The optimum with these groups fixed at 1 and at 0, or None if that is infeasible."""
        bounds = dict.fromkeys(ones, (1, 1)) | dict.fromkeys(zeros, (0, 0))
        for group, _ in self._bounds.items() ^ bounds.items():  # only the bounds that changed
            self._group_variables[group].SetBounds(*bounds.get(group, (0, 1)))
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
        value, variables = response.objective_value * self._unit, response.variable_value
        leaves_region = any(variables[arc] > TOLERANCE for arc in self._entering[_OUTSIDE])
        return Solution(value, variables[self._first_group :], leaves_region)

    def reduced_cost(self, group: int) -> float:
        """The group's reduced cost in the last solution: positive at 0, and negative at 1."""
        return float(self._group_variables[group].reduced_cost() * self._unit)

    def exclude(self, chosen: Set[int], among: Set[int]) -> None:
        """Forbid solutions inside the region that use exactly `chosen` of the groups `among`."""
        row = self._solver.RowConstraint(1 - len(chosen), self._solver.infinity(), "")
        for group in sorted(among):
            row.SetCoefficient(self._group_variables[group], -1 if group in chosen else 1)
        for arc in self._entering[_OUTSIDE]:
            row.SetCoefficient(self._solver.variable(arc), 1)

    def _add_variable(self, coefficient: int, upper: int = 1) -> int:
        self._model.variable.add(lower_bound=0, upper_bound=upper)
        self._coefficients.append(min(coefficient, self._cap))
        return len(self._coefficients) - 1

    def _add_row(self, plus: Iterable[int], minus: list[int], lower: float, upper: float) -> None:
        """Add the constraint lower <= sum(plus) - sum(minus) <= upper."""
        variables = [*plus, *minus]
        signs = [1] * (len(variables) - len(minus)) + [-1] * len(minus)
        self._model.constraint.add(
            var_index=variables, coefficient=signs, lower_bound=lower, upper_bound=upper
        )

    def _add_segment(self, start: int, segment: Segment, end: int) -> None:
        length = self._scale * segment.private_weight + segment.cost
        upper = 2 if self._problem.sharable.issuperset(segment.links) else 1
        forward, backward = self._add_variable(length, upper), self._add_variable(length, upper)
        self._arcs[segment.id] = forward, backward
        for arc, tail, head in ((forward, start, end), (backward, end, start)):
            self._leaving[tail].append(arc)
            self._entering[head].append(arc)
        for color in colors_in(segment.mask & self._avoidable):
            self._segments_of[color].append(segment.id)

    def _add_flow_rows(self) -> None:
        """Conserve flow at each node. For a node-disjoint pair, also limit it to one unit."""
        problem = self._problem
        units = 1 if problem.protect == "none" else 2
        supply = {problem.source: units, problem.target: -units}
        for node, leaving in self._leaving.items():
            entering, net = self._entering[node], supply.get(node, 0)
            self._add_row(leaving, entering, net, net)
            if problem.disjoint == "node" and len(entering) > 3 and net == 0 and node != _OUTSIDE:
                self._add_row(entering, [], 0, 1)

    def _nodes_that_force_colors(
        self, segments: Segments, region: Set[int]
    ) -> dict[int, list[int]]:
        """For each color, the nodes that at most one path can cross, and only by using that color.

        One constraint on the flow through such a node is tighter than one for each of its segments.
        """
        problem, nodes_of = self._problem, defaultdict(list)
        one_path_per_node = problem.protect == "none" or problem.disjoint == "node"
        for node in sorted(region - {problem.source, problem.target}):
            adjacent = segments[node]
            too_few_for_two = len(adjacent) < 4 and problem.sharable.isdisjoint(
                segment.id for segment in adjacent
            )
            if len(adjacent) > 2 and (one_path_per_node or too_few_for_two):
                missing_once = missing_twice = 0  # the colors that one segment lacks, and two lack
                for segment in adjacent:
                    missing_twice |= missing_once & ~segment.mask
                    missing_once |= ~segment.mask
                for color in colors_in(~missing_twice & self._avoidable):
                    nodes_of[color].append(node)
        return nodes_of

    def _add_groups(self, segments: Segments, forcing_nodes: dict[int, list[int]]) -> None:
        """Add a variable for each color group, which is at least the flow on its segments."""
        colors_on = defaultdict(list)
        for color, segment_ids in self._segments_of.items():
            colors_on[tuple(segment_ids)].append(color)
        for ids, colors in colors_on.items():
            weight = sum(self._problem.graph.weight[color] for color in colors)
            self.groups.append(ColorGroup(mask_of(colors), weight, len(ids)))
            variable, unconstrained = self._add_variable(self._scale * weight), set(ids)
            for node in forcing_nodes.get(colors[0], ()):
                self._add_row(self._entering[node], [variable], -2, 0)
                unconstrained.difference_update(segment.id for segment in segments[node])
            for segment_id in sorted(unconstrained):
                self._add_row(self._arcs[segment_id], [variable], -2, 0)

    def _create_solver(self) -> Any:
        for variable, coefficient in zip(self._model.variable, self._coefficients, strict=True):
            variable.objective_coefficient = coefficient / self._unit
        solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.LoadModelFromProto(self._model)
        solver.SetSolverSpecificParametersAsString(_PARAMETERS)
        return solver
