"""Routing connections: check the request, run a method, check its answer."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Unpack

from mcpath.model.errors import Fault, InputError, SolverError
from mcpath.model.network import Network, check_network, per_network
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.route import Route, Status
from mcpath.model.text import clean_number
from mcpath.solvers import infeasibility
from mcpath.solvers.backup import with_best_backup
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.indexing import avoided_links, graph_for, with_ids_to_avoid
from mcpath.solvers.methods import METHODS, resolve_options
from mcpath.solvers.problem import Outcome, Problem
from mcpath.solvers.route_builder import RouteBuilder
from mcpath.solvers.shortest import dijkstra

SpareCapacity = Mapping[str, int]  # link id -> the paths that still fit on it, where that is 0 or 1
BoundWatch = Callable[[float | None, float], None]  # told the best objective so far and its bound


def route(network: Network, source: str, target: str, **options: Unpack[RouteKeywords]) -> Route:
    """Find the path, or the working and backup pair, with the fewest colors.

    The keywords are named like the options of `mcpath route`. Bad input raises InputError.
    That there is no route is no error: see the answer's `status` and `reason`.
    """
    check_network(network)
    return _router(network, Options.from_keywords(options)).route(source, target)


class Router:
    """Routes any number of connections on one network under one set of options."""

    def __init__(self, network: Network, options: Options) -> None:
        options, self._protect = resolve_options(options)
        self.network = network
        self.options = options = with_ids_to_avoid(network, options)
        self._avoided = avoided_links(network, options)
        removed = frozenset[int]().union(*self._avoided.values())
        self._whole = graph_for(network, options)
        self._graph = self._whole.without(removed)
        self._describer = RouteBuilder(network, options, self._protect, removed)
        self.costs, self.risks = self._describer.costs, self._describer.risks
        self._all_links = frozenset(range(len(network.links)))

    def route(
        self,
        source: str,
        target: str,
        *,
        spare: SpareCapacity | None = None,
        watch: BoundWatch | None = None,
    ) -> Route:
        """The best route that the method finds, in the `spare` that is left."""
        source, target = self.ends(source, target)
        problem = self.problem(source, target, spare)
        if problem and watch:
            problem.watch = self._in_users_units(watch)
        outcome = self._solve(problem)
        if spare and outcome.proven and not outcome.paths:
            problem = self.problem(source, target)
            outcome = self._solve(problem) if problem and problem.is_limited else Outcome(None)
            if problem and (outcome.paths or not problem.is_limited):
                reason = "a route exists, but not enough capacity is left for it"
                return self.unrouted(source, target, "blocked", reason)
        if problem:
            return self.answer(problem, outcome)
        start, end = self._numbers(source, target)
        reason = infeasibility.shape_reason(self._whole, self._avoided, start, end, self.options)
        return self.unrouted(source, target, "infeasible", reason)

    def ends(self, source: str, target: str) -> tuple[str, str]:
        """The ids of a connection's two ends; InputError if either is unknown or they are one."""
        ids, faults = [], list[Fault]()
        for name in (source, target):
            try:
                ids.append(self.network.node(name).id)
            except InputError as error:
                faults += error.faults
        if not faults and ids[0] == ids[1]:
            faults.append(
                Fault(f"{ids[0]!r} is both the source and the target", "give two different nodes")
            )
        if faults:
            raise InputError(*faults)
        return ids[0], ids[1]

    def problem(
        self, source: str, target: str, spare: SpareCapacity | None = None
    ) -> Problem | None:
        """The request, by node ids, as solvers take it; None if the network's shape forbids it."""
        problem = self._problem_on(self._graph, *self._numbers(source, target))
        if problem and spare:
            problem.sharable = problem.sharable.difference(self._links(spare))
            problem = problem.without(set(self._links(x for x in spare if not spare[x])))
        if problem and infeasibility.shape_allows(problem.passage, self.options, problem.sharable):
            return problem
        return None

    def answer(self, problem: Problem, outcome: Outcome) -> Route:
        """Check a solver's outcome and describe it, with the cheaper path as the working one."""
        graph = problem.graph
        if outcome.paths:
            ordered = sorted(outcome.paths, key=lambda p: (graph.cost_along(p), len(p), p))
            return self._checked(problem, outcome._replace(paths=ordered))
        source, target = graph.node_ids[problem.source], graph.node_ids[problem.target]
        if outcome.proven:
            reason = infeasibility.limit_reason(problem, self.options)
            return self.unrouted(source, target, "infeasible", reason)
        seconds = clean_number(self.options.time_limit)
        reason = f"no route was found within the time limit of {seconds} s"
        if not METHODS[self.options.method].proves:
            reason = (
                f"the first path that {self.options.method} chose leaves no backup; "
                "a pair exists, and --method auto or jsmoca finds one"
            )
        return self.unrouted(source, target, "not_found", reason)

    def describe(self, source: str, target: str, paths: list[list[str]]) -> Route:
        """Describe one or two given paths, by link id, in the order given."""
        return self._describer.routed(source, target, paths)

    def unrouted(self, source: str, target: str, status: Status, reason: str) -> Route:
        return self._describer.unrouted(source, target, status, reason)

    def disjoint_as_asked(self, route: Route) -> bool:
        """Whether a described route is a pair that `--disjoint` accepts."""
        ends = self._numbers(route.source, route.target)
        problem = self._problem_on(self._graph, *ends) or self._problem_on(self._whole, *ends)
        paths = [self._links(path.links) for path in route.paths]
        return problem is not None and len(paths) == 2 and problem.are_disjoint(*paths)

    def best_backup(self, source: str, target: str, working: list[str]) -> Route:
        """The pair of least overlap that keeps this working path, if the options allow that."""
        pair, kept = self.problem(source, target), self._links(working)
        if pair and pair.graph.removed.isdisjoint(kept):
            graph = graph_for(self.network, self.options, only=self.risks.events(working))
            outcome = with_best_backup(pair, kept, graph)
            if outcome.paths:
                return self._checked(pair, outcome)
            if not outcome.proven:
                return self.answer(pair, outcome)
        return self.unrouted(source, target, "infeasible", "this working path has no valid backup")

    def distance(self, source: str, target: str) -> float | None:
        """The cost of the shortest path, if there is one."""
        graph, (start, end) = self._graph, self._numbers(*self.ends(source, target))
        length = dijkstra(graph, graph.cost, start, end)[0][end]
        return None if length == math.inf else clean_number(float(int(length) / graph.cost_scale))

    def _problem_on(self, graph: Graph, source: int, target: int) -> Problem | None:
        passage, options = graph.blocks.passage(source, target), self.options
        if passage is None:
            return None
        problem = Problem(graph, source, target, passage, self._protect, options.disjoint)
        problem.deadline = time.monotonic() + options.time_limit
        if options.disjoint == "max" and self._protect != "none":
            problem.sharable = frozenset(passage.bridges)
        elif options.disjoint == "none":
            problem.sharable = self._all_links
        if options.max_cost is not None:
            problem.max_cost = math.floor(Decimal(str(options.max_cost)) * graph.cost_scale)
        if options.max_hops is not None:
            problem.max_hops = options.max_hops
        return problem

    def _solve(self, problem: Problem | None) -> Outcome:
        if problem is None or (problem.is_limited and infeasibility.plainly_over_limits(problem)):
            return Outcome(None, proven=True)
        return METHODS[self.options.method].solve(problem)

    def _checked(self, problem: Problem, outcome: Outcome) -> Route:
        graph, paths, bound = problem.graph, outcome.paths or [], outcome.bound
        if not problem.allows(paths) or not all(map(graph.removed.isdisjoint, paths)):
            raise SolverError(f"{self.options.method} returned paths that break the constraints")
        weight = None if bound is None else problem.score(paths).weight
        if (outcome.proven and bound != weight) or (bound or 0) > (weight or 0):
            raise SolverError(
                f"{self.options.method} returned the wrong bound {bound} for {weight}"
            )
        return self._describer.routed(
            graph.node_ids[problem.source],
            graph.node_ids[problem.target],
            [[graph.link_ids[link] for link in path] for path in paths],
            optimal=bound is not None and bound == weight,
            cost_optimal=outcome.proven,
            least_weight=None if bound is None else bound * graph.weight_unit,
        )

    def _in_users_units(self, watch: BoundWatch) -> Callable[[int | None, int], None]:
        def objective(weight: int | None) -> float | None:
            return weight and self._describer.objective_of(weight * self._graph.weight_unit)

        return lambda best, bound: watch(objective(best), objective(bound) or 0)

    def _numbers(self, source: str, target: str) -> tuple[int, int]:
        return self._whole.node_number[source], self._whole.node_number[target]

    def _links(self, ids: Iterable[str]) -> list[int]:
        return [self._whole.link_number[link] for link in ids]


@per_network
def _router(network: Network, options: Options) -> Router:
    return Router(network, options)
