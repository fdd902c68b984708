"""The study's folder of tables and plots."""

import io
from collections.abc import Iterable
from dataclasses import asdict
from itertools import product
from pathlib import Path
from typing import get_args

from mcpath.experiments.study import (
    DEGREES,
    FIGURES,
    SIZES,
    Estimate,
    Series,
    Study,
    Trial,
)
from mcpath.formats.files import FilePath, make_folder, write_atomically
from mcpath.model.options import Protect
from mcpath.reports.output.json_csv import write_csv
from mcpath.reports.output.plots import Panel, Plot, Point, save_plot
from mcpath.reports.sections.experiment_figures import objective_words

_X_LABEL = "SRLG intensity (links per SRLG)"


def write_study(study: Study, folder: FilePath) -> list[Path]:
    """Write a table and a plot for each figure, and the data behind them; gives the files."""
    place = make_folder(folder)
    tables: dict[str, Iterable[Estimate | Trial]] = {
        f"figure{number}.csv": study.estimates(series) for number, series in FIGURES.items()
    }
    tables |= {"overall.csv": study.overall, "results.csv": study.results}
    tables |= {"trials.csv": study.trials}
    plots = {f"figure{number}.png": figure_plot(study, number) for number in FIGURES}
    plots["trends.png"] = trends_plot(study)
    for name, rows in tables.items():
        text = io.StringIO()
        write_csv(map(asdict, rows), text)
        with write_atomically(place / name) as file:
            file.write(text.getvalue().encode())
    for name, plot in plots.items():
        save_plot(plot, place / name)
    return [place / name for name in (*tables, *plots)]


def figure_plot(study: Study, number: int) -> Plot:
    """One of the paper's figures, and beside it the distance from the optimum."""
    series = FIGURES[number]
    objectives: dict[str, list[Point]] = {}
    gaps: dict[str, list[Point]] = {}
    for x in study.estimates(series):
        name = "optimum" if x.method == "auto" else x.method
        objectives.setdefault(name, []).append(_point(x, x.mean_objective, x.objective_error))
        gaps.setdefault(name, []).append(_point(x, x.mean_gap, x.gap_error))
    return Plot(
        f"Figure {number}: {series.nodes} nodes of degree {series.degree:.1f} {_sample(study)}",
        _X_LABEL,
        [
            Panel(f"Mean {objective_words(series.protect)}", objectives),
            Panel("Mean distance from the optimum", gaps),
        ],
    )


def trends_plot(study: Study) -> Plot:
    """The optimum of each problem, by size, degree and intensity."""
    panels = []
    for protect in get_args(Protect):
        curves = {
            f"{nodes} nodes, degree {degree:.1f}": [
                _point(x, x.mean_objective, x.objective_error)
                for x in study.estimates(Series(protect, nodes, degree), "auto")
            ]
            for nodes, degree in product(SIZES, DEGREES)
        }
        panels.append(Panel(f"Mean {objective_words(protect)}", curves, f"--protect {protect}"))
    return Plot(f"The optimum by size and degree {_sample(study)}", _X_LABEL, panels)


def _point(estimate: Estimate, mean: float, error: float | None) -> Point:
    return Point(estimate.intensity or 0, mean, error or 0, error or 0)


def _sample(study: Study) -> str:
    return f"({study.seeds} seeds; bars are one standard error)" if study.seeds > 1 else "(1 seed)"
