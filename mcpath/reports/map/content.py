"""The JSON data of the map page. Records refer to each other by index."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from mcpath.model.errors import Fault, InputError
from mcpath.model.network import LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, Link, Network, Node
from mcpath.model.options import Options
from mcpath.model.route import Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.reports.map.drawing import drawing
from mcpath.reports.map.scenes.scene import RouteView, Scene, SceneEntry
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.formatting import format_downtime, format_number, printable, risk_counts
from mcpath.reports.output.json_csv import Record, plain_text
from mcpath.reports.sections.availability import availability_notes, availability_text
from mcpath.reports.sections.path_labels import backup_ends, has_other_ends, labelled_paths
from mcpath.reports.sections.risk_tables import (
    KIND_MEANINGS,
    avoidable_first,
    describe_risk,
    shared_risk_kinds,
)
from mcpath.reports.sections.workbook_sheets import route_options

_DEFAULTS = Options(disjoint="link")


def page_data(scene: Scene) -> Record:
    """Everything that the page shows: the drawing, the risks, the entries and the notes."""
    network = scene.network or Network({}, {}, {})
    encoder = _Encoder(network)
    background = encoder.feature_indexes(scene.features)
    entries = [encoder.entry(entry) for entry in scene.entries]
    risks = encoder.risk_records()
    counts = {"node": len(network.nodes), "link": len(network.links), **risk_counts(network)}
    totals = ", ".join(count_noun(count, noun) for noun, count in counts.items())
    if scene.candidate_links:
        totals += f", including {count_noun(len(scene.candidate_links), 'candidate link')}"
    notes = [*network.notes, *scene.notes]
    return {
        "title": printable(scene.title or network.name) or "Network map",
        "totals": totals if scene.network else "",
        "summary": printable(scene.summary),
        "warnings": list(dict.fromkeys(printable(note.text) for note in notes if note.warning)),
        **drawing(network, encoder.features),
        "features": list(map(_feature_record, encoder.features)),
        "background": background,
        "failure": {
            "links": _indexes("link", scene.failed_links, encoder.links),
            "nodes": _indexes("node", scene.failed_nodes, encoder.nodes),
        },
        "candidateLinks": _indexes("link", scene.candidate_links, encoder.links),
        "risks": risks,
        "kindMeanings": KIND_MEANINGS,
        "noun": scene.noun,
        "connections": entries,
        "notes": [printable(note) for note in encoder.notes],
    }


class _Encoder:
    """Numbers the nodes and links in file order, and everything else as it is first used."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.nodes = {name: index for index, name in enumerate(network.nodes)}
        self.links = {name: index for index, name in enumerate(network.links)}
        self.risks = {name: index for index, name in enumerate(sorted(network.colors))}
        self.notes: dict[str, int] = {}
        self.features: list[MapFeature] = []
        self._feature_numbers: dict[int, int] = {}  # by identity, since lines can be very long

    def feature_indexes(self, features: Iterable[MapFeature]) -> list[int]:
        """The indexes of features. One that several entries show is stored only once."""
        indexes = []
        for feature in features:
            if id(feature) not in self._feature_numbers:
                self._feature_numbers[id(feature)] = len(self.features)
                self.features.append(feature)
            indexes.append(self._feature_numbers[id(feature)])
        return indexes

    def entry(self, entry: SceneEntry) -> Record:
        """The record of one entry, with all its routes."""
        ends = _ends(entry.routes[0].route) if entry.routes else []
        between = printable(" and ".join(" to ".join(filter(None, pair)) for pair in ends))
        has_own_tone = bool(entry.sentence) or not entry.routes
        return {
            "name": printable(entry.name) or between,
            "between": between if entry.name else "",
            "sentence": printable(entry.sentence),
            "summary": printable(entry.summary or entry.sentence),
            "tone": entry.tone if has_own_tone else entry.routes[0].tone,
            "attributes": _labelled_values(entry.attributes),
            "routes": [self._view(view) for view in entry.routes],
            "features": self.feature_indexes(entry.features),
            "newLinks": _indexes("link", entry.links, self.links),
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
        if color and color.length is not None:
            facts.append(f"{format_number(color.length)} km long")
        if color and color.probability is not None:
            facts.append(f"down {format_downtime(color.probability)} a year")
        stretches = []
        if color and color.geometry:
            stretches.append(MapFeature(name, "shared", color.geometry))
        return {
            "name": printable(name),
            "facts": printable(", ".join(filter(None, facts))),
            "features": self.feature_indexes(stretches),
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
        paths = [self._path(label, path, route) for label, path in labelled_paths(route).items()]
        notes, kinds = [*view.notes, *self._route_notes(route)], shared_risk_kinds(route)
        ends = dict.fromkeys(node for pair in _ends(route) for node in pair)
        return {
            "label": view.label,
            "verdict": printable(view.verdict),
            "tone": view.tone,
            "paths": paths,
            "ends": [self.nodes[end] for end in ends if end in self.nodes],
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

    def _path(self, label: str, path: Path, route: Route) -> Record:
        srlgs = [color for color in path.colors if not self._is_own_risk(color)]
        links_alone = sum(color.startswith(LINK_COLOR_PREFIX) for color in path.colors)
        cost = format_number(path.cost)
        prefixes = {"length": f"{cost} km, ", "hops": ""}
        prefix = prefixes.get(route.weight, f"{route.weight} {cost}, ")
        facts = [prefix + count_noun(path.hops, "hop")]
        for name, total in path.totals.items():
            facts.append(f"{name} {'unknown' if total is None else format_number(total)}")
        return {
            "role": path.role if any(path is own for own in route.paths) else "existing",
            "label": label.capitalize(),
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


def _ends(route: Route) -> list[tuple[str, str]]:
    """The source and target, and those of the backup path if they differ."""
    return [(route.source, route.target), *([backup_ends(route)] if has_other_ends(route) else [])]


def _feature_record(feature: MapFeature) -> Record:
    facts = (f"{name}: {value}" for name, value in _labelled_values(feature.properties))
    return {"name": printable(feature.name), "style": feature.kind, "facts": "; ".join(facts)}


def _labelled_values(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each name with its value as text. Empty values are left out."""
    texts = ((printable(name), printable(plain_text(value))) for name, value in values.items())
    return [(name, text) for name, text in texts if text]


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
