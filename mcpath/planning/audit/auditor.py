"""Auditing one connection or one diverse group: from its rows to a request, and back to rows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from mcpath.formats.routes.connection import Connection
from mcpath.model.errors import Fault, InputError, join_faults, keyword
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request
from mcpath.model.route import Route
from mcpath.model.text import count_and_names
from mcpath.planning.audit.comparison import Case, Judge
from mcpath.planning.audit.results import Finding, group_lacks_path
from mcpath.planning.diverse_groups import (
    MAX_GROUP_PATHS,
    Group,
    check_supports_groups,
    invalid_member_fault,
    others,
    too_large_fault,
)
from mcpath.planning.route import make_router
from mcpath.planning.routes_in_service import passes_waypoints
from mcpath.solvers.methods import too_many_paths_for_downtime


class Auditor:
    """Audits any number of connections on one network, with one set of options."""

    def __init__(self, network: Network, options: Options) -> None:
        if options.protect not in (None, "overlap"):
            option = keyword("protect", options.protect)
            cause = f"an audit checks what paths share, so it cannot use {option}"
            raise InputError(Fault(cause, "leave that option out"))
        self.network, self.options = network, options
        self.router = make_router(network, replace(options, protect="overlap"))
        self._judge = Judge(self.router)

    def __reduce__(self) -> tuple[type["Auditor"], tuple[Network, Options]]:
        # Routers are not sent to a worker process. It builds its own.
        return Auditor, (self.network, self.options)

    def audit_group(self, group: Group[Connection]) -> Group[Finding]:
        """Like `audit`, for rows with their positions."""
        return Group(group.positions, self.audit(group.rows))

    def audit(self, rows: Sequence[Connection]) -> list[Finding]:
        """The finding for one connection, or for each connection of a diverse group."""
        if invalid_ids := [row.id for row in rows if row.faults]:
            return [self._invalid(row, invalid_member_fault(invalid_ids)) for row in rows]
        existing = tuple(dict.fromkeys(chain(self.router.existing, *(r.existing for r in rows))))
        wanted = [self._wanted_legs(row, is_alone=len(rows) == 1 and not existing) for row in rows]
        case = Case(
            in_service=Request(tuple(leg for row in rows for leg in row.legs), existing),
            wanted=Request(tuple(chain(*wanted)), existing),
            with_working_kept=_with_working_kept(self.network, rows, wanted, existing),
        )
        if fault := self._unsupported(case.wanted):
            return [self._invalid(row, fault) for row in rows]
        finding = Finding(
            id="",
            bandwidth=None,
            verdict="unproven",
            route=self.router.describe(case.in_service)
            if case.in_service.legs
            else self._no_path(rows[0]),
            diverse_with=[row.id for row in rows[1:]],
            missing_paths=len(case.wanted.legs) - len(case.in_service.legs),
        )
        if any(row.source == row.target for row in rows):  # such a row has only an id
            finding = replace(finding, verdict="unprotected")
        else:
            finding = self._judge.judge(finding, case)
        if len(rows) == 1:
            return [_for_row(finding, rows[0])]
        return list(self._split(finding, rows, [len(legs) for legs in wanted]))

    def _wanted_legs(self, row: Connection, *, is_alone: bool) -> list[Leg]:
        """A leg to find for each path of the row, and for each one that it lacks."""
        own_ends = row.source, row.target
        ends = [(leg.source, leg.target) for leg in row.legs]
        ends += [end for end in (own_ends, row.backup_ends) if end and end not in ends]
        least = self.options.paths or (2 if is_alone else 1)
        ends += [own_ends] * (least - len(ends))
        working, *backups = (Leg(*end) for end in ends)
        waypoints = tuple(node for node in self.router.options.via if node not in ends[0])
        return [working._replace(via=waypoints), *backups]

    def _unsupported(self, wanted: Request) -> Fault | None:
        """Why these paths cannot be compared with the best ones, or None if they can."""
        if len(wanted.legs) > MAX_GROUP_PATHS:
            return too_large_fault(len(wanted.legs))
        try:
            if not wanted.is_plain:
                check_supports_groups(self.router.options)
        except InputError as error:
            return error.faults[0]
        return too_many_paths_for_downtime(wanted, self.router.options)

    def _split(
        self, finding: Finding, rows: Sequence[Connection], wanted_sizes: Sequence[int]
    ) -> Iterator[Finding]:
        """Each row's part of the finding for its group."""
        sizes = [len(row.legs) for row in rows if row.legs]
        routes = iter(self._split_route(finding.route, sizes) if sizes else ())
        better, better_backup = (
            self._split_route(route, wanted_sizes) if route else [None] * len(rows)
            for route in (finding.better, finding.better_backup)
        )
        ids = [row.id for row in rows]
        if without_path := [row.id for row in rows if not row.legs]:
            lacking = count_and_names(without_path, "connection")
            finding = replace(finding, reason=f"no path is in service for {lacking} of its group")
        for position, row in enumerate(rows):
            route = next(routes) if row.legs else self._no_path(row)
            part = replace(
                finding,
                route=replace(route, fully_diverse=False) if group_lacks_path(finding) else route,
                better=better[position],
                better_backup=better_backup[position],
                diverse_with=others(ids, position),
            )
            yield _for_row(part, row)

    def _split_route(self, route: Route, sizes: Sequence[int]) -> list[Route]:
        return self._judge.router_of(route).split(route, sizes)

    def _no_path(self, row: Connection) -> Route:
        return self.router.unrouted(row.source, row.target, "not_found", "no path is in service")

    def _invalid(self, row: Connection, fault: Fault) -> Finding:
        """The finding for a row with its own faults, or else with this fault of its group."""
        faults = row.faults or [replace(fault, place=row.place)]
        reason = join_faults(faults, faults[0].place)
        route = self.router.unrouted(row.source, row.target, "invalid", reason)
        finding = Finding(
            id="",
            bandwidth=None,
            verdict="invalid",
            route=route,
            reason=reason,
            faults=tuple(faults),
        )
        return _for_row(finding, row)


