"""The tables of a route's risks: where each lies, and why a pair shares it."""

from collections.abc import Iterable, Iterator
from typing import get_args

from mcpath.model.network import LINK_COLOR_PREFIX, Network
from mcpath.model.route import Route
from mcpath.planning.explain import RiskKind, RiskLocation, risk_kind, risk_locations
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text

KIND_MEANINGS = {
    "end site": "takes down an end node or all its links, so it is unavoidable",
    "unavoidable": "lies between the end sites, and no route can avoid it",
    "trade-off": "a path can avoid it, but no pair is better overall",
    "avoidable": "a path can avoid it, so another pair might not share it",
}


def risk_tables(network: Network, route: Route) -> Iterator[Block]:
    """Every risk of a route, the shared ones first."""
    yield from shared_tables(network, route)
    rows: list[list[Value]] = [
        [
            color,
            path.role if len(route.paths) > 1 else None,
            "the link alone" if color.startswith(LINK_COLOR_PREFIX) else _where(places),
            None if (kind := risk_kind(route, color)) == "avoidable" else kind,
        ]
        for path in route.paths
        for color, places in risk_locations(network, path).items()
        if color not in route.shared_colors
    ]
    headers = ["Other risk" if route.shared_colors else "Risk", "Path", "Where", "Kind"]
    yield Table(headers, rows, may_stack=True)
    if len(route.paths) == 1:
        yield _key(_meanings([risk_kind(route, color) for color in route.unavoidable_colors]))


def shared_tables(network: Network, route: Route) -> Iterator[Block]:
    """The risks, links and nodes that a pair shares."""
    working, backup = (
        risk_locations(network, route.paths[0]),
        risk_locations(network, route.paths[-1]),
    )
    shared = actionable_first(route, (color for color in working if color in route.shared_colors))
    kinds = {color: shared_kind(route, color) for color in shared}
    yield Table(
        ["Shared risk", "Kind", "On working", "On backup"],
        [
            [Cell([x], "bold red"), kinds[x], *(_where(on[x], network) for on in (working, backup))]
            for x in shared
        ],
        may_stack=True,
    )
    described = {x: network.colors[x].description for x in shared if x in network.colors}
    yield _key([*described.items(), *_meanings(list(kinds.values()))])
    common = {"Shared links": route.shared_links, "Shared nodes": route.shared_nodes}
    yield Table(["", ""], [[Cell([x], "bold"), name_list(ids)] for x, ids in common.items() if ids])


def actionable_first(route: Route, colors: Iterable[str]) -> list[str]:
    """Those that a route could avoid, then the unavoidable ones, then those at the end sites."""
    return sorted(colors, key=lambda color: -get_args(RiskKind).index(risk_kind(route, color)))


def shared_kind(route: Route, color: str) -> str:
    """Why a pair shares a color. Only a pair proven to share least can call it a trade-off."""
    kind = risk_kind(route, color)
    shares_least = route.protect == "overlap" and route.status == "optimal"
    return "trade-off" if kind == "avoidable" and shares_least else kind


def _where(places: list[RiskLocation], network: Network | None = None) -> Cell:
    """Given the network, a link whose id does not tell its ends has them in brackets."""

    def named(place: RiskLocation) -> str:
        if place.kind == "node":
            return f"node {place.id}"
        if network is None or (ends := network.links[place.id].names_by_ends[0]) in place.id:
            return place.id
        return f"{place.id} ({ends})"

    return name_list(list(map(named, places)))


def _meanings(kinds: list[str]) -> list[tuple[str, str]]:
    return [(kind, KIND_MEANINGS[kind]) for kind in dict.fromkeys(kinds)]


def _key(terms: list[tuple[str, str]]) -> Table:
    rows = [[Cell([f"{term}:"], "dim"), wrapped_text(text, "dim")] for term, text in terms if text]
    return Table(["", ""], rows)
