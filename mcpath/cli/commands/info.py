"""`mcpath info`."""

from dataclasses import asdict
from typing import Annotated

from mcpath.cli import console
from mcpath.cli.options.routing import ROUTING, NetworkFile, Output, Reading
from mcpath.formats import load
from mcpath.model.options import RouteKeywords
from mcpath.planning.info import info
from mcpath.reports.info import InfoReport


def command(
    network: NetworkFile,
    routing: Annotated[RouteKeywords, ROUTING.only("weight")],
    reading: Reading,
    output: Output,
) -> None:
    """Describe a network, its weak points and how it was read.

    A bridge is a link whose failure alone splits the network. A cut node is a node that does so.

    Example:
      mcpath info net.yaml
    """
    found = info(load(network, **asdict(reading)), weight=routing.get("weight"))
    if not console.is_on_screen(output):
        console.show_notes(found.notes)
    console.show_report(InfoReport(found), output)
