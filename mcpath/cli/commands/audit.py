"""`mcpath audit`."""

from dataclasses import replace
from typing import Annotated

from mcpath.cli import console
from mcpath.cli.checks import InvalidRows, MaxSharedCheck
from mcpath.cli.exits import Exit, exit_for
from mcpath.cli.options.arguments import NetworkFile, RoutesFile, check_standard_input
from mcpath.cli.options.execution import Jobs
from mcpath.cli.options.groups import Option
from mcpath.cli.options.output import MapFile, Output, save_map
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import ROUTING, MaxShared
from mcpath.cli.progress import progress
from mcpath.formats.routes.connections import read_routes
from mcpath.model.options import Options, Protect, RouteKeywords
from mcpath.planning.audit.auditor import Auditor
from mcpath.planning.audit.run import run_audit
from mcpath.reports.audit import AuditReport

_PROTECT = Option(Protect | None, "An audit always uses overlap.", "KIND")
_ROUTING = replace(ROUTING, options={**ROUTING.options, "protect": _PROTECT})


def command(
    *,
    network: NetworkFile,
    routes: RoutesFile,
    routing: Annotated[RouteKeywords, _ROUTING],
    max_shared: MaxShared = None,
    jobs: Jobs = None,
    reading: Reading,
    output: Output,
    map_file: MapFile = None,
) -> Exit:
    """Compare routes in service with the best possible routes.

    Write each path as A > C > B. The exit status is 1 if a connection is unprotected, or if
    another pair would share fewer risks.

    Example:
      mcpath audit net.yaml routes.csv
    """
    check_standard_input(network, routes)
    loaded = reading.load(network)
    auditor = Auditor(loaded, Options.from_keywords(routing))
    with progress("Auditing") as bar:
        inventory = read_routes(loaded, routes)
        bar.total = len(inventory.connections)
        audit = run_audit(auditor, inventory, jobs, bar.advance)
    console.show_notes(audit.notes)
    console.show_report(AuditReport(loaded, audit), output)
    save_map(loaded, audit, map_file)
    invalid = InvalidRows(row.reason for row in audit.results if row.verdict == "invalid")
    invalid.report(total_rows=len(audit.results), already_shown=console.is_on_screen(output))
    sharing = MaxSharedCheck(max_shared)
    for finding in audit.results:
        sharing.add(finding.id, finding.shared_colors)
    return exit_for((finding.verdict for finding in audit.results), check_failed=sharing.report())
