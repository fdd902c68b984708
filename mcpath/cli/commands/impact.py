"""`mcpath impact`."""

from dataclasses import replace
from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.checks import InvalidRows
from mcpath.cli.exits import Exit
from mcpath.cli.options import completers
from mcpath.cli.options.arguments import NetworkFile, RoutesFile, check_standard_input
from mcpath.cli.options.output import Output
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import ROUTING
from mcpath.cli.progress import progress
from mcpath.model.options import RouteKeywords
from mcpath.planning.impact import impact
from mcpath.reports.impact import ImpactReport

_FAILURES = "Failures"
_RISKS = replace(ROUTING.only("link_risk", "default_probability"), heading=_FAILURES)
_FAIL = typer.Option(
    metavar="SRLG",
    help="Fail this SRLG, or link:ID for a link. Repeatable.",
    autocompletion=completers.colors,
    rich_help_panel=_FAILURES,
)
_FAIL_NODE = typer.Option(
    metavar="NODE",
    help="Fail this node. Repeatable.",
    autocompletion=completers.nodes,
    rich_help_panel=_FAILURES,
)


def command(
    *,
    network: NetworkFile,
    routes: RoutesFile,
    fail: Annotated[list[str] | None, _FAIL] = None,
    fail_node: Annotated[list[str] | None, _FAIL_NODE] = None,
    risks: Annotated[RouteKeywords, _RISKS],
    reading: Reading,
    output: Output,
) -> Exit:
    """Show what each failure takes down.

    By default, each risk fails on its own, and the worst is listed first. With --fail and
    --fail-node, everything that you name fails together. A connection is down if it has no path
    left, and degraded if it has lost one of its two paths.

    Example:
      mcpath impact net.yaml routes.csv --fail main-street --fail railway
    """
    check_standard_input(network, routes)
    loaded = reading.load(network)
    with progress("Trying failures"):
        result = impact(
            loaded,
            routes,
            fail=fail or (),
            fail_node=fail_node or (),
            link_risk=risks["link_risk"],
            default_probability=risks.get("default_probability"),
        )
    console.show_notes(result.notes)
    console.show_report(ImpactReport(result, what_if=bool(fail or fail_node)), output)
    invalid = InvalidRows(row.reason for row in result.invalid)
    invalid.report(total_rows=result.connections + invalid.count, already_shown=False)
    return Exit.BAD_INPUT if result.invalid else Exit.DONE
