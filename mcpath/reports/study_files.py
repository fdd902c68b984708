"""The study's folder of tables and plots."""

import io
from collections.abc import Iterable
from dataclasses import asdict
from itertools import product
from pathlib import Path
from typing import get_args

from mcpath.experiments.study import DEGREES, FIGURES, SIZES, Estimate, Series, Study, Trial
from mcpath.formats.files import FilePath
from mcpath.formats.output_files import make_folder, write_atomically
from mcpath.model.options import Protect
from mcpath.reports.output.grid import Grid
from mcpath.reports.output.json_csv import write_csv
from mcpath.reports.output.plots import Panel, Plot, Point, save_plot
from mcpath.reports.sections.experiment_figures import objective_name

_X_LABEL = "SRLG intensity (links per SRLG)"


def write_study(study: Study, folder: FilePath) -> list[Path]:
    """Write the tables and plots of a study to a folder.

    Each figure of the paper gets a CSV table and a PNG plot. `trends.png` shows the optimum by
    network size and degree. `overall.csv`, `results.csv` and `trials.csv` hold all the data.

    Args:
        study: The result of `study`.
        folder: The folder to write to. It is created if needed. Files with the same names are
            replaced.

    Returns:
        The paths of the files that were written.

    Raises:
        InputError: The folder cannot be created, or a file cannot be written.

    Examples:
        >>> files = mcpath.write_study(mcpath.study(seeds=1, pairs=1), "study")
        >>> files[-1].as_posix()
        'study/trends.png'
    """
    directory = make_folder(folder)
    tables: dict[str, Iterable[Estimate | Trial]] = {
        f"figure{number}.csv": study.estimates(series) for number, series in FIGURES.items()
    }
    tables |= {"overall.csv": study.overall, "results.csv": study.results}
    tables |= {"trials.csv": study.trials}
    plots = {f"figure{number}.png": figure_plot(study, number) for number in FIGURES}
    plots["trends.png"] = trends_plot(study)
    for name, rows in tables.items():
        text = io.StringIO()
        grid = Grid(map(asdict, rows))
        write_csv(grid.headers, grid, text)
        with write_atomically(directory / name) as file:
            file.write(text.getvalue().encode())
    for name, plot in plots.items():
        save_plot(plot, directory / name)
    return [directory / name for name in (*tables, *plots)]


def figure_plot(study: Study, number: int) -> Plot:
    """One of the paper's figures, and beside it the distance from the optimum."""
    series = FIGURES[number]
    objectives: dict[str, list[Point]] = {}
    gaps: dict[str, list[Point]] = {}
    for estimate in study.estimates(series):
        name = "optimum" if estimate.method == "auto" else estimate.method
        objective = _point(estimate, estimate.mean_objective, estimate.objective_error)
        objectives.setdefault(name, []).append(objective)
        gaps.setdefault(name, []).append(_point(estimate, estimate.mean_gap, estimate.gap_error))
    return Plot(
        f"Figure {number}: {series.nodes} nodes of degree {series.degree:.1f} {_seeds_note(study)}",
        _X_LABEL,
        [
            Panel(f"Mean {objective_name(series.protect)}", objectives),
            Panel("Mean distance from the optimum", gaps),
        ],
    )


def trends_plot(study: Study) -> Plot:
    """The optimum of each problem, by size, degree and intensity."""
    panels = []
    for protect in get_args(Protect):
        curves = {
            f"{nodes} nodes, degree {degree:.1f}": [
                _point(estimate, estimate.mean_objective, estimate.objective_error)
                for estimate in study.estimates(Series(protect, nodes, degree), "auto")
            ]
            for nodes, degree in product(SIZES, DEGREES)
        }
        panels.append(Panel(f"Mean {objective_name(protect)}", curves, f"--protect {protect}"))
    return Plot(f"The optimum by size and degree {_seeds_note(study)}", _X_LABEL, panels)


def _point(estimate: Estimate, mean: float, error: float | None) -> Point:
    return Point(estimate.intensity or 0, mean, error or 0, error or 0)


def _seeds_note(study: Study) -> str:
    return f"({study.seeds} seeds; bars are one standard error)" if study.seeds > 1 else "(1 seed)"
