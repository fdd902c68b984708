"""`mcpath compare`."""

from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.exits import Exit
from mcpath.cli.options.arguments import SOURCE, TARGET, NetworkFile
from mcpath.cli.options.execution import Jobs, Seed
from mcpath.cli.options.output import Output
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import Methods, RoutingWithoutMethod
from mcpath.cli.progress import progress
from mcpath.experiments.compare import DEFAULT_PAIRS, compare
from mcpath.model.errors import Fault, InputError
from mcpath.model.text import join_names
from mcpath.reports.compare import CompareReport


def command(
    network: NetworkFile,
    source: Annotated[str | None, SOURCE] = None,
    target: Annotated[str | None, TARGET] = None,
    *,
    pairs: Annotated[
        int | None,
        typer.Option(metavar="N", help=f"Use up to N random pairs (default {DEFAULT_PAIRS})."),
    ] = None,
    all_pairs: Annotated[bool, typer.Option("--all-pairs", help="Use every pair.")] = False,
    seed: Seed = 1,
    method: Methods = None,
    problem: RoutingWithoutMethod,
    reading: Reading,
    output: Output,
    timings: Annotated[
        bool | None,
        typer.Option(help="Show run times (default: only in tables).", rich_help_panel="Output"),
    ] = None,
    jobs: Jobs = None,
) -> Exit:
    """Compare all methods on one pair of nodes or on many.

    With --method, only auto and the methods named are run.

    Example:
      mcpath compare net.yaml --protect overlap
    """
    choices = {
        "SOURCE TARGET": source is not None,
        "--pairs": pairs is not None,
        "--all-pairs": all_pairs,
    }
    given = [name for name, is_given in choices.items() if is_given]
    if len(given) > 1:
        raise InputError(Fault(f"{join_names(given)} cannot be used together", "give only one"))
    loaded = reading.load_only_input(network)
    with progress("Comparing") as bar:
        comparison = compare(
            loaded,
            source,
            target,
            method=method or (),
            pairs=DEFAULT_PAIRS if pairs is None else pairs,
            all_pairs=all_pairs,
            seed=seed,
            jobs=jobs,
            watch=bar.update,
            **problem,
        )
    console.show_notes(comparison.notes)
    show_times = output.format == "table" if timings is None else timings
    console.show_report(CompareReport(loaded, comparison, show_times), output, network)
    if comparison.routable:
        return Exit.DONE
    return Exit.UNDECIDED if comparison.unproven else Exit.FAILED
