"""Reading links: one for each record, before opposite arcs are paired."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from mcpath.formats.builder.bandwidth_warnings import unit_notes
from mcpath.formats.builder.names import UniqueIds
from mcpath.formats.builder.nodes import Nodes, ReadColors
from mcpath.formats.builder.unverified import read_flag, stated_reasons
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.numbers import is_unlimited
from mcpath.formats.fields.values import as_attribute, as_boolean, as_line, as_names
from mcpath.formats.fields.vocabulary import RISK_FIELD
from mcpath.model.network import Link, Point

_USUAL_FIELDS = frozenset(("id", "source", "target", RISK_FIELD, "cost", "length"))


def read_links(
    entries: Sequence[Entry], nodes: Nodes, read_colors: ReadColors
) -> tuple[list[Link], dict[str, Entry]]:
    """The links whose ends are known, and their entries by link id.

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
    links, entry_of = [], {}
    for entry, given_id in zip(entries, given_ids, strict=True):
        source, target = nodes.link_end(entry, "source"), nodes.link_end(entry, "target")
        link = Link(
            given_id or _new_id(f"{source}-{target}", taken, counts),
            source or "",
            target or "",
            read_colors(entry),
            cost=entry.number("cost"),
            length=entry.number("length"),
            **({} if entry.has_only(_USUAL_FIELDS) else _read_details(entry, given_id, planar)),
            attributes=_read_attributes(entry),
            _has_generated_id=not given_id,
        )
        if source and target:
            links.append(link)
            entry_of[link.id] = entry
    return links, entry_of


def _new_id(stem: str, taken: set[str], counts: Counter[str]) -> str:
    """The next of `stem`, `stem#2` and so on that is not taken. Updates `taken` and `counts`."""
    name = ""
    while not name or name in taken:
        counts[stem] += 1
        name = stem if counts[stem] == 1 else f"{stem}#{counts[stem]}"
    taken.add(name)
    return name


def _read_details(entry: Entry, link_id: str, planar: bool) -> dict[str, Any]:
    """The arguments of `Link` for the fields that are not in `_USUAL_FIELDS`."""
    return {
        "capacity": _read_capacity(entry),
        **entry.reliability(),
        "geometry": _read_geometry(entry, planar),
        "unplaced": bool(entry.read("unplaced", as_boolean)),
        "aliases": _read_aliases(entry, link_id),
        "unverified": stated_reasons(entry),
        "inactive": read_flag(entry, "inactive", "not in service"),
        "ignored_colors": tuple(entry.read("ignored_colors", as_names) or ()),
    }


def _read_capacity(entry: Entry) -> float | None:
    if key := entry.key("capacity"):
        entry.log.add_notes(unit_notes(key))
    capacity = entry.raw("capacity")
    return None if capacity is None or is_unlimited(capacity) else entry.number("capacity")


def _read_aliases(entry: Entry, link_id: str) -> tuple[str, ...]:
    if not (entry.record.aliases or entry.has_value("aliases")):
        return ()
    listed = [alias.strip() for alias in entry.read("aliases", as_names) or ()]
    offered = dict.fromkeys(alias.strip() for alias in entry.record.aliases)
    return (*listed, *(alias for alias in offered if alias not in ("", link_id, *listed)))


def _read_attributes(entry: Entry) -> dict[str, Any]:
    """The link's attributes. Its underlay is one too, so that a saved file still shows it."""
    attributes = entry.attributes()
    for key, value in entry.values("underlay"):
        attributes.setdefault(key, entry.convert(key, value, as_attribute))
    return attributes


def _read_geometry(entry: Entry, planar: bool) -> tuple[Point, ...]:
    points = entry.read("geometry", as_line) or ()
    if points and not planar and any(abs(lon) > 360 or abs(lat) > 90 for lon, lat in points):
        cause = "the geometry has a point that is not a valid longitude and latitude"
        fix = "give [lon, lat] in degrees, or give the nodes x and y for a planar network"
        entry.fault(cause, fix, "geometry")
    return points
