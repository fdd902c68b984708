"""`mcpath separation`: its input, its output formats and its exit status."""

import csv
import json
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.formats.map_files import geojson, kml, placemark, shapefile_parts, zipped
from tests.planning.separation.drawing import write_features

SAMPLES = "separation northline.kmz valleynet.kmz"
APART = [("north", [(0, 0), (5, 5), (10, 0)]), ("south", [(0, 0), (5, -5), (10, 0)])]
LINE = "<Placemark><LineString><coordinates>0,5 1,5</coordinates></LineString></Placemark>"
LINKS = 'id,from,to,wkt\none,A,B,"LINESTRING (0 0, 1 1)"\ntwo,C,D,"LINESTRING (0 1, 1 0)"\n'


@pytest.fixture
def apart(tmp_path):
    write_features(tmp_path / "apart.geojson", APART)


def test_the_table_opens_with_the_verdict_and_fits_80_columns(cli, samples):
    run = cli(SAMPLES, status=1)
    assert run.text.startswith(
        "The routes northline and valleynet run within 100 m of each other in 2 places, "
        "for 1.2 km in all."
    )
    assert "2 shared 1.0 km 7.7 m 47.26393, 1.74059 17.4 to 18.5" in run.text
    assert max(map(len, run.out.splitlines())) <= 80


def test_all_formats_have_the_same_places(cli, samples):
    (pair,) = cli(f"{SAMPLES} --json", status=1).json["results"]
    lengths = [stretch["length"] for stretch in pair["stretches"]]
    rows = list(csv.DictReader(cli(f"{SAMPLES} --format csv", status=1).out.splitlines()))
    assert [float(row["length_km"]) for row in rows] == lengths
    assert [float(rows[1][key]) for key in ("lon", "lat")] == pair["stretches"][1]["point"]
    for suffix in ("xlsx", "geojson", "kml"):
        assert "in 2 places" in cli(f"{SAMPLES} -o out.{suffix} --map out.html", status=1).err
    sheet = openpyxl.load_workbook(samples / "out.xlsx")["Results"]
    assert [cell.value for cell in sheet["F"]][1:] == lengths
    features = json.loads((samples / "out.geojson").read_text())["features"]
    lines = [feature for feature in features if feature["geometry"]["type"] != "Point"]
    assert [line["properties"]["length_km"] for line in lines[2:]] == lengths
    assert len(ElementTree.parse(samples / "out.kml").findall(".//{*}Placemark")) == len(features)
    assert "47.26393, 1.74059" in (samples / "out.html").read_text("utf-8")


def test_routes_that_are_apart_get_their_closest_approach(cli, apart):
    text = cli("separation apart.geojson").text
    assert "north and south stay more than 100 m apart, except at their ends" in text
    assert "closest approach is 500 m" in text


def test_a_file_that_may_lack_lines_is_not_verified(cli, apart, write):
    link = "<NetworkLink><Link><href>rest.kml</href></Link></NetworkLink>"
    write("part.kml", f"<kml><Document>{LINE}{link}</Document></kml>")
    run = cli("separation part.kml apart.geojson", status=3)
    assert run.text.startswith("Not verified: lines of part may be missing.")


def test_the_links_of_a_network_file_are_routes(cli, write):
    write("links.csv", LINKS)
    (pair,) = cli("separation links.csv --json", status=1).json["results"]
    assert (pair["routes"], pair["stretches"][0]["crosses"]) == (["one", "two"], True)


def test_a_link_without_a_geometry_is_not_verified(cli, apart, write):
    write("links.csv", LINKS + "three,B,C,\n")
    assert (
        "no geometry for 1 link (three)" in cli("separation links.csv apart.geojson", status=3).err
    )


