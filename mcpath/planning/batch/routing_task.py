"""The unit of work in a batch: one demand, or all the demands of a diverse group."""

from dataclasses import replace
from typing import NamedTuple

from mcpath.model.network import Demand
from mcpath.model.request import Request
from mcpath.model.route import Route
from mcpath.planning.batch.capacity import LinkCapacities
from mcpath.planning.batch.results import DemandResult, result_from_route
from mcpath.planning.diverse_groups import others
from mcpath.solvers.router import Router

_NO_FIT = (
    "no paths were found that fit the capacity together; "
    "--joint searches all the ways in which rows of different bandwidths can share a link"
)


class RoutingTask(NamedTuple):
    """Valid demands that are routed together.

    Attributes:
        router: The router for their options.
        request: The legs of all the demands, in order.
        demands: The demands, with node ids as their ends.
        sizes: The number of legs of each demand.
    """

    router: Router
    request: Request
    demands: list[Demand]
    sizes: list[int]

    @property
    def bandwidths(self) -> list[float]:
        """The bandwidth of each leg."""
        pairs = zip(self.demands, self.sizes, strict=True)
        return [demand.bandwidth for demand, size in pairs for _ in range(size)]

    def distance(self) -> float:
        """The summed cost of the demands' shortest paths. One that has no path adds nothing."""
        return sum(self.router.distance(row.source, row.target) or 0 for row in self.demands)

    def route_within(self, capacities: LinkCapacities) -> Route:
        """The best route that fits the capacity that is left. Nothing is reserved for it."""
        bandwidths = self.bandwidths
        route = self.router.solve(self.request, capacities.spare_for_legs(bandwidths))
        if len(self.demands) == 1 or capacities.has_room(route, bandwidths):
            return route
        # The router counts the paths on a link, and too many wide ones came together. Counting
        # each path as the widest on its link always fits, but may miss the best route.
        spare = [capacities.spare(bandwidth, len(bandwidths)) for bandwidth in bandwidths]
        safe = self.router.solve(self.request, spare)
        if not safe.paths:
            return replace(safe, status="not_found", reason=_NO_FIT)
        return replace(
            safe,
            status="optimal" if safe.objective == route.lower_bound else "feasible",
            lower_bound=route.lower_bound,
            cost_optimal=route.cost_optimal and (safe.objective, safe.cost) == _score(route),
        )

    def results(self, route: Route) -> list[DemandResult]:
        """The result of each demand, given the route of the whole task."""
        if len(self.demands) == 1:
            return [demand_result(route, self.demands[0])]
        if route.paths:
            routes = self.router.split(route, self.sizes)
        else:
            routes = [replace(route, source=row.source, target=row.target) for row in self.demands]
        ids = [demand.id for demand in self.demands]
        return [
            replace(demand_result(own_route, demand), diverse_with=others(ids, position))
            for position, (own_route, demand) in enumerate(zip(routes, self.demands, strict=True))
        ]


def demand_result(route: Route, demand: Demand) -> DemandResult:
    """The route with what the demand says about itself. Its backup's ends join the options."""
    if demand.backup_source or demand.backup_target:
        ends = {"backup_source": demand.backup_source, "backup_target": demand.backup_target}
        given = {name: node for name, node in ends.items() if node}
        route = replace(route, options={**route.options, **given})
    group = str(demand.diverse_group) if demand.diverse_group else None
    return result_from_route(route, demand.id, demand.bandwidth, demand.attributes, group=group)


def _score(route: Route) -> tuple[float | None, float | None]:
    return route.objective, route.cost
