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


def check_standard_input(**files: str | None) -> None:
    """Raise InputError if two of the files are standard input. Each keyword names a file."""
    piped = [name for name, file in files.items() if file == "-"]
    if len(piped) > 1:
        cause = f"standard input cannot hold both the {piped[0]} and the {piped[1]}"
        raise InputError(Fault(cause, "name a file for one of them"))
