"""The options that say how to read a network file."""

from typing import Annotated

from mcpath.cli.network_reader import NetworkReader
from mcpath.cli.options import completers
from mcpath.cli.options.groups import Option, OptionGroup

_READING = OptionGroup(
    "Reading the network",
    NetworkReader,
    {
        "input_format": Option(
            str | None,
            "The file's format, if it is not detected correctly.",
            "FORMAT",
            complete=completers.input_formats,
        ),
        "directed": Option(
            bool | None,
            "Whether each link is listed once per direction.",
            flags=("--directed/--undirected",),
        ),
        "color_by": Option(
            str | None,
            "Take the SRLGs from this link attribute.",
            "ATTRIBUTE",
            complete=completers.attributes,
        ),
        "srlgs": Option(str | None, "Add SRLGs from a CSV or XLSX table.", "TABLE"),
    },
)
Reading = Annotated[NetworkReader, _READING]
