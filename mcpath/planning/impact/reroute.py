"""New routes for the connections that an outage affects."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations

from mcpath.formats.routes.connection import Connection
from mcpath.model.errors import with_flags
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request, fixed_legs
from mcpath.model.route import Route
from mcpath.planning.diverse_groups import (
    MAX_GROUP_PATHS,
    grouped,
    invalid_member_fault,
    too_large_fault,
)
from mcpath.planning.impact.outage import Outage
from mcpath.planning.route import make_router
from mcpath.solvers.methods import too_many_paths_for_downtime
from mcpath.solvers.router import Router

_END_IS_DOWN = "an end node is down"
_ONLY_WITH_DOUBT = "would add a link that is unverified or not in service"

_Legs = tuple[Leg, ...]


class Rerouter:
    """Finds routes that avoid one outage, and that add no unverified or inactive link."""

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

    def reroute(self, connections: Sequence[Connection]) -> dict[str, Route | str]:
        """By id, a new route for each affected connection, or the reason why there is none.

        The paths that are left come first in a route. Its `existing_paths` are those that it
        should be diverse from, as they are after all the changes.
        """
        groups = grouped(connections, lambda row: row.diverse_group)
        return dict(chain.from_iterable(self._reroute_group(group.rows) for group in groups))

    def _reroute_group(self, rows: Sequence[Connection]) -> Iterator[tuple[str, Route | str]]:
        """Route the affected rows in turn, each against the paths that the others then have."""
        affected = [row for row in rows if self._paths_left(row.legs) != tuple(row.legs)]
        if reason := _why_not_comparable(rows):
            yield from ((row.id, reason) for row in affected)
            return
        in_use = {row.id: self._paths_left(row.legs) for row in rows}

        def others(row: Connection) -> _Legs:
            of_group = (leg for name, legs in in_use.items() if name != row.id for leg in legs)
            return tuple(dict.fromkeys(chain(self._paths_left(row.existing), of_group)))

        results = []
        for row in affected:
            results.append(result := self._reroute_row(row, others(row)))
            if isinstance(result, Route):
                in_use[row.id] = fixed_legs(result.paths)
        for row, result in zip(affected, results, strict=True):
            if isinstance(result, Route) and fixed_legs(result.existing_paths) != others(row):
                yield row.id, self._backups.describe(Request(in_use[row.id], others(row)))
            else:
                yield row.id, result

    def _paths_left(self, legs: Sequence[Leg]) -> _Legs:
        return tuple(leg for leg in legs if self._outage.cut_links.isdisjoint(leg.links))

    def _reroute_row(self, connection: Connection, others: _Legs) -> Route | str:
        kept = tuple(dict.fromkeys(self._paths_left(connection.legs)))
        lost = [
            Leg(leg.source, leg.target)
            for leg in connection.legs
            if leg not in kept and self._outage.failed_ends.isdisjoint(leg.ends)
        ]
        if not lost:
            return _END_IS_DOWN
        own_links = [link for leg in connection.legs for link in leg.links]
        alone = (
            self._new_backups(kept, lost, own_links) if kept else self._new_path(lost, own_links)
        )
        # A connection that is down gets the cheapest path, unless the user asks for diversity.
        if isinstance(alone, str) or not others or not (kept or self._backups.options.diverse):
            return alone
        new_legs = _unfixed(fixed_legs(alone.paths[len(kept) :]))
        choices = [new_legs] if kept else [(leg,) for leg in dict.fromkeys(lost)]
        requests = [Request((*kept, *legs), others) for legs in choices]
        return self._apart_from_others(requests, own_links) or alone

    def _apart_from_others(self, requests: Sequence[Request], own_links: list[str]) -> Route | None:
        """Solve each request, and return the route that shares least with its existing paths.

        If the paths cannot be disjoint from the existing ones, they share as few links as they can.
        """
        options = self._backups.options
        if options.minimize == "downtime":  # that objective does not apply to existing paths
            options = replace(options, minimize="probability")
        for disjoint in dict.fromkeys((options.disjoint, "none")):
            if disjoint == "max":  # it serves only plain pairs
                continue
            router = make_router(self._backups.network, replace(options, disjoint=disjoint))
            routes = map(router.restricted_to_verified(own_links).solve, requests)
            if usable := [route for route in routes if self._has_disjoint_paths(route)]:
                return min(usable, key=lambda route: (route.objective or 0, route.cost or 0))
        return None

    def _has_disjoint_paths(self, route: Route) -> bool:
        """Whether a route has paths, and they meet the `disjoint` option among themselves."""
        if len(route.paths) < 2:
            return bool(route.paths)
        own = self._backups.describe(Request(fixed_legs(route.paths)))
        return self._backups.meets_disjoint_option(own)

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
            if router.options.disjoint == "max" and not Request(_unfixed(request.legs)).is_plain:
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


def _unfixed(legs: Sequence[Leg]) -> _Legs:
    return tuple(Leg(leg.source, leg.target) for leg in legs)


def _why_not_comparable(rows: Sequence[Connection]) -> str | None:
    """Why a new route cannot be compared with the other rows of this group, if it cannot."""
    if invalid_ids := [row.id for row in rows if row.faults]:
        return str(invalid_member_fault(invalid_ids))
    paths = sum(len(row.legs) for row in rows)
    return str(too_large_fault(paths)) if paths > MAX_GROUP_PATHS else None
