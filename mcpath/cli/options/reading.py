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
        "column": Option(
            list[str] | None,
            "Read this field from this column of any table, as in source=From. Repeatable.",
            "FIELD=HEADER",
            complete=completers.column_fields,
        ),
        "srlgs": Option(str | None, "Add SRLGs from a CSV or XLSX table.", "TABLE"),
        "underlay": Option(
            str | None,
            "The network of the layer below. Each link takes on the risks of the path that it "
            "rides there.",
            "FILE",
        ),
        "color_by": Option(
            str | None,
            "Use this link attribute as the risks, instead of the SRLGs.",
            "ATTRIBUTE",
            complete=completers.attributes,
        ),
        "also_color_by": Option(
            list[str] | None,
            "Use this link attribute as risks too, beside the SRLGs. Repeatable.",
            "ATTRIBUTE",
            complete=completers.attributes,
        ),
        "require_srlgs": Option(bool, "Treat a link that has no SRLG as unverified."),
    },
    defaults={"require_srlgs": False},
)
Reading = Annotated[NetworkReader, _READING]
