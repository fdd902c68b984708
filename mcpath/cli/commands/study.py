"""`mcpath study`."""

from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.options.execution import Jobs
from mcpath.cli.options.output import StandardOutput
from mcpath.cli.progress import progress
from mcpath.experiments.study import FULL, QUICK, study
from mcpath.formats.output_files import make_folder
from mcpath.reports.study import StudyReport
from mcpath.reports.study_files import write_study


def command(
    folder: Annotated[
        str, typer.Option("--output", "-o", metavar="DIR", help="The folder for tables and plots.")
    ],
    *,
    quick: Annotated[
        bool,
        typer.Option("--quick", help=f"A short run: {QUICK.seeds} seeds, {QUICK.pairs} pairs."),
    ] = False,
    seeds: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help=f"Networks of each kind; {FULL.seeds} by default."),
    ] = None,
    pairs: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help=f"Node pairs per network; {FULL.pairs} by default."),
    ] = None,
    output: StandardOutput,
    jobs: Jobs = None,
) -> None:
    """Rerun the paper's experiments (Figures 5 to 13).

    The paper is "Minimum-Color Path Problems for Reliability in Mesh Networks", by Yuan, Varma
    and Jue. The full run takes a few minutes.

    Example:
      mcpath study --quick -o study
    """
    make_folder(folder)
    with progress("Comparing on random networks") as bar:
        result = study(quick=quick, seeds=seeds, pairs=pairs, jobs=jobs, watch=bar.update)
    with progress("Drawing"):
        files = write_study(result, folder)
    console.show_report(StudyReport(result), output)
    console.note(f"wrote {len(files)} tables and plots to {folder}")
