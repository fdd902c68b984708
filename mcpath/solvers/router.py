"""Answers requests: builds the problem, runs a method, and checks its result."""

import copy
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from mcpath.model.doubts import inactive_links, unverified_links
from mcpath.model.errors import SolverError
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request
from mcpath.model.route import Route, Status
from mcpath.solvers.blocking import blocked_reason
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.indexing import avoided_links, graph_for, with_ids
from mcpath.solvers.infeasibility import (
    avoid_reason,
    not_found_reason,
    proven_reason,
    shortest_exceeds_limits,
    topology_reason,
)
from mcpath.solvers.methods import METHODS, method_for, resolve_options
from mcpath.solvers.problem import Outcome, Path, Paths, Problem
from mcpath.solvers.problem_builder import ProblemBuilder
from mcpath.solvers.problem_builder import SpareCapacity as SpareCapacity
from mcpath.solvers.requests import end_ids, request_between
from mcpath.solvers.route_builder import RouteBuilder
from mcpath.solvers.route_checks import is_disjoint, passes_waypoints
from mcpath.solvers.shortest import shortest_length

Spare = SpareCapacity | Sequence[SpareCapacity] | None  # for all the legs, or for each one
ProgressCallback = Callable[[float | None, float], None]  # gets best objective and lower bound
Found = tuple[Problem, Outcome] | Route

_NO_NEW_DOUBTS = "the rule against adding unverified or inactive links"
_MAX_RESTRICTED_ROUTERS = 16


