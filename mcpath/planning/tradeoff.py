"""The routes from the cheapest to the safest, and what each step between them costs."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from typing import Any, Unpack

from mcpath.model.diversity import doubtful_links
from mcpath.model.errors import Fault, InputError, Note, keyword
from mcpath.model.network import Network, check_network
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.risks import Risks
from mcpath.model.route import JSON_SCHEMA, Route
from mcpath.model.sharing import sharing_of
from mcpath.planning.route import make_router
from mcpath.solvers.downtime.front import downtime_front
from mcpath.solvers.infeasibility import shortest_exceeds_limits
from mcpath.solvers.methods import METHODS, method_for
from mcpath.solvers.pareto import Front, cheapest_solution, pareto_front, with_cheapest_working
from mcpath.solvers.problem import Outcome, Problem
from mcpath.solvers.router import Router

_SAME_OBJECTIVE = 1e-12  # two probabilities that differ by a smaller share are equal
_REQUEST_FIELDS = (
    *("source", "target", "protect", "disjoint", "method", "minimize", "weight", "options"),
    *("status", "lower_bound", "reason"),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class TradeoffStep(Route):
    """A `Route`, and how it differs from the next cheaper one.

    Only the safest step has a `lower_bound`, and can have the `status` "optimal". The others are
    "feasible", because a route with a lower objective exists. `cost_optimal` says that no route
    with this objective or less is cheaper.

    Attributes:
        step: Its place in the list. The cheapest route is step 1.
        extra_cost: How much more it costs than the step before. 0 for the first step.
        counted_colors: The risks that the objective counts, each as often as it counts. With
            `protect="overlap"` these are the shared risks, and otherwise all the risks. With
            `minimize="downtime"`, a risk is listed once for each path that has it.
        removed_colors: The risks that count less often than in the step before.
        added_colors: The risks that count more often than in the step before.
    """

    step: int
    extra_cost: float = 0
    counted_colors: list[str] = field(default_factory=list)
    removed_colors: list[str] = field(default_factory=list)
    added_colors: list[str] = field(default_factory=list)

    @property
    def verified(self) -> bool:
        """False if the step rests on a link that is unverified or not in service."""
        return not doubtful_links(self)

    def to_dict(self) -> dict[str, Any]:
        """Return the step as it appears in JSON output: a route with some more fields."""
        return Route.to_dict(self) | {
            "step": self.step,
            "extra_cost": self.extra_cost,
            "counted_colors": list(self.counted_colors),
            "removed_colors": list(self.removed_colors),
            "added_colors": list(self.added_colors),
            "verified": self.verified,
        }


@dataclass(frozen=True, slots=True)
class Tradeoff:
    """The routes between two nodes that are worth their cost.

    Attributes:
        results: One route for each point (objective, cost) that no other route equals or beats in
            both. The cheapest is first, and the safest is last. Empty if there is no route.
        complete: False if the time limit was reached. Steps may then be missing, and a step
            without `cost_optimal` may cost more than it must.
        safest: The last of the results. If there are none, its `status` and `reason` say why.
    """

    results: list[TradeoffStep]
    complete: bool
    safest: Route

    @property
    def notes(self) -> tuple[Note, ...]:
        """The assumptions that were made."""
        routes = [*self.results, self.safest]
        return tuple(dict.fromkeys(note for route in routes for note in route.notes))

    def to_dict(self) -> dict[str, Any]:
        """Return the result as `mcpath tradeoff --json` prints it."""
        safest = self.safest.to_dict()
        return {
            "schema": JSON_SCHEMA,
            **{name: safest[name] for name in _REQUEST_FIELDS},
            "complete": self.complete,
            "results": [step.to_dict() for step in self.results],
        }


def tradeoff(
    network: Network, source: str, target: str, **options: Unpack[RouteKeywords]
) -> Tradeoff:
    """List the routes from the cheapest to the safest, with what each step costs and removes.

    Args:
        network: The network, from `load` or `Network.from_networkx`.
        source: The name of the node where the routes start.
        target: The name of the node where the routes end.
        **options: The keywords below, and these, which mean the same as in `route`: `diverse`,
            `disjoint`, `paths`, `backup_source`, `backup_target`, `diverse_from`, `via`,
            `minimize`, `weight`, `link_risk`, `node_risk`, `default_probability`, `avoid_node`,
            `avoid_link`, `avoid_color`, `avoid_srlg`, `avoid_unverified`, `avoid_inactive`,
            `where`, `show`, `max_cost` and `max_hops`.

    Keyword Args:
        protect (str): The default is `"overlap"`.
        method (str): `"auto"` (the default) or `"exact"`. A heuristic cannot find the list.
        cheapest (str): The cost of a step is always that of all its paths. `"working"` takes the
            cheapest working path among the routes with the same objective and the same cost.
        time_limit (float): The number of seconds for the whole list. The default is 30.

    Returns:
        The steps. If there is no route, nothing is raised: `results` is empty, and
        `safest.reason` says why.

    Raises:
        InputError: `method` is a heuristic, or `route` would raise it for the same arguments.

    Examples:
        >>> network = mcpath.load("steps.yaml")
        >>> result = mcpath.tradeoff(network, "Plant", "Office")
        >>> [(step.cost, step.objective) for step in result.results], result.complete
        ([(100, 3), (104, 2), (115, 1), (161, 0)], True)
        >>> result.results[-1].extra_cost, result.results[-1].removed_colors
        (46, ['river-bridge'])
    """
    check_network(network)
    return find_tradeoff(tradeoff_router(network, options), source, target)


def tradeoff_router(network: Network, keywords: RouteKeywords) -> Router:
    """The router for these keywords, with `protect="overlap"` by default."""
    options = Options.from_keywords(keywords)
    if options.method in METHODS and not METHODS[options.method].proves:
        cause = f"{keyword('method', options.method)} cannot find the best route for each cost"
        raise InputError(Fault(cause, "use `method='auto'` or `method='exact'`"))
    return make_router(network, replace(options, protect=options.protect or "overlap"))


def find_tradeoff(
    router: Router, source: str, target: str, watch: Callable[[int], None] = lambda steps: None
) -> Tradeoff:
    """Find the steps. `watch` gets the number of steps so far, from time to time."""
    request, options = router.request(source, target), router.options
    solve = method_for(request, options).solve
    problem = router.problem(request)
    if problem is None or (problem.is_limited and shortest_exceeds_limits(problem)):
        return Tradeoff([], True, router.solve(request))  # this needs no search to give the reason
    by_summed_cost = replace(problem, cheapest_working=False)
    optimum = solve(by_summed_cost)
    if not optimum.paths:
        return Tradeoff([], optimum.proven, router.answer(problem, optimum))
    cheapest = cheapest_solution(by_summed_cost, router.without_colors)
    if options.minimize == "downtime" and len(request.legs) > 1:
        front = downtime_front(by_summed_cost, optimum, cheapest, watch)
    else:  # the downtime of one path rises with its weight, so it needs no search of its own
        by_weight = METHODS[options.method].solve
        front = pareto_front(by_summed_cost, optimum, cheapest, by_weight, watch)
    if problem.cheapest_working:
        front = with_cheapest_working(problem, front, solve)
    steps: list[TradeoffStep] = []
    for route in _routes(router, problem, front, optimum):
        step = TradeoffStep(
            **{item.name: getattr(route, item.name) for item in fields(route)},
            step=len(steps) + 1,
            counted_colors=_counted_colors(router.risks, route),
        )
        steps.append(compared_with(step, steps[-1]) if steps else step)
    return Tradeoff(steps, front.complete, steps[-1])


def compared_with(step: TradeoffStep, cheaper: TradeoffStep) -> TradeoffStep:
    """The step, with its extra cost and its removed and added risks counted from another step."""
    before, after = Counter(cheaper.counted_colors), Counter(step.counted_colors)
    extra_cost = Decimal(str(step.cost)) - Decimal(str(cheaper.cost))  # 0.3 - 0.1 must be 0.2
    return replace(
        step,
        extra_cost=float(extra_cost) if extra_cost % 1 else int(extra_cost),
        removed_colors=list(before - after),
        added_colors=list(after - before),
    )


def _routes(router: Router, problem: Problem, front: Front, optimum: Outcome) -> list[Route]:
    """Check and describe each point. The last one gets the lower bound of the optimum."""
    routes: list[Route] = []
    for point in front.points:
        outcome = optimum if point is front.points[-1] else Outcome(None)
        route = router.answer(problem, outcome._replace(paths=point.paths))
        if routes and (route.objective or 0) >= (routes[-1].objective or 0) * (1 - _SAME_OBJECTIVE):
            # Weights are rounded, so equal probabilities can differ in weight. The cheaper stays.
            routes[-1] = replace(routes[-1], status=route.status, lower_bound=route.lower_bound)
        else:
            routes.append(replace(route, cost_optimal=point.cost_is_proven))
    return routes


def _counted_colors(risks: Risks, route: Route) -> list[str]:
    """The risks behind the objective. Where probabilities count, the main ones come first."""
    table = risks.color_table if route.minimize == "count" else risks.event_table
    paths, existing = route.paths, route.existing_paths
    shared = sharing_of(table, paths, existing).overlap
    of_paths = sorted(set[str]().union(*(table.along(path.links) for path in paths)))
    if route.protect != "overlap":
        counted = of_paths
    elif route.minimize == "downtime":
        counted = of_paths + shared
    else:
        counted = shared
    if route.minimize == "count":
        return counted
    uses = Counter(counted)
    return sorted(counted, key=lambda risk: (-uses[risk], -(risks.probability(risk) or 0), risk))
