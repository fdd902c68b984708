"""`mcpath convert`."""

from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.options.arguments import NetworkFile
from mcpath.cli.options.reading import Reading
from mcpath.formats import check_target, save
from mcpath.model.errors import Fault, InputError

_OUT = typer.Argument(help="The .yaml, .json, .graphml or .geojson file to write.")
_OUTPUT = typer.Option(
    "--output", "-o", metavar="FILE", help="Instead of OUT.", rich_help_panel="Output"
)


def command(
    network: NetworkFile,
    out: Annotated[str | None, _OUT] = None,
    *,
    reading: Reading,
    output: Annotated[str | None, _OUTPUT] = None,
) -> None:
    """Write a network as YAML, JSON, GraphML or GeoJSON.

    The file holds the whole network, including the changes from the reading options. With
    --underlay, each link is written with the SRLGs that it takes from the layer below.

    Example:
      mcpath convert links.csv -o links.yaml
    """
    if out is not None and output is not None:
        cause = f"the file to write is given twice, as {out} and as --output {output}"
        raise InputError(Fault(cause, "leave out one of them"))
    out = output if out is None else out
    if out is None:
        raise InputError(Fault("there is no file to write", "add -o FILE, such as -o net.yaml"))
    check_target(out)
    loaded = reading.load_only_input(network)
    save(loaded, out)
    console.note(f"wrote {console.describe_size(loaded)} to {out}")