DRAWN = [({}, [(0, 5), (1, 5)])]
MORE = placemark({}, [(1, 5), (2, 5)])
LACKING = {
    "null.geojson": (geojson([*DRAWN, ({"name": "rest"}, [])]), "no line for 1 feature (rest)"),
    "misspelt.kml": (kml(DRAWN, MORE.replace("LineString", "Linestring")), "no line for 1 feature"),
    "wrapped.kml": (kml(DRAWN, f"<Layer>{MORE}</Layer>"), "left out 1 misplaced line"),
    "nested.kml": (kml(more=LINE.replace("</P", f"{MORE}</P")), "left out 1 misplaced line"),
    "dot.kml": (kml(DRAWN, LINE.replace(" 1,5", "")), "left out 1 incomplete line"),
    "other.zip": (zipped({"a.kml": kml(DRAWN), "b.gpkg": ""}), "left out 1 .gpkg file"),
    "lost.zip": (zipped(shapefile_parts(DRAWN) | {"b.shx": ""}), "1 incomplete shapefile"),
    "short.yaml": (
        "nodes: {A: {lon: 0, lat: 5}, B: {lon: 1.01, lat: 5}}\n"
        "links: [{id: one, source: A, target: B, geometry: [[0, 5], [1, 5]]}]",
        "more than 1 km between a node and the geometry of 1 link (one)",
    ),
}


@pytest.mark.parametrize("name", LACKING)
def test_a_route_with_a_part_that_is_not_known_is_not_apart(cli, apart, tmp_path, name):
    content, warning = LACKING[name]
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    assert warning in " ".join(cli(f"separation {name} apart.geojson", status=3).err.split())


def test_routes_of_one_file_that_may_lack_lines_are_not_apart(cli, write):
    link = "<NetworkLink><Link><href>rest.kml</href></Link></NetworkLink>"
    write("both.kml", kml([*DRAWN, ({}, [(0, 6), (1, 6)])], link))
    assert "may be missing" in cli("separation both.kml", status=3).text


def test_unproven_pairs_are_counted_and_listed_before_closer_pairs(cli, write):
    def route(name, *lines):
        geometry = {"type": "MultiLineString", "coordinates": lines}
        return {"properties": {"name": name}, "geometry": geometry}

    routes = [route(f"r{n}", [(n / 100, 0), (n / 100, 0.01)]) for n in (0, 0, 1, 2, 3, 4)]
    routes += [route("broken", [(1, 0), (2, 0)], [(3, 0), (4, 0)])]
    routes += [route("across", [(2.5, -1), (2.5, 1)])]
    write("many.geojson", json.dumps({"features": routes}))
    text = cli("separation many.geojson", status=1).text
    assert "1 runs within 100 m of each other, and 1 more could not be verified." in text
    assert "Not verified for broken and across: the routes may run together at a gap" in text


def test_names_are_unique(cli, tmp_path):
    line = APART[0][1]
    write_features(tmp_path / "same.geojson", [(name, line) for name in ("x", "x", "x 2", "")])
    routes = cli("separation same.geojson --json", status=1).json["routes"]
    assert [route["name"] for route in routes] == ["x", "x 3", "x 2", "route 4"]
    assert cli("separation same.geojson", status=1).text.startswith("Of 6 pairs of routes, 6 run")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("apart.geojson point.kml", "point.kml: the file has no lines"),
        ("dot.kml apart.geojson", "dot.kml: the file has no lines"),
        ("apart.geojson bare.csv", "no link has a geometry"),
        ("apart.geojson opposite.kml", "opposite points"),
        ("one.kml", "1 feature with lines"),
        ("apart.geojson missing.kmz", "missing.kmz"),
        ("apart.geojson --within 0", "--within cannot be 0"),
        ("apart.geojson --end-zone nan", "--end-zone cannot be nan"),
        ("apart.geojson -o apart.geojson", "this file is an input"),
    ],
)
def test_bad_input(cli, apart, write, arguments, message):
    point = "<Placemark><Point><coordinates>0,5</coordinates></Point></Placemark>"
    write("point.kml", f"<kml>{point}</kml>")
    write("one.kml", f"<kml>{LINE}</kml>")
    write("dot.kml", f"<kml>{LINE.replace('1,5', '0,5')}</kml>")
    write("opposite.kml", f"<kml>{LINE.replace('1,5', '180,-5')}</kml>")
    write("bare.csv", "from,to,srlg\nA,B,x\n")
    assert message in cli(f"separation {arguments}", status=2).err
