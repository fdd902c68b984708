"""Line plots with error bars. Curves differ in marker and dash as well as in color.

Figures are made without pyplot, so no window opens and no global state is left behind.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mcpath.formats.files import FilePath, check_output, write_atomically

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


def check_plot_file(file: FilePath) -> None:
    """Raise InputError if a plot cannot be written to this file."""
    check_output(file, _METADATA)


def save_plot(plot: Plot, file: FilePath) -> None:
    """Draw a plot to a .png, .svg or .pdf file. A failure leaves any old file unchanged."""
    check_plot_file(file)
    suffix, figure = Path(file).suffix.lower(), draw(plot)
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
