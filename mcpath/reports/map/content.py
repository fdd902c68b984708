"""The JSON data of the map page. Records refer to each other by index."""

from collections.abc import Iterable, Iterator, Mapping

from mcpath.model.errors import Fault, InputError
from mcpath.model.network import LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, Link, Network, Node
from mcpath.model.options import Options
from mcpath.model.route import Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.audit.results import Audit
from mcpath.planning.batch.results import Plan
from mcpath.planning.impact import Failure, Impact
from mcpath.planning.impact.outage import named_outage
from mcpath.reports.map.connections import MapEntry, Mappable, RouteView, drawn_failure, map_entries
from mcpath.reports.map.drawing import drawing
from mcpath.reports.output.formatting import format_downtime, format_number, printable, risk_counts
from mcpath.reports.output.json_csv import Record, plain_text
from mcpath.reports.sections.availability import availability_notes, availability_text
from mcpath.reports.sections.risk_tables import (
    KIND_MEANINGS,
    avoidable_first,
    describe_risk,
    shared_risk_kinds,
)
from mcpath.reports.sections.workbook_sheets import route_options

_DEFAULTS = Options(disjoint="link")


def page_data(network: Network, routes: Mappable) -> Record:
    """Everything that the page shows: the drawing, the risks, the connections and the notes."""
    encoder = _Encoder(network)
    encoded = [encoder.connection(entry) for entry in map_entries(network, routes)]
    counts = {"node": len(network.nodes), "link": len(network.links), **risk_counts(network)}
    notes = [*network.notes, *(routes.notes if isinstance(routes, Plan | Audit | Impact) else [])]
    return {
        "title": printable(network.name) or "Network map",
        "totals": ", ".join(count_noun(count, noun) for noun, count in counts.items()),
        "warnings": list(dict.fromkeys(printable(note.text) for note in notes if note.warning)),
        **drawing(network),
        "failure": encoder.failure(routes) if isinstance(routes, Impact) else None,
        "risks": encoder.risk_records(),
        "kindMeanings": KIND_MEANINGS,
        "connections": encoded,
        "notes": [printable(note) for note in encoder.notes],
    }


