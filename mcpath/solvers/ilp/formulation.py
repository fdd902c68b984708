"""The paper's integer program for one connection, corrected and tightened, for CP-SAT.

It conserves flow at every node, has one inequality for each color of each link instead of a big-M
sum, and routes `total` as a single flow of two units where possible.
"""

from collections import defaultdict
from collections.abc import Iterator

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.shortest import Arc, paths_in_flow


class _Flow:
    """`units` of flow from the source to the target, or no flow if `routed` is 0."""

    def __init__(
        self, model: CpModel, problem: Problem, links: list[int], units: int, routed: IntVar | int
    ) -> None:
        self.units = units
        self.arcs: dict[Arc, IntVar] = {}
        self.use: dict[int, LinearExpr] = {}
        leaving, entering = defaultdict(list), defaultdict(list)
        for link in links:
            problem.check_time()
            first, second = problem.graph.ends[link]
            for start, end in ((first, second), (second, first)):
                upper = 0 if end == problem.source or start == problem.target else 1
                arc = self.arcs[start, end, link] = model.new_int_var(0, upper, "")
                leaving[start].append(arc)
                entering[end].append(arc)
            self.use[link] = self.arcs[first, second, link] + self.arcs[second, first, link]
        self.inflow = {node: LinearExpr.sum(arcs) for node, arcs in entering.items()}
        supply = {problem.source: units * routed, problem.target: -units * routed}
        for node, arcs in leaving.items():
            model.add(LinearExpr.sum(arcs) - self.inflow[node] == supply.get(node, 0))


class Formulation:
    """Adds one connection to a model, and leaves the objective to the caller.

    `weight` and `cost` are the two parts of the score, `max_weight` and `max_cost` their upper
    bounds, and `load[link]` the number of paths on a link. Raises OutOfTimeError at the deadline.
    """

    def __init__(self, model: CpModel, problem: Problem, routed: IntVar | int = 1) -> None:
        self._model, self._problem = model, problem
        graph, links = problem.graph, problem.usable_links()
        self._flows = [_Flow(model, problem, links, units, routed) for units in self._units()]
        self.load = {
            link: LinearExpr.sum([flow.use[link] for flow in self._flows]) for link in links
        }
        self._groups = self._color_groups(links)
        self._colors_on_flow: list[list[IntVar]] = []
        self._counted = self._add_colors()
        if problem.protect != "none":
            self._require_disjoint()
        if problem.disjoint == "none":
            self._require_different()
        self._require_limits()

        weights = [sum(graph.weight[color] for color in group) for group in self._groups.values()]
        costs = [graph.cost[link] for link in links]
        self.weight = LinearExpr.weighted_sum(self._counted, weights)
        self.cost = LinearExpr.weighted_sum(list(self.load.values()), costs)
        self.max_weight = sum(weights)
        self.max_cost = sum(costs) * (2 if problem.sharable else 1)

    def hint(self, paths: Paths) -> None:
        """Start the solver from this solution. An empty list means that it is not routed."""
        model, problem, graph = self._model, self._problem, self._problem.graph
        for index, flow in enumerate(self._flows):
            carried = paths[index : index + flow.units]
            arcs = {arc for path in carried for arc in self._arcs_along(path)}
            for arc, variable in flow.arcs.items():
                model.add_hint(variable, arc in arcs)
            if self._colors_on_flow:
                colors = graph.colors_along(link for _, _, link in arcs)
                self._hint_colors(self._colors_on_flow[index], colors)
        self._hint_colors(self._counted, problem.counted_colors(paths) if paths else set())

    def paths(self, solver: CpSolver) -> Paths:
        """The paths of a solved model in which this connection is routed."""
        paths = []
        for flow in self._flows:
            used = (arc for arc, variable in flow.arcs.items() if solver.value(variable))
            paths += paths_in_flow(self._problem, used, flow.units)
        return paths

    def _units(self) -> list[int]:
        """The size of each flow. A pair needs two flows if a constraint is on each path."""
        problem = self._problem
        if problem.protect == "none":
            return [1]
        separate = problem.protect == "overlap" or problem.is_limited or problem.sharable
        return [1, 1] if separate else [2]

    def _color_groups(self, links: list[int]) -> dict[tuple[int, ...], list[int]]:
        """The colors that can count, grouped by the links that they are on."""
        problem, links_of, groups = self._problem, defaultdict(list), defaultdict(list)
        for link in links:
            for color in problem.graph.colors[link]:
                links_of[color].append(link)
        for color, its_links in links_of.items():
            if (
                problem.protect != "overlap"
                or len(its_links) > 1
                or its_links[0] in problem.sharable
            ):
                groups[tuple(its_links)].append(color)
        return groups

    def _add_colors(self) -> list[IntVar]:
        """Add a variable for each color group that is 1 if the objective counts the group."""
        model = self._model
        counted = [model.new_bool_var("") for _ in self._groups]
        if self._problem.protect != "overlap":
            for flow in self._flows:
                self._link_colors_to_flow(flow, counted)
            return counted
        for flow in self._flows:
            self._colors_on_flow.append([model.new_bool_var("") for _ in self._groups])
            self._link_colors_to_flow(flow, self._colors_on_flow[-1])
        for first, second, both in zip(*self._colors_on_flow, counted, strict=True):
            model.add(first + second <= 1 + both)
        return counted

    def _link_colors_to_flow(self, flow: _Flow, variables: list[IntVar]) -> None:
        """Force each group's variable to 1 if the flow uses one of its links."""
        for links, variable in zip(self._groups, variables, strict=True):
            self._problem.check_time()
            for link in links:
                self._model.add(flow.use[link] <= variable)

    def _require_disjoint(self) -> None:
        model, problem = self._model, self._problem
        for link, load in self.load.items():
            model.add(load <= (2 if link in problem.sharable else 1))
        if problem.disjoint == "node":
            for node in self._flows[0].inflow:
                if node != problem.target:
                    model.add(LinearExpr.sum([flow.inflow[node] for flow in self._flows]) <= 1)

    def _require_different(self) -> None:
        """Two paths differ if some cut between the ends has none of their shared links.

        It is not enough to require one unshared link, because a cycle in a flow could provide it.
        """
        model, problem = self._model, self._problem
        side = {node: model.new_bool_var("") for node in self._flows[0].inflow}
        model.add(side[problem.source] != side[problem.target])
        for link, load in self.load.items():
            first, second = problem.graph.ends[link]
            model.add(load + side[first] - side[second] <= 2)
            model.add(load + side[second] - side[first] <= 2)

    def _require_limits(self) -> None:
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
