"""Planning all demands together: improve a sequential plan, and try to prove it best."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.text import clean_number, count_noun
from mcpath.planning.batch.capacity import LinkCapacities, as_decimal
from mcpath.planning.batch.routing_task import RoutingTask
from mcpath.planning.route import make_router
from mcpath.solvers.joint.allocation import Allocation, Connection, whole_units
from mcpath.solvers.methods import METHODS
from mcpath.solvers.problem import Outcome, Paths, Problem
from mcpath.solvers.router import Router

_GRACE_SECONDS = 0.1  # for each demand after the time limit, so that all get an answer
_SHARE_FOR_BOUNDS = 0.3  # of the time left after the sequential plan
# Above these sizes the model needs gigabytes, and its total cost may overflow an integer.
_MAX_DEMANDS = 4000
_MAX_DEMANDS_TIMES_LINKS = 300_000
# Up to this size CP-SAT may well prove a plan best, so most of the time is kept for it.
_PROVABLE_DEMANDS_TIMES_LINKS = 5000
_SHARE_BEFORE_PROOF = 0.3


class JointPlan(NamedTuple):
    """A route for each task, and whether the plan as a whole is proven best."""

    routes: list[Route]
    proven: bool
    routed_bound: int  # no plan routes more demands
    notes: list[Note]


class _Candidate(NamedTuple):
    """A demand that may have a route when no other demand uses the network."""

    problem: Problem
    lower_bound: int
    best_alone: Paths | None  # its route on the empty network, if proven best and cheapest
    alone: Paths | None  # the same route, proven or not


class _Result(NamedTuple):
    """The best routing of the candidates that was found, and what is proven about it."""

    routing: list[Paths | None]
    routed_bound: int
    proven: bool = False
    cost_proven: bool = False


def plan_jointly(network: Network, options: Options, tasks: Sequence[RoutingTask]) -> JointPlan:
    """Route as many demands as possible, then minimize the total objective.

    The plan is never worse than routing the tasks one after another in the given order.
    """
    return _Planner(network, options, tasks).plan()


def with_exact_method(options: Options) -> Options:
    """The options with a heuristic replaced by `auto`, for the same kind of protection."""
    method = METHODS[options.method]
    if method.proves:
        return options
    return replace(options, method="auto", protect=options.protect or method.protects[0])


class _Planner:
    """The state of one joint plan. All its steps share one deadline."""

    def __init__(self, network: Network, options: Options, tasks: Sequence[RoutingTask]) -> None:
        self._network, self._options, self._tasks = network, options, tasks
        self._deadline = time.monotonic() + options.time_limit
        self._all_free = LinkCapacities(network)
        self._notes: list[Note] = []
        self._timed_routers: dict[Router, Router] = {}
        routers = {task.router for task in tasks}
        exact = {
            router: make_router(network, with_exact_method(router.options)) for router in routers
        }
        self._exact_tasks = [task._replace(router=exact[task.router]) for task in tasks]

    def plan(self) -> JointPlan:
        capacities, began = LinkCapacities(self._network), time.monotonic()
        start = [self._route(task, capacities, take=True) for task in self._tasks]
        if self._seconds_left() <= 0:
            self._notes.append(Note("--time-limit ran out before the joint search could begin"))
        # Describing the final plan takes about as long as the first plan did.
        reserve = min(time.monotonic() - began, max(0, self._seconds_left()) / 2)
        candidates = self._candidates(start)
        first_routing = [_link_numbers(candidates[i].problem, start[i]) for i in candidates]
        routing, routed_bound, proven, cost_proven = self._improve(
            candidates, first_routing, self._deadline - reserve
        )

        capacities, routes = LinkCapacities(self._network), dict[int, Route]()
        for (i, candidate), paths in zip(candidates.items(), routing, strict=True):
            if paths:
                problem, task = candidate.problem, self._exact_tasks[i]
                is_best = cost_proven or _is_as_good_as_alone(candidate, paths)
                bound = problem.score(paths).weight if proven or is_best else candidate.lower_bound
                routes[i] = task.router.answer(problem, Outcome(paths, bound, is_best))
                capacities.take(routes[i], task.bandwidths)
        # Try the other demands in the remaining capacity. Some may fit, and for the rest this
        # shows whether they are blocked or infeasible. If the plan is unchanged, that is known.
        settled = ("infeasible", "blocked") if routing == first_routing else ("infeasible",)
        for i, task in enumerate(self._exact_tasks):
            if i not in routes:
                route = start[i]
                if route.status not in settled:
                    route = self._route(task, capacities, take=True)
                routes[i] = self._with_plan_options(task.router, route)
        ordered = [routes[i] for i in range(len(start))]
        return JointPlan(ordered, proven, routed_bound, self._notes)

    def _candidates(self, start: Sequence[Route]) -> dict[int, _Candidate]:
        """The demands that may have a route, by position. Equal requests share one candidate."""
        keys = {}
        spare_of = cache(self._all_free.spare_for_legs)
        for i, task in enumerate(self._exact_tasks):
            if start[i].status != "infeasible":
                # Two bandwidths give the same problem if they fit on the same links.
                spare = spare_of(tuple(task.bandwidths))
                keys[i] = task.router, task.request, repr(spare)
        tasks = {key: self._exact_tasks[i] for i, key in keys.items()}
        deadline = time.monotonic() + _SHARE_FOR_BOUNDS * self._seconds_left()
        seconds = _SHARE_FOR_BOUNDS * self._seconds_left() / max(1, len(tasks))
        by_key = {
            key: self._candidate(task, seconds if time.monotonic() < deadline else 0)
            for key, task in tasks.items()
        }
        return {i: candidate for i, key in keys.items() if (candidate := by_key[key])}

    def _candidate(self, task: RoutingTask, seconds: float) -> _Candidate | None:
        """Route a task alone, if there is time. Return None if it cannot fit even then."""
        problem = task.router.problem(task.request, self._all_free.spare_for_legs(task.bandwidths))
        if problem is None:
            return None
        problem.deadline = self._deadline
        bound = problem.mask_weight_function()(problem.unavoidable() if problem.is_plain else 0)
        if seconds <= 0:
            return _Candidate(problem, bound, None, None)
        alone = self._route(task, self._all_free, take=False, seconds=seconds)
        if alone.status in ("infeasible", "blocked"):
            return None
        paths = _link_numbers(problem, alone)
        if paths is None or alone.status != "optimal":
            return _Candidate(problem, bound, None, paths)
        best_alone = paths if alone.cost_optimal else None
        return _Candidate(problem, problem.score(paths).weight, best_alone, paths)

    def _improve(
        self, candidates: dict[int, _Candidate], routing: list[Paths | None], deadline: float
    ) -> _Result:
        """Improve the routing part by part, and then as a whole if it is small enough."""
        tasks = [self._tasks[i] for i in candidates]
        routed_bound = sum(len(task.demands) for task in tasks)
        if all(map(_is_as_good_as_alone, candidates.values(), routing)):
            return _Result(routing, routed_bound, True, True)
        if time.monotonic() >= deadline:
            return _Result(routing, routed_bound)
        from mcpath.solvers.joint.search import improve_plan, share_of_time

        pairs = sum(math.ceil(len(task.request.legs) / 2) for task in tasks)
        size = pairs * len(self._network.links)
        is_provable = size <= _PROVABLE_DEMANDS_TIMES_LINKS
        plan, routed_bound = improve_plan(
            self._allocation(candidates, routing),
            share_of_time(_SHARE_BEFORE_PROOF, deadline) if is_provable else deadline,
        )
        routing = [choice.paths if choice else None for choice in plan.choices]
        if all(map(_is_as_good_as_alone, candidates.values(), routing)):
            return _Result(routing, routed_bound, True, True)
        if pairs > _MAX_DEMANDS or size > _MAX_DEMANDS_TIMES_LINKS:
            demands = count_noun(sum(len(task.demands) for task in tasks), "demand")
            links = count_noun(len(self._network.links), "link")
            text = f"{demands} on {links} are too many for --joint to prove the plan best"
            self._notes.append(Note(text))
            return _Result(routing, routed_bound)
        if time.monotonic() >= deadline:
            return _Result(routing, routed_bound)
        from mcpath.solvers.joint.whole_model import solve_jointly

        for candidate in candidates.values():
            candidate.problem.deadline = deadline
        least_weights = [candidate.lower_bound for candidate in candidates.values()]
        outcome = solve_jointly(plan, least_weights, routed_bound, deadline)
        return _Result(outcome.routing, outcome.routed_bound, outcome.proven, outcome.cost_proven)

    def _allocation(
        self, candidates: dict[int, _Candidate], routing: list[Paths | None]
    ) -> Allocation:
        """The routing as the joint search needs it, with whole numbers for bandwidths."""
        tasks = [self._exact_tasks[i] for i in candidates]
        bandwidths = {bandwidth for task in tasks for bandwidth in task.bandwidths}
        exact = {bandwidth: Fraction(as_decimal(bandwidth)) for bandwidth in bandwidths}
        unit = whole_units(exact.values())
        in_units = {bandwidth: amount // unit for bandwidth, amount in exact.items()}
        distinct: dict[object, Connection] = {}
        connections = []
        for task, (problem, _, _, alone) in zip(tasks, candidates.values(), strict=True):
            amounts = tuple(map(in_units.__getitem__, task.bandwidths))
            connection = Connection(task.router, problem, amounts, len(task.demands), alone)
            key = id(problem), amounts, len(task.demands)
            connections.append(distinct.setdefault(key, connection))
        number = connections[0].problem.graph.link_number
        capacity = {
            number[link]: Fraction(size) // unit for link, size in self._all_free.capacity.items()
        }
        allocation = Allocation(connections, capacity)
        for position, paths in enumerate(routing):
            if paths:
                allocation.assign(position, connections[position].choice(paths))
        return allocation

    def _route(
        self, task: RoutingTask, capacities: LinkCapacities, *, take: bool, seconds: float = 0
    ) -> Route:
        """Route one task within `seconds`, or by default within all the time that is left."""
        # The limit is rounded to a tenth of a second, so that one router serves many tasks.
        limit = round(seconds or self._seconds_left(), 1)
        limit = max(limit, min(_GRACE_SECONDS, self._options.time_limit))
        timed_router = self._timed_routers.get(task.router)
        if timed_router is None or timed_router.options.time_limit != limit:
            options = replace(task.router.options, time_limit=limit)
            timed_router = Router(self._network, options, task.router.existing)
            self._timed_routers[task.router] = timed_router
        route = task._replace(router=timed_router).route_within(capacities)
        if take:
            capacities.take(route, task.bandwidths)
        return route

    def _with_plan_options(self, router: Router, route: Route) -> Route:
        """The route with the options of the whole plan, in place of its own time limit."""
        reason = route.reason
        if route.status == "not_found":
            limit = clean_number(self._options.time_limit)
            reason = f"no route was found within the time limit of {limit} s"
        template = router.unrouted(route.source, route.target, route.status, "")
        return replace(route, method=template.method, options=template.options, reason=reason)

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()


def _link_numbers(problem: Problem, route: Route) -> Paths | None:
    number = problem.graph.link_number
    return [[number[link] for link in path.links] for path in route.paths] or None


def _is_as_good_as_alone(candidate: _Candidate, paths: Paths | None) -> bool:
    problem, _, best_alone, _ = candidate
    return bool(paths and best_alone and problem.score(paths) == problem.score(best_alone))
