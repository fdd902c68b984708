"""GeoJSON (RFC 7946), and the `crs` member of the older specification."""

from collections.abc import Iterator
from typing import Any

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.files import Source
from mcpath.formats.gis.features import FeatureCollector, name_in
from mcpath.formats.gis.projections import Converter, converter_from, unchanged
from mcpath.formats.syntax.json_values import text_at
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.network import Point

_SINGLE_TYPES = ("Point", "LineString", "Polygon")
_FEATURE_MEMBERS = ("type", "geometry", "properties", "bbox", "crs")


def read(source: Source, collector: FeatureCollector) -> None:
    """Add the features of a FeatureCollection, a Feature or a bare geometry to the collector."""
    collector.count_values(source.text.count(","))
    document = source.json
    if not isinstance(document, dict) or not ("type" in document or "features" in document):
        raise source.error("this is not GeoJSON", "give a FeatureCollection")
    items = document.get("features", [document])
    if not isinstance(items, list):
        raise source.error("'features' is not a list", "give a list of Feature objects")
    if "features" in document:
        collector.name = text_at(document, "name")
    convert = _converter(document, source.place()) or unchanged
    for number, item in enumerate(items, 1):
        place = source.place(getattr(item, "line", None), f"feature number {number}")
        if not isinstance(item, dict):
            raise InputError(
                Fault(f"{quote_value(item)} is not a feature", "give an object", place)
            )
        _read_feature(item, convert, place, collector)


def _read_feature(
    item: dict[str, Any], convert: Converter, place: Place, collector: FeatureCollector
) -> None:
    is_geometry = "coordinates" in item or "geometries" in item
    geometry = item if is_geometry else item.get("geometry")
    properties = item.get("properties") or {}
    if not isinstance(properties, dict):
        raise InputError(Fault("'properties' is not an object", "give keys and values", place))
    if not is_geometry:
        # The id, and whatever else was written beside the properties.
        for key, value in item.items():
            if key not in _FEATURE_MEMBERS and value is not None:
                properties.setdefault(key, value)
    convert = _converter(geometry, place) or _converter(item, place) or convert
    lines = []
    points: list[Point] = []
    for kind, coordinates in _shapes(geometry, place):
        if kind == "Polygon":
            collector.leave_out("polygon")
        elif kind == "LineString":
            lines.append(convert(_points(coordinates, place)))
        elif coordinates:
            points += convert(_points([coordinates], place))
    collector.add(name_in(properties), lines, points, properties, place)


def _converter(holder: Any, place: Place) -> Converter | None:
    """The converter for the `crs` member of an object, if it has one."""
    crs = holder.get("crs") if isinstance(holder, dict) else None
    if not crs:
        return None
    code = text_at(crs, "properties", "code")
    name = crs if isinstance(crs, str) else text_at(crs, "properties", "name")
    return converter_from(name or (f"EPSG:{code}" if code else str(crs)), place)


def _shapes(geometry: Any, place: Place) -> Iterator[tuple[str, list[Any]]]:
    """Yield the type and the coordinates of each point, line and polygon in a geometry."""
    if geometry is None:
        return
    kind = text_at(geometry, "type") if isinstance(geometry, dict) else ""
    is_collection = kind == "GeometryCollection"
    if not is_collection and kind.removeprefix("Multi") not in _SINGLE_TYPES:
        cause = f"{quote_value(kind or geometry)} is not a GeoJSON geometry"
        raise InputError(Fault(cause, "give a LineString, a MultiLineString or a Point", place))
    content = _as_list(geometry.get("geometries" if is_collection else "coordinates"), place)
    if kind in _SINGLE_TYPES:
        yield kind, content
        return
    for part in content:
        if is_collection:
            yield from _shapes(part, place)
        else:
            yield kind.removeprefix("Multi"), _as_list(part, place)


def _as_list(value: Any, place: Place) -> list[Any]:
    if not isinstance(value, list):
        cause = f"the geometry has {quote_value(value)} where a list is needed"
        raise InputError(Fault(cause, "check its type and its brackets", place))
    return value


def _points(positions: list[Any], place: Place) -> list[Point]:
    points = []
    for position in positions:
        try:
            x, y, *_ = _as_list(position, place)
            points.append((float(x), float(y)))
        except (TypeError, ValueError):
            cause = f"{quote_value(position)} is not a valid point"
            raise InputError(Fault(cause, "give [longitude, latitude]", place)) from None
    return points
