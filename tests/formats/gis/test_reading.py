"""Reading the features of map files."""

import io
import json
import random
import zipfile

import pytest
import shapefile
from pyproj import Transformer

from mcpath import InputError, load, separation
from mcpath.formats.files import Source
from mcpath.formats.gis import read_features
from mcpath.formats.gis.descriptions import read_description
from tests.formats.map_files import geojson, kml, placemark, shapefile_parts, zipped

LINE = [(10.0, 50.0), (10.1, 50.1)]
CABLES = [({"name": "Süd", "srlg": "rail"}, LINE), ({"name": "Ost"}, [(10.1, 50.1), (10.2, 50)])]


def features_of(content, name="map"):
    data = content.encode() if isinstance(content, str) else content
    return read_features(Source(name, content=data))


def link_to(address):
    return f"<NetworkLink><Link><href>{address}</href></Link></NetworkLink>"


def test_kml_shapes_and_folders():
    shapes = """<MultiGeometry>
      <LineString><coordinates>1, 2,0
        3 ,4</coordinates></LineString>
      <gx:MultiTrack><gx:Track><gx:coord>5 6 0</gx:coord><gx:coord/><gx:coord>7 8 0</gx:coord>
      </gx:Track></gx:MultiTrack><Point><coordinates>9,9</coordinates></Point><Polygon/>
    </MultiGeometry>"""
    inner = f"<Folder><name>East</name><Placemark>{shapes}</Placemark></Folder>"
    outer = f"<Folder><name>All</name><description>SRLG: coast</description>{inner}</Folder>"
    file = features_of(kml(more=outer))
    (feature,) = file.features
    assert feature.lines == (((1, 2), (3, 4)), ((5, 6), (7, 8)))
    assert feature.points == ((9, 9),)
    assert feature.properties == {"SRLG": "coast", "folder": "East", "folder_path": "All / East"}
    assert not file.is_complete


@pytest.mark.parametrize(
    "html",
    [
        "<table><tr><th>A<th>B<tr><td>1<td>x &amp; y</table>",
        "<table><tr><td>Title<tr><td><table><tr><td>A</td><td>1<tr><td>B:<td>x & y</table></table>",
        "<table><tr><th>Field<th>Value<tr><td>A<td>1<tr><td>B<td>x & y",
        "<style>p: red</style><b>A</b> = 1<br/>B: x & y<p>http://example.org",
    ],
)
def test_attributes_in_descriptions(html):
    assert read_description(html)[0][-2:] == [("A", "1"), ("B", "x & y")]


def test_every_file_of_a_kmz_is_read_and_only_outside_links_are_reported():
    files = {"doc.kml": kml(more=link_to("a/b%20c.kml") + link_to("d.kmz"))}
    files |= {"a/b c.kml": kml(CABLES[:1]), "d.kmz": zipped({"doc.kml": kml(CABLES[1:])})}
    file = features_of(zipped(files))
    assert ([feature.name for feature in file.features], file.is_complete) == (["Süd", "Ost"], True)
    assert not features_of(kml(CABLES, link_to("other.kml"))).is_complete
    with pytest.raises(InputError, match="never fetches its 1 NetworkLink"):
        features_of(kml(more=link_to("other.kml")))


@pytest.mark.parametrize("code", [3857, 25832, 31467])
def test_projected_coordinates(code):
    transformer = Transformer.from_crs(4326, code, always_xy=True)
    features = [({}, [transformer.transform(*point) for point in LINE])]
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    layer = zipped(shapefile_parts(features, crs=f"EPSG:{code}"))
    for content in (geojson(features, crs=crs), layer):
        (line,) = features_of(content).features[0].lines
        assert [*line[0], *line[1]] == pytest.approx([*LINE[0], *LINE[1]], abs=2e-5)
    with pytest.raises(InputError, match="not a longitude and a latitude"):
        features_of(geojson(features))


