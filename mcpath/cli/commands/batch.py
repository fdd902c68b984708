"""`mcpath batch`."""

from collections.abc import Iterable, Iterator
from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.batch_inputs import find_batch_inputs
from mcpath.cli.checks import InvalidRows, SharingCheck
from mcpath.cli.exits import Exit, exit_for
from mcpath.cli.options.execution import Jobs, Scheduler
from mcpath.cli.options.output import GeoOutput, MapFile, save_map
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import MaxShared, Routing
from mcpath.cli.streaming import stream_results
from mcpath.planning.batch.results import DemandResult
from mcpath.planning.batch.run import Batch, Order
from mcpath.reports.batch import BatchReport


def _capacity_option(flag: str, help: str, metavar: str | None = None) -> object:
    return typer.Option(flag, help=help, metavar=metavar, rich_help_panel="Capacity")


def command(
    *,
    demands: Annotated[
        str | None,
        typer.Argument(
            metavar="NETWORK", help="A network file. It may be left out; see --network."
        ),
    ] = None,
    second_file: Annotated[
        str | None,
        typer.Argument(
            metavar="DEMANDS",
            help="A table with source and target, or a network that holds demands.",
        ),
    ] = None,
    network: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Instead of NETWORK. By default, net.yaml beside the table."
        ),
    ] = None,
    all_pairs: Annotated[
        bool, typer.Option("--all-pairs", help="Route every pair of nodes, instead of a table.")
    ] = False,
    routing: Routing,
    max_shared: MaxShared = None,
    order: Annotated[
        Order,
        _capacity_option("--order", "The order of routing: longest (first) or file.", "WHICH"),
    ] = "longest",
    joint: Annotated[
        bool, _capacity_option("--joint", "Solve all demands at once, within one --time-limit.")
    ] = False,
    ignore_capacity: Annotated[
        bool, _capacity_option("--ignore-capacity", "Route as if no link had a capacity.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    reading: Reading,
    output: GeoOutput,
    map_file: MapFile = None,
) -> Exit:
    """Route a table of demands, within the capacity of the links.

    The table has the columns source and target, and may have id, bandwidth, protect, disjoint,
    backup_source and backup_target. Rows with the same diverse_group are routed together.
    A row that is invalid or has no route is reported, and the other rows are still routed.

    Example:
      mcpath batch net.yaml demands.csv --diverse
    """
    files = [file for file in (demands, second_file) if file is not None]
    inputs = find_batch_inputs(files, network, reading, all_pairs=all_pairs)
    reading.columns.check_all_found()
    output.refuse_overwriting([inputs.network_file])
    output.require_positions(inputs.network)
    run = Batch(
        inputs.network,
        inputs.demands,
        all_pairs=all_pairs,
        order=order,
        joint=joint,
        ignore_capacity=ignore_capacity,
        jobs=jobs,
        scheduler=scheduler,
        **routing,
    )
    shown_notes = run.notes
    console.show_notes(shown_notes)
    invalid, sharing = InvalidRows(), SharingCheck(max_shared)
    with stream_results(run, output) as stream:
        results: Iterable[DemandResult] = _check_results(stream, invalid, sharing)
        if map_file is not None:  # the map needs every result, even after `| head`
            results = list(results)
        report = BatchReport(run, results)
        console.show_report(report, output, inputs.network_file, *files)
    save_map(run.network, results, map_file, summary=report.headline())
    console.show_notes(note for note in run.notes if note not in shown_notes)
    summary = run.summary
    if not summary.demands:
        console.warn("there are no demands to route")
    is_shown = output.file is None and output.format == "table"
    invalid.report(total_rows=summary.demands, already_shown=is_shown)
    sharing.require_pairs(summary.protected > 0 or summary.routed == 0)
    statuses = [status for status, count in summary.statuses.items() if count]
    return exit_for(statuses, sharing)


def _check_results(
    results: Iterable[DemandResult], invalid: InvalidRows, sharing: SharingCheck
) -> Iterator[DemandResult]:
    """Yield each result, after adding it to the checks."""
    for result in results:
        if result.status == "invalid":
            invalid.add(result.faults)
        sharing.add(result.id, result)
        yield result