def _with_working_kept(
    network: Network,
    rows: Sequence[Connection],
    wanted: Sequence[Sequence[Leg]],
    existing: tuple[Leg, ...],
) -> Request | None:
    """The request that moves only backups, or None if there is no such request."""
    legs: list[Leg] = []
    for row, (working, *backups) in zip(rows, wanted, strict=True):
        if not row.legs:
            return None
        if working.via and not passes_waypoints(_nodes_of(network, row.legs[0]), working.via):
            return None
        legs += [row.legs[0], *backups]
    return Request(tuple(legs), existing) if len(legs) > len(rows) else None


def _nodes_of(network: Network, path: Leg) -> list[str]:
    nodes = [path.source]
    for link in map(network.links.__getitem__, path.links):
        nodes.append(link.target if link.source == nodes[-1] else link.source)
    return nodes


def _for_row(finding: Finding, row: Connection) -> Finding:
    """The finding with what the row says about itself."""
    if row.backup_ends:
        better, kept = finding.better, finding.better_backup
        finding = replace(
            finding,
            route=_with_backup_ends(finding.route, row.backup_ends),
            better=_with_backup_ends(better, row.backup_ends) if better else None,
            better_backup=_with_backup_ends(kept, row.backup_ends) if kept else None,
        )
    return replace(
        finding,
        id=row.id,
        bandwidth=row.bandwidth,
        attributes=dict(row.attributes),
        diverse_group=row.diverse_group or None,
    )


def _with_backup_ends(route: Route, ends: tuple[str, str]) -> Route:
    """The route with its backup's ends among its options, so that it can be read back."""
    if set(ends) == {route.source, route.target} and len(route.paths) > 1:
        # The row has no working path, so the path to its own ends comes second in a remedy.
        ends = route.paths[1].nodes[0], route.paths[1].nodes[-1]
    given = {"backup_source": ends[0], "backup_target": ends[1]}
    return replace(route, options={**route.options, **given})
