"""The positional arguments: NETWORK, SOURCE, TARGET and ROUTES."""

from typing import Annotated

import typer

from mcpath.cli.options import completers
from mcpath.model.errors import Fault, InputError

# Call this parameter `network`: shell completion looks for the file under that name.
NetworkFile = Annotated[str, typer.Argument(help="A network file, or - for standard input.")]
SOURCE = typer.Argument(help="The node to start from.", autocompletion=completers.nodes)
TARGET = typer.Argument(help="The node to reach.", autocompletion=completers.nodes)
RoutesFile = Annotated[
    str, typer.Argument(help="The output of `batch`, or a table with id, working and backup.")
]


def check_standard_input(network: str, routes: str) -> None:
    """Raise InputError if both files are standard input."""
    if network == routes == "-":
        cause = "the network and the routes cannot both come from standard input"
        raise InputError(Fault(cause, "name a file for one of them"))
