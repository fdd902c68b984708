"""Line plots with error bars, and step plots. Curves differ in marker and dash as well as in color.

Figures are made without pyplot, so no window opens and no global state is left behind.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mcpath.formats.files import FilePath
from mcpath.formats.output_files import check_output, write_atomically

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# The date is left out of the metadata, so that the same plot always gives the same bytes.
_METADATA = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_STYLES = (  # color (from the palette of Okabe and Ito), marker and dash
    ("#000000", "o", "-"),
    ("#D55E00", "s", ":"),
    ("#0072B2", "^", "--"),
    ("#009E73", "D", "-."),
    ("#CC79A7", "v", (0, (6, 2, 1, 2, 1, 2))),
    ("#E69F00", "X", (0, (8, 3))),
)
_PANEL_INCHES = 4.2, 3.9
_STEP_PLOT_INCHES = 7.5, 4.6
_LOG_SCALE_RATIO = 30  # of the highest value to the lowest
_DOTS_PER_INCH = 110
_MAX_TICKS = 8
_LEGEND_COLUMNS = 5


class Point(NamedTuple):
    """A point, and how far its error bar reaches below and above it."""

    x: float
    y: float
    below: float = 0
    above: float = 0


@dataclass(frozen=True, slots=True)
class Panel:
    """Curves by name. The panels of a plot share one legend, so they must use the same names."""

    y_label: str
    curves: dict[str, list[Point]]
    title: str = ""


@dataclass(frozen=True, slots=True)
class Plot:
    """Panels side by side, with one title and the same x axis label."""

    title: str
    x_label: str
    panels: Sequence[Panel]


class StepPoint(NamedTuple):
    """A point of a step plot. The legend explains the points that are `marked`."""

    x: float
    y: float
    label: str = ""
    marked: bool = False


@dataclass(frozen=True, slots=True)
class StepPlot:
    """A value that stays the same from one point to the next. The points are in order of x."""

    title: str
    x_label: str
    y_label: str
    points: Sequence[StepPoint]
    marked_label: str = ""


def check_plot_file(file: FilePath) -> None:
    """Raise InputError if a plot cannot be written to this file."""
    check_output(file, _METADATA)


def save_plot(plot: Plot | StepPlot, file: FilePath) -> None:
    """Draw a plot to a .png, .svg or .pdf file. A failure leaves any old file unchanged."""
    check_plot_file(file)
    suffix = Path(file).suffix.lower()
    figure = draw_steps(plot) if isinstance(plot, StepPlot) else draw(plot)
    with write_atomically(file) as binary:
        figure.savefig(binary, format=suffix[1:], dpi=_DOTS_PER_INCH, metadata=_METADATA[suffix])


def draw(plot: Plot) -> "Figure":
    """The plot as a Matplotlib figure."""
    from matplotlib.figure import Figure

    width, height = _PANEL_INCHES
    figure = Figure(figsize=(width * len(plot.panels), height), layout="constrained")
    figure.suptitle(plot.title, fontsize=11, parse_math=False)
    row = figure.subplots(1, len(plot.panels), squeeze=False)[0]
    for axes, panel in zip(row, plot.panels, strict=True):
        _draw_panel(axes, panel)
        axes.set_xlabel(plot.x_label)
    handles, labels = row[0].get_legend_handles_labels()
    if handles:
        figure.legend(
            handles,
            labels,
            loc="outside lower center",
            ncols=len(labels) if len(labels) <= _LEGEND_COLUMNS else math.ceil(len(labels) / 2),
            fontsize=9.5,
            frameon=False,
            handlelength=3,
            columnspacing=1.2,
        )
    return figure


def draw_steps(plot: StepPlot) -> "Figure":
    """The step plot as a Matplotlib figure."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=_STEP_PLOT_INCHES, layout="constrained")
    figure.suptitle(plot.title, fontsize=11, parse_math=False, wrap=True)
    axes, points = figure.subplots(), plot.points
    line = [point.x for point in points], [point.y for point in points]
    axes.step(*line, where="post", color="#0072B2", linewidth=1.4)
    for marked, marker, fill, edge in (
        (False, "o", "#0072B2", "#0072B2"),
        (True, "s", "white", "#D55E00"),
    ):
        if chosen := [point for point in points if point.marked == marked]:
            x, y = [point.x for point in chosen], [point.y for point in chosen]
            label = plot.marked_label if marked else None
            axes.scatter(x, y, 30, fill, marker=marker, edgecolors=edge, zorder=3, label=label)
    if any(point.marked for point in points):
        figure.legend(loc="outside lower center", fontsize=9.5, frameon=False)
    axes.margins(x=0.06)
    _scale_steps(axes, line[1])
    axes.set_xlabel(plot.x_label, parse_math=False)
    axes.set_ylabel(plot.y_label)
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    _label_steps(figure, axes, points)
    return figure


def _scale_steps(axes: "Axes", values: Sequence[float]) -> None:
    """Counts get whole numbers, and other values a logarithmic scale if they differ widely."""
    from matplotlib.ticker import MaxNLocator

    positive, top = [value for value in values if value > 0], max(values)
    if all(value % 1 == 0 for value in values):
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    elif top >= _LOG_SCALE_RATIO * min(positive):
        if len(positive) == len(values):
            axes.set_yscale("log")
            axes.margins(y=0.12)
        else:  # this scale is linear near 0
            axes.set_yscale("symlog", linthresh=10 ** math.floor(math.log10(min(positive))))
            axes.set_ylim(0, 3 * top)
        axes.yaxis.set_major_formatter("{x:g}")
        return
    axes.set_ylim(-0.04 * (top or 1), 1.12 * top or 1)


def _label_steps(figure: "Figure", axes: "Axes", points: Sequence[StepPoint]) -> None:
    """Write each label above and to the right of its point, unless it would cover another."""
    labels = [
        axes.annotate(
            point.label,
            (point.x, point.y),
            xytext=(5, 5),
            textcoords="offset points",
            fontsize=8.5,
            parse_math=False,
        )
        for point in points
        if point.label
    ]
    figure.draw_without_rendering()
    boxes = [label.get_window_extent() for label in labels]
    kept: list[int] = []
    for index in reversed(range(len(labels))):
        if any(boxes[index].overlaps(boxes[other]) for other in kept):
            labels[index].remove()
        else:
            kept.append(index)


def _draw_panel(axes: "Axes", panel: Panel) -> None:
    for (name, points), (color, marker, dash) in zip(panel.curves.items(), _STYLES, strict=False):
        if points:
            x, y, below, above = zip(*sorted(points), strict=True)
            # Hollow markers keep a curve visible where another lies on top of it.
            axes.errorbar(
                x,
                y,
                yerr=(below, above) if any(below + above) else None,
                label=name,
                color=color,
                marker=marker,
                linestyle=dash,
                markerfacecolor="none",
                linewidth=1.4,
                elinewidth=0.8,
                capsize=2,
            )
    shown = [point for points in panel.curves.values() for point in points]
    ticks = sorted({point.x for point in shown})
    if len(ticks) <= _MAX_TICKS and _well_spaced(ticks):
        axes.set_xticks(ticks)
    top = 1.05 * max((point.y + point.above for point in shown), default=0) or 1
    axes.set_ylim(-0.03 * top, top)
    axes.set_ylabel(panel.y_label)
    axes.set_title(panel.title, fontsize=10)
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)


def _well_spaced(ticks: Sequence[float]) -> bool:
    """Whether labels at these positions would not overlap."""
    return all(
        after - before >= 0.04 * len(f"{after:g}") * (ticks[-1] - ticks[0])
        for before, after in pairwise(ticks)
    )
