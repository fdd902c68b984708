"""Results as GeoJSON (RFC 7946), styled with the properties of the simplestyle convention."""

import json
from collections.abc import Iterable
from typing import Any, BinaryIO

from mcpath.reports.output.features import MapFeature, Shape, labelled_properties, shapes
from mcpath.reports.output.json_csv import Record


def write_geojson(features: Iterable[MapFeature], file: BinaryIO) -> None:
    """Write a feature collection, with one feature on each line."""
    file.write(b'{"type": "FeatureCollection", "features": [')
    for index, shape in enumerate(shapes(features)):
        record = {"type": "Feature", "properties": _properties(shape), "geometry": _geometry(shape)}
        file.write(b",\n" if index else b"\n")
        file.write(json.dumps(record, allow_nan=False).encode())
    file.write(b"\n]}\n")


def _properties(shape: Shape) -> Record:
    feature = shape.feature
    own: dict[str, Any] = {"name": feature.name, "kind": feature.kind}
    if feature.group:
        own["group"] = feature.group
    if shape.point is None:
        own |= {"stroke": shape.style.color, "stroke-width": shape.style.width}
    else:
        own["marker-color"] = shape.style.color
    return labelled_properties(feature, own)


def _geometry(shape: Shape) -> Record | None:
    if shape.point is not None:
        return {"type": "Point", "coordinates": shape.point}
    if len(shape.lines) == 1:
        return {"type": "LineString", "coordinates": shape.lines[0]}
    return {"type": "MultiLineString", "coordinates": shape.lines} if shape.lines else None
