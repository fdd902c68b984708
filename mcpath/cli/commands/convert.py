"""`mcpath convert`."""

from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.options.routing import NetworkFile, Reading
from mcpath.formats import check_target, save
from mcpath.model.text import count_noun


def command(
    network: NetworkFile,
    out: Annotated[str, typer.Argument(help="The .yaml, .json or .graphml file to write.")],
    reading: Reading,
) -> None:
    """Write a network as YAML, JSON or GraphML.

    The file holds the whole network, including the changes from --srlgs, --color-by and --directed.

    Example:
      mcpath convert links.csv links.yaml
    """
    check_target(out)
    loaded = reading.load(network)
    save(loaded, out)
    nodes, links = count_noun(len(loaded.nodes), "node"), count_noun(len(loaded.links), "link")
    console.note(f"wrote {nodes}, {links} and {count_noun(len(loaded.colors), 'SRLG')} to {out}")
