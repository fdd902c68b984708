"""A map whose lines name their ends. Each line is one link, wherever it is drawn."""

from collections import defaultdict
from collections.abc import Sequence

from mcpath.formats.builder.build import CORRIDOR_ADVICE
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import NODE
from mcpath.formats.files import Source
from mcpath.formats.gis.features import Feature, Line
from mcpath.formats.readers.maps.link_properties import LinkProperties, text_of
from mcpath.formats.readers.maps.properties import FieldCollector
from mcpath.formats.readers.maps.sites import collect_sites, place_node, report_left_out, site_id
from mcpath.geo.snapping.join import lines_near_points
from mcpath.model.elements import SAME_LINE_PREFIX
from mcpath.model.geography import great_circle_km, line_km
from mcpath.model.names import normalize_name
from mcpath.model.network import Point
from mcpath.model.text import count_noun

_MAX_LINES_COMPARED = 10
_MAX_PIECES_ORDERED = 500


def as_one_line(pieces: Sequence[Line]) -> Line:
    """The pieces of a feature in a row, each turned so that it continues the nearest end."""
    if len(pieces) > _MAX_PIECES_ORDERED or not pieces:
        return tuple(point for piece in pieces for point in piece)
    line, remaining = pieces[0], list(pieces[1:])
    while remaining:
        _, number, at_end, is_forward = min(
            (great_circle_km(line[own], piece[other]), number, own == -1, own != other)
            for number, piece in enumerate(remaining)
            for own in (0, -1)
            for other in (0, -1)
        )
        piece = remaining.pop(number)
        piece = piece if is_forward else piece[::-1]
        line = line + piece if at_end else piece + line
    return line


class NamedEnds:
    """The ends that the features name, with the sites and the positions that belong to them.

    Each mapping is by normalized name.
    """

    def __init__(
        self, cables: Sequence[Feature], sites: Sequence[Feature], properties: LinkProperties
    ) -> None:
        self.of_cable = {cable: ends for cable in cables if (ends := properties.ends(cable))}
        self.lines = {cable: as_one_line(cable.lines) for cable in self.of_cable if cable.lines}
        self.names: dict[str, str] = {}
        # For each line with this end: the end that it is drawn at, and then its other end.
        self._drawn: defaultdict[str, list[tuple[Point, Point]]] = defaultdict(list)
        for cable, ends in self.of_cable.items():
            for number, name in enumerate(ends):
                self.names.setdefault(normalize_name(name), name)
                if line := self.lines.get(cable):
                    points = (line[-1], line[0]) if number else (line[0], line[-1])
                    self._drawn[normalize_name(name)].append(points)
        self.sites: defaultdict[str, list[Feature]] = defaultdict(list)
        self.other_sites = []
        for site in sites:
            aliases = site.properties.get("aliases")
            names = [site_id(site), site.name, *(aliases if isinstance(aliases, list) else ())]
            keys = (normalize_name(text_of(name)) for name in names)
            if key := next((key for key in keys if key in self.names), ""):
                self.sites[key].append(site)
            else:
                self.other_sites.append(site)
        self.positions = {key: point for key in self.names if (point := self._position(key))}
        # The end of a single line, if it is drawn backwards, is where the other end is not.
        for cable, line in self.lines.items():
            self.lines[cable] = line[::-1] if self._is_backwards(cable) else line
            for name, point in zip(self.of_cable[cable], self.ends_of(cable), strict=True):
                self.positions.setdefault(normalize_name(name), point)

    def ends_of(self, cable: Feature) -> tuple[Point, Point]:
        """The points where a feature's line starts and ends, in the order of their names."""
        return self.lines[cable][0], self.lines[cable][-1]

    def _position(self, key: str) -> Point | None:
        """The position of its site, or else the place where most of its lines meet."""
        if point := next((site.points[0] for site in self.sites.get(key, ()) if site.points), None):
            return point
        drawn = self._drawn[key][:_MAX_LINES_COMPARED]
        if len(drawn) < 2:
            return None

        def total_gap(point: Point) -> float:
            gaps = (min(great_circle_km(point, end) for end in ends) for ends in drawn)
            return round(sum(gaps), 1)

        return min([*(own for own, _ in drawn), *(other for _, other in drawn)], key=total_gap)

    def _is_backwards(self, cable: Feature) -> bool:
        forward = backward = 0.0
        points = self.ends_of(cable)
        for name, own, other in zip(self.of_cable[cable], points, points[::-1], strict=True):
            if position := self.positions.get(normalize_name(name)):
                forward += great_circle_km(position, own)
                backward += great_circle_km(position, other)
        return backward < forward


