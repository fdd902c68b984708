"""The report on a simulation, and its plot."""

from collections.abc import Iterator
from dataclasses import dataclass

from mcpath.experiments.simulate import Simulation, SimulationRun
from mcpath.formats.files import FilePath
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.text import count_noun
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.plots import Panel, Plot, Point, save_plot
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Table, Value, right_aligned, wrapped_text
from mcpath.reports.sections.experiment_figures import (
    no_srlg_warning,
    objective_cell,
    objective_name,
    share_cell,
)
from mcpath.reports.sections.workbook_sheets import experiment_options, experiment_summary


@dataclass(frozen=True)
class SimulationReport(Report):
    """Blocking and the mean objective for each load and method."""

    network: Network
    simulation: Simulation

    def document(self) -> Record:
        return self.simulation.to_dict()

    def rows(self) -> Iterator[Record]:
        for run in self.simulation.results:
            row = {}
            for name, value in run.to_dict().items():
                if name == "blocking_interval":
                    row["blocking_low"], row["blocking_high"] = value or (None, None)
                else:
                    row[name] = value
            yield row

    def all_notes(self) -> list[Note]:
        return [*self.network.notes, *self.simulation.notes]

    def summary_rows(self) -> Iterator[LabelledValue]:
        return experiment_summary(self.document())

    def option_rows(self) -> Iterator[LabelledValue]:
        return experiment_options(self.network, self.document())

    def blocks(self) -> Iterator[Block]:
        simulation = self.simulation
        objective = objective_name(simulation.protect, simulation.minimize)
        yield wrapped_text(
            f"Blocking over {simulation.arrivals:,} arrivals; the objective is the {objective}.",
            "bold",
        )
        yield Table(
            ["Erlangs", "Method", "Blocking", "95 % interval", "Objective", "Hops", "Not found"],
            [self._row(run) for run in simulation.results],
        )
        if unroutable := max(run.unroutable for run in simulation.results):
            varies = any(run.unroutable != unroutable for run in simulation.results)
            prefix = "Up to " if varies else ""
            yield wrapped_text(
                f"{prefix}{count_noun(unroutable, 'arrival')} had no route even in the "
                "empty network, which does not count as blocking."
            )
        yield from no_srlg_warning(simulation, self.network)

    def _row(self, run: SimulationRun) -> list[Value]:
        interval = None
        if run.blocking_interval:
            low, high = run.blocking_interval
            interval = right_aligned(f"{100 * low:.2f} to {100 * high:.2f}")
        return [
            run.load,
            run.method,
            share_cell(run.blocking, decimals=2),
            interval,
            objective_cell(run.mean_objective, self.simulation.minimize),
            None if run.mean_hops is None else right_aligned(f"{run.mean_hops:.2f}"),
            run.not_found or None,
        ]


def plot_simulation(simulation: Simulation, path: FilePath) -> None:
    """Plot blocking and the mean objective against load, with one curve for each method.

    Args:
        simulation: The result of `simulate`.
        path: The file to write. Its extension selects the format: .png, .svg or .pdf.

    Raises:
        InputError: The extension is not one of these, or the file cannot be written.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> simulation = mcpath.simulate(network, load=[5, 10], capacity=4, arrivals=100)
        >>> mcpath.plot_simulation(simulation, "blocking.svg")
        >>> from pathlib import Path
        >>> "Blocking (%)" in Path("blocking.svg").read_text("utf-8")
        True
    """
    save_plot(simulation_plot(simulation), path)


def simulation_plot(simulation: Simulation) -> Plot:
    """Two panels: blocking with its confidence interval, and the mean objective."""
    blocking: dict[str, list[Point]] = {run.method: [] for run in simulation.results}
    objective: dict[str, list[Point]] = {method: [] for method in blocking}
    for run in simulation.results:
        if run.blocking is not None and run.blocking_interval:
            low, mean, high = sorted(
                100 * value for value in (*run.blocking_interval, run.blocking)
            )
            blocking[run.method].append(Point(run.load, mean, mean - low, high - mean))
        if run.mean_objective is not None:
            objective[run.method].append(Point(run.load, run.mean_objective))
    label = objective_name(simulation.protect, simulation.minimize)
    return Plot(
        f"Dynamic traffic: {simulation.arrivals:,} arrivals per point, with 95 % intervals",
        "Load (Erlangs)",
        [Panel("Blocking (%)", blocking), Panel(f"Mean {label}", objective)],
    )
