"""The lines and points of a result, for GeoJSON, KML and the map page."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from mcpath.geo.antimeridian import split_at_antimeridian, wrap_longitude
from mcpath.model.network import Point
from mcpath.reports.output.grid import unique_headers

FeatureKind = Literal["working", "backup", "existing", "route", "shared", "end", "new", "failed"]


@dataclass(frozen=True, slots=True)
class MapFeature:
    """Something with a name and a place. Points are (longitude, latitude) in degrees.

    Attributes:
        name: What it is called in a list of features.
        kind: What it is, which decides its style. "route" is a route that has no role, such as a
            carrier's. "end" is an end site, or a stretch where routes meet at their ends.
        lines: The lines that it consists of.
        point: Where it is. For a feature with lines, this is where its marker goes.
        properties: Facts about it, by name. The values are text, numbers, or lists of names.
        group: The connection that it belongs to, if a result has several. In KML, this is a folder.
    """

    name: str
    kind: FeatureKind
    lines: Sequence[Sequence[Point]] = ()
    point: Point | None = None
    properties: Mapping[str, Any] = field(default_factory=dict)
    group: str = ""


class Style(NamedTuple):
    """How a kind of feature is drawn: a color as "#rrggbb", and a line width in pixels."""

    color: str
    width: int


# These colors are bright, because they are usually seen on satellite images.
STYLES: dict[FeatureKind, Style] = {
    "working": Style("#2f6bff", 4),
    "backup": Style("#00c2a8", 3),
    "existing": Style("#b266ff", 3),
    "route": Style("#2f6bff", 3),
    "shared": Style("#ff2a36", 8),
    "end": Style("#c9ced6", 6),
    "new": Style("#ffb300", 5),
    "failed": Style("#ff2a36", 4),
}
# Features of the kind "route" take these colors in turn, so that they look different.
ROUTE_COLORS = ("#2f6bff", "#00c2a8", "#b266ff", "#ff8c1a", "#8fd400", "#ff66c4")
_DECIMALS = 7  # of a degree: about a centimetre


class Shape(NamedTuple):
    """A feature as a file holds it: either lines or a point, with its style."""

    feature: MapFeature
    lines: list[list[Point]]
    point: Point | None
    style: Style


def shapes(features: Iterable[MapFeature]) -> Iterator[Shape]:
    """The features with their lines cut at the antimeridian.

    A feature with lines and a point becomes two shapes, since a GIS layer holds only one type of
    geometry. A feature with neither is kept, so that its name and properties are not lost.
    """
    route_numbers: dict[str, int] = {}
    for feature in features:
        style = STYLES[feature.kind]
        if feature.kind == "route":
            number = route_numbers.setdefault(feature.name, len(route_numbers))
            style = style._replace(color=ROUTE_COLORS[number % len(ROUTE_COLORS)])
        pieces = (piece for line in feature.lines for piece in split_at_antimeridian(line))
        lines = [list(map(_rounded, piece)) for piece in pieces]
        if lines or feature.point is None:
            yield Shape(feature, lines, None, style)
        if feature.point is not None:
            yield Shape(feature, [], _rounded(wrap_longitude(feature.point)), style)


def labelled_properties(feature: MapFeature, own: Mapping[str, Any]) -> dict[str, Any]:
    """The file's `own` fields and then the feature's properties, with no name used twice."""
    given = {name: value for name, value in feature.properties.items() if value not in (None, [])}
    names = unique_headers(list(own), list(given))
    return dict(zip(names, [*own.values(), *given.values()], strict=True))


def _rounded(point: Point) -> Point:
    return round(float(point[0]), _DECIMALS), round(float(point[1]), _DECIMALS)
