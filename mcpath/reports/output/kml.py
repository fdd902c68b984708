"""Results as KML 2.2 and KMZ, for Google Earth. The files refer to nothing outside themselves."""

import html
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import IO, BinaryIO

from mcpath.model.network import Point
from mcpath.reports.output.features import (
    ROUTE_COLORS,
    STYLES,
    MapFeature,
    Shape,
    Style,
    labelled_properties,
    shapes,
)
from mcpath.reports.output.formatting import printable
from mcpath.reports.output.json_csv import Record, plain_text

_NOT_IN_XML = re.compile("[\ufffe\uffff]")
# Readers such as GDAL give every placemark these fields, so a property must not replace them.
_RESERVED_FIELDS = dict.fromkeys(("name", "description"))


def write_kml(features: Iterable[MapFeature], file: IO[bytes]) -> None:
    """Write a document with a placemark for each feature, and a folder for each group."""
    for line in _document(features):
        file.write(f"{line}\n".encode())


def write_kmz(features: Iterable[MapFeature], file: BinaryIO) -> None:
    """Write the same document, zipped. Its date is fixed, so that equal runs give equal files."""
    member = zipfile.ZipInfo("doc.kml")
    member.compress_type = zipfile.ZIP_DEFLATED
    with zipfile.ZipFile(file, "w") as archive, archive.open(member, "w") as document:
        write_kml(features, document)


def _document(features: Iterable[MapFeature]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    route_styles = (STYLES["route"]._replace(color=color) for color in ROUTE_COLORS)
    yield from map(_style, dict.fromkeys([*STYLES.values(), *route_styles]))
    for group, members in groupby(shapes(features), key=lambda shape: shape.feature.group):
        if group:
            yield f"<Folder><name>{_xml_text(group)}</name>"
        yield from map(_placemark, members)
        if group:
            yield "</Folder>"
    yield "</Document></kml>"


def _style(style: Style) -> str:
    """A shared style. Its balloon shows only the description, in which all text is escaped."""
    red, green, blue = (style.color[start : start + 2] for start in (1, 3, 5))
    color = f"<color>ff{blue}{green}{red}</color>"
    return (
        f'<Style id="{_style_id(style)}"><IconStyle>{color}</IconStyle>'
        f"<LineStyle>{color}<width>{style.width}</width></LineStyle>"
        "<BalloonStyle><text>$[description]</text></BalloonStyle></Style>"
    )


def _style_id(style: Style) -> str:
    return f"style-{style.color.removeprefix('#')}-{style.width}"


def _placemark(shape: Shape) -> str:
    feature = shape.feature
    fields = labelled_properties(feature, {**_RESERVED_FIELDS, "kind": feature.kind})
    fields = {name: value for name, value in fields.items() if name not in _RESERVED_FIELDS}
    data = "".join(
        f'<Data name="{_xml_text(name)}"><value>{_xml_text(plain_text(value))}</value></Data>'
        for name, value in fields.items()
    )
    return (
        f"<Placemark><name>{_xml_text(feature.name)}</name>"
        f"<description>{_xml_text(_description(feature.name, fields))}</description>"
        f"<styleUrl>#{_style_id(shape.style)}</styleUrl>"
        f"<ExtendedData>{data}</ExtendedData>{_geometry(shape)}</Placemark>"
    )


def _description(name: str, fields: Record) -> str:
    """The HTML of a balloon: the name, and a line for each field."""
    lines = (_html_text(f"{label}: {plain_text(value)}") for label, value in fields.items())
    return "<br/>".join([f"<b>{_html_text(name)}</b>", *lines])


def _geometry(shape: Shape) -> str:
    if shape.point is not None:
        return f"<Point>{_coordinates([shape.point])}</Point>"
    lines = "".join(
        f"<LineString><tessellate>1</tessellate>{_coordinates(line)}</LineString>"
        for line in shape.lines
    )
    return f"<MultiGeometry>{lines}</MultiGeometry>" if len(shape.lines) > 1 else lines


def _coordinates(points: Sequence[Point]) -> str:
    text = " ".join(f"{longitude:.7f},{latitude:.7f}" for longitude, latitude in points)
    return f"<coordinates>{text}</coordinates>"


def _xml_text(text: str) -> str:
    return html.escape(_NOT_IN_XML.sub("\ufffd", printable(text)))


def _html_text(text: str) -> str:
    """Text for a balloon, where Google Earth would also replace "$[name]" with a field."""
    return html.escape(text).replace("$", "&#36;")
