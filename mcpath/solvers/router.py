"""Routes connections: checks the request, runs a method, and checks its result."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Unpack

from mcpath.model.errors import Fault, InputError, SolverError
from mcpath.model.network import Network, cache_per_network, check_network
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.route import Route, Status
from mcpath.model.text import clean_number
from mcpath.solvers.backup import with_best_backup
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.indexing import avoided_links, graph_for, with_ids_to_avoid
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


def route(network: Network, source: str, target: str, **options: Unpack[RouteKeywords]) -> Route:
    """Find the path, or the working and backup pair, that is exposed to the fewest risks.

    A risk is an SRLG, or the failure of a single link or node. Among equally good routes, the
    exact methods return the cheapest. Each keyword has the same meaning as the flag of
    `mcpath route` with that name.

    Args:
        network: The network, from `load` or `Network.from_networkx`.
        source: The name of the node where the route starts.
        target: The name of the node where the route ends.
        **options: The routing options, which are listed below.

    Keyword Args:
        protect (str): `"none"` finds one path. `"overlap"` finds the pair that shares the fewest
            risks. `"total"` finds the pair with the fewest risks in total. The default is
            `"none"`, unless `method` is a heuristic for pairs.
        disjoint (str): What the two paths must not share. `"link"` (the default) forbids shared
            links, and `"node"` also forbids shared nodes other than the ends. `"max"` allows only
            the links that every path must use. `"none"` allows any link and counts it as a shared
            risk; it needs `protect="overlap"`.
        method (str): `"auto"` (the default) and `"exact"` prove that their route is the best, if
            time allows. `"shortest"` ignores risks. The heuristics are `"spcra"` and `"spacoa"`
            for one path, `"dpcra"` and `"dpacoa"` for `"total"`, and `"stsa"`, `"mcfpa"` and
            `"jsmoca"` for `"overlap"`. Only `"auto"` and `"exact"` support `max_cost`,
            `max_hops`, `disjoint="max"` and `disjoint="none"`.
        minimize (str): `"count"` (the default) minimizes the number of risks. `"probability"`
            minimizes the probability that at least one of them is down.
        weight (str): The link attribute to use as the cost, or `"hops"`. The default is the cost
            if the links have one, otherwise the length, otherwise hops.
        link_risk (str): Which links count as a risk of their own: `"uncolored"` (the default) for
            the links that are in no SRLG, `"all"` or `"none"`.
        default_probability (float): The probability of each risk that has none in the network.
            It must be at least 0 and less than 1.
        avoid_node (Iterable[str]): Nodes that the route must not use.
        avoid_link (Iterable[str]): Links that the route must not use.
        avoid_color (Iterable[str]): Risks that the route must not be exposed to.
        max_cost (float): The highest cost that each path may have.
        max_hops (int): The highest number of links that each path may have.
        time_limit (float): The number of seconds after which the best route so far is returned.
            The default is 30.

    Returns:
        The route. Its `status` is `"optimal"` if it is proven best, and `"feasible"` if it is not.
        If there is no route, nothing is raised: `paths` is empty, `reason` says why, and `status`
        is `"infeasible"` (no route exists) or `"not_found"` (a route may exist).

    Raises:
        InputError: A name is unknown, the source is also the target, an option is invalid or
            conflicts with another, or a cost or a probability that the options need is missing.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> pair = mcpath.route(network, "A", "B", protect="overlap")
        >>> [path.nodes for path in pair.paths]
        [['A', 'Center', 'B'], ['A', 'North', 'Campus', 'B']]
        >>> pair.status, pair.fully_diverse
        ('optimal', True)
        >>> mcpath.route(network, "A", "Harbor", protect="overlap").shared_colors
        ['river-bridge']
    """
    check_network(network)
    return _cached_router(network, Options.from_keywords(options)).route(source, target)


class Router:
    """Routes any number of connections on one network under one set of options."""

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
        self._all_links = frozenset(range(len(network.links)))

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
            problem.on_progress = self._in_user_units(watch)
        outcome = self._solve(problem)
        if spare and outcome.proven and not outcome.paths:
            # Solve again with unlimited capacity, to find out whether capacity is the cause.
            problem = self.problem(source, target)
            outcome = self._solve(problem) if problem and problem.is_limited else Outcome(None)
            if problem and (outcome.paths or not problem.is_limited):
                reason = "a route exists, but not enough capacity is left for it"
                return self.unrouted(source, target, "blocked", reason)
        if problem:
            return self.answer(problem, outcome)
        ends = self._node_numbers(source, target)
        reason = topology_reason(self._full_graph, self._avoided, *ends, self.options)
        return self.unrouted(source, target, "infeasible", reason)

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
        """Describe one or two given paths, by link id, in the order given."""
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
        return self._builder.routed(
            graph.node_ids[problem.source],
            graph.node_ids[problem.target],
            [[graph.link_ids[link] for link in path] for path in paths],
            optimal=bound is not None and bound == weight,
            cost_optimal=outcome.proven,
            weight_bound=None if bound is None else bound * graph.weight_unit,
        )

    def _in_user_units(self, watch: ProgressCallback) -> Callable[[int | None, int], None]:
        """Wrap a callback so that it gets counts or probabilities instead of integer weights."""

        def objective(weight: int | None) -> float | None:
            if not weight:
                return weight
            return self._builder.objective_of(weight * self._graph.weight_unit)

        return lambda best, bound: watch(objective(best), objective(bound) or 0)

    def _node_numbers(self, source: str, target: str) -> tuple[int, int]:
        return self._full_graph.node_number[source], self._full_graph.node_number[target]

    def _link_numbers(self, ids: Iterable[str]) -> list[int]:
        return [self._full_graph.link_number[link] for link in ids]


@cache_per_network
def _cached_router(network: Network, options: Options) -> Router:
    return Router(network, options)
