"""Running an audit over all connections, and collecting its warnings."""

from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Unpack

from mcpath.formats.fields.column_choices import ColumnArgument
from mcpath.formats.routes.connections import Inventory
from mcpath.model.doubts import inactive_notes, unverified_notes
from mcpath.model.errors import Note
from mcpath.model.network import Network, check_network
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.text import count_noun, join_names
from mcpath.parallel.ordered_map import ordered_map
from mcpath.planning.audit.auditor import Auditor
from mcpath.planning.audit.baseline import Baseline, BaselineArgument
from mcpath.planning.audit.results import Audit, Finding
from mcpath.planning.diverse_groups import grouped, in_input_order, lone_row_notes
from mcpath.planning.routes_in_service import (
    Routes,
    capacity_notes,
    changed_option_notes,
    passes_waypoints,
    read_inventory,
)
from mcpath.solvers.router import Router

# The options that decide which pair is best. The others only affect the search for it.
_PROBLEM_OPTIONS = (
    *("protect", "disjoint", "minimize", "link_risk", "default_probability"),
    *("avoid_node", "avoid_link", "avoid_color", "max_cost", "max_hops"),
    *("node_risk", "where", "via"),
)


def audit(
    network: Network,
    routes: Routes,
    *,
    baseline: BaselineArgument | None = None,
    column: ColumnArgument = None,
    jobs: int | None = 1,
    **options: Unpack[RouteKeywords],
) -> Audit:
    """Compare routes in service with the best ones that the network allows.

    A connection may have several backups, or a backup with other ends. Connections with the same
    `diverse_group` are judged together, and all get the verdict of the group.

    A remedy adds no unverified or inactive link to a connection. Link capacities are not checked.

    Args:
        network: The network that the routes run on.
        routes: The routes in service. Give the path of a table or of saved JSON results, a
            `Plan`, one `Route`, or several routes. A route may also be a mapping such as
            `{"working": "A > C > B", "backup": "A > D > B"}`.
        baseline: An earlier audit to compare with: an `Audit`, its `to_dict()`, or the path of
            its JSON. Each finding then has a `change`. Connections are matched by id.
        column: The columns of the table that hold its fields, as texts such as `"working=Weg"`
            or as a mapping from field to header.
        jobs: The number of worker processes. None uses every core once the run is long.
        **options: `protect`, `disjoint`, `method`, `minimize`, `weight`, `link_risk`,
            `default_probability`, `avoid_node`, `avoid_link`, `avoid_color`, `max_cost`,
            `max_hops`, `time_limit`, `diverse`, `node_risk`, `avoid_srlg`, `avoid_unverified`,
            `avoid_inactive`, `where`, `show`, `via` and `cheapest`, as for `route`. They define the
            routes to compare with. `protect` can only be "overlap". With `paths`, a connection that
            has fewer is unprotected. `diverse_from` names paths that every connection is also
            compared with. `backup_source` and `backup_target` are for the rows that state none.

    Returns:
        A finding for each connection. A route that cannot be read gets the verdict "invalid".

    Raises:
        InputError: A file cannot be read, an option is invalid, or there is a baseline and a
            route has no id.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> bank = mcpath.audit(network, "routes.csv").results[0]
        >>> bank.verdict, bank.shared_colors, bank.better.shared_colors
        ('improvable', ['main-street'], [])
    """
    check_network(network)
    auditor = Auditor(network, Options.from_keywords(options))
    inventory = read_inventory(network, routes, auditor.options, column)
    earlier = None if baseline is None else Baseline(network, baseline)
    return run_audit(auditor, inventory, jobs, baseline=earlier)


def run_audit(
    auditor: Auditor,
    inventory: Inventory,
    jobs: int | None,
    on_progress: Callable[[], None] = lambda: None,
    baseline: Baseline | None = None,
) -> Audit:
    """Audit every connection, and call `on_progress` after each one."""
    if baseline:
        baseline.check_ids(inventory.connections)
    findings = []
    groups = grouped(inventory.connections, lambda row: row.diverse_group)
    with closing(ordered_map(auditor.audit_group, groups, jobs=jobs)) as results:
        for finding in in_input_order(results):
            findings.append(baseline.with_change(finding) if baseline else finding)
            on_progress()
    notes = list(_notes(auditor.router, inventory, findings))
    options = auditor.options.recorded(auditor.network.read_options)
    if baseline is None:
        return Audit(findings, notes, options=options)
    return Audit(findings, [*notes, *baseline.notes(findings)], baseline.gone(findings), options)


def _notes(router: Router, inventory: Inventory, findings: list[Finding]) -> Iterator[Note]:
    yield from router.notes
    yield from inventory.notes
    lone = [row for row in findings if not row.diverse_with and row.verdict != "invalid"]
    yield from lone_row_notes([row.diverse_group for row in lone if row.diverse_group])
    options = {name: getattr(router.options, name) for name in _PROBLEM_OPTIONS}
    options["weight"] = router.costs.weight
    yield from changed_option_notes(router.network, inventory, options)
    links = sorted({link for row in findings for path in row.paths for link in path.links})
    unverified = {link for row in findings for link in row.route.unverified_links}
    yield from unverified_notes(router.network, unverified)
    yield from inactive_notes(router.network, links)
    yield from router.totals.notes(links)
    if ids := _ids_over_limits(router, findings):
        yield Note(
            f"the limits are broken by {count_noun(len(ids), 'route')} in service "
            f"({join_names(ids, most=5)}); limits apply only to the search for better pairs",
            warning=True,
        )
    if any(finding.better for finding in findings):
        yield from capacity_notes(router.network, "a better pair")


def _ids_over_limits(router: Router, findings: list[Finding]) -> list[str]:
    """The connections with a path that is too long, uses what is avoided, or misses a waypoint."""
    options, usable = router.options, set(router.usable_links())
    return [
        finding.id
        for finding in findings
        if not all(
            options.within_limits(path.cost, path.hops) and usable.issuperset(path.links)
            for path in finding.paths
        )
        or (finding.paths and not passes_waypoints(finding.paths[0].nodes, options.via))
    ]
