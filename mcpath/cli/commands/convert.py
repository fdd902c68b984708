"""`mcpath convert`."""

from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.options.arguments import NetworkFile
from mcpath.cli.options.reading import Reading
from mcpath.formats import check_target, save


def command(
    network: NetworkFile,
    out: Annotated[str, typer.Argument(help="The .yaml, .json, .graphml or .geojson file.")],
    reading: Reading,
) -> None:
    """Write a network as YAML, JSON, GraphML or GeoJSON.

    The file holds the whole network, including the changes from the reading options. With
    --underlay, each link is written with the SRLGs that it takes from the layer below.

    Example:
      mcpath convert links.csv links.yaml
    """
    check_target(out)
    loaded = reading.load_only_input(network)
    save(loaded, out)
    console.note(f"wrote {console.describe_size(loaded)} to {out}")
