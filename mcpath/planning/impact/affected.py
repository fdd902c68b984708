"""Describing each connection that a named failure affects."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from mcpath.formats.routes.connections import Connection
from mcpath.model.costs import link_costs
from mcpath.model.diversity import doubtful_links
from mcpath.model.errors import InputError
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.planning.impact.outage import Outage
from mcpath.planning.impact.reroute import Rerouter
from mcpath.planning.impact.results import AffectedConnection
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
    return Router(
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
    connections: Iterable[Connection], outage: Outage, router: Router, rerouter: Rerouter | None
) -> Iterator[AffectedConnection]:
    """The connections that lose a path, each with a new route if there is a `rerouter`."""
    for connection in connections:
        if not all(map(outage.cut_links.isdisjoint, connection.paths)):
            affected = _describe(connection, outage, router)
            yield _with_reroute(affected, rerouter) if rerouter else affected


def _describe(connection: Connection, outage: Outage, router: Router) -> AffectedConnection:
    route = router.describe(connection.source, connection.target, connection.paths)
    failed = [path for path in route.paths if not outage.cut_links.isdisjoint(path.links)]
    links_left = {link for path in route.paths if path not in failed for link in path.links}
    return AffectedConnection(
        id=connection.id,
        state="degraded" if links_left else "down",
        failed_paths=[path.role for path in failed],
        bandwidth=connection.bandwidth or 0,
        attributes=connection.attributes,
        route=route,
        doubtful_links=[link for link in doubtful_links(route) if link in links_left],
    )


def _with_reroute(affected: AffectedConnection, rerouter: Rerouter) -> AffectedConnection:
    result = rerouter.reroute(affected.route)
    if isinstance(result, str):
        return replace(affected, reroute_reason=result)
    return replace(affected, reroute=result)
