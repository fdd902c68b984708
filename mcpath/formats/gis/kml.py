"""KML: the placemarks of all folders, with their lines, points and data."""

import posixpath
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from urllib.parse import unquote

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.records import Unquoted
from mcpath.formats.files import Source
from mcpath.formats.gis.descriptions import read_description
from mcpath.formats.gis.features import FeatureCollector, add_property, name_in
from mcpath.formats.syntax.xml_tree import Element, parse_xml
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.network import Point

_CONTAINERS = ("kml", "Document", "Folder")
_COLLECTIONS = ("MultiGeometry", "MultiTrack", "GeometryCollection", "MultiLineString")
_LINES = ("LineString", "Track")
_SHAPES = (*_LINES, "Point", "LinearRing", "Polygon", "Model")


def read(source: Source, collector: FeatureCollector) -> list[str]:
    """Add the placemarks to the collector, and return the addresses of the NetworkLinks."""
    collector.expect(source.text.count("</Placemark>"))
    collector.count_values(source.text.count("<") - source.text.count("</"))
    root = parse_xml(source.text, source.name, "kml", other_roots=("Document", "Folder"))
    collector.name = root.text_of("Document", "name") or ""
    lines_read = _read_container(root, (), {}, source, collector)
    lines_in_file = sum(1 for tag in _LINES for _ in root.descendants(tag))
    collector.leave_out("misplaced line", lines_in_file - lines_read)
    links = (*root.descendants("NetworkLink"), *root.descendants("NetworkLinkControl"))
    return [link.text_of("Link", "href") or link.text_of("Url", "href") or "" for link in links]


def outside_addresses(addresses: Sequence[str], member: str, members: Sequence[str]) -> list[str]:
    """The addresses in one file of an archive that do not lead to a file of that archive."""

    def is_inside(address: str) -> bool:
        relative = unquote(address).replace("\\", "/")
        path = posixpath.normpath(posixpath.join(posixpath.dirname(member), relative))
        return any(name == path or name.startswith(f"{path}/") for name in members)

    return [address for address in addresses if not is_inside(address)]


def _read_container(
    container: Element,
    folders: tuple[str, ...],
    inherited: Mapping[str, Any],
    source: Source,
    collector: FeatureCollector,
) -> int:
    """Read a folder, and return the number of `_LINES` that were read.

    Its own data, such as an SRLG or a status, applies to all that is in it.
    """
    data, line_count = dict(inherited), 0
    for key, value in (*_extended_data(container), *_described(container)[0]):
        add_property(data, key, value)
    for child in container.children:
        if child.tag == "Placemark":
            _read_placemark(child, folders, data, source, collector)
            line_count += sum(shape.tag in _LINES for shape in _shapes(child))
        elif child.tag in _CONTAINERS:
            name = child.text_of("name")
            is_folder = child.tag == "Folder" or container.tag != "kml"
            inner = (*folders, name) if name and is_folder else folders
            line_count += _read_container(child, inner, data, source, collector)
    return line_count


def _read_placemark(
    placemark: Element,
    folders: Sequence[str],
    inherited: Mapping[str, Any],
    source: Source,
    collector: FeatureCollector,
) -> None:
    name = " ".join((placemark.text_of("name") or "").split())
    place = source.place(placemark.line, f"placemark {quote_value(name)}" if name else "")
    pairs, description = _described(placemark)
    pairs = [*_extended_data(placemark), *pairs, *inherited.items()]
    texts = {"description": description, "folder": folders[-1] if folders else ""}
    if len(folders) > 1:
        texts["folder_path"] = " / ".join(folders)
    pairs += [(key, text) for key, text in texts.items() if text]
    collector.count_values(len(pairs) + len(pairs) ** 2 // 100)
    properties: dict[str, Any] = {}
    for key, value in pairs:
        add_property(properties, key, value)
    lines, points = [], []
    for shape in _shapes(placemark):
        if shape.tag in ("Polygon", "Model"):
            collector.leave_out(shape.tag.lower())
        elif shape.tag == "Point":
            points += _coordinates(shape, place, collector)
        else:
            lines.append(_coordinates(shape, place, collector))
    collector.add(name or name_in(properties), lines, points, properties, place)


def _shapes(parent: Element) -> Iterator[Element]:
    for child in parent.children:
        if child.tag in _COLLECTIONS:
            yield from _shapes(child)
        elif child.tag in _SHAPES:
            yield child


def _coordinates(shape: Element, place: Place, collector: FeatureCollector) -> list[Point]:
    if shape.tag == "Track":
        # A track has an empty coord where a position was not recorded.
        tuples = [",".join(coord.text.split()) for coord in shape.find_all("coord")]
    else:
        text = " ".join(element.text for element in shape.find_all("coordinates"))
        collector.count_values(text.count(","))
        tuples = re.sub(" ?, ?", ",", " ".join(text.split())).split()
    points = []
    for numbers in filter(None, tuples):
        try:
            lon, lat, *height = numbers.rstrip(",").split(",")
            points.append((float(lon), float(lat)))
            is_valid = len(height) <= 1
        except ValueError:
            is_valid = False
        if not is_valid:
            cause = f"{quote_value(numbers)} is not a valid point"
            fix = "write longitude,latitude for each point, with spaces between the points"
            raise InputError(Fault(cause, fix, Place(place.file, shape.line, place.element)))
    return points


def _extended_data(parent: Element) -> Iterator[tuple[str, Any]]:
    for data in parent.find_all("ExtendedData"):
        for child in data.children:
            if child.tag == "Data":
                key = child.attributes.get("name") or child.text_of("displayName") or "data"
                for value in list(child.find_all("value")) or [child]:
                    yield key, _value(value.text)
            elif child.tag == "SchemaData":
                for field in child.children:
                    yield field.attributes.get("name", field.tag), _value("; ".join(field.texts()))
            else:  # an element of the author's own namespace
                yield from _custom_data(child)


def _custom_data(element: Element) -> Iterator[tuple[str, Any]]:
    if len({child.tag for child in element.children}) > 1:
        for child in element.children:
            yield from _custom_data(child)
    elif element.children:
        yield element.tag, {element.children[0].tag: list(element.values())}
    else:
        yield element.tag, _value("; ".join(element.values()))


def _described(parent: Element) -> tuple[list[tuple[str, Any]], str]:
    """The keys and values in a description, and the rest of its text."""
    description = parent.find("description")
    if description is None:
        return [], ""
    pairs, text = read_description(_as_html(description))
    return [(key, _value(value)) for key, value in pairs], text


def _as_html(element: Element) -> str:
    """The HTML in an element. It is usually text, but may be written as XML elements."""
    inner = (f"<{child.tag}>{_as_html(child)}</{child.tag}>" for child in element.children)
    return element.text + "".join(inner)


def _value(text: str) -> Unquoted:
    text = text.strip()
    return Unquoted("null" if text == "<Null>" else text)  # as ArcGIS writes a missing value