class Router:
    """Answers any number of requests on one network under one set of options.

    Make one with `make_router`, which reads the paths of `diverse_from` into `existing`.

    Attributes:
        options: The options, with implied values filled in and names replaced by ids.
        existing: The paths of `diverse_from`.
        notes: The assumptions and warnings that hold for every route.
    """

    def __init__(self, network: Network, options: Options, existing: Sequence[Leg] = ()) -> None:
        if len(existing) != len(options.diverse_from):
            raise SolverError("the paths of `diverse_from` were not read")
        options, protect = resolve_options(options)
        self.network, self.existing = network, tuple(existing)
        self.options = options = with_ids(network, options)
        self._avoided = avoided_links(network, options)
        removed = frozenset[int]().union(*self._avoided.values())
        self._full_graph = graph_for(network, options)
        self._graph = self._full_graph.without(removed)
        self._problems = ProblemBuilder(network, options)
        self._routes = RouteBuilder(network, options, protect, removed)
        self.costs, self.risks = self._routes.costs, self._routes.risks
        self.totals, self.notes = self._routes.totals, self._routes.notes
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

    def ends(self, source: str, target: str) -> tuple[str, str]:
        """The ids of the two end nodes; InputError if either is unknown or they are equal."""
        return end_ids(self.network, source, target)

    def request(self, source: str, target: str) -> Request:
        """What the options ask for between two named nodes."""
        return request_between(*end_ids(self.network, source, target), self.options, self.existing)

    def route(
        self,
        source: str,
        target: str,
        *,
        spare: Spare = None,
        watch: ProgressCallback | None = None,
    ) -> Route:
        """Solve the request that the options make between two named nodes."""
        return self.solve(self.request(source, target), spare, watch)

    def solve(
        self, request: Request, spare: Spare = None, watch: ProgressCallback | None = None
    ) -> Route:
        """The best route that the method finds within the `spare` capacity.

        The paths are in the order of the legs, and those of equal legs in order of cost. A fixed
        leg must meet the options like any other path, but the existing paths need not. `watch` is
        called from time to time with the best objective so far and the lower bound.
        """
        found = self.search(request, spare, watch)
        return found if isinstance(found, Route) else self.answer(*found)

    def search(
        self, request: Request, spare: Spare = None, watch: ProgressCallback | None = None
    ) -> Found:
        """The first half of `solve`: the arguments of `answer`, or else the finished route."""
        solve = method_for(request, self.options).solve
        if not request.is_plain and (route := self._settled_by_fixed_legs(request)):
            return route
        problem = self.problem(request, spare)
        if problem and watch:
            problem.on_progress = self._in_user_units(watch, problem)
        outcome = _run(solve, problem)
        if spare and outcome.proven and not outcome.paths:
            # Solve again with unlimited capacity, to find out whether capacity is the cause.
            problem = self.problem(request)
            is_certain = problem is not None and problem.is_plain and not problem.is_limited
            outcome = Outcome(None) if is_certain else _run(solve, problem)
            if problem and (outcome.paths or is_certain):
                reason = blocked_reason(problem, _for_each_leg(spare, request), outcome.paths or [])
                return self._routes.unrouted(request, "blocked", reason)
        if problem:
            return problem, outcome
        return self._routes.unrouted(request, "infeasible", self._topology_reason(request))

    def cheapest(self, request: Request) -> Route:
        """The cheapest route that meets the options, whatever its risks."""
        if route := self._settled_by_fixed_legs(request):
            return route
        problem = self.problem(request)
        if problem is None:
            return self._routes.unrouted(request, "infeasible", self._topology_reason(request))
        outcome = _run(METHODS["auto"].solve, self.without_colors(problem))
        if not outcome.paths:
            return self.answer(problem, outcome)
        return replace(self.answer(problem, Outcome(outcome.paths)), method="shortest")

    def without_colors(self, problem: Problem) -> Problem | None:
        """The same problem with no colors, so that its best solution is the cheapest one."""
        legs = tuple(leg._replace(uncounted=frozenset()) for leg in problem.legs)
        colorless = replace(
            problem, graph=self._colorless_graph, legs=legs, held=frozenset(), end_weight=0
        )
        return colorless.without(problem.graph.removed)

    def problem(self, request: Request, spare: Spare = None) -> Problem | None:
        """The solvers' input for a request, or None if the topology allows no route."""
        spares = _for_each_leg(spare, request) if spare else ()
        return self._problems.build(self._graph, request, spares)

    def answer(self, problem: Problem, outcome: Outcome) -> Route:
        """Check a solver's outcome and describe it."""
        if outcome.paths:
            return self._checked(problem, outcome)
        if outcome.proven:
            reason = proven_reason(problem, self.options)
            return self._routes.unrouted(problem.request, "infeasible", reason)
        is_exact = method_for(problem.request, self.options).proves
        reason = not_found_reason(self.options, is_exact=is_exact)
        return self._routes.unrouted(problem.request, "not_found", reason)

    def describe(self, request: Request) -> Route:
        """Describe a request whose legs are all fixed, without a search."""
        return self._routes.routed(request, [list(leg.links) for leg in request.legs])

    def split(self, route: Route, sizes: Sequence[int]) -> list[Route]:
        """Divide the route of a diverse group among its rows, which have `sizes` paths each.

        Each row gets its own paths, what they share with any other path of the group, and the
        group's objective and status. The route must have paths.
        """
        return self._routes.split(route, sizes)

    def unrouted(self, source: str, target: str, status: Status, reason: str) -> Route:
        """A route without paths, with the status and the reason given."""
        return self._routes.unrouted(Request((Leg(source, target),), self.existing), status, reason)

    def meets_disjoint_option(self, route: Route) -> bool:
        """Whether a route has several paths, and every two of them meet the `disjoint` option."""
        if len(route.paths) + len(route.existing_paths) < 2:
            return False
        return is_disjoint(route, self.options.disjoint, self._sharable_bridges(route))

    def usable_links(self) -> list[str]:
        """The ids of the links that no option removes."""
        graph = self._graph
        return [link for number, link in enumerate(graph.link_ids) if number not in graph.removed]

    def distance(self, source: str, target: str) -> float | None:
        """The cost of the shortest path, if there is one."""
        graph = self._graph
        ends = map(graph.node_number.__getitem__, self.ends(source, target))
        cost = shortest_length(graph, graph.cost, *ends)
        return None if cost == math.inf else graph.unscaled_cost(cost)

    @cached_property
    def _colorless_graph(self) -> Graph:
        return graph_for(self.network, self.options, only=frozenset())

    def _settled_by_fixed_legs(self, request: Request) -> Route | None:
        """The answer, if the fixed legs break the options or leave nothing to find."""
        fixed = Request(tuple(leg for leg in request.legs if leg.links), request.existing)
        if not fixed.legs:
            return None
        route, reason = self.describe(fixed), None
        for path in route.paths:
            if not self._graph.removed.isdisjoint(self._link_numbers(path.links)):
                reason = "a path that must stay uses a link that the options avoid"
            elif not self.options.within_limits(path.cost, path.hops):
                reason = "a path that must stay is not within the limits"
        if not is_disjoint(route, self.options.disjoint, self._sharable_bridges(route)):
            reason = f"the paths that must stay do not meet --disjoint {self.options.disjoint}"
        if reason:
            return self._routes.unrouted(request, "infeasible", reason)
        return route if fixed == request else None

    def _sharable_bridges(self, route: Route) -> set[str]:
        """The links that `disjoint="max"` lets the paths of a route share."""
        if self.options.disjoint != "max":
            return set()
        ends = [self._graph.node_number[node] for node in (route.source, route.target)]
        # A route in service may join two nodes that the options now separate.
        block_path = self._graph.blocks.between(*ends) or self._full_graph.blocks.between(*ends)
        return {self._graph.link_ids[link] for link in block_path.bridges} if block_path else set()

    def _topology_reason(self, request: Request) -> str:
        graph = self._full_graph
        if request.is_plain:
            leg, number = request.legs[0], graph.node_number
            ends = number[leg.source], number[leg.target]
            options = replace(self.options, protect=request.objective(self.options.protect))
            return topology_reason(graph, self._avoided, *ends, options)
        return avoid_reason(graph, self._avoided, lambda g: self._problems.bottleneck(g, request))

    def _checked(self, problem: Problem, outcome: Outcome) -> Route:
        """Build the route. Raise SolverError if the paths or the lower bound cannot be right."""
        graph, request, method = problem.graph, problem.request, self.options.method
        paths, bound = outcome.paths or [], outcome.bound
        if not problem.is_feasible(paths) or not all(map(graph.removed.isdisjoint, paths)):
            raise SolverError(f"{method} returned paths that break the constraints")
        if bound is not None and self.options.minimize == "downtime" and len(request.legs) > 1:
            raise SolverError(f"{method} minimized the shared risks instead of the downtime")
        is_count = bound is not None and self.options.minimize == "count"
        weight = bound  # a proven count is compared below with the route's own objective
        if bound is not None and not (is_count and outcome.proven):
            weight = problem.weight(paths)
        if (outcome.proven and bound != weight) or (bound or 0) > (weight or 0):
            raise SolverError(f"{method} returned the wrong bound {bound} for {weight}")
        if bound is not None:
            bound = max(bound, problem.end_weight)
        new_paths, ids = iter(_in_order_of_cost(problem, paths)), graph.link_ids
        route = self._routes.routed(
            request,
            [list(leg.links) or [ids[link] for link in next(new_paths)] for leg in request.legs],
            optimal=bound is not None and bound == weight,
            cost_optimal=outcome.proven,
            weight_bound=None if bound is None else problem.user_weight(bound),
        )
        if outcome.downtime_bound is not None:
            route = _with_downtime_bound(route, problem, outcome.downtime_bound, outcome.proven)
        # The problem could be wrong too, so check the route against the request itself.
        if not is_disjoint(route, self.options.disjoint, self._sharable_bridges(route)):
            raise SolverError(f"{method} returned paths that are not disjoint")
        if not request.is_plain and not passes_waypoints(route, request):
            raise SolverError(f"{method} returned a path that misses a waypoint")
        if is_count and route.objective != (weight or 0) - problem.end_weight:
            raise SolverError(f"{method} minimized something other than the objective")
        return route

    def _in_user_units(self, watch: ProgressCallback, problem: Problem) -> ProgressCallback:
        """Wrap a callback so that it gets counts or probabilities instead of integer weights."""

        def objective(weight: float | None) -> float | None:
            return (
                None if weight is None else self._routes.objective_of(problem.user_weight(weight))
            )

        return lambda best, bound: watch(objective(best), objective(bound) or 0)

    def _link_numbers(self, ids: Iterable[str]) -> list[int]:
        return [self._full_graph.link_number[link] for link in ids]


