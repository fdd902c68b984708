"""Everything that the page's script shows, as JSON. Things refer to each other by index."""

from collections.abc import Iterable, Iterator, Mapping

from mcpath.model.errors import Fault, InputError
from mcpath.model.network import LINK_COLOR_PREFIX, Network
from mcpath.model.options import Options
from mcpath.model.risks import link_risks
from mcpath.model.route import Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.audit.results import Audit
from mcpath.planning.batch.results import Plan
from mcpath.reports.map.connections import Listing, Mappable, View, connections
from mcpath.reports.map.drawing import drawing
from mcpath.reports.output.formatting import (
    format_availability,
    format_downtime,
    format_number,
    printable,
)
from mcpath.reports.output.json_csv import Record
from mcpath.reports.sections.availability import availability_notes
from mcpath.reports.sections.risk_tables import KIND_MEANINGS, actionable_first, shared_kind

_DEFAULTS = Options()


def content(network: Network, routes: Mappable) -> Record:
    encoder = _Encoder(network)
    encoded = [encoder.connection(each) for each in connections(network, routes)]
    sizes = {"node": network.nodes, "link": network.links, "SRLG": network.colors}
    notes = [*network.notes, *(routes.notes if isinstance(routes, Plan | Audit) else [])]
    return {
        "title": printable(network.name) or "Network map",
        "totals": ", ".join(count_noun(len(things), noun) for noun, things in sizes.items()),
        "warnings": list(dict.fromkeys(printable(x.text) for x in notes if x.warning)),
        **drawing(network),
        "risks": encoder.risk_records(),
        "kindMeanings": KIND_MEANINGS,
        "connections": encoded,
        "notes": [printable(note) for note in encoder.notes],
    }


class _Encoder:
    """Numbers the nodes and links in file order, and the risks and notes as it meets them."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.nodes = {name: index for index, name in enumerate(network.nodes)}
        self.links = {name: index for index, name in enumerate(network.links)}
        self.risks = {name: index for index, name in enumerate(sorted(network.colors))}
        self.notes: dict[str, int] = {}

    def connection(self, connection: Listing) -> Record:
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
        records: dict[str, Record] = {name: self._risk(name) for name in self.risks}
        for index, node in enumerate(self.network.nodes.values()):
            for color in node.colors:
                records[color]["nodes"].append(index)
        for index, link in enumerate(self.network.links.values()):
            for color in filter(records.__contains__, (*link.colors, link.own_color)):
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

    def _view(self, view: View) -> Record:
        route = view.route
        return {
            "label": view.label,
            "verdict": printable(view.verdict),
            "tone": view.tone,
            "paths": [self._path(path, route) for path in route.paths],
            "sharedRisks": [
                (self.risks.setdefault(color, len(self.risks)), shared_kind(route, color))
                for color in actionable_first(route, route.shared_colors)
            ],
            "sharedLinks": _indexes("link", route.shared_links, self.links),
            "sharedNodes": _indexes("node", route.shared_nodes, self.nodes),
            "unplacedLinks": _indexes("link", route.unplaced_links, self.links),
            "notes": [self.notes.setdefault(x, len(self.notes)) for x in self._remarks(route)],
        }

    def _path(self, path: Path, route: Route) -> Record:
        groups = [color for color in path.colors if not color.startswith(LINK_COLOR_PREFIX)]
        cost = {"length": "{} km, ", "hops": ""}.get(route.weight)
        figure = format_number(path.cost)
        price = f"{route.weight} {figure}, " if cost is None else cost.format(figure)
        return {
            "role": path.role,
            "facts": printable(price + count_noun(path.hops, "hop")),
            "nodes": _indexes("node", path.nodes, self.nodes),
            "links": _indexes("link", path.links, self.links),
            "risks": _indexes("SRLG", groups, self.risks),
            "linksAlone": len(path.colors) - len(groups),
        }

    def _remarks(self, route: Route) -> Iterator[str]:
        """What a reader who never saw the command needs in order to judge the route."""
        if route.availability is not None:
            down = 1 - route.availability
            yield f"Availability is {format_availability(down)}, or {format_downtime(down)} of downtime a year."
            choice = route.options.get("link_risk", "uncolored")
            risks = link_risks(self.network, choice, route.options.get("default_probability"))
            for note in availability_notes(self.network, risks, route):
                yield f"Note: {note.text}."
        yield f"Options: {'; '.join(_settings(route))}."


def _settings(route: Route) -> Iterator[str]:
    """The options that were not left at their defaults."""
    asked = {name: getattr(route, name) for name in ("protect", "disjoint", "method", "minimize")}
    for name, value in {**asked, **route.options}.items():
        if value is not False and value != getattr(_DEFAULTS, name, None):
            values = value if isinstance(value, list | tuple) else [value] * (value is not True)
            yield " ".join([name.replace("_", "-"), join_names(list(map(str, values)))]).strip()


def _indexes(noun: str, names: Iterable[str], known: Mapping[str, int]) -> list[int]:
    try:
        return [known[name] for name in names]
    except KeyError as missing:
        cause = f"a route has the {noun} {missing}, which is not in this network"
        raise InputError(Fault(cause, "pass the network that the route was computed on")) from None
