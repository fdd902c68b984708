"""Explaining a route: where its risks are, why it goes down, and what the shortest route is."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from mcpath.model.network import Network
from mcpath.model.risks import Risks
from mcpath.model.route import Path, Route
from mcpath.solvers.router import Router

RiskKind = Literal["end site", "unavoidable", "avoidable"]


@dataclass(frozen=True, slots=True)
class RiskLocation:
    """A link or node that gives a path one of its colors."""

    kind: Literal["link", "node"]
    id: str


@dataclass(frozen=True, slots=True)
class Outage:
    """A fraction of the time that a route is down, and its cause.

    Attributes:
        colors: Either one color that takes down the whole route, or two. Two colors mean that both
            paths fail for separate reasons; each is the most likely cause on its path.
        unavailability: The fraction of time.
    """

    colors: tuple[str, ...]
    unavailability: float


def risk_kind(route: Route, color: str) -> RiskKind:
    """Whether a color is at an end site, is on every path between the ends, or is neither."""
    if color in route.end_site_colors:
        return "end site"
    return "unavoidable" if color in route.unavoidable_colors else "avoidable"


def risk_locations(network: Network, path: Path) -> dict[str, list[RiskLocation]]:
    """The links and nodes that give a path each of its colors, in order along the path."""
    locations: dict[str, list[RiskLocation]] = {}
    counted = set(path.colors)

    def add(location: RiskLocation, colors: Iterable[str]) -> None:
        for color in colors:
            if color in counted:
                locations.setdefault(color, []).append(location)

    add(RiskLocation("node", path.nodes[0]), network.nodes[path.nodes[0]].colors)
    for link_id, node_id in zip(path.links, path.nodes[1:], strict=True):
        link = network.links[link_id]
        add(RiskLocation("link", link_id), (*link.colors, link.own_color))
        add(RiskLocation("node", node_id), network.nodes[node_id].colors)
    return locations


def outages(risks: Risks, route: Route) -> list[Outage]:
    """The unavailability of a route, split by cause, largest first. Empty if it is unknown.

    The parts add up to the total. Time in which several colors are down is divided among them in
    proportion to their probabilities.
    """
    if route.availability is None:
        return []
    working, backup = risks.events(route.paths[0].links), risks.events(route.paths[-1].links)
    chance = {color: risks.probability(color) or 0 for color in working | backup}
    shared = [color for color in sorted(working & backup) if chance[color]]
    shared_down = risks.chance_down(shared) or 0
    total = sum(chance[color] for color in shared)
    causes = [Outage((color,), shared_down * (chance[color] / total)) for color in shared]

    unshared = sorted(working - backup), sorted(backup - working)
    working_down, backup_down = (risks.chance_down(colors) or 0 for colors in unshared)
    if both_down := (1 - shared_down) * working_down * backup_down:
        most_likely = tuple(max(colors, key=lambda color: chance[color]) for colors in unshared)
        causes.append(Outage(most_likely, both_down))
    causes = [outage for outage in causes if outage.unavailability]  # a tiny one may round to 0
    return sorted(causes, key=lambda outage: -outage.unavailability)


def shortest_route(router: Router, route: Route) -> Route:
    """The route that the method `shortest` gives for the same ends.

    That method supports neither shared links nor limits on cost and hops. Those options are
    dropped, so its answer may exceed the limits or have no paths.
    """
    options = replace(
        router.options,
        method="shortest",
        disjoint="node" if route.disjoint == "node" else "link",
        max_cost=None,
        max_hops=None,
    )
    return Router(router.network, options).route(route.source, route.target)