def _run(solve: Callable[[Problem], Outcome], problem: Problem | None) -> Outcome:
    if problem is None or (problem.is_limited and shortest_exceeds_limits(problem)):
        return Outcome(None, proven=True)
    return solve(problem)


def _with_downtime_bound(route: Route, problem: Problem, bound: float, proven: bool) -> Route:
    """Add the bound of the downtime search. Raise SolverError if it does not fit the route."""
    graph, downtime = problem.graph, route.objective or 0
    # The search rounds each weight to a whole unit, unless all weights are the same.
    rounding = 0 if graph.equal_weights else 2 * len(graph.weight) * graph.weight_unit
    is_reached = math.isclose(bound, downtime, abs_tol=rounding)
    if not is_reached and (proven or bound > downtime):
        raise SolverError(f"auto returned the wrong bound {bound} for the downtime {downtime}")
    if proven:
        return replace(route, status="optimal", lower_bound=downtime)
    return replace(route, lower_bound=min(bound, downtime))


def _for_each_leg(
    spare: SpareCapacity | Sequence[SpareCapacity], request: Request
) -> Sequence[SpareCapacity]:
    return [spare] * len(request.legs) if isinstance(spare, Mapping) else spare


def _in_order_of_cost(problem: Problem, paths: Paths) -> Paths:
    """Give the cheaper paths to the earlier of equal legs."""
    if len(paths) == 1:
        return paths

    def sort_key(path: Path) -> tuple[int, int, Path]:
        return problem.graph.cost_along(path), len(path), path

    groups, ordered = problem.interchangeable_legs(), list(paths)
    if len(groups) == 1:
        return sorted(paths, key=sort_key)
    for positions in groups:
        alike = sorted((paths[position] for position in positions), key=sort_key)
        for position, path in zip(positions, alike, strict=True):
            ordered[position] = path
    return ordered
