"""Converting projected coordinates to longitude and latitude."""

import re
from collections.abc import Callable, Sequence

from mcpath.formats.fields.fault_log import quote_value
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.network import Point

Converter = Callable[[Sequence[Point]], Sequence[Point]]

_WGS_84 = re.compile(
    r"(urn:ogc:def:crs:|https?://www.opengis.net/def/crs/)?(.*CRS:?84|EPSG\W.*\b4326)"
)
# A PROJ string is not accepted, because it can name files to open.
_CODE = re.compile(r"(urn:ogc:def:crs:)?\w+:[\d.]*:?\w+|https?://www.opengis.net/def/crs/[\w/.]+")
_WKT = re.compile(r"[A-Z_]+ ?[\[(].*", re.DOTALL | re.IGNORECASE)


def unchanged(points: Sequence[Point]) -> Sequence[Point]:
    """The converter for points that are already in degrees."""
    return points


def converter_from(system: str, place: Place) -> Converter:
    """A converter to WGS 84 from a coordinate system, given as WKT or as a code like EPSG:3857."""
    system = system.strip()
    if _WGS_84.fullmatch(system):
        return unchanged
    import pyproj

    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    cause = f"the coordinate system {quote_value(system)} is not known"
    error = InputError(Fault(cause, "export the file in WGS 84 (EPSG:4326)", place))
    if not (_CODE.fullmatch(system) or _WKT.fullmatch(system)):
        raise error
    try:
        crs = pyproj.CRS.from_wkt(system) if _WKT.fullmatch(system) else pyproj.CRS(system)
        transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except (pyproj.exceptions.ProjError, ValueError):
        raise error from None

    def convert(points: Sequence[Point]) -> Sequence[Point]:
        lons, lats = transformer.transform([x for x, _ in points], [y for _, y in points])
        return [(round(lon, 9), round(lat, 9)) for lon, lat in zip(lons, lats, strict=True)]

    return convert