class _Encoder:
    """Numbers the nodes and links in file order, and the risks and notes as they are first used."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.nodes = {name: index for index, name in enumerate(network.nodes)}
        self.links = {name: index for index, name in enumerate(network.links)}
        self.risks = {name: index for index, name in enumerate(sorted(network.colors))}
        self.notes: dict[str, int] = {}

    def connection(self, connection: MapEntry) -> Record:
        """The record of one connection, with all its routes."""
        route = connection.views[0].route
        ends = route.source, route.target
        between = printable(" to ".join(filter(None, ends)))
        return {
            "name": between if connection.id is None else printable(connection.id),
            "between": "" if connection.id is None else between,
            "summary": printable(connection.summary),
            "attributes": [
                (printable(name), printable(plain_text(value)))
                for name, value in connection.attributes.items()
                if value is not None and value != ""
            ],
            "ends": [self.nodes[end] for end in dict.fromkeys(ends) if end in self.nodes],
            "routes": [self._view(view) for view in connection.views],
        }

    def failure(self, impact: Impact) -> Record:
        """What fails, in words and as the links and nodes to cross out."""
        failure, network = drawn_failure(impact), self.network
        links, nodes = _failed_links_and_nodes(network, failure)
        names = join_names([*failure.failed, *(f"node {node}" for node in failure.failed_nodes)])
        connections = count_noun(impact.connections, "connection")
        counts = f"{len(failure.down):,} down and {len(failure.degraded):,} degraded"
        return {
            "text": printable(f"Without {names}: {counts}, of {connections}."),
            "links": _indexes("link", sorted(links), self.links),
            "nodes": _indexes("node", sorted(nodes), self.nodes),
        }

    def risk_records(self) -> list[Record]:
        """Each risk with its nodes and links. Call this last: routes can add risks."""
        records: dict[str, Record] = {name: self._risk(name) for name in self.risks}
        members: dict[str, Mapping[str, Link | Node]]
        members = {"nodes": self.network.nodes, "links": self.network.links}
        for key, items in members.items():
            for index, item in enumerate(items.values()):
                for color in {*item.colors, *item.ignored_colors, item.own_color}:
                    if color in records:
                        records[color][key].append(index)
        return list(records.values())

    def _risk(self, name: str) -> Record:
        color = self.network.colors.get(name)
        facts = [describe_risk(self.network, name)]
        if is_own := self._is_own_risk(name):
            kind = "link" if name.startswith(LINK_COLOR_PREFIX) else "node"
            facts = [f"A failure of this {kind} alone"]
        if color and color.probability is not None:
            facts.append(f"down {format_downtime(color.probability)} a year")
        return {
            "name": printable(name),
            "facts": printable(", ".join(filter(None, facts))),
            "isOwnRisk": is_own,
            "nodes": [],
            "links": [],
        }

    def _is_own_risk(self, name: str) -> bool:
        """Whether this is the risk that one link or one node of this network fails alone."""
        is_listed = name in self.network.colors
        return not is_listed and name.startswith((LINK_COLOR_PREFIX, NODE_COLOR_PREFIX))

    def _view(self, view: RouteView) -> Record:
        route = view.route
        notes, kinds = self._route_notes(route), shared_risk_kinds(route)
        return {
            "label": view.label,
            "verdict": printable(view.verdict),
            "tone": view.tone,
            "paths": [self._path(path, route) for path in route.paths],
            "sharedRisks": [
                (self.risks.setdefault(color, len(self.risks)), kinds[color])
                for color in avoidable_first(route, kinds)
            ],
            "sharedLinks": _indexes("link", route.shared_links, self.links),
            "sharedNodes": _indexes("node", route.shared_nodes, self.nodes),
            "unverifiedLinks": _indexes("link", route.unverified_links, self.links),
            "inactiveLinks": _indexes("link", route.inactive_links, self.links),
            "notes": [self.notes.setdefault(note, len(self.notes)) for note in notes],
        }

    def _path(self, path: Path, route: Route) -> Record:
        srlgs = [color for color in path.colors if not self._is_own_risk(color)]
        links_alone = sum(color.startswith(LINK_COLOR_PREFIX) for color in path.colors)
        cost = format_number(path.cost)
        prefixes = {"length": f"{cost} km, ", "hops": ""}
        prefix = prefixes.get(route.weight, f"{route.weight} {cost}, ")
        facts = [prefix + count_noun(path.hops, "hop")]
        for name, total in path.totals.items():
            facts.append(f"{name} {'unknown' if total is None else format_number(total)}")
        return {
            "role": path.role,
            "facts": printable(", ".join(facts)),
            "nodes": _indexes("node", path.nodes, self.nodes),
            "links": _indexes("link", path.links, self.links),
            "risks": _indexes("SRLG", srlgs, self.risks),
            "linksAlone": links_alone,
            "nodesAlone": len(path.colors) - len(srlgs) - links_alone,
        }

    def _route_notes(self, route: Route) -> Iterator[str]:
        """The availability and the options, for a reader who did not see the command."""
        if route.availability is not None:
            yield availability_text(1 - route.availability, route)
            for note in availability_notes(self.network, route):
                yield f"Note: {note.text}."
        yield f"Options: {'; '.join(_changed_options(route))}."


def _failed_links_and_nodes(network: Network, failure: Failure) -> tuple[set[str], set[str]]:
    """What to cross out. A failed node stands for its links too, so they are left out."""
    outage = named_outage(network, failure.failed, (), failure.failed_nodes)
    if outage is None:
        return set(), set()
    nodes = {
        node.id
        for node in network.nodes.values()
        if outage.all_colors & {*node.colors, node.own_color}
    }
    cut_links = (network.links[link] for link in outage.cut_links)
    return {link.id for link in cut_links if nodes.isdisjoint((link.source, link.target))}, nodes


def _changed_options(route: Route) -> Iterator[str]:
    """The options that were not left at their defaults."""
    for name, value in route_options(route).items():
        if name == "weight":  # each path's cost already names it
            continue
        if value is False or value == getattr(_DEFAULTS, name, None):
            continue
        flag = name.replace("_", "-")
        values = value if isinstance(value, list | tuple) else [value]
        yield flag if value is True else f"{flag} {join_names(list(map(str, values)))}".strip()


def _indexes(noun: str, names: Iterable[str], known: Mapping[str, int]) -> list[int]:
    try:
        return [known[name] for name in names]
    except KeyError as missing:
        cause = f"a route has the {noun} {missing}, which is not in this network"
        raise InputError(Fault(cause, "pass the network that the route was computed on")) from None
