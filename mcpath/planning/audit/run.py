"""Which protected connections are not really protected."""

from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any, Unpack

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
from mcpath.planning.routes_in_service import (
    READING_OPTIONS,
    Routes,
    inventory_of,
    other_options_notes,
)
from mcpath.solvers.router import Router

# The options that decide which pair is best. The rest only decide how hard it is looked for.
_DECISIVE = (
    *("protect", "disjoint", "minimize", "link_risk", "default_probability"),
    *("avoid_node", "avoid_link", "avoid_color", "max_cost", "max_hops"),
)


def audit(
    network: Network, routes: Routes, *, jobs: int | None = 1, **options: Unpack[RouteKeywords]
) -> Audit:
    """Judge routes in service against the best pairs that the network offers.

    `routes` is a file, the plan of a batch, or Routes. The keywords are named like the options of
    `mcpath audit`. A route that is bad input gets the verdict "invalid"; a bad file or bad options
    raise InputError.
    """
    check_network(network)
    auditor = Auditor(network, Options.from_keywords(options))
    return run_audit(auditor, inventory_of(network, routes), jobs)


def run_audit(
    auditor: Auditor,
    inventory: Inventory,
    jobs: int | None,
    watch: Callable[[], None] = lambda: None,
) -> Audit:
    """`watch` is called as each connection is dealt with."""
    findings = []
    with closing(ordered_map(auditor.judge, inventory.connections, jobs=jobs)) as judged:
        for finding in judged:
            findings.append(finding)
            watch()
    return Audit(findings, list(_notes(auditor.router, inventory, findings)))


def _notes(router: Router, inventory: Inventory, findings: list[Finding]) -> Iterator[Note]:
    yield from router.costs.notes
    yield from inventory.notes
    yield from other_options_notes(inventory, _in_force(router))
    shown = (route for x in findings for route in (x.route, x.better, x.better_backup) if route)
    yield from unplaced_notes(link for route in shown for link in route.unplaced_links)
    if ids := [x.id for x in findings if any(_breaks_limits(router, p) for p in x.route.paths)]:
        yield Note(
            f"the limits are broken by {count_noun(len(ids), 'route')} in service "
            f"({join_names(ids, most=5)}); limits apply only to the search for better pairs",
            warning=True,
        )
    has_capacity = any(link.capacity is not None for link in router.network.links.values())
    if has_capacity and any(finding.better for finding in findings):
        yield Note("capacities are not checked, so a better pair may not have enough capacity")


def _in_force(router: Router) -> dict[str, Any]:
    return {
        **{name: getattr(router.options, name) for name in _DECISIVE},
        **{name: router.network.read_options.get(name) for name in READING_OPTIONS},
        "weight": router.costs.weight,
    }


def _breaks_limits(router: Router, path: Path) -> bool:
    options = router.options
    if not options.within_limits(path.cost, path.hops):
        return True
    colors = link_risks(router.network, "all", None).colors(path.links)
    used = (path.nodes, options.avoid_node), (path.links, options.avoid_link)
    return any(x in ids for ids, avoided in (*used, (colors, options.avoid_color)) for x in avoided)
