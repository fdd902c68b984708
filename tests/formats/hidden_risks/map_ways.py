"""Ways to give a risk in KML, GeoJSON and shapefiles. A document is a list of features."""

import math

from tests.formats.hidden_risks.cases import FileFormat, for_all, nodes_of
from tests.formats.map_files import geojson, kml, shapefile_parts, zipped


def position(node):
    angle = int(node[1:]) * math.tau / 8
    return round(0.1 * math.cos(angle), 6), round(0.1 * math.sin(angle), 6)


def line_of(span):
    return [position(span.source), position(span.target)]


def draft(spans):
    points = [({"name": node}, [position(node)]) for node in nodes_of(spans)]
    return points + [({"name": span.id}, line_of(span)) for span in spans]


def write_layers(features):
    points = [feature for feature in features if len(feature[1]) == 1]
    lines = [feature for feature in features if len(feature[1]) > 1]
    return zipped(shapefile_parts(points, "sites") | shapefile_parts(lines, "cables"))


KML = FileFormat("kml", draft, kml)
GEOJSON = FileFormat("geojson", draft, geojson)
SHAPEFILE = FileFormat("shapefile", draft, write_layers)

all_read = for_all(KML.reads, GEOJSON.reads, SHAPEFILE.reads)
all_notice = for_all(KML.notices, GEOJSON.notices, SHAPEFILE.notices)


def properties(features, name):
    return next(values for values, _ in features if values.get("name") == name)


def add_property(decorator, key):
    def plant(features, span, risk):
        properties(features, span.id)[key] = risk

    plant.__name__ = key
    decorator(plant)


for read_key in ("SRLG", "srlg_2", "shared_risk_group", "color", "Duct ID"):
    add_property(all_read, read_key)
for unread_key in ("srgls", "acme_srlg"):
    add_property(all_notice, unread_key)


@all_read
def on_a_site(features, span, risk):
    properties(features, span.source)["srlg"] = risk


@all_read
def on_a_second_point_at_the_site(features, span, risk):
    features.append(({"name": "manhole", "srlg": risk}, [position(span.source)]))


@all_read
def on_a_reversed_copy(features, span, risk):
    features.append(({"srlg": risk}, line_of(span)[::-1]))


@all_read
def on_a_line_shorter_than_the_snap(features, span, risk):
    lon, lat = position(span.source)
    features.append(({"srlg": risk}, [(lon, lat), (lon + 0.0001, lat)]))


@GEOJSON.notices
def nested(features, span, risk):
    properties(features, span.id)["details"] = {"srlgs": [risk]}


@KML.reads
def html_table(features, span, risk):
    properties(features, span.id)["description"] = f"<table><tr><td>SRLG<td><b>{risk}</b></table>"


@KML.reads
def line_of_the_description(features, span, risk):
    properties(features, span.id)["description"] = f"Laid in 1998<br>SRLG: {risk}"


@KML.reads
def repeated_schema_data(features, span, risk):
    fields = "".join(f'<SimpleData name="srlg">{name}</SimpleData>' for name in (span.number, risk))
    data = f"<ExtendedData><SchemaData>{fields}</SchemaData></ExtendedData>"
    properties(features, span.id)["xml"] = data


@KML.notices
def own_namespace(features, span, risk):
    data = f"<ExtendedData><a:plant><a:srlg>{risk}</a:srlg></a:plant></ExtendedData>"
    properties(features, span.id)["xml"] = data


@KML.notices
def sentence_in_the_description(features, span, risk):
    properties(features, span.id)["description"] = f"This cable is in SRLG {risk}."
