"""The paper's integer program, corrected, tightened and extended to any legs, for CP-SAT.

It conserves flow at every node, has one inequality for each color of each link instead of a big-M
sum, and routes `total` as a single flow of several units where possible.
"""

import math
from collections import Counter, defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from mcpath.solvers.ilp.flows import Flow
from mcpath.solvers.problem import Paths, Problem


class _ColorGroup(NamedTuple):
    """What some colors have in common, so that one variable can stand for all of them."""

    links: tuple[int, ...]
    held: bool
    flows: tuple[int, ...]  # the positions of the flows that count these colors


class Formulation:
    """Adds one problem to a model, and leaves the objective to the caller.

    Raises OutOfTimeError at the deadline.

    Attributes:
        weight: The weight of the score, which is at most `max_weight`.
        cost: The cost of all the paths, which is at most `max_cost`.
        costs: The costs to minimize in turn after the weight, each with its upper bound.
        load: By link, the number of paths on it.
        leg_loads: The same for each leg, or only for the first if one flow carries them all.
    """

    def __init__(self, model: CpModel, problem: Problem, routed: IntVar | int = 1) -> None:
        self._model, self._problem = model, problem
        graph, legs = problem.graph, problem.legs
        if self._is_one_flow():
            self._flows = [Flow(model, problem, legs[0], len(legs), routed)]
        else:
            self._flows = [Flow(model, problem, leg, 1, routed) for leg in legs]
        uses = defaultdict(list)
        for flow in self._flows:
            for link, use in flow.use.items():
                uses[link].append(use)
        self.load = {link: LinearExpr.sum(uses[link]) for link in sorted(uses)}
        self.leg_loads = [flow.use for flow in self._flows]
        self._groups = self._color_groups()
        self._colors_on_flow: list[list[IntVar]] = []
        self._counted = self._add_colors()
        if len(legs) > 1:
            self._require_disjoint()
        self._require_different()
        self._require_limits()
        for positions in self._ordered_flows():
            for first, second in pairwise(self._flows[position] for position in positions):
                model.add(first.first_link() <= second.first_link())

        weights = [sum(graph.weight[color] for color in group) for group in self._groups.values()]
        costs = [graph.cost[link] for link in self.load]
        self.weight = LinearExpr.weighted_sum(self._counted, weights)
        self.cost = LinearExpr.weighted_sum(list(self.load.values()), costs)
        if problem.max_total_cost < math.inf:
            model.add(self.cost <= int(problem.max_total_cost))
        most_uses = map(self._most_uses, self._groups)
        self.max_weight = sum(
            weight * most for weight, most in zip(weights, most_uses, strict=True)
        )
        self.max_cost = sum(costs) * (len(legs) if problem.sharable else 1)
        self.costs = [(self.cost, self.max_cost)]
        if problem.cheapest_working:
            self.costs.insert(0, (self._flows[0].cost(), sum(costs)))

    def hint(self, paths: Paths) -> None:
        """Start the solver from this solution. An empty list means that it is not routed."""
        model, problem, graph = self._model, self._problem, self._problem.graph
        paths = self._in_order_of_flows(paths) if paths else []
        for index, flow in enumerate(self._flows):
            carried = paths[index : index + flow.units]
            flow.hint(model, carried)
            if self._colors_on_flow:
                colors = graph.colors_along(link for path in carried for link in path)
                variables = self._colors_on_flow[index]
                for group, variable in zip(self._groups.values(), variables, strict=True):
                    model.add_hint(variable, group[0] in colors)
        uses = Counter(problem.color_uses(map(graph.colors_along, paths)))
        for group, variable in zip(self._groups.values(), self._counted, strict=True):
            model.add_hint(variable, uses[group[0]])

    def paths(self, solver: CpSolver) -> Paths:
        """The paths of a solved model in which this problem is routed."""
        return [path for flow in self._flows for path in flow.paths(solver)]

    def _is_one_flow(self) -> bool:
        """Whether the legs are alike, and no constraint or objective tells their paths apart."""
        problem = self._problem
        if problem.protect == "overlap" or problem.is_limited or problem.sharable:
            return False
        if problem.cheapest_working or problem.legs[0].via:
            return False
        return len(problem.interchangeable_legs()) == 1

    def _ordered_flows(self) -> list[list[int]]:
        """The sets of equal flows that are sorted by their first link, to rule out permutations."""
        if len(self._flows) < 3:
            return []
        groups = self._problem.interchangeable_legs()
        if self._problem.cheapest_working:
            groups[0].remove(0)
        return groups

    def _in_order_of_flows(self, paths: Paths) -> Paths:
        problem, ordered = self._problem, list(paths)
        if problem.cheapest_working:
            alike = problem.interchangeable_legs()[0]
            working = min(alike, key=lambda position: problem.graph.cost_along(paths[position]))
            ordered[0], ordered[working] = ordered[working], ordered[0]
        for positions in self._ordered_flows():
            for position, path in zip(
                positions, sorted(ordered[i] for i in positions), strict=True
            ):
                ordered[position] = path
        return ordered

    def _color_groups(self) -> dict[_ColorGroup, list[int]]:
        """The colors that can count, with those together that always count together."""
        problem, links_of, groups = self._problem, defaultdict(list), defaultdict(list)
        for link in self.load:
            for color in problem.graph.colors[link]:
                links_of[color].append(link)
        for color, links in links_of.items():
            flows = (i for i, flow in enumerate(self._flows) if color not in flow.leg.uncounted)
            group = _ColorGroup(tuple(links), color in problem.held, tuple(flows))
            if self._most_uses(group):
                groups[group].append(color)
        return groups

    def _most_uses(self, group: _ColorGroup) -> int:
        """How often the objective can count the colors of a group."""
        problem = self._problem
        if problem.protect != "overlap":
            return 0 if group.held else 1
        legs = len(problem.legs)
        if problem.sharable.isdisjoint(group.links):
            legs = min(legs, len(group.links))
        return legs if group.held else legs - 1

    def _add_colors(self) -> list[IntVar]:
        """Add a variable for each color group: how often the objective counts the group."""
        model = self._model
        counted = [model.new_int_var(0, self._most_uses(group), "") for group in self._groups]
        if self._problem.protect != "overlap":
            for position in range(len(self._flows)):
                self._link_colors_to_flow(position, counted)
            return counted
        for position in range(len(self._flows)):
            self._colors_on_flow.append([model.new_bool_var("") for _ in self._groups])
            self._link_colors_to_flow(position, self._colors_on_flow[-1])
        for group, uses, *on_flows in zip(
            self._groups, counted, *self._colors_on_flow, strict=True
        ):
            model.add(LinearExpr.sum(on_flows) <= uses + (0 if group.held else 1))
        return counted

    def _link_colors_to_flow(self, position: int, variables: list[IntVar]) -> None:
        """Force each group's variable to 1 if the flow uses one of its links."""
        use = self._flows[position].use
        for group, variable in zip(self._groups, variables, strict=True):
            self._problem.check_time()
            if position in group.flows:
                for link in group.links:
                    if link in use:
                        self._model.add(use[link] <= variable)

    def _require_disjoint(self) -> None:
        model, problem, count = self._model, self._problem, len(self._problem.legs)
        for link, load in self.load.items():
            model.add(load <= (count if link in problem.sharable else 1))
        for flow in self._flows:
            for link, room in flow.leg.room.items():
                if link in flow.use:
                    model.add(self.load[link] + (count - room) * flow.use[link] <= count)
        if problem.disjoint == "node":
            # The ends of a leg are closed to the legs that would pass through them.
            inflows = defaultdict(list)
            for flow in self._flows:
                for node, inflow in flow.inflow.items():
                    if node != flow.leg.target:
                        inflows[node].append(inflow)
            for node_inflows in inflows.values():
                model.add(LinearExpr.sum(node_inflows) <= 1)

    def _require_different(self) -> None:
        """Where links may be shared, no path may be the same as another."""
        problem = self._problem
        for flow in self._flows:
            for links in sorted(map(sorted, problem.taken)):
                if self._is_path_of(flow, links):
                    self._model.add(LinearExpr.sum([flow.use[link] for link in links]) < len(links))
        if problem.disjoint == "none":
            for first, second in combinations(self._flows, 2):
                if first.leg.ends == second.leg.ends:
                    self._require_unshared_cut(first, second)

    def _is_path_of(self, flow: Flow, links: list[int]) -> bool:
        """Whether a flow can use all the links of a path, and has the same ends."""
        degrees = Counter(node for link in links for node in self._problem.graph.ends[link])
        return all(degrees[end] == 1 for end in flow.leg.ends) and flow.use.keys() >= set(links)

    def _require_unshared_cut(self, first: Flow, second: Flow) -> None:
        """Two paths differ if some cut between their ends has none of their shared links.

        It is not enough to require one unshared link, because a cycle in a flow could provide it.
        """
        model, problem, leg = self._model, self._problem, first.leg
        side = {node: model.new_bool_var("") for node in dict.fromkeys((*first.inflow, *leg.stops))}
        model.add(side[leg.source] != side[leg.target])
        for link, use in first.use.items():
            problem.check_time()
            if link in second.use:
                start, end = problem.graph.ends[link]
                model.add(use + second.use[link] + side[start] - side[end] <= 2)
                model.add(use + second.use[link] + side[end] - side[start] <= 2)

    def _require_limits(self) -> None:
        problem = self._problem
        for flow in self._flows:
            if problem.max_hops < len(flow.use):
                self._model.add(LinearExpr.sum(list(flow.use.values())) <= int(problem.max_hops))
            if problem.max_cost < problem.graph.cost_along(flow.use):
                self._model.add(flow.cost() <= int(problem.max_cost))
