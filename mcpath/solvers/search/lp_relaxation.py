"""The linear relaxation of routing one or two units of flow through the fewest colors, on GLOP."""

from collections import defaultdict
from collections.abc import Iterable, Set
from typing import Any, NamedTuple

from ortools.linear_solver import linear_solver_pb2, pywraplp

from mcpath.solvers.graph.chains import Hop, Hops
from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.problem import Problem
from mcpath.solvers.search.state import GiveUpError

_OUTSIDE = -1
_PARAMETERS = """
    use_dual_simplex: true  # after a branch, the last basis is still dual feasible
    use_preprocessing: false  # it would throw that basis away
    use_scaling: false
    cost_scaling: NO_COST_SCALING
    max_number_of_iterations: 4000  # keeps a call, which Ctrl-C cannot interrupt, to about a second
"""
NOISE = 1e-7


class Group(NamedTuple):
    """Colors on the same hops, which are paid for together."""

    mask: int
    weight: int
    size: int


class Solution(NamedTuple):
    value: float
    paid: list[float]  # by group, from 0 to 1
    leaves_region: bool


class Relaxation:
    """Minimizes `scale` times the weight plus the cost, without the prepaid colors.

    Everything outside `region` is one free node, so the value is a bound for the whole graph.
    No price exceeds `ceiling`, lest a weight that no good answer has drown those that matter.
    """

    def __init__(
        self, problem: Problem, hops: Hops, region: Set[int], scale: int, ceiling: int
    ) -> None:
        self._problem, self._scale, self._ceiling = problem, scale, ceiling
        self._model = linear_solver_pb2.MPModelProto()
        self._prices: list[int] = []  # by variable
        self._entering: dict[int, list[int]] = defaultdict(list)
        self._leaving: dict[int, list[int]] = defaultdict(list)
        self._arcs: dict[int, tuple[int, int]] = {}  # hop key -> its two variables
        self._carriers: dict[int, list[int]] = defaultdict(list)  # color -> hop keys
        self._free = ~problem.unavoidable()
        self.groups: list[Group] = []

        for node in sorted(region):
            for hop in hops[node]:
                if hop.key not in self._arcs:
                    self._add_hop(node, hop, hop.end if hop.end in region else _OUTSIDE)
        self._add_flow_rows()
        self._first_group = len(self._prices)
        self._add_groups(self._narrow_nodes(hops, region))
        self.top_price = max(self._prices)
        self._unit = max(1, self.top_price / 1e4)  # GLOP's tolerances suit moderate numbers
        self._solver = self._loaded()
        self._paid = [self._solver.variable(self._first_group + n) for n in range(len(self.groups))]
        self._bounds: dict[int, tuple[int, int]] = {}
        self._size = len(self._prices) + len(self._model.constraint)
        self.work = 5 * self._size

    def solve(self, paid: Set[int], banned: Set[int]) -> Solution | None:
        """The optimum with these groups fixed at 1 and at 0; None if no flow is left."""
        bounds = dict.fromkeys(paid, (1, 1)) | dict.fromkeys(banned, (0, 0))
        for group, _ in self._bounds.items() ^ bounds.items():
            self._paid[group].SetBounds(*bounds.get(group, (0, 1)))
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
        values = response.variable_value
        return Solution(
            response.objective_value * self._unit,
            values[self._first_group :],
            any(values[arc] > NOISE for arc in self._entering[_OUTSIDE]),
        )

    def reduced_cost(self, group: int) -> float:
        """What moving a group off its bound adds to the last value, at least; negative from 1."""
        return float(self._paid[group].reduced_cost() * self._unit)

    def exclude(self, chosen: Set[int], among: Set[int]) -> None:
        """Rule out paying for exactly these of those groups while staying in the region."""
        row = self._solver.RowConstraint(1 - len(chosen), self._solver.infinity(), "")
        for group in sorted(among):
            row.SetCoefficient(self._paid[group], -1 if group in chosen else 1)
        for arc in self._entering[_OUTSIDE]:
            row.SetCoefficient(self._solver.variable(arc), 1)

    def _add_variable(self, price: int, most: int = 1) -> int:
        self._model.variable.add(lower_bound=0, upper_bound=most)
        self._prices.append(min(price, self._ceiling))
        return len(self._prices) - 1

    def _add_row(self, plus: Iterable[int], minus: list[int], least: float, most: float) -> None:
        variables = [*plus, *minus]
        signs = [1] * (len(variables) - len(minus)) + [-1] * len(minus)
        self._model.constraint.add(
            var_index=variables, coefficient=signs, lower_bound=least, upper_bound=most
        )

    def _add_hop(self, start: int, hop: Hop, end: int) -> None:
        price = self._scale * hop.own + hop.cost
        most = 2 if self._problem.sharable.issuperset(hop.links) else 1
        forth, back = self._add_variable(price, most), self._add_variable(price, most)
        self._arcs[hop.key] = forth, back
        for arc, tail, head in ((forth, start, end), (back, end, start)):
            self._leaving[tail].append(arc)
            self._entering[head].append(arc)
        for color in colors_in(hop.mask & self._free):
            self._carriers[color].append(hop.key)

    def _add_flow_rows(self) -> None:
        problem = self._problem
        units = 1 if problem.protect == "none" else 2
        supply = {problem.source: units, problem.target: -units}
        for node, leaving in self._leaving.items():
            entering, net = self._entering[node], supply.get(node, 0)
            self._add_row(leaving, entering, net, net)
            if problem.disjoint == "node" and len(entering) > 3 and not net and node != _OUTSIDE:
                self._add_row(entering, [], 0, 1)

    def _narrow_nodes(self, hops: Hops, region: Set[int]) -> dict[int, list[tuple[int, list[int]]]]:
        """By color, the nodes that only one path can cross and none without that color.

        Tying a color to the flow through such a node is tighter than tying it to each hop there.
        """
        problem, narrow = self._problem, defaultdict(list)
        one_path_each = problem.protect == "none" or problem.disjoint == "node"
        for node in sorted(region - {problem.source, problem.target}):
            around = hops[node]
            if one_path_each or (
                len(around) < 4 and all(x.key not in problem.sharable for x in around)
            ):
                once = twice = 0  # the colors missing from at least one hop, and from two
                for hop in around:
                    twice |= once & ~hop.mask
                    once |= ~hop.mask
                for color in colors_in(~twice & self._free if len(around) > 2 else 0):
                    narrow[color].append((node, [hop.key for hop in around]))
        return narrow

    def _add_groups(self, narrow: dict[int, list[tuple[int, list[int]]]]) -> None:
        alike = defaultdict(list)
        for color, keys in self._carriers.items():
            alike[tuple(keys)].append(color)
        for on, colors in alike.items():
            weight = sum(self._problem.graph.weight[color] for color in colors)
            self.groups.append(Group(sum(1 << color for color in colors), weight, len(on)))
            paid, untied = [self._add_variable(self._scale * weight)], set(on)
            for node, keys in narrow.get(colors[0], ()):
                self._add_row(self._entering[node], paid, -2, 0)
                untied.difference_update(keys)
            for key in sorted(untied):
                self._add_row(self._arcs[key], paid, -2, 0)

    def _loaded(self) -> Any:
        for variable, price in zip(self._model.variable, self._prices, strict=True):
            variable.objective_coefficient = price / self._unit
        solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.LoadModelFromProto(self._model)
        solver.SetSolverSpecificParametersAsString(_PARAMETERS)
        return solver
