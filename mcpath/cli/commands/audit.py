"""`mcpath audit`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.checks import InvalidRows, SharingCheck, check_standard_input
from mcpath.cli.exits import Exit, exit_for
from mcpath.cli.options.arguments import NetworkFile, RoutesFile
from mcpath.cli.options.execution import Jobs
from mcpath.cli.options.output import GeoOutput, MapFile, save_map
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import ROUTING, MaxShared
from mcpath.cli.progress import progress
from mcpath.formats.routes.connection import Connection
from mcpath.model.errors import Fault, InputError, with_flags
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.text import count_and_names
from mcpath.planning.audit.auditor import Auditor
from mcpath.planning.audit.baseline import Baseline
from mcpath.planning.audit.hints import find_hints
from mcpath.planning.audit.results import Finding
from mcpath.planning.audit.run import run_audit
from mcpath.planning.routes_in_service import read_inventory
from mcpath.reports.audit import AuditReport

_ROUTING = ROUTING.hiding("protect").with_help(
    diverse="Count every single point of failure: SRLGs, links and sites. "
    "Short for --disjoint none --node-risk.",
    paths="Every connection should have this many paths, from 2 to 8.",
    backup_source="Where the backups start, in rows without backup_source.",
    backup_target="Where the backups end, in rows without backup_target.",
    diverse_from="Also compare every connection with this path. Repeatable.",
)


def command(
    *,
    network: NetworkFile,
    routes: RoutesFile,
    baseline: Annotated[
        str | None,
        typer.Option(
            metavar="OLD.json",
            help="Compare with an earlier audit --json. Only worse and new connections can fail.",
        ),
    ] = None,
    routing: Annotated[RouteKeywords, _ROUTING],
    max_shared: MaxShared = None,
    jobs: Jobs = None,
    reading: Reading,
    output: GeoOutput,
    details: Annotated[
        bool,
        typer.Option(
            "--details",
            help="Show the paths of each problem, even in a long list.",
            rich_help_panel="Output",
        ),
    ] = False,
    map_file: MapFile = None,
) -> Exit:
    """Compare routes in service with the best possible routes.

    Write each path as A > C > B, as link ids, or as "via C". Rows with the same diverse_group
    are judged together. The exit status is 1 if a connection is unprotected or other paths would
    share fewer risks, and 3 if it cannot be verified.

    Example:
      mcpath audit net.yaml routes.csv
    """
    check_standard_input(network=network, routes=routes, baseline=baseline)
    loaded = reading.load(network)
    output.require_positions(loaded)
    auditor = Auditor(loaded, Options.from_keywords(routing))
    earlier = None if baseline is None else Baseline(loaded, baseline)
    with progress("Auditing") as bar:
        inventory = read_inventory(loaded, routes, auditor.options, reading.columns)
        reading.columns.check_all_found()
        wrong_network = _wrong_network(inventory.connections, network)
        if wrong_network and output.format == "table":
            raise InputError(wrong_network)
        bar.total = len(inventory.connections)
        audit = run_audit(auditor, inventory, jobs, bar.advance, earlier)
        shows_hints = output.format in ("table", "xlsx")
        hints = find_hints(auditor, audit.results) if shows_hints else {}
    console.show_notes(audit.notes)
    report = AuditReport(
        loaded,
        audit,
        inventory.attribute_columns,
        hints,
        details,
        baseline,
        inventory.has_bandwidth,
    )
    console.show_report(report, output, network, routes)
    save_map(loaded, audit, map_file)
    if wrong_network:
        console.error(with_flags(str(wrong_network)))
    else:
        invalid = InvalidRows(row.faults for row in audit.results if row.verdict == "invalid")
        invalid.report(total_rows=len(audit.results), already_shown=console.is_on_screen(output))
    return _exit_status(audit.results, SharingCheck(max_shared))


def _wrong_network(connections: Sequence[Connection], network_file: str) -> Fault | None:
    """The one error to give if there are several routes, and the network has the ends of none."""
    invalid = [connection for connection in connections if connection.faults]
    if len(invalid) < 2 or any(connection.source for connection in connections):
        return None
    first = invalid[0].faults[0]
    name = "the network" if network_file == "-" else network_file
    cause = f"none of the {len(connections):,} routes fits {name} (the first: {first.cause})"
    fix = "is this the network that they run on?"
    return Fault(cause, fix, replace(first.place, line=None, element=""))


def _exit_status(findings: Sequence[Finding], sharing: SharingCheck) -> Exit:
    """With a baseline, a connection that is the same as before, or better, cannot fail."""
    outcomes = set[str]()
    for finding in findings:
        if finding.verdict == "invalid" or finding.change in (None, "new"):
            outcomes.add(finding.verdict)
            sharing.add(finding.id, finding.route)
    worse = [row.id for row in findings if row.change == "worse" and row.verdict != "invalid"]
    if worse:
        verb = "is" if len(worse) == 1 else "are"
        console.error(f"{count_and_names(worse, 'connection')} {verb} worse than in the baseline")
    status = exit_for(outcomes, sharing)
    return Exit.FAILED if worse and status is not Exit.BAD_INPUT else status
