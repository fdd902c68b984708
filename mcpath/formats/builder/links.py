"""Reading links: one for each record, before opposite arcs are paired."""

from collections import Counter
from collections.abc import Sequence

from mcpath.formats.builder.bandwidth_warnings import unit_notes
from mcpath.formats.builder.names import UniqueIds
from mcpath.formats.builder.nodes import Nodes, ReadColors
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.values import as_boolean, as_line, as_names
from mcpath.model.network import Link, Point


def read_links(
    entries: Sequence[Entry], nodes: Nodes, read_colors: ReadColors
) -> tuple[list[Link], dict[str, Record]]:
    """The links whose ends are known, and their records by link id.

    A link without an id is named after its ends: `A-B`, `A-B#2` and so on.
    """
    ids = UniqueIds("link")
    given_ids = [entry.text("id") for entry in entries]
    for entry, given_id in zip(entries, given_ids, strict=True):
        if given_id:
            ids.add(given_id, entry)
    taken = set(given_ids)
    counts: Counter[str] = Counter()
    planar = any(node.x is not None for node in nodes.by_name.values())
    links, records = [], {}
    for entry, given_id in zip(entries, given_ids, strict=True):
        source, target = nodes.link_end(entry, "source"), nodes.link_end(entry, "target")
        link = Link(
            given_id or _new_id(f"{source}-{target}", taken, counts),
            source or "",
            target or "",
            read_colors(entry),
            cost=entry.number("cost"),
            length=entry.number("length"),
            capacity=entry.number("capacity"),
            **entry.reliability(),
            geometry=_read_geometry(entry, planar),
            unplaced=bool(entry.read("unplaced", as_boolean)),
            aliases=tuple(alias.strip() for alias in entry.read("aliases", as_names) or ()),
            attributes=entry.attributes(),
        )
        entry.log.add_notes(unit_notes(entry.key("capacity")))
        if source and target:
            links.append(link)
            records[link.id] = entry.record
    return links, records


def _new_id(stem: str, taken: set[str], counts: Counter[str]) -> str:
    """The next of `stem`, `stem#2` and so on that is not taken. Updates `taken` and `counts`."""
    name = ""
    while not name or name in taken:
        counts[stem] += 1
        name = stem if counts[stem] == 1 else f"{stem}#{counts[stem]}"
    taken.add(name)
    return name


def _read_geometry(entry: Entry, planar: bool) -> tuple[Point, ...]:
    points = entry.read("geometry", as_line) or ()
    if not planar and any(abs(lon) > 360 or abs(lat) > 90 for lon, lat in points):
        cause = "the geometry has a point that is not a valid longitude and latitude"
        fix = "give [lon, lat] in degrees, or give the nodes x and y for a planar network"
        entry.fault(cause, fix, "geometry")
    return points
