"""The tables of a route's risks: where each one is, and why a pair shares it."""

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
    """Tables of all the route's risks, with the shared ones first."""
    yield from shared_tables(network, route)
    rows: list[list[Value]] = [
        [
            color,
            path.role if len(route.paths) > 1 else None,
            "the link alone" if color.startswith(LINK_COLOR_PREFIX) else _where(locations),
            None if (kind := risk_kind(route, color)) == "avoidable" else kind,
        ]
        for path in route.paths
        for color, locations in risk_locations(network, path).items()
        if color not in route.shared_colors
    ]
    headers = ["Other risk" if route.shared_colors else "Risk", "Path", "Where", "Kind"]
    yield Table(headers, rows, may_stack=True)
    if len(route.paths) == 1:
        yield _legend(_meanings(risk_kind(route, color) for color in route.unavoidable_colors))


def shared_tables(network: Network, route: Route) -> Iterator[Block]:
    """The risks, links and nodes that a pair shares."""
    working = risk_locations(network, route.paths[0])
    backup = risk_locations(network, route.paths[-1])
    shared = avoidable_first(route, (color for color in working if color in route.shared_colors))
    kinds = {color: shared_kind(route, color) for color in shared}
    rows: list[list[Value]] = []
    for color, kind in kinds.items():
        locations = _where(working[color], network), _where(backup[color], network)
        rows.append([Cell([color], "bold red"), kind, *locations])
    yield Table(["Shared risk", "Kind", "On working", "On backup"], rows, may_stack=True)
    srlgs = network.colors
    descriptions = [(color, srlgs[color].description) for color in shared if color in srlgs]
    yield _legend([*descriptions, *_meanings(kinds.values())])
    common = {"Shared links": route.shared_links, "Shared nodes": route.shared_nodes}
    rows = [[Cell([label], "bold"), name_list(ids)] for label, ids in common.items() if ids]
    yield Table(["", ""], rows)


def avoidable_first(route: Route, colors: Iterable[str]) -> list[str]:
    """The risks in order: avoidable, then unavoidable, then those at the end sites."""
    return sorted(colors, key=lambda color: -get_args(RiskKind).index(risk_kind(route, color)))


def shared_kind(route: Route, color: str) -> str:
    """Why a pair shares a risk. It is a trade-off only if the overlap is proven to be minimal."""
    kind = risk_kind(route, color)
    shares_least = route.protect == "overlap" and route.status == "optimal"
    return "trade-off" if kind == "avoidable" and shares_least else kind


def _where(locations: list[RiskLocation], network: Network | None = None) -> Cell:
    """The links and nodes as a list. With `network`, a link shows its ends unless its id does."""

    def label(location: RiskLocation) -> str:
        if location.kind == "node":
            return f"node {location.id}"
        if network is None or (ends := network.links[location.id].names_by_ends[0]) in location.id:
            return location.id
        return f"{location.id} ({ends})"

    return name_list(list(map(label, locations)))


def _meanings(kinds: Iterable[str]) -> list[tuple[str, str]]:
    return [(kind, KIND_MEANINGS[kind]) for kind in dict.fromkeys(kinds)]


def _legend(terms: list[tuple[str, str]]) -> Table:
    rows = [[Cell([f"{term}:"], "dim"), wrapped_text(text, "dim")] for term, text in terms if text]
    return Table(["", ""], rows)
