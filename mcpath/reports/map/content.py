"""The JSON data of the map page. Records refer to each other by index."""

from collections.abc import Iterable, Iterator, Mapping

from mcpath.model.errors import Fault, InputError
from mcpath.model.network import LINK_COLOR_PREFIX, Network
from mcpath.model.options import Options
from mcpath.model.risks import link_risks
from mcpath.model.route import Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.audit.results import Audit
from mcpath.planning.batch.results import Plan
from mcpath.reports.map.connections import MapEntry, Mappable, RouteView, map_entries
from mcpath.reports.map.drawing import drawing
from mcpath.reports.output.formatting import format_downtime, format_number, printable
from mcpath.reports.output.json_csv import Record
from mcpath.reports.sections.availability import availability_notes, availability_text
from mcpath.reports.sections.risk_tables import KIND_MEANINGS, avoidable_first, shared_kind

_DEFAULTS = Options()


def page_data(network: Network, routes: Mappable) -> Record:
    """Everything that the page shows: the drawing, the risks, the connections and the notes."""
    encoder = _Encoder(network)
    encoded = [encoder.connection(entry) for entry in map_entries(network, routes)]
    sizes = {"node": network.nodes, "link": network.links, "SRLG": network.colors}
    notes = [*network.notes, *(routes.notes if isinstance(routes, Plan | Audit) else [])]
    return {
        "title": printable(network.name) or "Network map",
        "totals": ", ".join(count_noun(len(items), noun) for noun, items in sizes.items()),
        "warnings": list(dict.fromkeys(printable(note.text) for note in notes if note.warning)),
        **drawing(network),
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
            "summary": connection.summary,
            "ends": [self.nodes[end] for end in dict.fromkeys(ends) if end in self.nodes],
            "routes": [self._view(view) for view in connection.views],
        }

    def risk_records(self) -> list[Record]:
        """Each risk with its nodes and links. Call this last: routes can add link risks."""
        records: dict[str, Record] = {name: self._risk(name) for name in self.risks}
        for index, node in enumerate(self.network.nodes.values()):
            for color in node.colors:
                records[color]["nodes"].append(index)
        for index, link in enumerate(self.network.links.values()):
            for color in (*link.colors, link.own_color):
                if color in records:
                    records[color]["links"].append(index)
        return list(records.values())

    def _risk(self, name: str) -> Record:
        color = self.network.colors.get(name)
        facts = [color.description if color else "A failure of this link alone"]
        if color and color.probability is not None:
            facts.append(f"down {format_downtime(color.probability)} a year")
        return {
            "name": printable(name),
            "facts": printable(", ".join(filter(None, facts))),
            "isLinkAlone": color is None,
            "nodes": [],
            "links": [],
        }

    def _view(self, view: RouteView) -> Record:
        route = view.route
        notes = self._route_notes(route)
        return {
            "label": view.label,
            "verdict": printable(view.verdict),
            "tone": view.tone,
            "paths": [self._path(path, route) for path in route.paths],
            "sharedRisks": [
                (self.risks.setdefault(color, len(self.risks)), shared_kind(route, color))
                for color in avoidable_first(route, route.shared_colors)
            ],
            "sharedLinks": _indexes("link", route.shared_links, self.links),
            "sharedNodes": _indexes("node", route.shared_nodes, self.nodes),
            "unplacedLinks": _indexes("link", route.unplaced_links, self.links),
            "notes": [self.notes.setdefault(note, len(self.notes)) for note in notes],
        }

    def _path(self, path: Path, route: Route) -> Record:
        srlgs = [color for color in path.colors if not color.startswith(LINK_COLOR_PREFIX)]
        cost = format_number(path.cost)
        prefixes = {"length": f"{cost} km, ", "hops": ""}
        prefix = prefixes.get(route.weight, f"{route.weight} {cost}, ")
        return {
            "role": path.role,
            "facts": printable(prefix + count_noun(path.hops, "hop")),
            "nodes": _indexes("node", path.nodes, self.nodes),
            "links": _indexes("link", path.links, self.links),
            "risks": _indexes("SRLG", srlgs, self.risks),
            "linksAlone": len(path.colors) - len(srlgs),
        }

    def _route_notes(self, route: Route) -> Iterator[str]:
        """The availability and the options, for a reader who did not see the command."""
        if route.availability is not None:
            yield availability_text(1 - route.availability)
            choice = route.options.get("link_risk", "uncolored")
            risks = link_risks(self.network, choice, route.options.get("default_probability"))
            for note in availability_notes(self.network, risks, route):
                yield f"Note: {note.text}."
        yield f"Options: {'; '.join(_changed_options(route))}."


def _changed_options(route: Route) -> Iterator[str]:
    """The options that were not left at their defaults."""
    asked = {name: getattr(route, name) for name in ("protect", "disjoint", "method", "minimize")}
    for name, value in {**asked, **route.options}.items():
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
