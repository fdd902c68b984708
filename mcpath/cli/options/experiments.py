"""The options of the commands that run several methods on seeded input."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from mcpath.cli.options import completers
from mcpath.cli.options.routing import ROUTING
from mcpath.cli.progress import progress
from mcpath.experiments.common import ProgressCallback
from mcpath.model.options import ProblemKeywords

ProblemOptions = Annotated[ProblemKeywords, ROUTING.without("method")]
Methods = Annotated[
    list[str] | None,
    typer.Option(
        "--method",
        metavar="NAME",
        help="auto, exact, shortest or a heuristic. Repeatable.",
        autocompletion=completers.methods,
        rich_help_panel=ROUTING.heading,
    ),
]
Seed = Annotated[int, typer.Option(metavar="S", help="The seed for random choices.")]


@contextmanager
def progress_bar(text: str) -> Iterator[ProgressCallback]:
    with progress(text) as bar:

        def watch(done: int, total: int) -> None:
            bar.done, bar.total = done, total if total > 1 else None

        yield watch
