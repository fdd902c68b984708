"""`mcpath impact`."""

from dataclasses import replace
from typing import Annotated, Any

from mcpath.cli import console
from mcpath.cli.checks import InvalidRows, check_standard_input
from mcpath.cli.exits import Exit
from mcpath.cli.options import completers
from mcpath.cli.options.arguments import NetworkFile, RoutesFile
from mcpath.cli.options.groups import Option, OptionGroup
from mcpath.cli.options.output import MapFile, Output, save_map
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import ROUTING
from mcpath.cli.progress import progress
from mcpath.model.errors import Fault, InputError
from mcpath.planning.impact import impact
from mcpath.planning.impact.run import FIXED_OPTIONS
from mcpath.reports.impact.base import ImpactReport
from mcpath.reports.impact.connection_rows import ConnectionRowsReport
from mcpath.reports.impact.named_failure import NamedFailureReport
from mcpath.reports.impact.ranking import RankingReport


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value}


_FAILURES = OptionGroup(
    "Failures",
    _given,
    {
        "fail": Option(
            list[str] | None,
            "Fail this SRLG, or a link by any of its names. Repeatable.",
            "NAME",
            complete=completers.colors,
        ),
        "fail_link": Option(
            list[str] | None, "Fail this link. Repeatable.", "LINK", complete=completers.links
        ),
        "fail_node": Option(
            list[str] | None, "Fail this node. Repeatable.", "NODE", complete=completers.nodes
        ),
        "reroute": Option(bool, "Find a new route for each connection that is affected."),
    },
    defaults={"reroute": False},
)
_ROUTING = (
    replace(ROUTING, heading="New routes")
    .hiding("protect")
    .with_help(
        diverse="Give new paths the fewest single points of failure: SRLGs, links or sites. "
        "Short for --disjoint none --node-risk.",
        backup_source="Where the backups start, in rows without backup_source.",
        backup_target="Where the backups end, in rows without backup_target.",
        node_risk="Count each node as a risk.",
    )
)


def command(
    *,
    network: NetworkFile,
    routes: RoutesFile,
    failures: Annotated[dict[str, Any], _FAILURES],
    routing: Annotated[dict[str, Any], _ROUTING.without(*FIXED_OPTIONS)],
    reading: Reading,
    output: Output,
    map_file: MapFile = None,
) -> Exit:
    """Show what each failure takes down.

    By default, each risk fails on its own, and the worst is listed first. With --fail,
    --fail-link and --fail-node, everything that you name fails together. A connection is down if
    it has no path left, and degraded if it has lost some of its paths.

    Example:
      mcpath impact net.yaml routes.csv --fail main-street --reroute
    """
    check_standard_input(network=network, routes=routes)
    if map_file and not failures:
        fix = "add --fail, --fail-link or --fail-node"
        raise InputError(Fault("--map draws the connections that one failure affects", fix))
    loaded = reading.load(network)
    with progress("Trying failures"):
        result = impact(loaded, routes, column=reading.columns, **failures, **routing)
    reading.columns.check_all_found()
    console.show_notes(result.notes)
    report = _report_type(failures, output.format)(loaded, result)
    console.show_report(report, output, network, routes)
    save_map(loaded, result, map_file)
    invalid = InvalidRows(row.faults for row in result.invalid)
    invalid.report(total_rows=result.connections + invalid.count, already_shown=False)
    return Exit.BAD_INPUT if result.invalid else Exit.DONE


def _report_type(failures: dict[str, Any], output_format: str) -> type[ImpactReport]:
    if not failures:
        return RankingReport
    # Scripts rely on one CSV row for each failure, but that row has no room for new routes.
    if output_format == "csv" and "reroute" not in failures:
        return NamedFailureReport
    return ConnectionRowsReport
