"""`mcpath simulate`."""

from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.exits import Exit
from mcpath.cli.options.arguments import NetworkFile
from mcpath.cli.options.execution import Jobs, Seed
from mcpath.cli.options.output import Output, PlotFile
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import Methods, RoutingWithoutMethod
from mcpath.cli.progress import progress
from mcpath.experiments.simulate import DEFAULT_ARRIVALS, simulate
from mcpath.reports.output.plots import check_plot_file
from mcpath.reports.simulate import SimulationReport, plot_simulation


def command(
    network: NetworkFile,
    *,
    load: Annotated[
        list[float],
        typer.Option(metavar="ERLANGS", help="The load on the whole network. Repeatable."),
    ],
    capacity: Annotated[
        float | None,
        typer.Option(metavar="N", help="The capacity of links that have none, in connections."),
    ] = None,
    arrivals: Annotated[
        int, typer.Option(metavar="N", help="Requests to count at each load.")
    ] = DEFAULT_ARRIVALS,
    warm_up: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="Requests to discard first. The default depends on the load."
        ),
    ] = None,
    seed: Seed = 1,
    method: Methods = None,
    problem: RoutingWithoutMethod,
    reading: Reading,
    output: Output,
    plot: PlotFile = None,
    jobs: Jobs = None,
) -> Exit:
    """Measure blocking as connections arrive and leave.

    Requests arrive at random between any two nodes, and hold one unit on each link they use.

    Example:
      mcpath simulate net.yaml --capacity 8 --load 20 --load 30 --protect overlap
    """
    if plot is not None:
        check_plot_file(plot)
    loaded = reading.load_only_input(network)
    with progress("Simulating") as bar:
        simulation = simulate(
            loaded,
            load=load,
            method=method or (),
            arrivals=arrivals,
            warm_up=warm_up,
            capacity=capacity,
            seed=seed,
            jobs=jobs,
            watch=bar.update,
            **problem,
        )
    console.show_notes(simulation.notes)
    console.show_report(SimulationReport(loaded, simulation), output, network)
    if plot is not None:
        plot_simulation(simulation, plot)
        console.note(f"the plot is in {plot}")
    return Exit.DONE if any(run.blocking is not None for run in simulation.results) else Exit.FAILED
