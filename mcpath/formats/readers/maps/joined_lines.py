"""A map whose lines meet where they are drawn."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from mcpath.formats.builder.build import CORRIDOR_ADVICE
from mcpath.formats.builder.status import inactive_status
from mcpath.formats.fields.records import Record
from mcpath.formats.files import Source
from mcpath.formats.gis.features import Feature, Line
from mcpath.formats.readers.maps.link_properties import LinkProperties
from mcpath.formats.readers.maps.named_ends import NamedEnds, report_unusable
from mcpath.formats.readers.maps.sites import collect_sites, place_node, report_left_out
from mcpath.formats.readers.maps.split_prices import prices_of_parts
from mcpath.geo.disjoint_sets import DisjointSets
from mcpath.geo.snapping.join import JoinedLines, join_lines
from mcpath.model.elements import SAME_LINE_PREFIX, SIDE_BY_SIDE_PREFIX
from mcpath.model.geography import line_km
from mcpath.model.names import normalize_name
from mcpath.model.network import Point
from mcpath.model.text import count_and_names, count_noun, join_names


def read_joined(
    cables: Sequence[Feature],
    sites: Sequence[Feature],
    properties: LinkProperties,
    snap: float,
    source: Source,
) -> tuple[list[Record], list[Record]]:
    """The links and the nodes of a map in which some or all lines do not name their ends."""
    reader = _JoinedMap(cables, sites, properties, snap, source)
    nodes = reader.nodes()
    links = reader.links()
    report_unusable(cables, properties, source)
    return links, nodes


class _Names:
    """Gives out names, and numbers those that are repeated. `reserved` names are never made."""

    def __init__(self, pattern: str, reserved: Iterable[str]) -> None:
        self._pattern, self._reserved = pattern, set(map(normalize_name, reserved))
        self._counts: Counter[str] = Counter()

    def take(self, name: str, is_numbered: bool = False) -> str:
        """The name, or the name with its next free number."""
        key = normalize_name(name)
        while True:
            self._counts[key] += 1
            if self._counts[key] == 1 and not is_numbered:
                return name
            numbered = self._pattern.format(name, self._counts[key])
            if normalize_name(numbered) not in self._reserved:
                return numbered


class _JoinedMap:
    """The joined lines of a map, with the features that each node and link comes from."""

    def __init__(
        self,
        cables: Sequence[Feature],
        sites: Sequence[Feature],
        properties: LinkProperties,
        snap: float,
        source: Source,
    ) -> None:
        self._properties, self._source = properties, source
        self._ends = ends = NamedEnds(cables, sites, properties)
        self._cable_of_line = [cable for cable in cables for _ in cable.lines]
        named_points = [
            Feature(ends.names[normalize_name(name)], (), (point,), {}, cable.place)
            for cable in ends.lines
            for name, point in zip(ends.of_cable[cable], ends.ends_of(cable), strict=True)
        ]
        placed = [*named_points, *(site for site in ends.other_sites if site.points)]
        lines = [line for cable in cables for line in cable.lines]
        self._joined = joined = join_lines(lines, [site.points[0] for site in placed], snap)

        # Ends that have the same name are one node, wherever they are drawn.
        self._merged = DisjointSets(len(joined.nodes))
        self._node_of_end: dict[str, int] = {}
        for end, node in zip(named_points, joined.node_of_point, strict=False):
            if node is not None:
                self._merged.union(
                    node, self._node_of_end.setdefault(normalize_name(end.name), node)
                )
        self._sites_at: defaultdict[int, list[Feature]] = defaultdict(list)
        left_out: list[Feature] = []
        for site, node in zip(placed, joined.node_of_point, strict=True):
            (left_out if node is None else self._sites_at[self._merged.find(node)]).append(site)
        for key, node in self._node_of_end.items():
            self._sites_at[self._merged.find(node)] += ends.sites[key]
        self._node_names: dict[int, str] = {}
        self._name_of_end: dict[str, str] = {}

        if ends.of_cable:
            source.warn("only some lines name their ends, so all lines are also joined by position")
        report_left_out(left_out, f"more than {snap:g} m from any line", source)
        unplaced = [site for site in ends.other_sites if not site.points]
        report_left_out(unplaced, "without coordinates", source)
        if len(self._node_of_end) == len(named_points) or joined.piece_count == 1:
            _note_pieces(joined, snap, source)

    def nodes(self) -> list[Record]:
        """A record for each node. Call this before `links`."""
        joined, source = self._joined, self._source
        site_names = [{site.name for site in sites} for sites in self._sites_at.values()]
        uses = Counter(normalize_name(name) for names in site_names for name in names)
        undrawn = [key for key in self._ends.names if key not in self._node_of_end]
        names = _Names("{} ({})", [*uses, *undrawn])
        short_lines = self._short_lines()
        records = []
        for node, position in enumerate(joined.nodes):
            if self._merged.find(node) != node:
                continue
            # A name that no other node has, such as that of an exchange, beats that of a manhole.
            sites = sorted(
                self._sites_at[node],
                key=lambda site: (not site.name, uses[normalize_name(site.name)] > 1),
            )
            name = names.take(sites[0].name if sites and sites[0].name else _place_name(position))
            collector = collect_sites(sites, source)
            for cable in short_lines[node]:
                self._properties.add_risks(cable, collector)
            place_node(
                collector, name, sites[0].points[0] if sites and sites[0].points else position
            )
            place = next(
                (feature.place for feature in (*sites, *short_lines[node])), source.place()
            )
            records.append(collector.record(place))
            records[-1].aliases = [
                site.name for site in sites if uses[normalize_name(site.name)] == 1
            ]
            self._node_names[node] = name
            for site in sites:
                self._name_of_end.setdefault(normalize_name(site.name), name)
        for key, node in self._node_of_end.items():
            self._name_of_end[key] = self._node_name(node)
        for key in (key for key in undrawn if key not in self._name_of_end):
            collector = collect_sites(self._ends.sites[key], source)
            self._name_of_end[key] = names.take(self._ends.names[key])
            place_node(collector, self._name_of_end[key], self._ends.positions.get(key))
            records.append(collector.record(source.place()))
        if repeated := [repr(name) for name in _repeated(site_names, uses)]:
            source.note(
                f"numbered the nodes that share {count_and_names(repeated, 'name', most=3)}"
            )
        return records

    def links(self) -> list[Record]:
        """A record for each link."""
        properties, joined = self._properties, self._joined
        cables_of = [
            list(dict.fromkeys(self._cable_of_line[line] for line in link.lines))
            for link in joined.links
        ]
        link_counts = Counter(cable for cables in cables_of for cable in cables)
        parts: defaultdict[Feature, list[Line]] = defaultdict(list)
        for link, cables in zip(joined.links, cables_of, strict=True):
            for cable in cables:
                parts[cable].append(link.points)
        prices = {cable: prices_of_parts(cable, parts[cable], self._source) for cable in parts}
        ids = _Names("{}#{}", map(properties.id_of, [*self._cable_of_line, *self._ends.of_cable]))
        overlaps_of: defaultdict[int, list[int]] = defaultdict(list)
        for overlap, pair in enumerate(joined.overlaps, 1):
            for number in pair:
                overlaps_of[number].append(overlap)
        records = []
        for number, (link, cables) in enumerate(zip(joined.links, cables_of, strict=True)):
            first = next(filter(properties.id_of, cables), cables[0])
            is_whole = all(link_counts[cable] == 1 for cable in cables)
            km = None if is_whole else line_km(link.points)
            collector = properties.collect(cables, km, {c: next(prices[c]) for c in cables})
            for group in link.side_by_side:
                collector.add_srlg(f"{SIDE_BY_SIDE_PREFIX}{group}")
            for overlap in overlaps_of[number]:
                collector.add_srlg(f"{SAME_LINE_PREFIX}{overlap}")
            if name := properties.id_of(first):
                collector.fields["id"] = ids.take(name, is_numbered=link_counts[first] > 1)
            collector.fields["source"] = self._node_name(link.source)
            collector.fields.update(target=self._node_name(link.target), geometry=link.points)
            records.append(collector.record(first.place))
            whole = [cable for cable in cables if link_counts[cable] == 1]
            names = [*map(properties.id_of, whole), *(cable.name for cable in whole)]
            records[-1].aliases = names
        self._note_repeats(records)
        for cable in (cable for cable in self._ends.of_cable if not cable.lines):
            start, end = (self._name_of_end[normalize_name(n)] for n in self._ends.of_cable[cable])
            collector = properties.collect([cable])
            collector.fields.update(id=properties.id_of(cable), source=start, target=end)
            records.append(collector.record(cable.place))
        return records

    def _node_name(self, node: int) -> str:
        return self._node_names[self._merged.find(node)]

    def _short_lines(self) -> defaultdict[int, list[Feature]]:
        """The features of the lines that lie inside each node. The node takes on their risks."""
        cables_at: defaultdict[int, list[Feature]] = defaultdict(list)
        for line, node in self._joined.node_of_short_line.items():
            cables_at[self._merged.find(node)].append(self._cable_of_line[line])
        if cables := [cable for cables in cables_at.values() for cable in cables]:
            text = f"merged {count_noun(len(cables), 'very short line')} into nodes, with any SRLGs"
            if any(inactive_status(cable.properties) for cable in cables):
                self._source.warn(f"{text}; some are not in service, and that is lost")
            else:
                self._source.note(text)
        return cables_at

    def _note_repeats(self, links: Sequence[Record]) -> None:
        joined = self._joined
        if joined.repeated_lines:
            names = dict.fromkeys(self._cable_of_line[line].name for line in joined.repeated_lines)
            listing = join_names([repr(name) for name in names if name], most=3)
            self._source.note(
                f"merged {count_noun(len(joined.repeated_lines), 'line')} given twice, in whole or "
                f"in part{f' ({listing})' if listing else ''}; each such link has the SRLGs of both"
            )
        if groups := {group for link in joined.links for group in link.side_by_side}:
            self._source.warn(
                f"in {count_noun(len(groups), 'place')}, lines run side by side from one node "
                "to another and may be one cable, so they share a risk 'side-by-side:N'; "
                f"{CORRIDOR_ADVICE}"
            )
        if joined.overlaps:
            self._source.warn(
                f"in {count_noun(len(joined.overlaps), 'place')}, separate links are drawn on top "
                f"of each other, such as {_longest(joined.overlaps, links)}, so they "
                f"share a risk 'same-line:N'; {CORRIDOR_ADVICE}"
            )
        if joined.close_runs:
            self._source.warn(
                f"in {count_noun(len(joined.close_runs), 'place')}, links run within --snap of "
                f"each other but count as separate, such as {_longest(joined.close_runs, links)}; "
                f"{CORRIDOR_ADVICE}"
            )


def _longest(lengths: Mapping[tuple[int, int], float], links: Sequence[Record]) -> str:
    """The pair of links that runs together for longest, and for how long."""
    pair, km = max(lengths.items(), key=lambda item: item[1])
    first, second = (_link_name(links[number]) for number in pair)
    return f"{first!r} and {second!r} for about {km:.1f} km"


def _link_name(link: Record) -> str:
    return str(link.fields.get("id") or f"{link.fields['source']}-{link.fields['target']}")


def _repeated(site_names: Iterable[set[str]], uses: Counter[str]) -> list[str]:
    names = {name for names in site_names for name in names if name}
    return sorted(
        (n for n in names if uses[normalize_name(n)] > 1),
        key=lambda n: (-uses[normalize_name(n)], n),
    )


def _place_name(position: Point) -> str:
    """A name that says where a node is, to about ten metres.

    >>> _place_name((-0.2426, 6.08987))
    '6.0899N 0.2426W'
    """
    lon, lat = position
    return f"{abs(lat):.4f}{'S' if lat < 0 else 'N'} {abs(lon):.4f}{'W' if lon < 0 else 'E'}"


def _note_pieces(joined: JoinedLines, snap: float, source: Source) -> None:
    """Count the pieces that are not connected, and say which snap would join them."""
    if joined.piece_count == 1:
        return
    steps = [math.ceil(max(metres, snap)) for metres in joined.joining_distances]
    if not steps:
        advice = "they are too far apart for --snap to join them"
    else:
        left = joined.piece_count - len(steps)
        advice = f"--snap {steps[-1]} would " + ("join them" if left == 1 else f"leave {left:,}")
        if steps[0] != steps[-1]:
            advice = f"--snap {steps[0]} would join the nearest two, and {advice}"
            advice += " all" if left == 1 else ""
    source.note(
        f"at --snap {snap:g} the lines form {joined.piece_count:,} separate pieces; {advice}"
    )
