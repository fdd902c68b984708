"""`mcpath generate`."""

from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.options.experiments import Seed
from mcpath.experiments.generate import generate
from mcpath.formats import save
from mcpath.model.text import count_noun
from mcpath.reports.output.formatting import format_number


def command(
    out: Annotated[
        str,
        typer.Option("--output", "-o", metavar="FILE", help="The .yaml, .json or .graphml file."),
    ],
    nodes: Annotated[int, typer.Option(metavar="N", help="The number of nodes.")] = 20,
    degree: Annotated[
        float, typer.Option(metavar="D", help="The mean number of links at a node.")
    ] = 3,
    intensity: Annotated[
        float, typer.Option(metavar="I", help="The mean number of links in an SRLG.")
    ] = 4,
    seed: Seed = 1,
) -> None:
    """Make a random network without bridges, with one SRLG on each link.

    Example:
      mcpath generate --nodes 40 --degree 2.6 --intensity 4 --seed 7 -o random.yaml
    """
    network = generate(nodes=nodes, degree=degree, intensity=intensity, seed=seed)
    save(network, out)
    links, colors = len(network.links), len(network.colors)
    console.note(
        f"wrote {count_noun(nodes, 'node')}, {count_noun(links, 'link')} and {count_noun(colors, 'SRLG')} "
        f"to {out} (degree {format_number(2 * links / nodes)}, intensity {format_number(links / colors)})"
    )
