"""`mcpath invest`."""

import re
from dataclasses import replace
from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.checks import InvalidRows, check_standard_input
from mcpath.cli.exits import Exit
from mcpath.cli.options.arguments import NetworkFile
from mcpath.cli.options.execution import Jobs
from mcpath.cli.options.output import MapFile, Output, save_map
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import ROUTING
from mcpath.cli.progress import progress
from mcpath.model.options import ConstraintKeywords
from mcpath.planning.invest.prices import split_price_column
from mcpath.planning.invest.run import DEFAULT_TIME_LIMIT, InvestmentRun
from mcpath.reports.invest import InvestReport

_ROUTING = replace(
    ROUTING.with_help(time_limit="The time limit for the whole plan."),
    defaults={**ROUTING.defaults, "time_limit": DEFAULT_TIME_LIMIT},
).only(*(name for name in ROUTING.options if name in ConstraintKeywords.__optional_keys__))


def _parse_budget(text: str) -> float:
    """A number. Its digits may be grouped as in the report: `1,000`."""
    is_grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text)
    try:
        return float(text.replace(",", "") if is_grouped else text)
    except ValueError:
        raise typer.BadParameter("give a number such as 1500 or 1,500, without a unit") from None


def command(
    *,
    network: NetworkFile,
    demands: Annotated[
        str | None,
        typer.Argument(
            metavar="DEMANDS",
            help="A table with source, target and bandwidth. By default, the network's demands.",
        ),
    ] = None,
    candidates: Annotated[
        str,
        typer.Option(
            metavar="FILE", help="The links that could be built, with their SRLGs and a price."
        ),
    ],
    budget: Annotated[
        float | None,
        typer.Option(
            metavar="N",
            parser=_parse_budget,
            help="Also find the best set of links within this total price.",
        ),
    ] = None,
    routing: Annotated[ConstraintKeywords, _ROUTING],
    jobs: Jobs = None,
    reading: Reading,
    output: Output,
    map_file: MapFile = None,
) -> Exit:
    """Find which new links remove the most risk.

    A demand's exposure is its bandwidth times its single points of failure, as with --diverse.
    Each candidate is tried alone. With --budget, the best set is found too, since some links help
    only together. Capacity is not checked.

    Example:
      mcpath invest net.yaml demands.csv --candidates candidates.csv --budget 300
    """
    check_standard_input(network=network, demands=demands, candidates=candidates)
    price_header, other_columns = split_price_column(reading.column)
    reading = replace(reading, column=other_columns)
    loaded = reading.load(network)
    run = InvestmentRun(loaded, demands, candidates, reading.columns, price_header, budget, routing)
    reading.columns.check_all_found()
    console.show_notes(run.notes)
    with progress("Routing the demands") as state:

        def show_step(step: str, done: int, total: int) -> None:
            state.text = step
            state.update(done, total)

        result = run.solve(jobs, show_step)
    console.show_report(InvestReport(result), output, network, demands, candidates)
    if map_file is not None:
        from mcpath.reports.map.scenes.invest import invest_scene

        save_map(result.network, invest_scene(result), map_file)
    invalid = InvalidRows(faults for _, faults in result.invalid)
    invalid.report(total_rows=result.demands + invalid.count, already_shown=False)
    return Exit.BAD_INPUT if result.invalid else Exit.DONE
