"""The links of a network, one to each record, before opposite arcs pair up."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mcpath.formats.builder.bandwidth_warnings import unit_notes
from mcpath.formats.builder.nodes import ColorsOf, Nodes
from mcpath.formats.builder.spellings import Ids
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.values import as_boolean, as_line, as_names
from mcpath.model.network import Link, Point


@dataclass(frozen=True, slots=True)
class Stated:
    """A link as one record states it."""

    link: Link
    record: Record


def stated_links(entries: Sequence[Entry], nodes: Nodes, colors_of: ColorsOf) -> Iterator[Stated]:
    """Every link whose ends are known, with the file's id or else `A-B`, `A-B#2` and so on."""
    ids = Ids("link")
    given = [entry.text("id") for entry in entries]
    for entry, name in zip(entries, given, strict=True):
        if name:
            ids.add(name, entry)
    taken = set(given)
    uses: Counter[str] = Counter()
    planar = any(node.x is not None for node in nodes.by_name.values())
    for entry, name in zip(entries, given, strict=True):
        source, target = nodes.end(entry, "source"), nodes.end(entry, "target")
        link = Link(
            name or _free_id(f"{source}-{target}", taken, uses),
            source or "",
            target or "",
            colors_of(entry),
            cost=entry.number("cost"),
            length=entry.number("length"),
            capacity=entry.number("capacity"),
            **entry.reliability(),
            geometry=_geometry(entry, planar),
            unplaced=bool(entry.read("unplaced", as_boolean)),
            aliases=tuple(alias.strip() for alias in entry.read("aliases", as_names) or ()),
            attributes=entry.attributes(),
        )
        entry.log.tell(unit_notes(entry.key("capacity")))
        if source and target:
            yield Stated(link, entry.record)


def _free_id(stem: str, taken: set[str], uses: Counter[str]) -> str:
    name = ""
    while not name or name in taken:
        uses[stem] += 1
        name = stem if uses[stem] == 1 else f"{stem}#{uses[stem]}"
    taken.add(name)
    return name


def _geometry(entry: Entry, planar: bool) -> tuple[Point, ...]:
    points = entry.read("geometry", as_line) or ()
    if not planar and any(abs(lon) > 360 or abs(lat) > 90 for lon, lat in points):
        fix = "give [lon, lat] in degrees, or give the nodes x and y for a planar network"
        entry.fault(
            "the geometry has a point that is not a valid longitude and latitude", fix, "geometry"
        )
    return points
