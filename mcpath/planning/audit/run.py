"""Running an audit over all connections, and collecting its warnings."""

from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Unpack

from mcpath.formats.routes.connections import Inventory
from mcpath.model.errors import Note
from mcpath.model.network import Network, check_network
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.risks import link_risks, unplaced_notes
from mcpath.model.route import Path
from mcpath.model.text import count_noun, join_names
from mcpath.parallel.ordered_map import ordered_map
from mcpath.planning.audit.auditor import Auditor
from mcpath.planning.audit.results import Audit, Finding
from mcpath.planning.routes_in_service import Routes, changed_option_notes, read_inventory
from mcpath.solvers.router import Router

# The options that decide which pair is best. The others only affect the search for it.
_PROBLEM_OPTIONS = (
    *("protect", "disjoint", "minimize", "link_risk", "default_probability"),
    *("avoid_node", "avoid_link", "avoid_color", "max_cost", "max_hops"),
)


def audit(
    network: Network, routes: Routes, *, jobs: int | None = 1, **options: Unpack[RouteKeywords]
) -> Audit:
    """Compare routes in service with the best pairs that the network allows.

    Link capacities are not checked.

    Args:
        network: The network that the routes run on.
        routes: The routes in service. Give the path of a table or of saved JSON results, a
            `Plan`, one `Route`, or several routes. A route may also be a mapping such as
            `{"working": "A > C > B", "backup": "A > D > B"}`.
        jobs: The number of worker processes. None uses every core once the run is long.
        **options: `protect`, `disjoint`, `method`, `minimize`, `weight`, `link_risk`,
            `default_probability`, `avoid_node`, `avoid_link`, `avoid_color`, `max_cost`,
            `max_hops` and `time_limit`, as for `route`. They define the pairs that the routes are
            compared with. `protect` can only be "overlap".

    Returns:
        A finding for each connection. A route that cannot be read gets the verdict "invalid".

    Raises:
        InputError: The file cannot be read, or an option is invalid.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> bank = mcpath.audit(network, "routes.csv").results[0]
        >>> bank.verdict, bank.shared_colors, bank.better.shared_colors
        ('improvable', ['main-street'], [])
    """
    check_network(network)
    auditor = Auditor(network, Options.from_keywords(options))
    return run_audit(auditor, read_inventory(network, routes), jobs)


def run_audit(
    auditor: Auditor,
    inventory: Inventory,
    jobs: int | None,
    on_progress: Callable[[], None] = lambda: None,
) -> Audit:
    """Audit every connection, and call `on_progress` after each one."""
    findings = []
    with closing(ordered_map(auditor.audit, inventory.connections, jobs=jobs)) as results:
        for finding in results:
            findings.append(finding)
            on_progress()
    return Audit(findings, list(_notes(auditor.router, inventory, findings)))


def _notes(router: Router, inventory: Inventory, findings: list[Finding]) -> Iterator[Note]:
    yield from router.costs.notes
    yield from inventory.notes
    options = {name: getattr(router.options, name) for name in _PROBLEM_OPTIONS}
    options["weight"] = router.costs.weight
    yield from changed_option_notes(router.network, inventory, options)
    routes = (
        route
        for finding in findings
        for route in (finding.route, finding.better, finding.better_backup)
        if route
    )
    yield from unplaced_notes(link for route in routes for link in route.unplaced_links)
    if ids := [finding.id for finding in findings if _breaks_limits(router, finding.paths)]:
        yield Note(
            f"the limits are broken by {count_noun(len(ids), 'route')} in service "
            f"({join_names(ids, most=5)}); limits apply only to the search for better pairs",
            warning=True,
        )
    has_capacity = any(link.capacity is not None for link in router.network.links.values())
    if has_capacity and any(finding.better for finding in findings):
        yield Note("capacities are not checked, so a better pair may not have enough capacity")


def _breaks_limits(router: Router, paths: list[Path]) -> bool:
    """Whether a path is too long, or uses a node, link or color that the options avoid."""
    options, risks = router.options, link_risks(router.network, "all", None)
    return any(
        not options.within_limits(path.cost, path.hops)
        or any(node in path.nodes for node in options.avoid_node)
        or any(link in path.links for link in options.avoid_link)
        or not risks.colors(path.links).isdisjoint(options.avoid_color)
        for path in paths
    )