def read_named(
    cables: Sequence[Feature],
    sites: Sequence[Feature],
    properties: LinkProperties,
    snap: float,
    source: Source,
) -> tuple[list[Record], list[Record]]:
    """The links and the nodes of a map in which every line names its ends."""
    ends = NamedEnds(cables, sites, properties)
    collectors = {cable: properties.collect([cable]) for cable in ends.of_cable}
    _add_risks_of_points(ends, collectors, snap, source)
    _add_srlgs_of_repeats(ends, collectors, source)
    links = []
    for cable, collector in collectors.items():
        start, end = (ends.names[normalize_name(name)] for name in ends.of_cable[cable])
        collector.fields.update(id=properties.id_of(cable), source=start, target=end)
        collector.fields["geometry"] = ends.lines.get(cable)
        if len(cable.lines) > 1:  # the gaps between the pieces are not cable
            collector.fields.setdefault("length", round(sum(map(line_km, cable.lines)), 3))
        links.append(collector.record(cable.place))
        links[-1].aliases = [cable.name]
    nodes = []
    for key, name in ends.names.items():
        own_sites = ends.sites[key]
        collector = collect_sites(own_sites, source)
        place_node(collector, name, ends.positions.get(key))
        nodes.append(collector.record(own_sites[0].place if own_sites else source.place()))
        nodes[-1].label = own_sites[0].name if own_sites else None
    report_left_out(ends.other_sites, "that no line names as its end", source)
    report_unusable(cables, properties, source)
    return links, nodes


def _add_srlgs_of_repeats(
    ends: NamedEnds, links: dict[Feature, FieldCollector], source: Source
) -> None:
    """Give an SRLG to the links that are drawn as the same line. They may be one cable."""
    cables_of: defaultdict[Line, list[Feature]] = defaultdict(list)
    for cable, line in ends.lines.items():
        cables_of[min(line, line[::-1])].append(cable)
    repeated = [cables for cables in cables_of.values() if len(cables) > 1]
    for number, cables in enumerate(repeated, 1):
        for cable in cables:
            links[cable].add_srlg(f"{SAME_LINE_PREFIX}{number}")
    if repeated:
        source.warn(
            f"in {count_noun(len(repeated), 'place')}, links are drawn as the same line and may be "
            f"one cable, so they share a risk 'same-line:N'; {CORRIDOR_ADVICE}"
        )


def report_unusable(cables: Sequence[Feature], properties: LinkProperties, source: Source) -> None:
    """Warn about the features that have neither a line nor named ends."""
    if count := sum(not (cable.lines or properties.ends(cable)) for cable in cables):
        source.warn(f"left out {count_noun(count, 'feature')} without a line or a point")


def _add_risks_of_points(
    ends: NamedEnds, links: dict[Feature, FieldCollector], snap: float, source: Source
) -> None:
    """Give the SRLGs of each point that is not a node, such as a bridge, to the lines at it."""
    points = [s for s in ends.other_sites if s.points and collect_sites([s], source).has_risks]
    cables = list(ends.lines)
    positions = [point.points[0] for point in points]
    for point, line in lines_near_points(list(ends.lines.values()), positions, snap):
        link = links[cables[line]]
        link.add_risks(points[point], NODE)
        link.add_flag("unverified", collect_sites([points[point]], source).fields.get("unverified"))
        source.note("the SRLGs of points that are not nodes are given to the lines that pass them")
