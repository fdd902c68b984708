"""`mcpath tradeoff`."""

from typing import Annotated

from mcpath.cli import console
from mcpath.cli.exits import Exit, exit_for
from mcpath.cli.options.arguments import SOURCE, TARGET, NetworkFile
from mcpath.cli.options.output import MapFile, Output, PlotFile, save_map
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import ROUTING
from mcpath.cli.progress import progress
from mcpath.model.options import RouteKeywords
from mcpath.model.text import count_noun
from mcpath.planning.tradeoff import find_tradeoff, tradeoff_router
from mcpath.reports.output.plots import check_plot_file, save_plot
from mcpath.reports.tradeoff.plot import tradeoff_plot
from mcpath.reports.tradeoff.report import TradeoffReport

_ROUTING = ROUTING.with_help(
    protect="overlap: pairs, by the risks that they share (the default). "
    "total: pairs, by all their risks. none: single paths.",
    method="auto, or exact (which uses only CP-SAT).",
    cheapest="Among routes with the same risk and total cost, both: any one. "
    "working: the one with the cheapest working path.",
    time_limit="The time limit for the whole list.",
)


def command(
    network: NetworkFile,
    source: Annotated[str, SOURCE],
    target: Annotated[str, TARGET],
    routing: Annotated[RouteKeywords, _ROUTING],
    reading: Reading,
    output: Output,
    map_file: MapFile = None,
    plot: PlotFile = None,
) -> Exit:
    """Show what each step of safety costs.

    This lists the routes from the cheapest to the safest, each with its extra cost and the risks
    that it removes. Any other route costs at least as much as one of them, and is not safer.

    Example:
      mcpath tradeoff steps.yaml Plant Office --plot steps.png
    """
    if plot is not None:
        check_plot_file(plot)
    router = tradeoff_router(reading.load_only_input(network), routing)
    if router.options.protect == "none" and router.options.disjoint != "link":
        console.warn("--disjoint has no effect on one path; leave out --protect none for a pair")
    with progress("Searching") as spinner:

        def show_count(steps: int) -> None:
            spinner.text = f"Searching: {count_noun(steps, 'step')} so far"

        result = find_tradeoff(router, source, target, show_count)
    report = TradeoffReport(router.network, result, router.options)
    console.show_notes(report.notes())
    console.show_report(report, output, network)
    if plot is not None and result.results:
        save_plot(tradeoff_plot(result), plot)
        console.note(f"the plot is in {plot}")
    elif plot is not None:
        console.warn(f"{plot} was not written, because there is no route to draw")
    save_map(router.network, result, map_file)
    return exit_for([result.safest.status])
