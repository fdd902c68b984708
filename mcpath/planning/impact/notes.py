"""The assumptions and warnings of a failure analysis."""

from collections.abc import Iterator

from mcpath.formats.routes.connections import Inventory
from mcpath.model.doubts import inactive_notes, unverified_notes
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.text import count_and_names, join_names
from mcpath.model.validation import flag_name
from mcpath.planning.impact.outage import Outage
from mcpath.planning.impact.results import AffectedConnection
from mcpath.planning.routes_in_service import capacity_notes, changed_option_notes
from mcpath.solvers.router import Router

_REROUTE_OPTIONS = (
    *("disjoint", "minimize", "avoid_node", "avoid_link", "avoid_color", "avoid_unverified"),
    *("avoid_inactive", "where", "max_cost", "max_hops"),
)
_NAMED_FAILURE_OPTIONS = ("weight", "show")


def input_notes(
    network: Network, inventory: Inventory, options: Options, outage: Outage | None
) -> Iterator[Note]:
    """The assumptions and warnings about the routes in service."""
    yield from inventory.notes
    options = options.with_implied_risks()
    # A named failure has the same effect whichever links and nodes count as risks.
    ranked = {} if outage else {"link_risk": options.link_risk, "node_risk": options.node_risk}
    yield from changed_option_notes(network, inventory, ranked)
    links = set[str]().union(*(leg.links for row in inventory.connections for leg in row.legs))
    yield from unverified_notes(network, links)
    yield from inactive_notes(network, links)
    if unrouted := [row.id for row in inventory.connections if not (row.legs or row.faults)]:
        names = count_and_names(unrouted, "connection")
        yield Note(f"no path is in service for {names}, so they are not counted in any failure")


def unused_option_notes(options: Options, outage: Outage | None, reroute: bool) -> Iterator[Note]:
    """Warn about the options that were given, but have no effect."""
    for names, is_used, needed in (
        (_REROUTE_OPTIONS, reroute, "--reroute"),
        (_NAMED_FAILURE_OPTIONS, outage is not None, "--fail, --fail-link or --fail-node"),
    ):
        given = [name for name in names if getattr(options, name) != getattr(Options(), name)]
        if given and not is_used:
            flags = join_names([flag_name(name) for name in given])
            verb = "has" if len(given) == 1 else "have"
            yield Note(f"{flags} {verb} no effect without {needed}", warning=True)


def route_notes(
    router: Router, affected: list[AffectedConnection], options: Options
) -> Iterator[Note]:
    """The assumptions behind the costs, the totals and the new routes."""
    yield from router.notes
    sharing = [row for row in affected if row.reroute and _shares_with_existing(row.reroute)]
    if sharing:
        names = count_and_names([row.id for row in sharing], "connection")
        text = f"after the reroute, {names} would not be diverse from the rest of the group"
        if not options.diverse and any(row.state == "down" for row in sharing):
            text += "; a connection that is down gets the cheapest path, unless you add --diverse"
        yield Note(text, warning=True)
    if any(connection.reroute for connection in affected):
        yield from capacity_notes(router.network, "a new route")


def _shares_with_existing(route: Route) -> bool:
    """Whether something that the route shares is on one of the paths that it is compared with."""
    return any(
        not set(shared).isdisjoint(on_path)
        for path in route.existing_paths
        for shared, on_path in (
            (route.shared_colors, path.colors),
            (route.shared_links, path.links),
            (route.shared_nodes, path.nodes),
        )
    )
