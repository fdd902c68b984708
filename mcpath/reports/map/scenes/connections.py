"""The scene for the result of `route`, `batch`, `audit` or `impact`: a list of connections."""

from collections.abc import Iterable
from dataclasses import replace

from mcpath.model.diversity import is_compared
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import count_noun, join_names, noun_and_names
from mcpath.planning.audit.results import Audit, Finding, group_lacks_path
from mcpath.planning.batch.results import DemandResult, Plan
from mcpath.planning.impact import AffectedConnection, Failure, Impact
from mcpath.planning.impact.outage import named_outage
from mcpath.reports.impact.named_failure import links_to_check
from mcpath.reports.map.scenes.scene import RouteView, Scene, SceneEntry
from mcpath.reports.output.report import Tone
from mcpath.reports.sections import audit_summary
from mcpath.reports.sections.audit_verdict import (
    finding_text,
    only_backup_changes,
    verdict_label,
    verdict_tone,
    worst_first,
)
from mcpath.reports.sections.path_labels import route_noun
from mcpath.reports.sections.verdict import short_verdict


def routes_scene(network: Network, routes: Route | Iterable[Route] | Plan) -> Scene:
    """The routes in their own order."""
    notes = routes.notes if isinstance(routes, Plan) else []
    if isinstance(routes, Plan):
        routes = routes.results
    if not isinstance(routes, Iterable):
        routes = [routes]
    entries = [route_entry(network, route) for route in routes]
    return Scene(entries=entries, network=network, notes=notes)


def audit_scene(network: Network, audit: Audit) -> Scene:
    """The totals, and the connections with the worst first."""
    totals = " ".join([audit_summary.headline(audit, network), *audit_summary.caveats(audit)])
    entries = [_audit_entry(network, finding) for finding in sorted(audit.results, key=worst_first)]
    return Scene(summary=totals, entries=entries, network=network, notes=audit.notes)


def impact_scene(network: Network, impact: Impact) -> Scene:
    """What fails, and the connections that it affects, with those that are down first."""
    failure = drawn_failure(impact)
    down_first = sorted(failure.affected or [], key=lambda connection: connection.state != "down")
    links, nodes = _failed_links_and_nodes(network, failure)
    names = join_names([*failure.failed, *(f"node {node}" for node in failure.failed_nodes)])
    counts = f"{len(failure.down):,} down and {len(failure.degraded):,} degraded"
    return Scene(
        summary=f"Without {names}: {counts}, of {count_noun(impact.connections, 'connection')}.",
        entries=[_affected_entry(network, connection) for connection in down_first],
        network=network,
        notes=impact.notes,
        failed_links=sorted(links),
        failed_nodes=sorted(nodes),
    )


def drawn_failure(impact: Impact) -> Failure:
    """The one failure that was asked for. Raise InputError for a ranking of all failures."""
    if len(impact.results) != 1 or impact.results[0].affected is None:
        fix = "name what fails with `fail`, `fail_link` or `fail_node`"
        raise InputError(Fault("a map can show only one failure", fix))
    return impact.results[0]


def route_entry(network: Network, route: object, notes: Iterable[str] = ()) -> SceneEntry:
    """The entry of one route, with any sentences to show below its paths."""
    if not isinstance(route, Route):
        fix = "pass a route, or the result of a function such as mcpath.batch or mcpath.audit"
        raise InputError(Fault(f"a {type(route).__name__} is not a route", fix))
    views = [replace(RouteView.of("Route", route, network), notes=list(notes))]
    summary = short_verdict(route, network)
    if isinstance(route, DemandResult):
        return SceneEntry(route.id, routes=views, summary=summary, attributes=route.attributes)
    return SceneEntry("", routes=views, summary=summary)


def _audit_entry(network: Network, finding: Finding) -> SceneEntry:
    route = finding.route
    text, tone = finding_text(finding, network), verdict_tone(finding, network)
    views = [RouteView("In service", route, text, tone)]
    if finding.better_backup:
        label = "Better backup" if len(route.paths) > 1 else "With a backup"
        views.append(RouteView.of(label, finding.better_backup, network))
    if finding.better and not only_backup_changes(finding):
        views.append(RouteView.of(f"Better {route_noun(finding.better)}", finding.better, network))
    summary = verdict_label(finding, network)
    if is_compared(route) and not group_lacks_path(finding):
        exposure = short_verdict(route, network)
        summary = exposure if finding.verdict == "diverse" else f"{summary}: {exposure}"
    if finding.change not in (None, "same"):
        summary += f" ({finding.change})"
    return SceneEntry(finding.id, routes=views, summary=summary, attributes=finding.attributes)


def _affected_entry(network: Network, connection: AffectedConnection) -> SceneEntry:
    summary: str = connection.state
    text = "It is down: no path is left."
    if connection.state == "degraded":
        lost, total = connection.failed_paths, len(connection.route.paths)
        text = f"It loses its {join_names(lost)} path."
        if total > 2:
            text = f"It loses {len(lost)} of its {total} paths."
    if doubtful := links_to_check(connection):
        links = noun_and_names("link", doubtful)
        text += f" It may be down, because the path that is left has doubtful {links}."
        summary += ", may be down"
    if connection.reroute_reason:
        text += f" It cannot be rerouted: {connection.reroute_reason}."
        summary += ", cannot be rerouted"
    in_service_tone: Tone = "bad" if connection.state == "down" else "warn"
    views = [RouteView("In service", connection.route, text, in_service_tone)]
    if connection.reroute is not None:
        views.append(RouteView.of("Rerouted", connection.reroute, network))
        summary += ", can be rerouted"
    return SceneEntry(
        connection.id, routes=views, summary=summary, attributes=connection.attributes
    )


def _failed_links_and_nodes(network: Network, failure: Failure) -> tuple[set[str], set[str]]:
    """What to cross out. A failed node stands for its links too, so they are left out."""
    outage = named_outage(network, failure.failed, (), failure.failed_nodes)
    if outage is None:
        return set(), set()
    nodes = {
        node.id
        for node in network.nodes.values()
        if outage.all_colors & {*node.colors, node.own_color}
    }
    cut_links = (network.links[link] for link in outage.cut_links)
    return {link.id for link in cut_links if nodes.isdisjoint((link.source, link.target))}, nodes
