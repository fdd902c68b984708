"""The ROUTES argument of `audit` and `impact`."""

from typing import Annotated

import typer

from mcpath.model.errors import Fault, InputError

RoutesFile = Annotated[
    str, typer.Argument(help="The output of `batch`, or a table with id, working and backup.")
]


def refuse_two_pipes(network: str, routes: str) -> None:
    if network == routes == "-":
        cause = "the network and the routes cannot both come from standard input"
        raise InputError(Fault(cause, "name a file for one of them"))
