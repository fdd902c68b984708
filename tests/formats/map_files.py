"""Small map files. A feature is a pair of its properties and its points: one point, or a line."""

import io
import json
import zipfile
from xml.sax.saxutils import escape, quoteattr

import shapefile
from pyproj import CRS


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def geojson(features, **members):
    def geometry(points):
        if len(points) == 1:
            return {"type": "Point", "coordinates": points[0]}
        return {"type": "LineString", "coordinates": points} if points else None

    items = [
        {"type": "Feature", "properties": properties, "geometry": geometry(points)}
        for properties, points in features
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": items})


def placemark(properties, points):
    """`name` and `description` are elements, `xml` is inserted as it is, and the rest is data."""
    data = dict(properties)
    text = data.pop("xml", "")
    for tag in data.keys() & {"name", "description"}:
        text += f"<{tag}>{escape(data.pop(tag))}</{tag}>"
    text += "<ExtendedData>"
    for key, value in data.items():
        text += f"<Data name={quoteattr(key)}><value>{escape(str(value))}</value></Data>"
    shape = "Point" if len(points) == 1 else "LineString"
    coordinates = " ".join(f"{lon},{lat},0" for lon, lat in points)
    text += f"</ExtendedData><{shape}><coordinates>{coordinates}</coordinates></{shape}>"
    return f"<Placemark>{text}</Placemark>\n"


def kml(features=(), more=""):
    content = "".join(placemark(*feature) for feature in features) + more
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{content}</Document></kml>'


def shapefile_parts(features, name="layer", crs="EPSG:4326", encoding="utf-8"):
    """The files of a layer, by name. All features must be points, or all lines."""
    parts = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    keys = list(dict.fromkeys(key for properties, _ in features for key in properties)) or ["id"]
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for key in keys:
            writer.field(key[:10].replace(" ", "_"), "C", 40)
        for properties, points in features:
            if len(points) == 1:
                writer.point(*points[0])
            else:
                writer.line([points])
            writer.record(*(str(properties.get(key, "")) for key in keys))
    files = {f"{name}.{suffix}": part.getvalue() for suffix, part in parts.items()}
    return files | {f"{name}.prj": CRS(crs).to_wkt("WKT1_ESRI").encode()}
