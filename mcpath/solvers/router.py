"""Routes connections: checks the request, runs a method, and checks its result."""

import copy
import math
import time
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal

from mcpath.model.doubts import inactive_links, unverified_links
from mcpath.model.errors import Fault, InputError, SolverError
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route, Status
from mcpath.model.text import clean_number
from mcpath.solvers.backup import with_best_backup
from mcpath.solvers.blocking import blocked_reason
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.indexing import EndWeights, avoided_links, graph_for, with_ids_to_avoid
from mcpath.solvers.infeasibility import (
    limit_reason,
    shortest_exceeds_limits,
    topology_allows,
    topology_reason,
)
from mcpath.solvers.methods import METHODS, resolve_options
from mcpath.solvers.problem import Outcome, Problem
from mcpath.solvers.route_builder import RouteBuilder
from mcpath.solvers.shortest import shortest_length

SpareCapacity = Mapping[str, int]  # link id -> how many more paths fit, only where that is 0 or 1
ProgressCallback = Callable[[float | None, float], None]  # gets best objective and lower bound

_NO_NEW_DOUBTS = "the rule against adding unverified or inactive links"
_MAX_RESTRICTED_ROUTERS = 16


class Router:
    """Routes any number of connections on one network under one set of options.

    Attributes:
        options: The options, with implied values filled in and names replaced by ids.
        notes: The assumptions and warnings that hold for every route.
    """

    def __init__(self, network: Network, options: Options) -> None:
        options, self._protect = resolve_options(options)
        self.network = network
        self.options = options = with_ids_to_avoid(network, options)
        self._avoided = avoided_links(network, options)
        removed = frozenset[int]().union(*self._avoided.values())
        self._full_graph = graph_for(network, options)
        self._graph = self._full_graph.without(removed)
        self._builder = RouteBuilder(network, options, self._protect, removed)
        self.costs, self.risks = self._builder.costs, self._builder.risks
        self.totals, self.notes = self._builder.totals, self._builder.notes
        self._end_weights = EndWeights(network, options)
        self._all_links = frozenset(range(len(network.links)))
        self._restricted: dict[frozenset[int], Router] = {}

    def restricted_to_verified(self, allowed_links: Iterable[str] = ()) -> "Router":
        """The same router, but without the unverified and inactive links that are not allowed.

        Advice uses it with the links that a connection already has, so that it adds no doubt.
        Returns this router itself if there is no link to remove.
        """
        doubtful = unverified_links(self.network) | inactive_links(self.network)
        links = frozenset(self._link_numbers(doubtful.difference(allowed_links)))
        links -= self._graph.removed
        if not links:
            return self
        if links not in self._restricted:
            if len(self._restricted) >= _MAX_RESTRICTED_ROUTERS:
                self._restricted.clear()
            router = self._restricted[links] = copy.copy(self)
            already_removed = self._avoided.get(_NO_NEW_DOUBTS, frozenset())
            router._avoided = {**self._avoided, _NO_NEW_DOUBTS: already_removed | links}
            router._graph, router._restricted = self._graph.without(links), {}
        return self._restricted[links]

    def route(
        self,
        source: str,
        target: str,
        *,
        spare: SpareCapacity | None = None,
        watch: ProgressCallback | None = None,
    ) -> Route:
        """The best route that the method finds within the `spare` capacity.

        `watch` is called from time to time with the best objective so far and the lower bound.
        """
        source, target = self.ends(source, target)
        problem = self.problem(source, target, spare)
        if problem and watch:
            problem.on_progress = self._in_user_units(watch, problem)
        outcome = self._solve(problem)
        if spare and outcome.proven and not outcome.paths:
            # Solve again with unlimited capacity, to find out whether capacity is the cause.
            problem = self.problem(source, target)
            outcome = self._solve(problem) if problem and problem.is_limited else Outcome(None)
            if problem and (outcome.paths or not problem.is_limited):
                full = set(self._link_numbers(link for link in spare if spare[link] == 0))
                room_for_one = set(self._link_numbers(spare)) - full
                reason = blocked_reason(problem, full, room_for_one, outcome.paths or [])
                return self.unrouted(source, target, "blocked", reason)
        if problem:
            return self.answer(problem, outcome)
        ends = self._node_numbers(source, target)
        reason = topology_reason(self._full_graph, self._avoided, *ends, self.options)
        return self.unrouted(source, target, "infeasible", reason)

    def usable_links(self) -> list[str]:
        """The ids of the links that no option removes."""
        graph = self._graph
        return [link for number, link in enumerate(graph.link_ids) if number not in graph.removed]

    def ends(self, source: str, target: str) -> tuple[str, str]:
        """The ids of the two end nodes; InputError if either is unknown or they are equal."""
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
        """The solvers' input for two node ids, or None if the topology allows no route."""
        problem = self._problem_on(self._graph, *self._node_numbers(source, target))
        if problem and spare:
            problem.sharable = problem.sharable.difference(self._link_numbers(spare))
            full_links = self._link_numbers(link for link in spare if spare[link] == 0)
            problem = problem.without(set(full_links))
        if problem and topology_allows(problem.block_path, self.options, problem.sharable):
            problem.end_weight = self._end_weights.between(problem.source, problem.target)
            return problem
        return None

    def answer(self, problem: Problem, outcome: Outcome) -> Route:
        """Check a solver's outcome and describe it, with the cheaper path as the working one."""
        graph = problem.graph
        if outcome.paths:
            paths = sorted(
                outcome.paths, key=lambda path: (graph.cost_along(path), len(path), path)
            )
            return self._checked(problem, outcome._replace(paths=paths))
        source, target = graph.node_ids[problem.source], graph.node_ids[problem.target]
        if outcome.proven:
            reason = limit_reason(problem, self.options)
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
        """Describe the given paths, by link id, in the order given."""
        return self._builder.routed(source, target, paths)

    def unrouted(self, source: str, target: str, status: Status, reason: str) -> Route:
        """A route without paths, with the status and the reason given."""
        return self._builder.unrouted(source, target, status, reason)

    def meets_disjoint_option(self, route: Route) -> bool:
        """Whether a route is a pair of paths that meets the `disjoint` option."""
        ends = self._node_numbers(route.source, route.target)
        problem = self._problem_on(self._graph, *ends) or self._problem_on(self._full_graph, *ends)
        paths = [self._link_numbers(path.links) for path in route.paths]
        return problem is not None and len(paths) == 2 and problem.are_disjoint(*paths)

    def best_backup(self, source: str, target: str, working: list[str]) -> Route:
        """The pair with the least overlap that keeps this working path."""
        pair, kept = self.problem(source, target), self._link_numbers(working)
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
        graph, ends = self._graph, self._node_numbers(*self.ends(source, target))
        cost = shortest_length(graph, graph.cost, *ends)
        return None if cost == math.inf else graph.unscaled_cost(cost)

    def _problem_on(self, graph: Graph, source: int, target: int) -> Problem | None:
        block_path, options = graph.blocks.between(source, target), self.options
        if block_path is None:
            return None
        problem = Problem(
            graph, source, target, block_path, self._protect, options.disjoint or "link"
        )
        problem.deadline = time.monotonic() + options.time_limit
        if options.disjoint == "max" and self._protect != "none":
            problem.sharable = frozenset(block_path.bridges)
        elif options.disjoint == "none":
            problem.sharable = self._all_links
        if options.max_cost is not None:
            problem.max_cost = math.floor(Decimal(str(options.max_cost)) * graph.cost_scale)
        if options.max_hops is not None:
            problem.max_hops = options.max_hops
        return problem

    def _solve(self, problem: Problem | None) -> Outcome:
        if problem is None or (problem.is_limited and shortest_exceeds_limits(problem)):
            return Outcome(None, proven=True)
        return METHODS[self.options.method].solve(problem)

    def _checked(self, problem: Problem, outcome: Outcome) -> Route:
        """Build the route. Raise SolverError if the paths or the lower bound cannot be right."""
        graph, paths, bound = problem.graph, outcome.paths or [], outcome.bound
        if not problem.is_feasible(paths) or not all(map(graph.removed.isdisjoint, paths)):
            raise SolverError(f"{self.options.method} returned paths that break the constraints")
        weight = None if bound is None else problem.score(paths).weight
        if (outcome.proven and bound != weight) or (bound or 0) > (weight or 0):
            raise SolverError(
                f"{self.options.method} returned the wrong bound {bound} for {weight}"
            )
        if bound is not None:
            bound = max(bound, problem.end_weight)
        return self._builder.routed(
            graph.node_ids[problem.source],
            graph.node_ids[problem.target],
            [[graph.link_ids[link] for link in path] for path in paths],
            optimal=bound is not None and bound == weight,
            cost_optimal=outcome.proven,
            weight_bound=None if bound is None else problem.user_weight(bound),
        )

    def _in_user_units(
        self, watch: ProgressCallback, problem: Problem
    ) -> Callable[[int | None, int], None]:
        """Wrap a callback so that it gets counts or probabilities instead of integer weights."""

        def objective(weight: int | None) -> float | None:
            if not weight:
                return weight
            return self._builder.objective_of(problem.user_weight(weight))

        return lambda best, bound: watch(objective(best), objective(bound) or 0)

    def _node_numbers(self, source: str, target: str) -> tuple[int, int]:
        return self._full_graph.node_number[source], self._full_graph.node_number[target]

    def _link_numbers(self, ids: Iterable[str]) -> list[int]:
        return [self._full_graph.link_number[link] for link in ids]
