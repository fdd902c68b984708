"""The sites of a map: its own points, and those of the user's separate file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from mcpath.formats.fields.entry import NODE_RELIABILITY_FIELDS, Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import NODE
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import RISK_FIELD
from mcpath.formats.files import Source
from mcpath.formats.gis import Feature, read_features
from mcpath.formats.readers.maps.link_properties import text_of
from mcpath.formats.readers.maps.properties import FieldCollector
from mcpath.formats.tables.node_ids import name_nodes
from mcpath.formats.tables.table import read_table
from mcpath.model.network import Point
from mcpath.model.text import count_and_names, count_noun


def sites_in(features: Iterable[Feature]) -> list[Feature]:
    """One feature for each point. A point in a feature with lines only places its label."""
    return [
        replace(feature, name=feature.name or site_id(feature), points=(point,))
        for feature in features
        if not feature.lines
        for point in feature.points
    ]


def site_id(site: Feature) -> str:
    """The value of a site's `id` property, or ""."""
    keys = (key for key in site.properties if (m := NODE.meaning(key)) and m.field == "id")
    best = min(keys, key=lambda key: "id" not in key.casefold(), default="")
    return text_of(site.properties.get(best))


def read_sites(source: Source) -> list[Feature]:
    """The sites in the user's file of nodes, if there is one. Some may have no position."""
    file = source.sites
    if file is None:
        return []
    is_binary_map = file.is_map_archive or file.is_shapefile
    is_map = is_binary_map or (not file.is_workbook and file.text.lstrip()[:1] in ("<", "{"))
    sites = sites_in(read_features(file).features) if is_map else _read_table(file)
    if not sites:
        raise file.error("the file for `nodes` has no sites", "give points, or a table of sites")
    return sites


def _read_table(file: Source) -> list[Feature]:
    table = read_table(file, NODE)
    rows = table.all_records()
    name_nodes(table, rows, ())
    log, sites = FaultLog(), []
    for row in rows:
        entry = Entry(row, NODE, log)
        lon, lat = entry.number("lon"), entry.number("lat")
        if is_blank(entry.raw("lon")) != is_blank(entry.raw("lat")):
            entry.fault("only one of lat and lon is given", "give both or neither", "lat")
        properties: dict[str, Any] = {"aliases": list(row.aliases)}
        for key, value in row.fields.items():
            meaning = entry.vocabulary.meaning(key)
            if meaning and meaning.field == RISK_FIELD and not NODE.meaning(key):
                properties[f"{RISK_FIELD} 00{len(properties)}"] = value
            elif key not in map(entry.key, ("id", "lat", "lon")):
                properties[key] = value
        points = () if lon is None or lat is None else ((lon, lat),)
        sites.append(Feature(entry.name("id").strip(), (), points, properties, row.place))
    log.check()
    return sites


def collect_sites(sites: Sequence[Feature], source: Source) -> FieldCollector:
    """The fields of the node where these sites are, without its id and its position."""
    collector = FieldCollector(NODE, source)
    for site in sites:
        collector.add_risks(site, NODE)
        for key, value in site.properties.items():
            meaning = NODE.meaning(key)
            field = meaning.field if meaning else ""
            if field in ("unverified", "aliases"):
                collector.add_flag(field, value)
            elif field in NODE_RELIABILITY_FIELDS or (field in ("x", "y") and not site.points):
                if site is sites[0] and not is_blank(value):
                    collector.fields[key] = value
            elif field != RISK_FIELD and not (field == "id" and text_of(value) == site.name):
                collector.add_attribute(key, value)
    return collector


def place_node(collector: FieldCollector, name: str, position: Point | None) -> None:
    """Give a node its id and its position."""
    collector.fields["id"] = name
    if position:
        collector.fields.update(lon=position[0], lat=position[1])


def read_node_records(source: Source) -> list[Record]:
    """The user's file of nodes, for a network whose links name their ends."""
    records = []
    for site in read_sites(source):
        collector = collect_sites([site], source)
        place_node(collector, site.name, site.points[0] if site.points else None)
        record = collector.record(site.place)
        record.aliases = list(filter(None, [site_id(site), *collector.fields.get("aliases", ())]))
        records.append(record)
    return records


def report_left_out(sites: Sequence[Feature], reason: str, source: Source) -> None:
    """Say which sites are not in the network. It is a warning if one of them has SRLGs."""
    if sites:
        names = [repr(site.name) for site in sites]
        are_named = all(site.name for site in sites)
        listing = (
            count_and_names(names, "point", most=3)
            if are_named
            else count_noun(len(sites), "point")
        )
        source.note(f"left out {listing} {reason}", warning=collect_sites(sites, source).has_risks)
