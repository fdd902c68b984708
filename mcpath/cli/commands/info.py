"""`mcpath info`."""

from typing import Annotated

from mcpath.cli import console
from mcpath.cli.options.arguments import NetworkFile
from mcpath.cli.options.output import Output
from mcpath.cli.options.reading import Reading
from mcpath.cli.options.routing import ROUTING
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
    loaded = reading.read(network)
    reading.columns.check_all_found()
    result = info(loaded, weight=routing.get("weight"))
    if not console.is_on_screen(output):
        console.show_notes(result.notes)
    console.show_report(InfoReport(loaded, result), output, network)
