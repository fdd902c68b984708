"""The options that say which route is wanted, and within which limits."""

from dataclasses import asdict
from typing import Annotated, Any, cast

import typer

from mcpath.cli.options import completers
from mcpath.cli.options.groups import Option, OptionGroup
from mcpath.model.options import (
    Disjoint,
    LinkRisk,
    Minimize,
    Options,
    ProblemKeywords,
    Protect,
    RouteKeywords,
)


def _route_keywords(**values: Any) -> RouteKeywords:
    """The options that have a value. They are checked here, before any file is read."""
    given = {name: value for name, value in values.items() if value is not None}
    keywords = cast(RouteKeywords, given)
    Options.from_keywords(keywords)
    return keywords


_LIMITS = "Limits"

ROUTING = OptionGroup(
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
            "Which links are a risk of their own: uncolored (those with no SRLG), all or none.",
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

Routing = Annotated[RouteKeywords, ROUTING]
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

# For commands that run several methods, --method is repeatable and separate from the other options.
RoutingWithoutMethod = Annotated[ProblemKeywords, ROUTING.without("method")]
Methods = Annotated[
    list[str] | None,
    typer.Option(
        "--method",
        metavar="NAME",
        help="auto, exact, shortest or a heuristic. Repeatable.",
        autocompletion=completers.methods,
        rich_help_panel=ROUTING.heading,
    ),
]
