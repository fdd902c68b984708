"""Where a command's results go, and in which format."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import get_args

from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.geography import is_planar, link_points
from mcpath.model.network import Network
from mcpath.reports.output.writers import GeoFormat, OutputFormat


@dataclass(frozen=True, slots=True)
class Destination:
    """The output format, and the file, or None for standard output."""

    format: OutputFormat = "table"
    file: str | None = None

    def require_positions(self, network: Network) -> None:
        """Raise InputError if the format is geographic, but the network is not on the globe."""
        if self.format not in get_args(GeoFormat):
            return
        if is_planar(network):
            problem = "has only x and y"
        elif not any(link_points(network, link) for link in network.links.values()):
            problem = "has no link with coordinates"
        else:
            return
        cause = f"this format needs latitudes and longitudes, but the network {problem}"
        fix = "give the nodes lat and lon, or draw the result with --map"
        raise InputError(Fault(cause, fix, Place(self.file or "")))

    def refuse_overwriting(self, inputs: Iterable[str | None]) -> None:
        """Raise InputError if the output file is one of these files.

        Every file that the command line names is checked before a command starts. A command
        calls this only for an input that it finds by itself.
        """
        # Unlike Path.is_file, os.path.isfile accepts any text, even one too long for a file name.
        if self.file is None or not os.path.isfile(self.file):  # noqa: PTH113
            return
        for name in inputs:
            if name and os.path.isfile(name) and os.path.samefile(name, self.file):  # noqa: PTH113, PTH121
                cause = "this file is an input of the command"
                raise InputError(Fault(cause, "choose another output file", Place(self.file)))
