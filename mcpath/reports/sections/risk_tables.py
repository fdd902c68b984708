"""The tables of a route's risks: where each one is, why it is shared, and what is in doubt."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import get_args

from mcpath.model.doubts import link_doubts
from mcpath.model.network import LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Network
from mcpath.model.route import Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.explain import RiskKind, RiskLocation, risk_kind, risk_locations
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.sections.path_labels import labelled_paths

KIND_MEANINGS = {
    "end site": "takes down an end node or all its links, so it is unavoidable",
    "unavoidable": "lies between the end sites, and no route can avoid it",
    "trade-off": "a path can avoid it, but no other choice is better overall",
    "avoidable": "a path can avoid it, so other paths might not share it",
    "set aside": "not in the search (a cable, or due to --color-by); --also-color-by counts it",
}
_MAX_FOLDED_NAMES = 3

_Locations = Mapping[str, list[RiskLocation]]


def risk_tables(network: Network, route: Route) -> Iterator[Block]:
    """Tables of all the route's risks: the shared ones, the links in doubt, and the others."""
    yield from shared_tables(network, route)
    yield doubt_table(network, route)
    labels = _path_labels(route)
    rows = [
        row
        for label, path in zip(labels, route.paths, strict=False)  # not the existing paths
        for row in _unshared_rows(network, route, path, label)
    ]
    headers = ["Other risk" if shared_risk_kinds(route) else "Risk", "Path", "Where", "Kind"]
    yield Table(headers, rows, may_stack=True)
    if len(labels) == 1:
        yield _legend(_meanings(risk_kind(route, color) for color in route.unavoidable_colors))


def shared_tables(network: Network, route: Route) -> Iterator[Block]:
    """The risks, links and nodes that the paths share.

    If several links are shared, their own risks are only named in the line of shared links.
    """
    paths = labelled_paths(route)
    locations = {label: risk_locations(network, path) for label, path in paths.items()}
    kinds = shared_risk_kinds(route)
    along_paths = {
        color: kinds[color] for path in locations.values() for color in path if color in kinds
    }
    shared = avoidable_first(route, {**along_paths, **kinds})
    if len(route.shared_links) > 1:
        shared = [color for color in shared if not color.startswith(LINK_COLOR_PREFIX)]
    yield _shared_risk_table(network, {color: kinds[color] for color in shared}, locations)
    descriptions = [(color, describe_risk(network, color)) for color in shared]
    yield _legend([*descriptions, *_meanings(kinds[color] for color in shared)])
    rows: list[list[Value]] = []
    for label, prefix, ids in (
        ("Shared links", LINK_COLOR_PREFIX, route.shared_links),
        ("Shared nodes", NODE_COLOR_PREFIX, route.shared_nodes),
    ):
        if any(prefix + name not in shared for name in ids):
            rows.append([Cell([label], "bold"), name_list(ids)])
    yield Table(["", ""], rows)


def _shared_risk_table(
    network: Network, kinds: Mapping[str, str], locations: Mapping[str, _Locations]
) -> Table:
    """Where each risk is: in a column for each of two paths, or in a row for each of more."""
    rows: list[list[Value]] = []
    for color, kind in kinds.items():
        first_cells: list[Value] = [Cell([color], "bold red"), kind]
        places = {label: _where(path.get(color, []), network) for label, path in locations.items()}
        if len(locations) <= 2:
            rows.append([*first_cells, *places.values()])
            continue
        exposed: list[list[Value]] = [
            [label, place] for label, place in places.items() if place.words
        ]
        for cells in exposed or [[None, None]]:
            rows.append([*first_cells, *cells])
            first_cells = [None, None]
    last_headers = [f"On {label}" for label in locations]
    if len(locations) > 2:
        last_headers = ["Path", "Where"]
    return Table(["Shared risk", "Kind", *last_headers], rows, may_stack=True)


def doubt_table(network: Network, route: Route) -> Table:
    """The links whose risks are unknown or that are not in service, grouped by the reason."""
    groups: dict[tuple[str | None, str], list[str]] = {}
    for label, path in zip(_path_labels(route), labelled_paths(route).values(), strict=True):
        for link in path.links:
            for reason in link_doubts(network, link):
                groups.setdefault((label, reason), []).append(link)
    rows: list[list[Value]] = [
        [name_list(links), label, wrapped_text(reason, "yellow")]
        for (label, reason), links in groups.items()
    ]
    return Table(["Link in doubt", "Path", "Why"], rows, may_stack=True)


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


def _path_labels(route: Route) -> list[str | None]:
    """The cell that names each path. If there is only one path, it needs no name."""
    labels: list[str | None] = list(labelled_paths(route))
    return [None] if len(labels) == 1 else labels


def _unshared_rows(
    network: Network, route: Route, path: Path, role: str | None
) -> Iterator[list[Value]]:
    """A row for each risk of one path alone. Own risks of links and nodes are folded by kind."""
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
