"""New routes for the connections that an outage affects."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from mcpath.formats.routes.connection import Connection
from mcpath.model.errors import with_flags
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request
from mcpath.model.route import Route
from mcpath.planning.impact.outage import Outage
from mcpath.planning.route import make_router
from mcpath.solvers.methods import too_many_paths_for_downtime
from mcpath.solvers.router import Router

_END_IS_DOWN = "an end node is down"
_ONLY_WITH_DOUBT = "would add a link that is unverified or not in service"


class Rerouter:
    """Finds routes that avoid one outage. Each connection is routed as if it were alone."""

    def __init__(self, network: Network, outage: Outage, options: Options) -> None:
        self._outage = outage
        avoided = (*options.avoid_color, *outage.all_colors)
        options = replace(options, protect="overlap", avoid_color=avoided)
        options = replace(options, backup_source=None, backup_target=None)  # the rows have them
        self._backups = make_router(network, options)
        self._usable_links = frozenset(self._backups.usable_links())
        single = replace(
            self._backups.options, protect="none", disjoint=None, diverse=False, minimize="count"
        )
        self._paths = make_router(network, single)

    def reroute(self, connection: Connection) -> Route | str:
        """A new route for a connection that the outage affects, or the reason why there is none.

        The paths that are left come first in it. It adds no unverified or inactive link.
        """
        outage = self._outage
        kept = [leg for leg in connection.legs if outage.cut_links.isdisjoint(leg.links)]
        lost = [
            Leg(leg.source, leg.target)
            for leg in connection.legs
            if leg not in kept and outage.failed_ends.isdisjoint((leg.source, leg.target))
        ]
        if not lost:
            return _END_IS_DOWN
        own_links = [link for leg in connection.legs for link in leg.links]
        if kept:
            return self._new_backups(list(dict.fromkeys(kept)), lost, own_links)
        return self._new_path(lost, own_links)

    def _new_path(self, lost: Sequence[Leg], own_links: list[str]) -> Route | str:
        router = self._paths.restricted_to_verified(own_links)
        cheapest = _cheapest(router, lost)
        if cheapest.paths:
            return cheapest
        if cheapest.status != "infeasible":
            return cheapest.reason or ""
        if router is not self._paths and _cheapest(self._paths, lost).paths:
            return f"every path that is left {_ONLY_WITH_DOUBT}"
        if all(router.distance(leg.source, leg.target) is None for leg in lost):
            return "no path is left"
        return "no path is left within the limits"

    def _new_backups(
        self, kept: Sequence[Leg], lost: Sequence[Leg], own_links: list[str]
    ) -> Route | str:
        """The paths that are left, with as many of the lost ones replaced as is possible."""
        router = self._backups.restricted_to_verified(own_links)
        if not all(map(self._is_usable, kept)):
            return "the path that is left breaks the routing options"
        if len(kept) > 1 and not router.meets_disjoint_option(
            router.describe(Request(tuple(kept)))
        ):
            return "the paths that are left are not disjoint; --diverse allows them to share links"
        requests = [
            Request((*kept, *legs))
            for count in range(len(lost), 0, -1)
            for legs in dict.fromkeys(combinations(lost, count))
        ]
        for request in requests:
            if fault := too_many_paths_for_downtime(request, router.options):
                return with_flags(str(fault))
            if router.options.disjoint == "max" and not Request(_unfixed(request)).is_plain:
                return "--disjoint max serves only a pair with the same ends; use --diverse"
            route = router.solve(request)
            if route.paths:
                return route
            if route.status == "not_found":
                return route.reason or ""
        if router is not self._backups and any(self._backups.solve(r).paths for r in requests):
            return f"every backup that is left {_ONLY_WITH_DOUBT}"
        if router.options.disjoint == "none":
            return "no other path is left"
        return "no disjoint backup is left; --diverse also allows one that shares links"

    def _is_usable(self, leg: Leg) -> bool:
        """Whether a path is within the limits, and uses nothing that the options avoid."""
        cost = self._backups.costs.total(leg.links)
        is_within_limits = self._backups.options.within_limits(cost, len(leg.links))
        return is_within_limits and self._usable_links.issuperset(leg.links)


def _cheapest(router: Router, legs: Sequence[Leg]) -> Route:
    """The cheapest path for any one of these legs. Without one, a proof is the last choice."""
    routes = [router.cheapest(Request((leg,))) for leg in dict.fromkeys(legs)]
    return min(
        routes, key=lambda route: (not route.paths, route.status == "infeasible", route.cost or 0)
    )


def _unfixed(request: Request) -> tuple[Leg, ...]:
    return tuple(Leg(leg.source, leg.target) for leg in request.legs)
