"""`mcpath batch`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from mcpath.cli import console
from mcpath.cli.batch_inputs import find_batch_inputs
from mcpath.cli.checks import InvalidRows, MaxSharedCheck
from mcpath.cli.exits import Exit, exit_for
from mcpath.cli.options.execution import Jobs, Scheduler
from mcpath.cli.options.groups import Option
from mcpath.cli.options.output import OUTPUT, MapFile, save_map
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import MaxShared, Routing
from mcpath.cli.streaming import stream_results
from mcpath.formats.files import check_output
from mcpath.model.errors import Fault, InputError, Place
from mcpath.planning.batch.results import DemandResult
from mcpath.planning.batch.run import Batch, Order
from mcpath.reports.batch import BatchReport, totals
from mcpath.reports.output.writers import WRITERS, OutputFormat

_FORMAT_OF_SUFFIX = {writer.suffix: name for name, writer in WRITERS.items()}


class _Destination(NamedTuple):
    format: OutputFormat
    file: str | None


def _destination(format: OutputFormat | None, json: bool, output: str | None) -> _Destination:
    """The output format and file. By default, the suffix of the file chooses the format."""
    if output and not (format or json) and (suffix := Path(output).suffix.lower()):
        check_output(output, _FORMAT_OF_SUFFIX)
        format = _FORMAT_OF_SUFFIX[suffix]
    return _Destination(OUTPUT.build(format, json), None if output == "-" else output)


_FILE = Option(
    str | None, "Write to a .json, .jsonl, .csv or .txt file.", "FILE", ("--output", "-o")
)
_OUTPUT = replace(OUTPUT, build=_destination, options={**OUTPUT.options, "output": _FILE})


def _capacity_option(flag: str, help: str, metavar: str | None = None) -> object:
    return typer.Option(flag, help=help, metavar=metavar, rich_help_panel="Capacity")


def command(
    *,
    demands: Annotated[
        str | None,
        typer.Argument(help="A table with source and target, or a network that holds demands."),
    ] = None,
    network: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="The network. By default, net.yaml beside the table."),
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
    destination: Annotated[_Destination, _OUTPUT],
    map_file: MapFile = None,
) -> Exit:
    """Route a table of demands, within the capacity of the links.

    The table has the columns source and target, and may have id, bandwidth, protect and disjoint.
    A row that is invalid or has no route is reported, and the other rows are still routed.

    Example:
      mcpath batch demands.csv --protect overlap
    """
    output, file = destination
    inputs = find_batch_inputs(demands, network, reading, all_pairs=all_pairs)
    _refuse_overwriting(file, [demands, inputs.network_file, reading.srlgs])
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
    invalid, sharing = InvalidRows(), MaxSharedCheck(max_shared)
    with stream_results(run, output, to_file=file is not None) as stream:
        results: Iterable[DemandResult] = _check_results(stream, invalid, sharing)
        if map_file is not None:  # the map needs every result, even after `| head`
            results = list(results)
        console.show_report(BatchReport(run.network, results, lambda: run.summary), output, file)
    save_map(run.network, results, map_file)
    console.show_notes(note for note in run.notes if note not in shown_notes)
    summary = run.summary
    if not summary.demands:
        console.warn("there are no demands to route")
    if file is not None:
        console.note(f"wrote {file}. {totals(summary, run.network)}")
    invalid.report(total_rows=summary.demands, already_shown=file is None and output == "table")
    sharing.require_pairs(summary.protected > 0 or summary.routed == 0)
    statuses = [status for status, count in summary.statuses.items() if count]
    return exit_for(statuses, check_failed=sharing.report())


def _check_results(
    results: Iterable[DemandResult], invalid: InvalidRows, sharing: MaxSharedCheck
) -> Iterator[DemandResult]:
    """Yield each result, after adding it to the checks."""
    for result in results:
        if result.status == "invalid":
            invalid.add(result.reason)
        sharing.add(result.id, result.shared_colors)
        yield result


def _refuse_overwriting(output: str | None, inputs: Iterable[str | None]) -> None:
    if output is None or not Path(output).is_file():
        return
    if any(file and Path(file).is_file() and Path(output).samefile(file) for file in inputs):
        raise InputError(
            Fault("this file is an input of the batch", "choose another output file", Place(output))
        )
