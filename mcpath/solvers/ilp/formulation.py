"""The paper's integer program for one connection, corrected and tightened, for CP-SAT.

It keeps net flow at every node, ties each link to each of its colors by an inequality of its own
rather than by a big-M sum, and routes `total` as one flow of two units where it can.
"""

from collections import defaultdict
from collections.abc import Iterator

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.shortest import Arc, paths_in_flow


class _Flow:
    """`units` of flow from the source to the target, or none at all where `routed` is 0."""

    def __init__(
        self, model: CpModel, problem: Problem, links: list[int], units: int, routed: IntVar | int
    ) -> None:
        self.units = units
        self.arcs: dict[Arc, IntVar] = {}
        self.use: dict[int, LinearExpr] = {}
        leaving, entering = defaultdict(list), defaultdict(list)
        for link in links:
            problem.check_time()
            one, other = problem.graph.ends[link]
            for start, end in ((one, other), (other, one)):
                closed = end == problem.source or start == problem.target
                arc = self.arcs[start, end, link] = model.new_int_var(0, 1 - closed, "")
                leaving[start].append(arc)
                entering[end].append(arc)
            self.use[link] = self.arcs[one, other, link] + self.arcs[other, one, link]
        self.inflow = {node: LinearExpr.sum(arcs) for node, arcs in entering.items()}
        supply = {problem.source: units * routed, problem.target: -units * routed}
        for node, arcs in leaving.items():
            model.add(LinearExpr.sum(arcs) - self.inflow[node] == supply.get(node, 0))


class Formulation:
    """Adds one connection to a model, and leaves the objective to the caller.

    `weight` and `cost` are the two parts of the score, `most_weight` and `most_cost` their upper
    limits, and `load[link]` the number of paths on a link. Raises OutOfTimeError when time is up.
    """

    def __init__(self, model: CpModel, problem: Problem, routed: IntVar | int = 1) -> None:
        self._model, self._problem = model, problem
        graph, links = problem.graph, problem.usable_links()
        self._flows = [_Flow(model, problem, links, units, routed) for units in self._units()]
        self.load = {link: LinearExpr.sum([f.use[link] for f in self._flows]) for link in links}
        self._groups = self._color_groups(links)
        self._on_flow: list[list[IntVar]] = []
        self._counted = self._add_colors()
        if problem.protect != "none":
            self._keep_apart()
        if problem.disjoint == "none":
            self._keep_different()
        self._keep_to_limits()

        weights = [sum(graph.weight[color] for color in group) for group in self._groups.values()]
        costs = [graph.cost[link] for link in links]
        self.weight = LinearExpr.weighted_sum(self._counted, weights)
        self.cost = LinearExpr.weighted_sum(list(self.load.values()), costs)
        self.most_weight = sum(weights)
        self.most_cost = sum(costs) * (2 if problem.sharable else 1)

    def hint(self, paths: Paths) -> None:
        """Start the solver from this answer; no paths stand for a connection left unrouted."""
        model, problem, graph = self._model, self._problem, self._problem.graph
        for index, flow in enumerate(self._flows):
            carried = paths[index : index + flow.units]
            arcs = {arc for path in carried for arc in self._arcs_along(path)}
            for arc, variable in flow.arcs.items():
                model.add_hint(variable, arc in arcs)
            if self._on_flow:
                self._hint_colors(self._on_flow[index], graph.colors_along(a[2] for a in arcs))
        self._hint_colors(self._counted, problem.counted(paths) if paths else set())

    def paths(self, solver: CpSolver) -> Paths:
        """The paths of a solved model in which this connection is routed."""
        paths = []
        for flow in self._flows:
            used = (arc for arc, variable in flow.arcs.items() if solver.value(variable))
            paths += paths_in_flow(self._problem, used, flow.units)
        return paths

    def _units(self) -> list[int]:
        problem = self._problem
        if problem.protect == "none":
            return [1]
        told_apart = problem.protect == "overlap" or problem.is_limited or problem.sharable
        return [1, 1] if told_apart else [2]

    def _color_groups(self, links: list[int]) -> dict[tuple[int, ...], list[int]]:
        """The colors that can count, grouped by the links that they are on."""
        problem, carriers, groups = self._problem, defaultdict(list), defaultdict(list)
        for link in links:
            for color in problem.graph.colors[link]:
                carriers[color].append(link)
        for color, on in carriers.items():
            if problem.protect != "overlap" or len(on) > 1 or on[0] in problem.sharable:
                groups[tuple(on)].append(color)
        return groups

    def _add_colors(self) -> list[IntVar]:
        model = self._model
        counted = [model.new_bool_var("") for _ in self._groups]
        if self._problem.protect != "overlap":
            for flow in self._flows:
                self._tie(flow, counted)
            return counted
        for flow in self._flows:
            self._on_flow.append([model.new_bool_var("") for _ in self._groups])
            self._tie(flow, self._on_flow[-1])
        for first, second, both in zip(*self._on_flow, counted, strict=True):
            model.add(first + second <= 1 + both)
        return counted

    def _tie(self, flow: _Flow, taken: list[IntVar]) -> None:
        for links, variable in zip(self._groups, taken, strict=True):
            self._problem.check_time()
            for link in links:
                self._model.add(flow.use[link] <= variable)

    def _keep_apart(self) -> None:
        model, problem = self._model, self._problem
        for link, load in self.load.items():
            model.add(load <= (2 if link in problem.sharable else 1))
        if problem.disjoint == "node":
            for node in self._flows[0].inflow:
                if node != problem.target:
                    model.add(LinearExpr.sum([flow.inflow[node] for flow in self._flows]) <= 1)

    def _keep_different(self) -> None:
        """Two paths differ if some cut between the ends has none of their shared links.

        Asking for one unshared link would not do: a cycle in a flow could supply it.
        """
        model, problem = self._model, self._problem
        side = {node: model.new_bool_var("") for node in self._flows[0].inflow}
        model.add(side[problem.source] != side[problem.target])
        for link, load in self.load.items():
            one, other = problem.graph.ends[link]
            model.add(load + side[one] - side[other] <= 2)
            model.add(load + side[other] - side[one] <= 2)

    def _keep_to_limits(self) -> None:
        problem = self._problem
        for flow in self._flows:
            uses, costs = list(flow.use.values()), [problem.graph.cost[link] for link in flow.use]
            if problem.max_hops < len(uses):
                self._model.add(LinearExpr.sum(uses) <= int(problem.max_hops))
            if problem.max_cost < sum(costs):
                self._model.add(LinearExpr.weighted_sum(uses, costs) <= int(problem.max_cost))

    def _hint_colors(self, variables: list[IntVar], colors: set[int]) -> None:
        for group, variable in zip(self._groups.values(), variables, strict=True):
            self._model.add_hint(variable, group[0] in colors)

    def _arcs_along(self, path: list[int]) -> Iterator[Arc]:
        nodes = self._problem.graph.nodes_along(self._problem.source, path)
        return zip(nodes, nodes[1:], path, strict=False)
