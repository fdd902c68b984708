"""The options that say how to read a network file."""

from typing import Annotated

from mcpath.cli.network_reader import NetworkReader
from mcpath.cli.options import completers
from mcpath.cli.options.groups import Option, OptionGroup

_RISKS = "Reading the risks"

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
        "nodes": Option(str | None, "Take the sites from this file or table.", "FILE"),
        "snap": Option(
            float | None,
            "In a GIS file, join the lines and points that are this close. The default is 50.",
            "METRES",
        ),
        "srlgs": Option(str | None, "Add SRLGs from a CSV or XLSX table.", "TABLE", heading=_RISKS),
        "underlay": Option(
            str | None,
            "The network of the layer below. Each link takes on the risks of the path that it "
            "rides there.",
            "FILE",
            heading=_RISKS,
        ),
        "color_by": Option(
            str | None,
            "Use this link attribute as the risks, instead of the SRLGs.",
            "ATTRIBUTE",
            complete=completers.attributes,
            heading=_RISKS,
        ),
        "also_color_by": Option(
            list[str] | None,
            "Use this link attribute as risks too, beside the SRLGs. Repeatable.",
            "ATTRIBUTE",
            complete=completers.attributes,
            heading=_RISKS,
        ),
        "require_srlgs": Option(
            bool, "Treat a link that has no SRLG as unverified.", heading=_RISKS
        ),
        "cut_rate": Option(
            float | None,
            "Cuts a year for each 1,000 km, for links with no probability. Needs --mttr.",
            "CUTS",
            heading=_RISKS,
        ),
        "mttr": Option(
            float | None, "The mean time to repair such a cut.", "HOURS", heading=_RISKS
        ),
    },
    defaults={"require_srlgs": False},
)
Reading = Annotated[NetworkReader, _READING]
