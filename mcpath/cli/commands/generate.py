"""`mcpath generate`."""

from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.cli.options.execution import Seed
from mcpath.experiments.generate import generate
from mcpath.formats import save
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
    actual_degree = format_number(2 * len(network.links) / nodes)
    actual_intensity = format_number(len(network.links) / len(network.colors))
    size = console.describe_size(network)
    console.note(f"wrote {size} to {out} (degree {actual_degree}, intensity {actual_intensity})")
