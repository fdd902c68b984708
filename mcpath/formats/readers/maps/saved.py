"""The GeoJSON that mcpath writes: a whole network, with its nodes and links as features."""

from typing import Any

from mcpath.formats.fields.records import LocatedDict, Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.syntax.json_values import object_records, value_at
from mcpath.formats.writers.geojson import LINK, MEMBER, NODE, STRAIGHT_LINK


def is_saved_network(document: Any) -> bool:
    """Whether mcpath wrote this file, and no feature has been added by another program."""
    if not isinstance(document, dict) or not isinstance(document.get(MEMBER), dict):
        return False
    features = document.get("features")
    return isinstance(features, list) and all(
        isinstance(feature, dict)
        and feature.get(MEMBER) in (NODE, LINK, STRAIGHT_LINK)
        and isinstance(feature.get("properties"), dict)
        for feature in features
    )


def read(source: Source) -> Topology:
    """Read the file as the native document that it was written from."""
    document = LocatedDict()
    document.update(source.json[MEMBER], nodes=[], links=[])
    for record in object_records(source.json["features"], "feature", source.name):
        kind, fields = record.fields[MEMBER], record.fields["properties"]
        coordinates = value_at(record.fields, "geometry", "coordinates")
        if kind == NODE and isinstance(coordinates, list):
            fields.update(zip(("lon", "lat"), coordinates, strict=False))
        # A straight line is only drawn for a link without geometry, unless someone has bent it.
        elif isinstance(coordinates, list) and (kind == LINK or len(coordinates) > 2):
            fields["geometry"] = coordinates
        document["nodes" if kind == NODE else "links"].append(fields)
    return Topology(Record(document, source.place()))
