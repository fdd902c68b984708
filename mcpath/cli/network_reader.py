"""Reads a network with the options from the command line."""

from dataclasses import asdict, dataclass

from mcpath.cli import console
from mcpath.formats import load
from mcpath.formats.files import FilePath, Source
from mcpath.model.network import Network


@dataclass(frozen=True)
class NetworkReader:
    """The keywords of `mcpath.load`, as given on the command line."""

    input_format: str | None = None
    directed: bool | None = None
    color_by: str | None = None
    srlgs: str | None = None

    def load(self, path: FilePath | Source) -> Network:
        """Read a network, and show the assumptions made in reading it."""
        network = load(path, **asdict(self))
        console.show_notes(network.notes)
        return network
