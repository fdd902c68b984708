"""The connections that a map lists, from the result of `route`, `batch` or `audit`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.planning.audit.results import Audit, Finding
from mcpath.planning.batch.results import DemandResult, Plan
from mcpath.reports.output.formatting import with_spaces
from mcpath.reports.sections.audit_verdict import finding_text, only_backup_changes, worst_first
from mcpath.reports.sections.verdict import short_verdict, verdict

Mappable = Route | Iterable[Route] | Plan | Audit
Tone = Literal["good", "warn", "bad", "plain"]


@dataclass(frozen=True, slots=True)
class RouteView:
    """A route to show for a connection, with its verdict."""

    label: str
    route: Route
    verdict: str
    tone: Tone


@dataclass(frozen=True, slots=True)
class MapEntry:
    """A connection in the list. The first view is its current route; others are improvements."""

    id: str | None
    summary: str
    views: list[RouteView]


def map_entries(network: Network, routes: Mappable) -> Iterable[MapEntry]:
    """The entries of the list. Those of an audit are sorted worst first."""
    if isinstance(routes, Audit):
        findings = sorted(routes.results, key=worst_first)
        return (_audit_entry(network, finding) for finding in findings)
    if isinstance(routes, Plan):
        routes = routes.results
    if not isinstance(routes, Iterable):
        routes = [routes]
    return (_route_entry(network, route) for route in routes)


def _route_entry(network: Network, route: object) -> MapEntry:
    if not isinstance(route, Route):
        fix = "pass the result of mcpath.route, mcpath.batch or mcpath.audit"
        raise InputError(Fault(f"a {type(route).__name__} is not a route", fix))
    name = route.id if isinstance(route, DemandResult) else None
    return MapEntry(name, short_verdict(route), [_view("Route", route, network)])


def _audit_entry(network: Network, finding: Finding) -> MapEntry:
    failed = finding.verdict in ("invalid", "unprotected", "improvable")
    tone = "bad" if failed else _tone(finding.route)
    views = [RouteView("In service", finding.route, finding_text(finding, network), tone)]
    if finding.better_backup:
        label = "Better backup" if len(finding.route.paths) == 2 else "With a backup"
        views.append(_view(label, finding.better_backup, network))
    if finding.better and not only_backup_changes(finding):
        views.append(_view("Better pair", finding.better, network))
    summary = with_spaces(finding.verdict)
    if len(finding.route.paths) == 2:
        exposure = short_verdict(finding.route)
        summary = exposure if finding.verdict == "diverse" else f"{summary}: {exposure}"
    return MapEntry(finding.id, summary, views)


def _view(label: str, route: Route, network: Network) -> RouteView:
    return RouteView(label, route, verdict(route, network), _tone(route))


def _tone(route: Route) -> Tone:
    if not route.paths:
        return "bad"
    if len(route.paths) == 1 and not route.unplaced_links:
        return "plain"
    return "good" if route.fully_diverse else "warn"
