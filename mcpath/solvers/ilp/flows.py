"""The flows of the integer program: variables that carry paths from node to node."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from mcpath.solvers.problem import NumberedLeg, Path, Paths, Problem
from mcpath.solvers.shortest import Arc, paths_in_flow


class Flow:
    """`units` of flow along a leg, or no flow if `routed` is 0.

    A leg with waypoints has one flow for each part between two stops, and no node is entered
    twice. One flow for the whole leg could reach a waypoint with a detached cycle.

    Attributes:
        use: By link, the amount of flow in both directions.
        inflow: By node, the amount of flow that enters it.
    """

    def __init__(
        self, model: CpModel, problem: Problem, leg: NumberedLeg, units: int, routed: IntVar | int
    ) -> None:
        self.leg, self.units, self._problem = leg, units, problem
        links = problem.usable_links(leg)
        self._parts = [
            self._add_part(model, links, start, end, units * routed)
            for start, end in pairwise(leg.stops)
        ]
        on_link, entering = defaultdict(list), defaultdict(list)
        for part in self._parts:
            for (_, end, link), arc in part.items():
                on_link[link].append(arc)
                entering[end].append(arc)
        self.use = {link: LinearExpr.sum(arcs) for link, arcs in on_link.items()}
        self.inflow = {node: LinearExpr.sum(arcs) for node, arcs in entering.items()}
        if leg.via:
            for inflow in self.inflow.values():
                model.add(inflow <= 1)

    def cost(self) -> LinearExpr:
        """The cost of the links that the flow uses."""
        costs = [self._problem.graph.cost[link] for link in self.use]
        return LinearExpr.weighted_sum(list(self.use.values()), costs)

    def first_link(self) -> LinearExpr:
        """The number of the link on which a flow of one unit leaves its source."""
        leaving = {
            arc[2]: used for arc, used in self._parts[0].items() if arc[0] == self.leg.source
        }
        return LinearExpr.weighted_sum(list(leaving.values()), list(leaving))

    def hint(self, model: CpModel, paths: Sequence[Path]) -> None:
        """Start the solver from these paths."""
        used = {arc for path in paths for arc in self._arcs_along(path)}
        for index, part in enumerate(self._parts):
            for arc, variable in part.items():
                model.add_hint(variable, (index, arc) in used)

    def paths(self, solver: CpSolver) -> Paths:
        """The paths of the flow in a solved model."""
        paths: Paths = [[] for _ in range(self.units)]
        for part, (start, end) in zip(self._parts, pairwise(self.leg.stops), strict=True):
            used = (arc for arc, variable in part.items() if solver.value(variable))
            one_part = replace(self._problem, legs=(NumberedLeg(start, end),))
            for path, piece in zip(paths, paths_in_flow(one_part, used, self.units), strict=True):
                path += piece
        return paths

    def _add_part(
        self, model: CpModel, links: list[int], source: int, target: int, amount: LinearExpr | int
    ) -> dict[Arc, IntVar]:
        """Add the flow between two stops. It touches no other stop."""
        problem, stops, arcs = self._problem, set(self.leg.stops), {}
        no_entry, no_exit = stops - {target}, stops - {source}
        leaving, entering = defaultdict(list), defaultdict(list)
        for link in links:
            problem.check_time()
            first, second = problem.graph.ends[link]
            for start, end in ((first, second), (second, first)):
                upper = 0 if end in no_entry or start in no_exit else 1
                arc = arcs[start, end, link] = model.new_int_var(0, upper, "")
                leaving[start].append(arc)
                entering[end].append(arc)
        supply = {source: amount, target: -amount}
        for node in dict.fromkeys((*leaving, source, target)):
            balance = LinearExpr.sum(leaving[node]) - LinearExpr.sum(entering[node])
            model.add(balance == supply.get(node, 0))
        return arcs

    def _arcs_along(self, path: Path) -> Iterator[tuple[int, Arc]]:
        """The arcs of a path, each with the index of its part."""
        nodes, part = self._problem.graph.nodes_along(self.leg.source, path), 0
        for arc in zip(nodes, nodes[1:], path, strict=False):
            yield part, arc
            if arc[1] in self.leg.via:
                part += 1
