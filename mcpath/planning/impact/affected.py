"""Describing each connection that a named failure affects."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from mcpath.formats.routes.connection import Connection
from mcpath.model.costs import link_costs
from mcpath.model.doubts import inactive_links, unverified_links
from mcpath.model.errors import InputError
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.request import Request
from mcpath.model.route import Route
from mcpath.planning.impact.outage import Outage
from mcpath.planning.impact.reroute import Rerouter
from mcpath.planning.impact.results import AffectedConnection
from mcpath.planning.route import make_router
from mcpath.solvers.router import Router


def describing_router(network: Network, options: Options) -> Router:
    """A router that only describes routes in service, and so needs no limits."""
    weight = options.weight
    if weight is None:
        try:
            link_costs(network, None)
        except InputError:
            weight = "hops"  # a failure has the same effect whatever the links cost
    risks = options.with_implied_risks()
    return make_router(
        network,
        Options(
            protect="overlap",
            weight=weight,
            link_risk=risks.link_risk,
            node_risk=risks.node_risk,
            default_probability=options.default_probability,
            show=options.show,
        ),
    )


def affected_connections(
    connections: Sequence[Connection], outage: Outage, router: Router, rerouter: Rerouter | None
) -> Iterator[AffectedConnection]:
    """The connections that lose a path, each with a new route if there is a `rerouter`."""
    reroutes = rerouter.reroute(connections) if rerouter else {}
    for connection in connections:
        if not all(outage.cut_links.isdisjoint(leg.links) for leg in connection.legs):
            affected = _describe(connection, outage, router)
            yield _with_reroute(affected, reroutes[connection.id]) if rerouter else affected


def _describe(connection: Connection, outage: Outage, router: Router) -> AffectedConnection:
    legs, network = connection.legs, router.network
    failed = [n for n, leg in enumerate(legs) if not outage.cut_links.isdisjoint(leg.links)]
    links_left = {link for n, leg in enumerate(legs) if n not in failed for link in leg.links}
    return AffectedConnection(
        id=connection.id,
        state="degraded" if links_left else "down",
        failed_paths=["backup" if position else "working" for position in failed],
        failed_positions=failed,
        path_count=len(legs),
        source=legs[0].source,
        target=legs[0].target,
        bandwidth=connection.bandwidth or 0,
        totals=router.totals.along([link for leg in legs for link in leg.links]),
        attributes=connection.attributes,
        diverse_group=connection.diverse_group or None,
        unverified_links=sorted(links_left & unverified_links(network)),
        inactive_links=sorted(links_left & inactive_links(network)),
        _describe=partial(_route_in_service, network, router.options, Request(tuple(legs))),
    )


def _route_in_service(network: Network, options: Options, request: Request) -> Route:
    return make_router(network, options).describe(request)


def _with_reroute(affected: AffectedConnection, result: Route | str) -> AffectedConnection:
    if isinstance(result, str):
        return replace(affected, reroute_reason=result)
    return replace(affected, reroute=result)
