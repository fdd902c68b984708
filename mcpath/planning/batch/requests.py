"""Checking the rows of a batch, and choosing the router for each."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from mcpath.formats.tables.demand_table import DemandRow
from mcpath.model.errors import Fault, InputError, join_faults
from mcpath.model.network import Demand, Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.validation import real_or_nan
from mcpath.planning.batch.results import DemandResult
from mcpath.solvers.router import Router


class Request(NamedTuple):
    """A valid demand, with its ends as node ids, and the router for its kind of protection."""

    router: Router
    demand: Demand

    def distance(self) -> float:
        """The cost of the shortest path between the ends, or 0 if there is none."""
        return self.router.distance(self.demand.source, self.demand.target) or 0

    def result(self, route: Route) -> DemandResult:
        """The route together with the demand's id, bandwidth and attributes."""
        demand = self.demand
        return DemandResult.of(route, demand.id, demand.bandwidth, demand.attributes)


class Dispatcher:
    """Checks each row, and keeps one router for each `protect` and `disjoint` that rows ask for."""

    def __init__(self, network: Network, options: Options) -> None:
        self._network, self._options = network, options
        self._routers: dict[tuple[str | None, str | None], Router] = {}
        # `disjoint="none"` needs `protect="overlap"`, but the rows may be the ones to set that.
        rows_set_protect = options.disjoint == "none" and options.protect is None
        self.router = self._router_for("overlap" if rows_set_protect else None, None)

    def request(self, row: DemandRow) -> Request | DemandResult:
        """The row as a request, or an invalid result that lists all its faults."""
        demand, router, faults = row.demand, self.router, list[Fault]()
        try:
            router = self._router_for(demand.protect, demand.disjoint)
        except InputError as error:
            faults += error.faults
        try:
            source, target = router.ends(demand.source, demand.target)
        except InputError as error:
            # A missing end is already among the faults of the row.
            if not row.faults or (demand.source and demand.target):
                faults += error.faults
        is_bandwidth_valid = 0 <= real_or_nan(demand.bandwidth) < math.inf
        if not is_bandwidth_valid:
            cause = f"bandwidth cannot be {demand.bandwidth!r}"
            faults.append(Fault(cause, "give a finite number, 0 or more"))
        if faults or row.faults:
            faults = [replace(fault, place=row.place) for fault in (*row.faults, *faults)]
            reason = join_faults(faults, row.place)
            route = router.unrouted(demand.source, demand.target, "invalid", reason)
            bandwidth = demand.bandwidth if is_bandwidth_valid and not row.faults else None
            return DemandResult.of(route, demand.id, bandwidth, demand.attributes, faults)
        if (source, target) != (demand.source, demand.target):
            demand = replace(demand, source=source, target=target)
        return Request(router, demand)

    def route(self, row: DemandRow) -> DemandResult:
        """Route one row, ignoring link capacities."""
        request = self.request(row)
        if isinstance(request, DemandResult):
            return request
        return request.result(request.router.route(request.demand.source, request.demand.target))

    def _router_for(self, protect: str | None, disjoint: str | None) -> Router:
        if (router := self._routers.get((protect, disjoint))) is None:
            given: dict[str, Any] = {"protect": protect, "disjoint": disjoint}
            options = replace(self._options, **{name: given[name] for name in given if given[name]})
            if options.diverse and protect in ("none", "total"):
                # The row overrides the protection that `diverse` implies. Nodes still count.
                options = replace(options, diverse=False, node_risk=True)
            router = self._routers[protect, disjoint] = Router(self._network, options)
        return router

    def __reduce__(self) -> tuple[type["Dispatcher"], tuple[Network, Options]]:
        # Routers are not sent to a worker process. It builds its own.
        return Dispatcher, (self._network, self._options)
