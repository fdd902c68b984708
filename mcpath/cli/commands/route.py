"""`mcpath route`."""

import time
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from mcpath.cli import console
from mcpath.cli.checks import SharingCheck
from mcpath.cli.exits import Exit, exit_for
from mcpath.cli.options.arguments import SOURCE, TARGET, NetworkFile
from mcpath.cli.options.output import GeoOutput, MapFile, save_map
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import MaxShared, Routing
from mcpath.cli.progress import progress
from mcpath.model.options import Options
from mcpath.planning.explain import hints, shortest_route
from mcpath.planning.route import make_router
from mcpath.reports.output.formatting import format_number
from mcpath.reports.route import RouteReport

if TYPE_CHECKING:
    from mcpath.reports.map.scenes.scene import Scene

_COMPARISON_SECONDS = 5  # the answer is already known, and should not wait longer for a remark


def command(
    network: NetworkFile,
    source: Annotated[str, SOURCE],
    target: Annotated[str, TARGET],
    routing: Routing,
    reading: Reading,
    output: GeoOutput,
    map_file: MapFile = None,
    max_shared: MaxShared = None,
) -> Exit:
    """Route one connection: a path, or a working path and its backups.

    An SRLG is one shared risk, such as a duct, a bridge or a site. Among the routes with the
    fewest risks, the cheapest is chosen.

    Example:
      mcpath route net.yaml A B --diverse
    """
    requested = Options.from_keywords(routing)
    router = make_router(reading.load_only_input(network), requested)
    output.require_positions(router.network)
    wants_pair = router.options.protect != "none"
    sharing = SharingCheck(max_shared)
    sharing.require_pairs(wants_pair)
    if not wants_pair and router.options.disjoint != "link":
        console.warn("--disjoint has no effect on one path; add --protect overlap for a pair")
    with progress("Searching") as spinner:

        def show_bounds(best: float | None, bound: float) -> None:
            status = "nothing found yet" if best is None else f"best so far {format_number(best)}"
            spinner.text = f"Searching: {status}, lower bound {format_number(bound)}"

        deadline = time.monotonic() + requested.time_limit
        route = router.route(source, target, watch=show_bounds)
        report = RouteReport(router.network, route, router.options)
        if route.paths and (output.format == "table" or map_file is not None):
            spinner.text = "Comparing with other options"
            if route.method != "shortest":
                seconds = min(_COMPARISON_SECONDS, deadline - time.monotonic())
                report = replace(report, shortest=shortest_route(router, route, seconds))
            report = replace(
                report, hints=hints(router, route, requested, deadline - time.monotonic())
            )
    console.show_notes(report.notes())
    console.show_report(report, output, network)
    if map_file is not None:
        save_map(router.network, _scene(report), map_file)
    sharing.add(f"{route.source} to {route.target}", route)
    return exit_for([route.status], sharing)


def _scene(report: RouteReport) -> "Scene":
    """The route with the comparisons that the table has."""
    from mcpath.reports.map.scenes.connections import route_entry  # only a map needs these
    from mcpath.reports.map.scenes.scene import Scene

    entry = route_entry(report.network, report.route, report.alternatives())
    return Scene(entries=[entry], network=report.network)
