"""Planning all demands at once: from the sequential plan, through CP-SAT, back to routes."""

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
from mcpath.planning.batch.capacity import LinkCapacities, as_written
from mcpath.planning.batch.requests import Request
from mcpath.solvers.methods import METHODS
from mcpath.solvers.problem import Outcome, Paths, Problem
from mcpath.solvers.router import Router

_GRACE_SECONDS = 0.1  # for each demand once time is up, so that none goes without an answer
_SHARE_FOR_BOUNDS = 0.3  # of the time left after the sequential plan
# Beyond these, the model takes gigabytes, and its summed cost may not fit an integer.
_MOST_DEMANDS = 4000
_MOST_DEMANDS_TIMES_LINKS = 300_000


class JointPlan(NamedTuple):
    routes: list[Route]
    proven: bool
    notes: list[Note]


class _Candidate(NamedTuple):
    """A demand that may have a route if it has the network to itself."""

    problem: Problem
    least_weight: int
    ideal: Paths | None  # its route in that case, if proven best and cheapest


def plan_jointly(network: Network, options: Options, requests: Sequence[Request]) -> JointPlan:
    """The most demands routed, then the least summed objective; never worse than in this order."""
    return _Planner(network, options, requests).plan()


def proving(options: Options) -> Options:
    """The options with `auto` in place of a heuristic, for the problem that it implies."""
    method = METHODS[options.method]
    if method.proves:
        return options
    return replace(options, method="auto", protect=options.protect or method.protects[0])


class _Planner:
    def __init__(self, network: Network, options: Options, requests: Sequence[Request]) -> None:
        self._network, self._options, self._requests = network, options, requests
        self._deadline = time.monotonic() + options.time_limit
        self._empty = LinkCapacities(network)
        self._notes: list[Note] = []
        routers = {request.router for request in requests}
        provers = {router: Router(network, proving(router.options)) for router in routers}
        self._provers = [request._replace(router=provers[request.router]) for request in requests]

    def plan(self) -> JointPlan:
        ledger = LinkCapacities(self._network)
        start = [self._route(request, ledger, take=True) for request in self._requests]
        if self._seconds_left() <= 0:
            self._notes.append(Note("--time-limit ran out before the joint search could begin"))
        if any(route.status == "blocked" for route in start):
            start = min(start, self._smallest_first() or start, key=_shortfall)
        candidates = self._candidates(start)
        routing = [_links(each.problem, start[n]) for n, each in candidates.items()]
        routing, proven, cost_proven = self._improve(candidates, routing)

        ledger, routes = LinkCapacities(self._network), dict[int, Route]()
        for (n, candidate), paths in zip(candidates.items(), routing, strict=True):
            if paths:
                problem, (router, demand) = candidate.problem, self._provers[n]
                best = cost_proven or _is_ideal(candidate, paths)
                bound = problem.score(paths).weight if proven or best else candidate.least_weight
                routes[n] = router.answer(problem, Outcome(paths, bound, best))
                ledger.take(routes[n], demand.bandwidth)
        # Trying the rest in what is left tells blocked from infeasible, and may yet fit some in.
        for n, request in enumerate(self._provers):
            if n not in routes:
                settled = start[n].status == "infeasible"
                route = start[n] if settled else self._route(request, ledger, take=True)
                routes[n] = self._restated(request.router, route)
        return JointPlan([routes[n] for n in range(len(start))], proven, self._notes)

    def _smallest_first(self) -> list[Route] | None:
        """Where capacity is short, this order fits far more in than CP-SAT finds in a big model."""
        requests, ledger, routes = self._requests, LinkCapacities(self._network), dict[int, Route]()
        sizes = [request.demand.bandwidth * request.distance() for request in requests]
        for n in sorted(range(len(requests)), key=sizes.__getitem__):
            if self._seconds_left() <= 0:
                return None
            routes[n] = self._route(requests[n], ledger, take=True)
        return [routes[n] for n in range(len(requests))]

    def _candidates(self, start: Sequence[Route]) -> dict[int, _Candidate]:
        candidates = {}
        seconds = _SHARE_FOR_BOUNDS * self._seconds_left() / max(1, len(start))
        for n, request in enumerate(self._provers):
            router, demand = request
            spare = self._empty.spare(demand.bandwidth)
            problem = router.problem(demand.source, demand.target, spare)
            if problem is None or start[n].status == "infeasible":
                continue
            problem.deadline = self._deadline
            least, ideal = problem.weigher()(problem.unavoidable()), None
            if self._seconds_left() > 0:
                alone = self._route(request, self._empty, seconds=seconds)
                if alone.status in ("infeasible", "blocked"):
                    continue
                if alone.status == "optimal" and (paths := _links(problem, alone)):
                    least = problem.score(paths).weight
                    ideal = paths if alone.cost_optimal else None
            candidates[n] = _Candidate(problem, least, ideal)
        return candidates

    def _improve(
        self, candidates: dict[int, _Candidate], routing: list[Paths | None]
    ) -> tuple[list[Paths | None], bool, bool]:
        if all(map(_is_ideal, candidates.values(), routing)):
            return routing, True, True
        if self._seconds_left() <= 0:
            return routing, False, False
        links = self._network.links
        if len(routing) > min(_MOST_DEMANDS, _MOST_DEMANDS_TIMES_LINKS / len(links)):
            size = f"{count_noun(len(routing), 'demand')} on {count_noun(len(links), 'link')}"
            text = f"{size} are too many for --joint; they were routed one at a time"
            self._notes.append(Note(text, warning=True))
            return routing, False, False
        from mcpath.solvers.ilp.joint import JointDemand, solve_jointly

        connections = [
            JointDemand(problem, Fraction(as_written(self._requests[n].demand.bandwidth)), least)
            for n, (problem, least, _) in candidates.items()
        ]
        number = connections[0].problem.graph.link_number
        capacity = {number[link]: Fraction(most) for link, most in self._empty.capacity.items()}
        by_probability = self._options.minimize == "probability"
        found = solve_jointly(
            connections, capacity, routing, self._deadline, by_probability=by_probability
        )
        return found.routing, found.proven, found.cost_proven

    def _route(
        self, request: Request, ledger: LinkCapacities, *, take: bool = False, seconds: float = 0
    ) -> Route:
        """Route one demand in so many seconds, by default all that are left."""
        router, demand = request
        limit = max(seconds or self._seconds_left(), min(_GRACE_SECONDS, self._options.time_limit))
        hurried = Router(self._network, replace(router.options, time_limit=limit))
        route = hurried.route(demand.source, demand.target, spare=ledger.spare(demand.bandwidth))
        if take:
            ledger.take(route, demand.bandwidth)
        return route

    def _restated(self, router: Router, route: Route) -> Route:
        """A route with the options of the whole plan, not the time that it was given."""
        reason = route.reason
        if route.status == "not_found":
            reason = f"the time limit of {clean_number(self._options.time_limit)} s ran out before a route was found"
        blank = router.unrouted(route.source, route.target, route.status, "")
        return replace(route, method=blank.method, options=blank.options, reason=reason)

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()


def _shortfall(routes: list[Route]) -> tuple[int, float]:
    return sum(not x.paths for x in routes), sum(x.objective or 0 for x in routes)


def _links(problem: Problem, route: Route) -> Paths | None:
    number = problem.graph.link_number
    return [[number[link] for link in path.links] for path in route.paths] or None


def _is_ideal(candidate: _Candidate, paths: Paths | None) -> bool:
    problem, _, ideal = candidate
    return bool(paths and ideal and problem.score(paths) == problem.score(ideal))
