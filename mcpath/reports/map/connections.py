"""The connections that a map lists, from the result of `route`, `batch`, `audit` or `impact`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import join_names
from mcpath.planning.audit.results import Audit, Finding
from mcpath.planning.batch.results import DemandResult, Plan
from mcpath.planning.impact import AffectedConnection, Failure, Impact
from mcpath.reports.sections.audit_verdict import (
    finding_text,
    only_backup_changes,
    verdict_label,
    worst_first,
)
from mcpath.reports.sections.verdict import Tone, noun_and_names, short_verdict, tone, verdict

Mappable = Route | Iterable[Route] | Plan | Audit | Impact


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
    attributes: Mapping[str, Any] = field(default_factory=dict)


def map_entries(network: Network, routes: Mappable) -> Iterable[MapEntry]:
    """The entries of the list. Those of an audit or an impact are sorted worst first."""
    if isinstance(routes, Audit):
        findings = sorted(routes.results, key=worst_first)
        return (_audit_entry(network, finding) for finding in findings)
    if isinstance(routes, Impact):
        affected = drawn_failure(routes).affected or []
        down_first = sorted(affected, key=lambda connection: connection.state != "down")
        return (_affected_entry(network, connection) for connection in down_first)
    if isinstance(routes, Plan):
        routes = routes.results
    if not isinstance(routes, Iterable):
        routes = [routes]
    return (_route_entry(network, route) for route in routes)


def drawn_failure(impact: Impact) -> Failure:
    """The one failure that was asked for. Raise InputError for a ranking of all failures."""
    if len(impact.results) != 1 or impact.results[0].affected is None:
        fix = "name what fails with `fail`, `fail_link` or `fail_node`"
        raise InputError(Fault("a map can show only one failure", fix))
    return impact.results[0]


def _route_entry(network: Network, route: object) -> MapEntry:
    if not isinstance(route, Route):
        fix = "pass the result of mcpath.route, mcpath.batch, mcpath.audit or mcpath.impact"
        raise InputError(Fault(f"a {type(route).__name__} is not a route", fix))
    summary, views = short_verdict(route, network), [_view("Route", route, network)]
    if isinstance(route, DemandResult):
        return MapEntry(route.id, summary, views, route.attributes)
    return MapEntry(None, summary, views)


def _audit_entry(network: Network, finding: Finding) -> MapEntry:
    route = finding.route
    views = [RouteView("In service", route, finding_text(finding, network), _audit_tone(finding))]
    if finding.better_backup:
        label = "Better backup" if len(route.paths) > 1 else "With a backup"
        views.append(_view(label, finding.better_backup, network))
    if finding.better and not only_backup_changes(finding):
        views.append(_view("Better pair", finding.better, network))
    summary = verdict_label(finding, network)
    if len(route.paths) > 1:
        exposure = short_verdict(route, network)
        summary = exposure if finding.verdict == "diverse" else f"{summary}: {exposure}"
    if finding.change not in (None, "same"):
        summary += f" ({finding.change})"
    return MapEntry(finding.id, summary, views, finding.attributes)


def _audit_tone(finding: Finding) -> Tone:
    if finding.verdict in ("invalid", "unprotected", "improvable"):
        return "bad"
    return "warn" if finding.verdict == "unproven" else tone(finding.route)


def _affected_entry(network: Network, connection: AffectedConnection) -> MapEntry:
    summary: str = connection.state
    text = "It is down: no path is left."
    if connection.state == "degraded":
        text = f"It loses its {join_names(connection.failed_paths)} path."
    if connection.doubtful_links:
        links = noun_and_names("link", connection.doubtful_links)
        text += f" It may be down, because the path that is left has doubtful {links}."
        summary += ", may be down"
    if connection.reroute_reason:
        text += f" It cannot be rerouted: {connection.reroute_reason}."
        summary += ", cannot be rerouted"
    in_service_tone: Tone = "bad" if connection.state == "down" else "warn"
    views = [RouteView("In service", connection.route, text, in_service_tone)]
    if connection.reroute is not None:
        views.append(_view("Rerouted", connection.reroute, network))
        summary += ", can be rerouted"
    return MapEntry(connection.id, summary, views, connection.attributes)


def _view(label: str, route: Route, network: Network) -> RouteView:
    return RouteView(label, route, verdict(route, network), tone(route))
