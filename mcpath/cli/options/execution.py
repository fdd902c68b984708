"""The options that say how a long run is executed: its random seed and its processes."""

from typing import Annotated

import typer

Seed = Annotated[int, typer.Option(metavar="S", help="The seed for random choices.")]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        "-j",
        metavar="N",
        help="Use N processes. By default, a long run uses every core.",
        rich_help_panel="Speed",
    ),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Use this Dask cluster.", rich_help_panel="Speed"),
]
