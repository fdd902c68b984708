"""`mcpath audit`."""

from dataclasses import replace
from typing import Annotated

from mcpath.cli import console
from mcpath.cli.checks import FirstFew, SharingCheck, tell_invalid
from mcpath.cli.exits import Exit, exit_for
from mcpath.cli.options.arguments import RoutesFile, refuse_two_pipes
from mcpath.cli.options.map_file import MapFile, save_map
from mcpath.cli.options.routing import ROUTING, MaxShared, NetworkFile, Output, Reading
from mcpath.cli.options.workers import Jobs
from mcpath.cli.progress import progress
from mcpath.cli.typer_adapter.option_groups import Option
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
    refuse_two_pipes(network, routes)
    loaded = reading.load(network)
    auditor = Auditor(loaded, Options.from_keywords(routing))
    with progress("Auditing") as bar:
        inventory = read_routes(loaded, routes)
        bar.total = len(inventory.connections)
        audit = run_audit(auditor, inventory, jobs, bar.advance)
    console.show_notes(audit.notes)
    console.show_report(AuditReport(loaded, audit), output)
    save_map(loaded, audit, map_file)
    invalid = FirstFew(x.reason or "" for x in audit.results if x.verdict == "invalid")
    tell_invalid(invalid, out_of=len(audit.results), is_shown=console.is_on_screen(output))
    sharing = SharingCheck(max_shared)
    for finding in audit.results:
        sharing.add(finding.id, finding.shared_colors)
    return exit_for((finding.verdict for finding in audit.results), check_failed=sharing.fails())
