"""Planning all demands together: start from a sequential plan and improve it with CP-SAT."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.text import clean_number, count_noun
from mcpath.planning.batch.capacity import LinkCapacities, as_decimal
from mcpath.planning.batch.routing_task import RoutingTask
from mcpath.planning.route import make_router
from mcpath.solvers.methods import METHODS
from mcpath.solvers.problem import Outcome, Paths, Problem
from mcpath.solvers.router import Router

_GRACE_SECONDS = 0.1  # for each demand after the time limit, so that all get an answer
_SHARE_FOR_BOUNDS = 0.3  # of the time left after the sequential plan
# Above these sizes the model needs gigabytes, and its total cost may overflow an integer.
_MAX_DEMANDS = 4000
_MAX_DEMANDS_TIMES_LINKS = 300_000


class JointPlan(NamedTuple):
    """A route for each task, and whether the plan as a whole is proven best."""

    routes: list[Route]
    proven: bool
    notes: list[Note]


class _Candidate(NamedTuple):
    """A demand that may have a route when no other demand uses the network."""

    problem: Problem
    lower_bound: int
    best_alone: Paths | None  # its route on the empty network, if proven best and cheapest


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
        routers = {task.router for task in tasks}
        exact = {
            router: make_router(network, with_exact_method(router.options)) for router in routers
        }
        self._exact_tasks = [task._replace(router=exact[task.router]) for task in tasks]

    def plan(self) -> JointPlan:
        capacities = LinkCapacities(self._network)
        start = [self._route(task, capacities, take=True) for task in self._tasks]
        if self._seconds_left() <= 0:
            self._notes.append(Note("--time-limit ran out before the joint search could begin"))
        if any(route.status == "blocked" for route in start):
            start = min(start, self._smallest_first() or start, key=self._plan_score)
        candidates = self._candidates(start)
        routing = [_link_numbers(candidates[i].problem, start[i]) for i in candidates]
        routing, proven, cost_proven = self._improve(candidates, routing)

        capacities, routes = LinkCapacities(self._network), dict[int, Route]()
        for (i, candidate), paths in zip(candidates.items(), routing, strict=True):
            if paths:
                problem, task = candidate.problem, self._exact_tasks[i]
                is_best = cost_proven or _is_as_good_as_alone(candidate, paths)
                bound = problem.score(paths).weight if proven or is_best else candidate.lower_bound
                routes[i] = task.router.answer(problem, Outcome(paths, bound, is_best))
                capacities.take(routes[i], task.bandwidths)
        # Try the other demands in the remaining capacity. Some may fit, and for the rest this
        # shows whether they are blocked or infeasible.
        for i, task in enumerate(self._exact_tasks):
            if i not in routes:
                route = start[i]
                if route.status != "infeasible":
                    route = self._route(task, capacities, take=True)
                routes[i] = self._with_plan_options(task.router, route)
        return JointPlan([routes[i] for i in range(len(start))], proven, self._notes)

    def _smallest_first(self) -> list[Route] | None:
        """A sequential plan with the smallest demands first, or None if time runs out.

        When capacity is short, this routes far more demands than CP-SAT does in a large model.
        """
        tasks, capacities = self._tasks, LinkCapacities(self._network)
        routes: dict[int, Route] = {}
        sizes = [max(task.bandwidths) * task.distance() for task in tasks]
        for i in sorted(range(len(tasks)), key=sizes.__getitem__):
            if self._seconds_left() <= 0:
                return None
            routes[i] = self._route(tasks[i], capacities, take=True)
        return [routes[i] for i in range(len(tasks))]

    def _candidates(self, start: Sequence[Route]) -> dict[int, _Candidate]:
        """The demands for the joint model, by position, each with a bound from routing it alone."""
        candidates = {}
        seconds = _SHARE_FOR_BOUNDS * self._seconds_left() / max(1, len(start))
        for i, task in enumerate(self._exact_tasks):
            spare = self._all_free.spare_for_legs(task.bandwidths)
            problem = task.router.problem(task.request, spare)
            if problem is None or start[i].status == "infeasible":
                continue
            problem.deadline = self._deadline
            unavoidable = problem.unavoidable() if problem.is_plain else 0
            bound, best_alone = problem.mask_weight_function()(unavoidable), None
            if self._seconds_left() > 0:
                alone = self._route(task, self._all_free, take=False, seconds=seconds)
                if alone.status in ("infeasible", "blocked"):
                    continue
                if alone.status == "optimal" and (paths := _link_numbers(problem, alone)):
                    bound = problem.score(paths).weight
                    best_alone = paths if alone.cost_optimal else None
            candidates[i] = _Candidate(problem, bound, best_alone)
        return candidates

    def _improve(
        self, candidates: dict[int, _Candidate], routing: list[Paths | None]
    ) -> tuple[list[Paths | None], bool, bool]:
        """The best routing found, and whether its objective and its cost are proven best."""
        if all(map(_is_as_good_as_alone, candidates.values(), routing)):
            return routing, True, True
        if self._seconds_left() <= 0:
            return routing, False, False
        links = self._network.links
        tasks = [self._tasks[i] for i in candidates]
        pairs = sum(math.ceil(len(task.request.legs) / 2) for task in tasks)
        if pairs > min(_MAX_DEMANDS, _MAX_DEMANDS_TIMES_LINKS / len(links)):
            count = sum(len(task.demands) for task in tasks)
            size = f"{count_noun(count, 'demand')} on {count_noun(len(links), 'link')}"
            text = f"{size} are too many for --joint; they were routed one at a time"
            self._notes.append(Note(text, warning=True))
            return routing, False, False
        from mcpath.solvers.ilp.joint import JointDemand, solve_jointly

        demands = []
        for i, (problem, bound, _) in candidates.items():
            task = self._tasks[i]
            bandwidths = [Fraction(as_decimal(bandwidth)) for bandwidth in task.bandwidths]
            demands.append(JointDemand(problem, bandwidths, bound, len(task.demands)))
        number = demands[0].problem.graph.link_number
        capacity = {number[link]: Fraction(size) for link, size in self._all_free.capacity.items()}
        by_probability = self._options.minimize == "probability"
        solution = solve_jointly(
            demands, capacity, routing, self._deadline, by_probability=by_probability
        )
        return solution.routing, solution.proven, solution.cost_proven

    def _route(
        self, task: RoutingTask, capacities: LinkCapacities, *, take: bool, seconds: float = 0
    ) -> Route:
        """Route one task within `seconds`, or by default within all the time that is left."""
        limit = max(seconds or self._seconds_left(), min(_GRACE_SECONDS, self._options.time_limit))
        timed_router = Router(
            self._network, replace(task.router.options, time_limit=limit), task.router.existing
        )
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

    def _plan_score(self, routes: list[Route]) -> tuple[int, float]:
        """The number of unrouted demands, and the total objective. Lower is better."""
        pairs = zip(self._tasks, routes, strict=True)
        unrouted = sum(len(task.demands) for task, route in pairs if not route.paths)
        return unrouted, sum(route.objective or 0 for route in routes)


def _link_numbers(problem: Problem, route: Route) -> Paths | None:
    number = problem.graph.link_number
    return [[number[link] for link in path.links] for path in route.paths] or None


def _is_as_good_as_alone(candidate: _Candidate, paths: Paths | None) -> bool:
    problem, _, best_alone = candidate
    return bool(paths and best_alone and problem.score(paths) == problem.score(best_alone))
