"""The tables of a route's risks: where each one is, why a pair shares it, and what is in doubt."""

from collections.abc import Iterable, Iterator, Sequence
from typing import get_args

from mcpath.model.network import LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Network
from mcpath.model.route import Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.explain import RiskKind, RiskLocation, risk_kind, risk_locations
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text

KIND_MEANINGS = {
    "end site": "takes down an end node or all its links, so it is unavoidable",
    "unavoidable": "lies between the end sites, and no route can avoid it",
    "trade-off": "a path can avoid it, but no pair is better overall",
    "avoidable": "a path can avoid it, so another pair might not share it",
    "set aside": "an SRLG that --color-by left out of the search; --also-color-by keeps it",
}
_MAX_FOLDED_NAMES = 3


def risk_tables(network: Network, route: Route) -> Iterator[Block]:
    """Tables of all the route's risks: the shared ones, the links in doubt, and the others."""
    yield from shared_tables(network, route)
    yield doubt_table(network, route)
    rows = [row for path in route.paths for row in _unshared_rows(network, route, path)]
    headers = ["Other risk" if shared_risk_kinds(route) else "Risk", "Path", "Where", "Kind"]
    yield Table(headers, rows, may_stack=True)
    if len(route.paths) == 1:
        yield _legend(_meanings(risk_kind(route, color) for color in route.unavoidable_colors))


def shared_tables(network: Network, route: Route) -> Iterator[Block]:
    """The risks, links and nodes that the paths share.

    If several links are shared, their own risks are only named in the line of shared links.
    """
    locations = [risk_locations(network, path) for path in route.paths]
    kinds = shared_risk_kinds(route)
    along_paths = dict.fromkeys(color for path in locations for color in path if color in kinds)
    shared = avoidable_first(route, {**along_paths, **kinds})
    if len(route.shared_links) > 1:
        shared = [color for color in shared if not color.startswith(LINK_COLOR_PREFIX)]
    rows: list[list[Value]] = []
    for color in shared:
        places = [_where(path.get(color, []), network) for path in locations]
        rows.append([Cell([color], "bold red"), kinds[color], *places])
    headers = ["Shared risk", "Kind", *(f"On {path.role}" for path in route.paths)]
    yield Table(headers, rows, may_stack=True)
    descriptions = [(color, describe_risk(network, color)) for color in shared]
    yield _legend([*descriptions, *_meanings(kinds[color] for color in shared)])
    rows = []
    for label, prefix, ids in (
        ("Shared links", LINK_COLOR_PREFIX, route.shared_links),
        ("Shared nodes", NODE_COLOR_PREFIX, route.shared_nodes),
    ):
        if any(prefix + name not in shared for name in ids):
            rows.append([Cell([label], "bold"), name_list(ids)])
    yield Table(["", ""], rows)


def doubt_table(network: Network, route: Route) -> Table:
    """The links whose risks are unknown or that are not in service, grouped by the reason."""
    groups: dict[tuple[str, str], list[str]] = {}
    for path in route.paths:
        for link in path.links:
            for reason in link_doubts(network, link):
                groups.setdefault((path.role, reason), []).append(link)
    rows: list[list[Value]] = [
        [name_list(links), role if len(route.paths) > 1 else None, wrapped_text(reason, "yellow")]
        for (role, reason), links in groups.items()
    ]
    return Table(["Link in doubt", "Path", "Why"], rows, may_stack=True)


def link_doubts(network: Network, link_id: str) -> Iterator[str]:
    """Why a link cannot be relied on, if there is any reason."""
    if reason := network.unverified_reason(link_id):
        yield f"not verified: {reason}"
    if status := network.links[link_id].inactive:
        yield f"not in service: {status}"


def describe_risk(network: Network, color_id: str) -> str:
    """What a risk is: its description, and for a risk of a lower layer, the span or the site."""
    color = network.colors.get(color_id)
    if color is None:
        return ""
    if color.description:
        return color.description
    if color_id.startswith(SPAN_COLOR_PREFIX):
        return f"span {color_id.removeprefix(SPAN_COLOR_PREFIX)} of the layer below"
    if color_id.startswith(NODE_COLOR_PREFIX):
        return f"site {color_id.removeprefix(NODE_COLOR_PREFIX)} of the layer below"
    return ""


def avoidable_first(route: Route, colors: Iterable[str]) -> list[str]:
    """The risks in order: avoidable, then unavoidable, then those at the end sites."""
    return sorted(colors, key=lambda color: -get_args(RiskKind).index(risk_kind(route, color)))


def shared_risk_kinds(route: Route) -> dict[str, str]:
    """Each risk that the paths share, with the key in `KIND_MEANINGS` that says why.

    A risk is a trade-off only if the overlap is proven to be minimal.
    """
    shares_least = route.protect == "overlap" and route.status == "optimal"
    kinds = dict.fromkeys(route.shared_ignored_colors, "set aside")
    for color in route.shared_colors:
        kind = risk_kind(route, color)
        kinds[color] = "trade-off" if kind == "avoidable" and shares_least else kind
    return kinds


def _unshared_rows(network: Network, route: Route, path: Path) -> Iterator[list[Value]]:
    """A row for each risk of one path alone. Own risks of links and nodes are folded by kind."""
    role = path.role if len(route.paths) > 1 else None
    folded: dict[str | None, list[str]] = {}
    unshared = set(path.colors).difference(route.shared_colors)
    for color, locations in risk_locations(network, path).items():
        if color not in unshared:
            continue
        kind = None if risk_kind(route, color) == "avoidable" else risk_kind(route, color)
        if color.startswith((LINK_COLOR_PREFIX, NODE_COLOR_PREFIX)):
            folded.setdefault(kind, []).append(color)
        else:
            yield [color, role, _where(locations), kind]
    for folded_kind, colors in folded.items():
        links = sum(color.startswith(LINK_COLOR_PREFIX) for color in colors)
        counts = {"link": links, "node": len(colors) - links}
        label = join_names([count_noun(count, noun) for noun, count in counts.items() if count])
        subject: Sequence[str] = ["each"]
        if folded_kind or len(colors) <= _MAX_FOLDED_NAMES:
            subject = name_list([color.partition(":")[2] for color in colors]).words
        yield [label, role, Cell([*subject, "can fail alone"]), folded_kind]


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