def test_geojson_shapes():
    shapes = [
        {"type": "MultiLineString", "coordinates": [LINE, LINE[::-1]]},
        {"type": "MultiPoint", "coordinates": LINE},
        {"type": "Polygon", "coordinates": [[*LINE, (11, 50), LINE[0]]]},
    ]
    file = features_of(json.dumps({"type": "GeometryCollection", "geometries": shapes}))
    (feature,) = file.features
    assert (feature.lines, feature.points) == ((tuple(LINE), tuple(LINE[::-1])), tuple(LINE))
    assert not file.is_complete


def test_the_parts_of_a_shape_are_not_joined():
    lines, shp = (tuple(LINE), ((11, 50), (12, 50), (12, 51))), io.BytesIO()
    with shapefile.Writer(shp=shp) as writer:
        writer.line(lines)
    parts = shapefile_parts(CABLES[:1]) | {"layer.shp": shp.getvalue()}
    assert features_of(zipped(parts)).features[0].lines == lines


def test_shapefile_on_disk_with_a_code_page(tmp_path):
    parts = shapefile_parts([({"name": "Łódź"}, LINE)], encoding="cp1250")
    for name, content in (parts | {"layer.cpg": b"ANSI 1250"}).items():
        (tmp_path / name).write_bytes(content)
    assert read_features(tmp_path / "layer.shp").features[0].name == "Łódź"
    (tmp_path / "layer.dbf").unlink()
    with pytest.raises(InputError, match=r"no \.dbf"):
        read_features(tmp_path / "layer.shp")


def test_size_limit_applies_to_all_files_of_an_archive_together(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.kmz", "w") as archive:
        for name in ("a.kml", "b.kml"):
            archive.writestr(name, kml(CABLES))
            archive.getinfo(name).file_size = 60_000_000
    with pytest.raises(InputError, match="larger than 100 MB"):
        load(tmp_path / "big.kmz")


def test_paths_in_an_archive_are_only_names(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.kmz").write_bytes(zipped({"../out.kml": kml(CABLES)}))
    assert len(load(tmp_path / "in" / "a.kmz").links) == 2
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.kmz", "in"]


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data))
        replacements = [
            b"",
            b"\xff\x7f",
            b"0",
            b"-",
            b"9e999",
            b"null",
            b"[]",
            b"{}",
            b"nan",
            b'""',
        ]
        new = rng.choice(replacements)
        data[start : start + rng.choice([len(new), 1, 4])] = new
    return bytes(data)


def damaged_file(rng, kind):
    if kind == "shapefile":
        parts = shapefile_parts(CABLES)
        name = rng.choice(["layer.shp", "layer.dbf", "layer.prj"])
        return zipped(parts | {name: damaged(rng, parts[name])})
    features = [*CABLES, ({"name": "A", "description": "<td>a<td>b"}, LINE[:1])]
    text = geojson(features) if kind == "geojson" else kml(more=placemark(*CABLES[0]) * 2)
    return damaged(rng, zipped({"doc.kml": text}) if kind == "kmz" else text.encode())


@pytest.mark.parametrize("kind", ["kml", "kmz", "geojson", "shapefile"])
def test_damaged_file_is_read_or_refused_with_its_name(kind):
    rng, messages = random.Random(kind), []
    for _ in range(60):
        try:
            load(Source("map", content=damaged_file(rng, kind)), input_format=kind)
        except InputError as error:
            messages.append(str(error))
    assert messages
    assert all(message.startswith("map") for message in messages)


@pytest.mark.parametrize("kind", ["kml", "kmz", "geojson", "shapefile"])
def test_damaged_route_is_compared_or_refused(tmp_path, kind):
    rng, file, outcomes = random.Random(f"route {kind}"), tmp_path / "route", set()
    whole = tmp_path / "whole.geojson"
    whole.write_text(geojson(CABLES))
    for _ in range(40):
        file.write_bytes(damaged_file(rng, kind))
        try:
            outcomes.add(separation([file, whole]).results[0].verdict)
        except InputError:
            outcomes.add("refused")
    assert outcomes >= {"shared", "refused"}
