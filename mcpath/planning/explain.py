"""Why a route is what it is: where its risks lie, what takes it down, and what it improves on."""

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
    """A share of the time that a route is down, and its cause.

    The cause is one color that takes the whole route. Two colors stand for both paths being down
    for reasons of their own, and are the likeliest such reason on each.
    """

    colors: tuple[str, ...]
    unavailability: float


def risk_kind(route: Route, color: str) -> RiskKind:
    """Whether a color takes an end of the route, cuts every way between the ends, or neither."""
    if color in route.end_site_colors:
        return "end site"
    return "unavoidable" if color in route.unavoidable_colors else "avoidable"


def risk_locations(network: Network, path: Path) -> dict[str, list[RiskLocation]]:
    """Where each color of a path lies, both in the order that the path meets them."""
    found: dict[str, list[RiskLocation]] = {}
    counted = set(path.colors)

    def meet(carrier: RiskLocation, colors: Iterable[str]) -> None:
        for color in filter(counted.__contains__, colors):
            found.setdefault(color, []).append(carrier)

    meet(RiskLocation("node", path.nodes[0]), network.nodes[path.nodes[0]].colors)
    for name, node in zip(path.links, path.nodes[1:], strict=True):
        link = network.links[name]
        meet(RiskLocation("link", name), (*link.colors, link.own_color))
        meet(RiskLocation("node", node), network.nodes[node].colors)
    return found


def outages(risks: Risks, route: Route) -> list[Outage]:
    """The unavailability of a route, split by cause, largest first; empty if it is unknown.

    The parts add up to the whole: time in which several colors are down is shared among them in
    proportion to their probabilities.
    """
    if route.availability is None:
        return []
    first, last = (risks.events(path.links) for path in (route.paths[0], route.paths[-1]))
    chances = {color: risks.probability(color) or 0 for color in sorted(first | last)}
    common, *apart = (
        [color for color in chances if color in part]
        for part in (first & last, first - last, last - first)
    )
    together, first_alone, last_alone = (risks.chance_down(x) or 0 for x in (common, *apart))
    summed = sum(chances[color] for color in common)
    found = [Outage((x,), together * (chances[x] / summed)) for x in common if chances[x]]
    if coincidence := (1 - together) * first_alone * last_alone:
        likeliest = tuple(max(colors, key=chances.__getitem__) for colors in apart)
        found.append(Outage(likeliest, coincidence))
    found = [outage for outage in found if outage.unavailability]  # a tiny one may underflow
    return sorted(found, key=lambda outage: -outage.unavailability)


def shortest_route(router: Router, route: Route) -> Route:
    """What `shortest` gives for the same ends.

    That method knows no limit on cost or hops, and lets no link be shared: those options are
    dropped, so its answer may break the limits or have no paths.
    """
    options = replace(
        router.options,
        method="shortest",
        disjoint="node" if route.disjoint == "node" else "link",
        max_cost=None,
        max_hops=None,
    )
    return Router(router.network, options).route(route.source, route.target)
