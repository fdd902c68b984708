"""What a map lists, whether it comes from `route`, `batch` or `audit`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.planning.audit.results import Audit, Finding
from mcpath.planning.batch.results import DemandResult, Plan
from mcpath.reports.sections.audit_verdict import (
    needs_only_a_backup,
    sentence,
    verdict_words,
    worst_first,
)
from mcpath.reports.sections.verdict import short_verdict, verdict

Mappable = Route | Iterable[Route] | Plan | Audit
Tone = Literal["good", "warn", "bad", "plain"]


@dataclass(frozen=True, slots=True)
class View:
    """A route to show for a connection, and what to say of it."""

    label: str
    route: Route
    verdict: str
    tone: Tone


@dataclass(frozen=True, slots=True)
class Listing:
    """The first of the `views` is the connection as it stands; any others improve on it."""

    id: str | None
    summary: str
    views: list[View]


def connections(network: Network, routes: Mappable) -> Iterable[Listing]:
    """An audit's connections worst first, and any others in their order."""
    if isinstance(routes, Audit):
        return (_audited(network, x) for x in sorted(routes.results, key=worst_first))
    if isinstance(routes, Plan):
        routes = routes.results
    return (_routed(network, x) for x in (routes if isinstance(routes, Iterable) else [routes]))


def _routed(network: Network, route: object) -> Listing:
    if not isinstance(route, Route):
        fix = "pass the result of mcpath.route, mcpath.batch or mcpath.audit"
        raise InputError(Fault(f"a {type(route).__name__} is not a route", fix))
    name = route.id if isinstance(route, DemandResult) else None
    return Listing(name, short_verdict(route), [_view("Route", route, network)])


def _audited(network: Network, finding: Finding) -> Listing:
    failed = finding.verdict in ("invalid", "unprotected", "improvable")
    tone = "bad" if failed else _tone(finding.route)
    views = [View("In service", finding.route, sentence(finding, network), tone)]
    better, kept = finding.better, finding.better_backup
    if kept:
        label = "Better backup" if len(finding.route.paths) == 2 else "With a backup"
        views.append(_view(label, kept, network))
    if better and not needs_only_a_backup(finding):
        views.append(_view("Better pair", better, network))
    summary = verdict_words(finding)
    if len(finding.route.paths) == 2:
        exposure = short_verdict(finding.route)
        summary = exposure if finding.verdict == "diverse" else f"{summary}: {exposure}"
    return Listing(finding.id, summary, views)


def _view(label: str, route: Route, network: Network) -> View:
    return View(label, route, verdict(route, network), _tone(route))


def _tone(route: Route) -> Tone:
    if not route.paths:
        return "bad"
    if len(route.paths) == 1 and not route.unplaced_links:
        return "plain"
    return "good" if route.fully_diverse else "warn"
