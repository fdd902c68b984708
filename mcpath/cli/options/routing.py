"""The arguments and options that commands share.

A command takes a whole group as `routing: Routing`, or some of it as
`routing: Annotated[RouteKeywords, ROUTING.only("weight", "link_risk")]`.
"""

from dataclasses import asdict
from typing import Annotated, Any, cast

import typer

from mcpath.cli.options import completers
from mcpath.cli.options.reading import NetworkReader
from mcpath.cli.typer_adapter.option_groups import Group, Option
from mcpath.model.errors import Fault, InputError
from mcpath.model.options import Disjoint, LinkRisk, Minimize, Options, Protect, RouteKeywords
from mcpath.reports.output.writers import OutputFormat

# Names complete from the parameter called `network`.
NetworkFile = Annotated[str, typer.Argument(help="A network file, or - for standard input.")]
SOURCE = typer.Argument(help="The node to start from.", autocompletion=completers.nodes)
TARGET = typer.Argument(help="The node to reach.", autocompletion=completers.nodes)


READING = Group(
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


def _route_keywords(**values: Any) -> RouteKeywords:
    """The options that have a value, checked before any file is read."""
    keywords = cast(RouteKeywords, {name: x for name, x in values.items() if x is not None})
    Options.from_keywords(keywords)
    return keywords


_LIMITS = "Limits"

ROUTING = Group(
    "Routing",
    _route_keywords,
    {
        "protect": Option(
            Protect | None,
            "none: one path (the default). overlap: a pair that shares the fewest risks. "
            "total: a pair with the fewest risks in total.",
            "KIND",
        ),
        "disjoint": Option(
            Disjoint,
            "What a pair must not share: link, node, max (as few links as possible) or none.",
            "KIND",
        ),
        "method": Option(
            str,
            "auto or exact (proven best), shortest (ignores risks), or a heuristic.",
            "NAME",
            complete=completers.methods,
        ),
        "minimize": Option(Minimize, "The count or the probability of the risks.", "WHAT"),
        "weight": Option(
            str | None,
            "The link attribute to use as the cost, or hops.",
            "ATTRIBUTE",
            complete=completers.weights,
        ),
        "link_risk": Option(
            LinkRisk,
            "Which links count as a risk of their own: uncolored (those with no SRLG), all or none.",
            "WHICH",
        ),
        "default_probability": Option(
            float | None, "The failure probability of risks that have none.", "P"
        ),
        "avoid_node": Option(
            list[str] | None,
            "Avoid this node. Repeatable.",
            "NODE",
            complete=completers.nodes,
            heading=_LIMITS,
        ),
        "avoid_link": Option(
            list[str] | None,
            "Avoid this link. Repeatable.",
            "LINK",
            complete=completers.links,
            heading=_LIMITS,
        ),
        "avoid_color": Option(
            list[str] | None,
            "Avoid this SRLG. Repeatable.",
            "SRLG",
            complete=completers.colors,
            heading=_LIMITS,
        ),
        "max_cost": Option(float | None, "The maximum cost of each path.", "COST", heading=_LIMITS),
        "max_hops": Option(
            int | None, "The maximum number of links on each path.", "N", heading=_LIMITS
        ),
        "time_limit": Option(
            float, "The time limit for each connection.", "SECONDS", heading=_LIMITS
        ),
    },
    defaults={name: value for name, value in asdict(Options()).items() if value != ()},
)


def _format(format: OutputFormat | None, json: bool) -> OutputFormat:
    if json and format not in (None, "json"):
        raise InputError(Fault(f"--json and --format {format} disagree", "give only one"))
    return "json" if json else format or "table"


OUTPUT = Group(
    "Output",
    _format,
    {
        "format": Option(OutputFormat | None, "table (the default), json, jsonl or csv.", "KIND"),
        "json": Option(bool, "Short for --format json.", flags=("--json",)),
    },
    defaults={"json": False},
)

Reading = Annotated[NetworkReader, READING]
Routing = Annotated[RouteKeywords, ROUTING]
Output = Annotated[OutputFormat, OUTPUT]
MaxShared = Annotated[
    int | None,
    typer.Option(
        "--max-shared",
        metavar="N",
        min=0,
        rich_help_panel=_LIMITS,
        help="Exit with 1 if a pair shares more than N risks.",
    ),
]
