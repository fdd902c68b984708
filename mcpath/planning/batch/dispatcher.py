"""Checking the rows of a batch, and choosing the router and the legs for each."""

import math
from collections.abc import Generator, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mcpath.formats.tables.demand_table import DemandRow
from mcpath.model.errors import Fault, InputError, join_faults, keyword
from mcpath.model.network import Demand, Network
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request
from mcpath.model.route import Route
from mcpath.model.validation import real_or_nan
from mcpath.planning.batch.bursts import in_bursts
from mcpath.planning.batch.results import DemandResult
from mcpath.planning.batch.routing_task import RoutingTask, demand_result
from mcpath.planning.diverse_groups import (
    MAX_GROUP_PATHS,
    Group,
    check_supports_groups,
    invalid_member_fault,
    too_large_fault,
)
from mcpath.planning.route import make_router
from mcpath.solvers.methods import too_many_paths_for_downtime
from mcpath.solvers.router import Found, Router

_STRICTEST_FIRST = ("node", "link", "none")


class _Checked(NamedTuple):
    """A valid row or group, and the positions of its rows in the input."""

    positions: list[int]
    task: RoutingTask


class _Searched(NamedTuple):
    """The same, after the search."""

    positions: list[int]
    task: RoutingTask
    found: Found


class Dispatcher:
    """Checks each row, and keeps one router for each `protect` and `disjoint` that rows ask for."""

    def __init__(self, network: Network, options: Options) -> None:
        self._network, self._options = network, options
        self._routers: dict[tuple[str | None, str | None], Router] = {}
        # `disjoint="none"` needs `protect="overlap"`, but the rows may be the ones to set that.
        rows_set_protect = options.disjoint == "none" and options.protect is None
        self.router = self._router_for("overlap" if rows_set_protect else None, None)
        default = self._router_for(None, "link") if rows_set_protect else self.router
        self._protects_by_default = default.options.protect != "none"

    def task(self, rows: Sequence[DemandRow]) -> RoutingTask | list[DemandResult]:
        """The task for one row or one diverse group, or else an invalid result for each row."""
        if len(rows) == 1:
            task = self._row_task(rows[0], in_group=False)
            return task if isinstance(task, RoutingTask) else [task]
        parts = [self._row_task(row, in_group=True) for row in rows]
        tasks = [part for part in parts if isinstance(part, RoutingTask)]
        legs = tuple(
            leg._replace(bandwidth=task.demands[0].bandwidth)
            for task in tasks
            for leg in task.request.legs
        )
        if invalid_ids := [part.id for part in parts if isinstance(part, DemandResult)]:
            return self._invalid_group(rows, parts, invalid_member_fault(invalid_ids))
        if len(legs) > MAX_GROUP_PATHS:
            return self._invalid_group(rows, parts, too_large_fault(len(legs)))
        strictest = min(
            tasks, key=lambda task: _STRICTEST_FIRST.index(task.router.options.disjoint)
        )
        request = Request(legs, strictest.request.existing)
        if fault := too_many_paths_for_downtime(request, self._options):
            return self._invalid_group(rows, parts, fault)
        return RoutingTask(
            strictest.router,
            request,
            [task.demands[0] for task in tasks],
            [task.sizes[0] for task in tasks],
        )

    def route(self, group: Group[DemandRow]) -> Group[DemandResult]:
        """Route one row or one diverse group, ignoring link capacities."""
        return _results(_search(self._check(group)))

    def route_in_stages(
        self, groups: Iterable[Group[DemandRow]]
    ) -> Generator[Group[DemandResult], None, None]:
        """The same as `route` for each group. It is a tenth faster, but reads a few rows ahead."""
        checked = in_bursts(map(self._check, groups))
        searched = in_bursts(map(_search, checked))
        return in_bursts(map(_results, searched))

    def _check(self, group: Group[DemandRow]) -> _Checked | Group[DemandResult]:
        task = self.task(group.rows)
        if isinstance(task, RoutingTask):
            return _Checked(group.positions, task)
        return Group(group.positions, task)

    def _row_task(self, row: DemandRow, *, in_group: bool) -> RoutingTask | DemandResult:
        """The row as a task of its own, or an invalid result that lists all its faults."""
        demand, router = row.demand, self.router
        faults: list[Fault] = []
        try:
            router = self._row_router(demand, in_group=in_group)
        except InputError as error:
            faults += error.faults
        try:
            request = router.request(demand.source, demand.target)
            if demand.backup_source or demand.backup_target:
                request, demand = self._with_backup_ends(request, demand)
        except InputError as error:
            # A missing end is already among the faults of the row.
            if not row.faults or (demand.source and demand.target):
                faults += error.faults
        if not _has_valid_bandwidth(demand):
            cause = f"bandwidth cannot be {demand.bandwidth!r}"
            faults.append(Fault(cause, "give a finite number, 0 or more"))
        if faults or row.faults:
            return self._invalid(row, router, faults)
        working = request.legs[0]
        if in_group and not self._is_protected(demand):
            request = request._replace(legs=(working,))
        if (working.source, working.target) != (demand.source, demand.target):
            demand = replace(demand, source=working.source, target=working.target)
        return RoutingTask(router, request, [demand], [len(request.legs)])

    def _row_router(self, demand: Demand, *, in_group: bool) -> Router:
        """The router for a row's own options. Raises InputError if they cannot be met."""
        has_backup_ends = demand.backup_source or demand.backup_target
        if not (has_backup_ends or in_group):
            return self._router_for(demand.protect, demand.disjoint)
        options = self._row_options(demand.protect, demand.disjoint)
        if has_backup_ends and (demand.protect == "none" or self._options.paths):
            option = keyword("paths") if self._options.paths else "protect 'none'"
            cause = f"a backup with its own ends makes a pair, so it cannot go with {option}"
            raise InputError(Fault(cause, "leave out one of the two"))
        check_supports_groups(options)
        is_total = options.protect == "total" and not in_group
        return self._router_for("total" if is_total else "overlap", demand.disjoint)

    def _is_protected(self, demand: Demand) -> bool:
        if demand.protect:
            return demand.protect != "none"
        return bool(demand.backup_source or demand.backup_target) or self._protects_by_default

    def _with_backup_ends(self, request: Request, demand: Demand) -> tuple[Request, Demand]:
        """The request with the row's own ends for the backup, and the demand with their ids."""
        working, *backups = request.legs
        default = backups[0] if backups else working
        try:
            source, target = self.router.ends(
                demand.backup_source or default.source, demand.backup_target or default.target
            )
        except InputError as error:
            faults = (replace(fault, cause=f"backup: {fault.cause}") for fault in error.faults)
            raise InputError(*faults) from None
        demand = replace(
            demand,
            backup_source=source if demand.backup_source else "",
            backup_target=target if demand.backup_target else "",
        )
        return request._replace(legs=(working, Leg(source, target))), demand

    def _invalid_group(
        self, rows: Sequence[DemandRow], parts: Sequence[RoutingTask | DemandResult], fault: Fault
    ) -> list[DemandResult]:
        """The invalid results of a group. The rows that are valid on their own get this fault."""
        return [
            self._invalid(row, part.router, [fault]) if isinstance(part, RoutingTask) else part
            for row, part in zip(rows, parts, strict=True)
        ]

    def _invalid(self, row: DemandRow, router: Router, faults: Sequence[Fault]) -> DemandResult:
        demand = row.demand
        faults = [replace(fault, place=row.place) for fault in (*row.faults, *faults)]
        reason = join_faults(faults, row.place)
        route = router.unrouted(demand.source, demand.target, "invalid", reason)
        is_known = _has_valid_bandwidth(demand) and not row.faults
        result = demand_result(route, demand if is_known else replace(demand, bandwidth=0))
        bandwidth = result.bandwidth if is_known else None
        return replace(result, bandwidth=bandwidth, faults=tuple(faults))

    def _row_options(self, protect: str | None, disjoint: str | None) -> Options:
        given: dict[str, Any] = {"protect": protect, "disjoint": disjoint}
        return replace(self._options, **{name: given[name] for name in given if given[name]})

    def _router_for(self, protect: str | None, disjoint: str | None) -> Router:
        if (router := self._routers.get((protect, disjoint))) is None:
            options = self._row_options(protect, disjoint)
            if options.diverse and protect in ("none", "total"):
                # The row overrides the protection that `diverse` implies. Nodes still count.
                options = replace(options, diverse=False, node_risk=True)
            if protect == "none" and self._options.protect != "none":
                options = replace(options, paths=None, backup_source=None, backup_target=None)
            router = self._routers[protect, disjoint] = make_router(self._network, options)
        return router

    def __reduce__(self) -> tuple[type["Dispatcher"], tuple[Network, Options]]:
        # Routers are not sent to a worker process. It builds its own.
        return Dispatcher, (self._network, self._options)


def _search(checked: _Checked | Group[DemandResult]) -> _Searched | Group[DemandResult]:
    if not isinstance(checked, _Checked):
        return checked
    positions, task = checked
    return _Searched(positions, task, task.router.search(task.request))


def _results(searched: _Searched | Group[DemandResult]) -> Group[DemandResult]:
    if not isinstance(searched, _Searched):
        return searched
    positions, task, found = searched
    route = found if isinstance(found, Route) else task.router.answer(*found)
    return Group(positions, task.results(route))


def _has_valid_bandwidth(demand: Demand) -> bool:
    return 0 <= real_or_nan(demand.bandwidth) < math.inf
