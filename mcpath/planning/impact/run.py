"""Running a failure analysis."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Unpack, cast

from mcpath.formats.fields.column_choices import ColumnArgument
from mcpath.formats.routes.connection import Connection
from mcpath.model.doubts import unverified_links
from mcpath.model.errors import Fault, InputError, keyword
from mcpath.model.names import as_name_tuple
from mcpath.model.network import Network, check_network
from mcpath.model.options import (
    ConstraintKeywords,
    Disjoint,
    LinkRisk,
    Minimize,
    Options,
    Protect,
    RouteKeywords,
)
from mcpath.model.risks import risks_for
from mcpath.planning.impact.affected import affected_connections, describing_router
from mcpath.planning.impact.failures import named_failure, ranked_failures, total_bandwidth
from mcpath.planning.impact.notes import input_notes, route_notes, unused_option_notes
from mcpath.planning.impact.outage import Outage, named_outage
from mcpath.planning.impact.reroute import Rerouter
from mcpath.planning.impact.results import Impact, InvalidRoute
from mcpath.planning.route import make_router
from mcpath.planning.routes_in_service import Routes, read_inventory

# A new route replaces the paths that are lost, so these routing options have no meaning for it.
FIXED_OPTIONS = ("method", "paths", "diverse_from", "via", "cheapest")


class ImpactKeywords(ConstraintKeywords, total=False):
    """The routing keywords of `impact`, except for those that it lists as parameters."""

    node_risk: bool
    diverse: bool
    protect: Protect | None
    disjoint: Disjoint | None
    minimize: Minimize
    show: Iterable[str]
    backup_source: str | None
    backup_target: str | None


def impact(
    network: Network,
    routes: Routes,
    *,
    fail: Iterable[str] = (),
    fail_link: Iterable[str] = (),
    fail_node: Iterable[str] = (),
    reroute: bool = False,
    column: ColumnArgument = None,
    link_risk: LinkRisk = "uncolored",
    default_probability: float | None = None,
    **options: Unpack[ImpactKeywords],
) -> Impact:
    """Find the connections that each failure takes down.

    By default, each risk fails in turn. With `fail`, `fail_link` or `fail_node`, there is one
    failure, in which everything named fails together, with all that rides on it.

    Args:
        network: The network that the routes run on.
        routes: The routes in service. Give the path of a table or of saved JSON results, a
            `Plan`, one `Route`, or several routes. A route may also be a mapping such as
            `{"working": "A > C > B", "backup": "A > D > B"}`.
        fail: The risks that fail. A link or a lower span may be given by any of its names.
        fail_link: The links or lower spans that fail.
        fail_node: The nodes that fail, in the network or in the layer below it.
        reroute: Find a new route for each affected connection: the cheapest path that is left if
            it is down, or the best new backup for each lost path if it is degraded. A new backup
            is also kept apart from the rest of its diverse group, and with `diverse`, so is a
            new path. Capacities are not checked.
        column: The columns of the routes table, as texts such as "working=Main path", or as a
            mapping from each field to its header.
        link_risk: Which links count as a risk of their own: "uncolored" (links without an SRLG),
            "all" or "none".
        default_probability: The probability of each risk that has none.
        **options: Routing options, as for `route`. With `node_risk` or `diverse`, nodes are
            ranked too. `weight` and `show` give the figures of the affected connections.
            `disjoint`, `minimize`, `avoid_node`, `avoid_link`, `avoid_color`, `avoid_srlg`,
            `avoid_unverified`, `avoid_inactive`, `where`, `max_cost`, `max_hops` and `time_limit`
            apply to the new routes. `protect` can only be "overlap". `backup_source` and
            `backup_target` are the ends of the backups that state none.

    Returns:
        The failures, worst first. A route that cannot be read is listed in `invalid`.

    Raises:
        InputError: The file cannot be read, an option is invalid, or a name is unknown.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> failure = mcpath.impact(network, "routes.csv", fail=["railway"]).results[0]
        >>> failure.down, failure.degraded
        (['university'], ['customs', 'exchange'])
        >>> result = mcpath.impact(network, "routes.csv", fail_link=["A-Center"], reroute=True)
        >>> bank = result.results[0].affected[0]
        >>> bank.state, bank.failed_paths, bank.reroute.fully_diverse
        ('degraded', ['working'], True)
    """
    check_network(network)
    routing = Options.from_keywords(cast(RouteKeywords, options))
    routing = replace(routing, link_risk=link_risk, default_probability=default_probability)
    fail, fail_link, fail_node = map(as_name_tuple, (fail, fail_link, fail_node))
    outage = named_outage(network, fail, fail_link, fail_node)
    _check_options(routing, outage, reroute)
    if unused := list(unused_option_notes(routing, outage, reroute)):
        make_router(network, replace(routing, protect="overlap"))  # a wrong name is still an error
    rerouter = Rerouter(network, outage, routing) if outage and reroute else None
    inventory = read_inventory(network, routes, routing, column)
    in_service = [connection for connection in inventory.connections if connection.legs]
    risks = risks_for(network, routing)
    notes = [*input_notes(network, inventory, routing, outage)]
    notes += unused
    if outage:
        router = describing_router(network, routing)
        affected = list(affected_connections(inventory.connections, outage, router, rerouter))
        failure = named_failure(outage, risks, in_service)
        failures = [replace(failure, affected=affected)]
        if reroute or routing.show or routing.weight:
            notes += route_notes(router, affected, routing)
    else:
        failures = ranked_failures(network, risks, in_service)
    invalid = [
        InvalidRoute(row.id, row.reason, tuple(row.faults))
        for row in inventory.connections
        if row.faults
    ]
    unverified = _ids_on_links(in_service, unverified_links(network))
    recorded = routing.recorded(
        network.read_options, fail=fail, fail_link=fail_link, fail_node=fail_node, reroute=reroute
    )
    bandwidth = total_bandwidth(in_service)
    return Impact(failures, len(in_service), bandwidth, invalid, notes, unverified, recorded)


def _check_options(options: Options, outage: Outage | None, reroute: bool) -> None:
    if reroute and outage is None:
        cause = "`reroute=True` needs a failure to route around"
        raise InputError(Fault(cause, "add `fail`, `fail_link` or `fail_node`"))
    if options.protect not in (None, "overlap"):
        option = keyword("protect", options.protect)
        cause = f"a new backup is always the one with the least overlap, so {option} cannot be used"
        raise InputError(Fault(cause, "leave that option out"))
    for name in FIXED_OPTIONS:
        if getattr(options, name) != getattr(Options(), name):
            cause = f"{keyword(name)} cannot be chosen for new routes"
            raise InputError(Fault(cause, "leave that option out"))


def _ids_on_links(connections: list[Connection], links: frozenset[str]) -> list[str]:
    """The ids of the connections that use any of these links."""
    if not links:
        return []
    return [row.id for row in connections if any(links.intersection(leg.links) for leg in row.legs)]
