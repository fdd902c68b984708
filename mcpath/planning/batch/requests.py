"""From the rows of a batch to requests that a router can take."""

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
    """A sound demand, with its ends as node ids, and the router for its kind of protection."""

    router: Router
    demand: Demand

    def distance(self) -> float:
        return self.router.distance(self.demand.source, self.demand.target) or 0

    def result(self, route: Route) -> DemandResult:
        return DemandResult.of(route, self.demand.id, self.demand.bandwidth)


class Dispatcher:
    """Checks each row, and keeps one router for each `protect` and `disjoint` that rows ask for."""

    def __init__(self, network: Network, options: Options) -> None:
        self._network, self._options = network, options
        self._routers: dict[tuple[str | None, str | None], Router] = {}
        # `--disjoint none` needs `overlap`, which it is enough for the rows to ask for.
        left_to_rows = options.disjoint == "none" and options.protect is None
        self.router = self._router_for("overlap" if left_to_rows else None, None)

    def request(self, row: DemandRow) -> Request | DemandResult:
        """The row as a request, or as an invalid result that gives every fault of it."""
        demand, router, faults = row.demand, self.router, list[Fault]()
        try:
            router = self._router_for(demand.protect, demand.disjoint)
        except InputError as error:
            faults += error.faults
        try:
            source, target = router.ends(demand.source, demand.target)
        except InputError as error:
            if not row.faults or (demand.source and demand.target):  # else the table has said so
                faults += error.faults
        is_amount = 0 <= real_or_nan(demand.bandwidth) < math.inf
        if not is_amount:
            cause = f"bandwidth cannot be {demand.bandwidth!r}"
            faults.append(Fault(cause, "give a finite number, 0 or more"))
        if faults or row.faults:
            reason = join_faults([*row.faults, *faults], row.place)
            route = router.unrouted(demand.source, demand.target, "invalid", reason)
            return DemandResult.of(
                route, demand.id, demand.bandwidth if is_amount and not row.faults else None
            )
        if (source, target) != (demand.source, demand.target):
            demand = replace(demand, source=source, target=target)
        return Request(router, demand)

    def answer(self, row: DemandRow) -> DemandResult:
        """The row's result on a network without capacities."""
        request = self.request(row)
        if isinstance(request, DemandResult):
            return request
        return request.result(request.router.route(request.demand.source, request.demand.target))

    def _router_for(self, protect: str | None, disjoint: str | None) -> Router:
        if (router := self._routers.get((protect, disjoint))) is None:
            own: dict[str, Any] = {"protect": protect, "disjoint": disjoint}
            options = replace(self._options, **{name: x for name, x in own.items() if x})
            router = self._routers[protect, disjoint] = Router(self._network, options)
        return router

    def __reduce__(self) -> tuple[type["Dispatcher"], tuple[Network, Options]]:
        # A worker makes its own routers.
        return Dispatcher, (self._network, self._options)
