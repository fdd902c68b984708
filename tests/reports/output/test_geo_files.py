"""GeoJSON, KML and KMZ: what the files hold, and that names stay text."""

import io
import json
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.geojson import write_geojson
from mcpath.reports.output.kml import write_kml, write_kmz
from tests.reports.map.pages import MARKUP_NAMES

NAMES = [*MARKUP_NAMES, "]]><Folder>", "$[description]"]
LINE = [(4.5, 52.0), (4.6, 52.1)]
PACIFIC = MapFeature("cable", "route", [[(179, 10), (-179, 10)]])


def written(write, features):
    file = io.BytesIO()
    write(features, file)
    return file.getvalue()


def geojson(features):
    return json.loads(written(write_geojson, features))["features"]


def kml(features):
    return ElementTree.fromstring(written(write_kml, features))


class Balloon(HTMLParser):
    """The tags and the text of a description, as a browser reads it."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(source)
        self.close()

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text_in_kml_and_in_its_balloons(name):
    document = kml([MapFeature(name, "working", [LINE], properties={name: name}, group=name)])
    assert [element.text for element in document.iterfind(".//{*}name")] == [name, name]
    data = {item.get("name"): item[0].text for item in document.iterfind(".//{*}Data")}
    assert data == {"kind": "working", name: name}
    description = document.findtext(".//{*}description")
    balloon = Balloon(description)
    assert balloon.tags == {"b", "br"}
    assert balloon.texts == [name, "kind: working", f"{name}: {name}"]
    assert "$" not in description


def test_characters_that_xml_forbids_do_not_break_the_file():
    feature = MapFeature("a\0\x1b\ud800\uffff", "end", point=(0, 0))
    assert kml([feature]).findtext(".//{*}name") == "a\\x00\\x1b\\ud800\ufffd"
    assert geojson([feature])[0]["properties"]["name"] == feature.name


def test_each_placemark_has_a_style_and_each_route_its_own():
    features = [MapFeature(name, "route", [LINE]) for name in "ab"]
    document = kml([*features, MapFeature("c", "shared", [LINE])])
    colors = {
        f"#{style.get('id')}": style.findtext("{*}LineStyle/{*}color")
        for style in document.iterfind(".//{*}Style")
    }
    used = [colors[url.text] for url in document.iterfind(".//{*}styleUrl")]
    assert len(set(used)) == 3
    assert used[2] == "ff362aff"  # red, since KML orders a color as alpha, blue, green, red


def test_a_line_is_cut_at_the_antimeridian():
    (feature,) = geojson([PACIFIC])
    assert feature["geometry"]["type"] == "MultiLineString"
    longitudes = [[point[0] for point in line] for line in feature["geometry"]["coordinates"]]
    assert longitudes == [[179, 180], [-180, -179]]
    assert len(kml([PACIFIC]).findall(".//{*}MultiGeometry/{*}LineString")) == 2


def test_a_stretch_is_a_line_and_a_marker_and_a_feature_without_a_place_is_kept():
    features = geojson([MapFeature("a", "shared", [LINE], LINE[0]), MapFeature("b", "failed")])
    assert [feature["geometry"] for feature in features] == [
        {"type": "LineString", "coordinates": [[4.5, 52], [4.6, 52.1]]},
        {"type": "Point", "coordinates": [4.5, 52]},
        None,
    ]


def test_a_property_never_replaces_the_name_or_the_kind():
    feature = MapFeature("a", "working", [LINE], properties={"Name": "x", "kind": "y"})
    properties = geojson([feature])[0]["properties"]
    expected = {"name": "a", "kind": "working", "Name (input)": "x", "kind (input)": "y"}
    assert expected.items() <= properties.items()


def test_a_kmz_holds_the_same_document():
    with zipfile.ZipFile(io.BytesIO(written(write_kmz, [PACIFIC]))) as archive:
        assert archive.namelist() == ["doc.kml"]
        assert archive.read("doc.kml") == written(write_kml, [PACIFIC])
