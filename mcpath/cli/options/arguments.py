"""The positional arguments: NETWORK, SOURCE, TARGET and ROUTES."""

from typing import Annotated

import typer

from mcpath.cli.options import completers

# Call this parameter `network`: shell completion looks for the file under that name.
NetworkFile = Annotated[str, typer.Argument(help="A network file, or - for standard input.")]
SOURCE = typer.Argument(help="The node to start from.", autocompletion=completers.nodes)
TARGET = typer.Argument(help="The node to reach.", autocompletion=completers.nodes)
RoutesFile = Annotated[
    str, typer.Argument(help="The output of `batch`, or a table with id, working and backup.")
]
