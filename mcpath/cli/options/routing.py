"""The options that say which route is wanted, and within which limits."""

from dataclasses import asdict
from typing import Annotated, Any, cast

import typer

from mcpath.cli.options import completers
from mcpath.cli.options.groups import Option, OptionGroup
from mcpath.model.options import (
    Cheapest,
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


_GROUPS = "More paths, other ends and waypoints"
_RISKS = "Risks"
_AVOIDING = "Links and nodes to avoid"
_LIMITS = "Limits"

ROUTING = OptionGroup(
    "Routing",
    _route_keywords,
    {
        "diverse": Option(
            bool,
            "Find the pair with the fewest single points of failure: SRLGs, links or sites. "
            "Short for --protect overlap --disjoint none --node-risk.",
        ),
        "protect": Option(
            Protect | None,
            "none: one path (the default). overlap: a pair that shares the fewest risks. "
            "total: a pair with the fewest risks in total.",
            "KIND",
        ),
        "disjoint": Option(
            Disjoint | None,
            "What no two paths may share: link (the default), node, max (as few links as "
            "possible) or none.",
            "KIND",
        ),
        "method": Option(
            str,
            "auto or exact (proven best), shortest (ignores risks), or a heuristic.",
            "NAME",
            complete=completers.methods,
        ),
        "minimize": Option(Minimize, "The count or probability of risks, or the downtime.", "WHAT"),
        "weight": Option(
            str | None,
            "The link attribute to use as the cost, or hops.",
            "ATTRIBUTE",
            complete=completers.weights,
        ),
        "paths": Option(
            int | None,
            "Find 2 to 8 paths that share the fewest risks.",
            "K",
            heading=_GROUPS,
        ),
        "backup_source": Option(
            str | None,
            "Start the backup path at this node (dual homing).",
            "NODE",
            complete=completers.nodes,
            heading=_GROUPS,
        ),
        "backup_target": Option(
            str | None,
            "End the backup path at this node.",
            "NODE",
            complete=completers.nodes,
            heading=_GROUPS,
        ),
        "diverse_from": Option(
            list[str] | None,
            "Share the fewest risks with this path in service, such as 'A > C > B'. Repeatable.",
            "PATH",
            complete=completers.links,
            heading=_GROUPS,
        ),
        "via": Option(
            list[str] | None,
            "The working path must pass through this node. Repeat it for several, in order.",
            "NODE",
            complete=completers.nodes,
            heading=_GROUPS,
        ),
        "cheapest": Option(
            Cheapest,
            "Among equally safe answers, both: the lowest total cost. "
            "working: the cheapest working path.",
            "WHICH",
            heading=_GROUPS,
        ),
        "node_risk": Option(
            bool, "Count each node that a path passes through as a risk.", heading=_RISKS
        ),
        "link_risk": Option(
            LinkRisk,
            "Which links are a risk of their own: uncolored (those with no SRLG), all or none.",
            "WHICH",
            heading=_RISKS,
        ),
        "default_probability": Option(
            float | None, "The failure probability of risks that have none.", "P", heading=_RISKS
        ),
        "avoid_node": Option(
            list[str] | None,
            "Avoid this node. Repeatable.",
            "NODE",
            complete=completers.nodes,
            heading=_AVOIDING,
        ),
        "avoid_link": Option(
            list[str] | None,
            "Avoid this link. Repeatable.",
            "LINK",
            complete=completers.links,
            heading=_AVOIDING,
        ),
        "avoid_color": Option(
            list[str] | None,
            "Avoid this SRLG. Repeatable.",
            "SRLG",
            flags=("--avoid-srlg", "--avoid-color"),
            complete=completers.colors,
            heading=_AVOIDING,
        ),
        "avoid_unverified": Option(
            bool, "Avoid the links whose risks are not known.", heading=_AVOIDING
        ),
        "avoid_inactive": Option(
            bool,
            "Avoid the links that are not in service, such as planned ones.",
            heading=_AVOIDING,
        ),
        "where": Option(
            list[str] | None,
            "Use only the links that match ATTRIBUTE=A,B or ATTRIBUTE!=A,B. Repeatable.",
            "CONDITION",
            complete=completers.conditions,
            heading=_AVOIDING,
        ),
        "max_cost": Option(float | None, "The maximum cost of each path.", "COST", heading=_LIMITS),
        "max_hops": Option(
            int | None, "The maximum number of links on each path.", "N", heading=_LIMITS
        ),
        "time_limit": Option(
            float, "The time limit for each connection.", "SECONDS", heading=_LIMITS
        ),
        "show": Option(
            list[str] | None,
            "Also give each path's sum of this link attribute, such as latency. Repeatable.",
            "ATTRIBUTE",
            complete=completers.summable_attributes,
            heading="Output",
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
        help="Exit with 1 if a pair shares more than N risks, and with 3 if it is not verified.",
    ),
]

# For commands that run several methods, --method is repeatable and separate from the other options.
RoutingWithoutMethod = Annotated[ProblemKeywords, ROUTING.without("method", "show")]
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
