"""`mcpath route` with more than two paths, other ends, waypoints and existing paths."""

import csv
import io
import json

import pytest
import shapely
from openpyxl import load_workbook

from mcpath.reports.sections.route_columns import ROUTE_COLUMNS
from tests.reports.map.pages import Page

# Three paths from S to T. The two longer ones share a duct, and the cheapest shares nothing.
THREE = """\
id,from,to,srlgs,cost,delay
a1,S,a,north,1,1
a2,a,T,north,1,2
b1,S,b,duct,2,3
b2,b,T,west,2,4
c1,S,c,duct,3,5
c2,c,T,south,3,
"""
ON_THE_GLOBE = """\
nodes:
  - {id: S, lon: 179, lat: 0}
  - {id: T, lon: -179, lat: 0}
  - {id: n, lon: 179.5, lat: 1}
  - {id: lost}
links:
  - {id: direct, source: T, target: S, cost: 1, srlgs: [duct]}
  - {id: sn, source: S, target: n, cost: 1, srlgs: [duct]}
  - {id: tn, source: T, target: n, cost: 1, srlgs: [sea]}
  - {id: spur, source: T, target: lost, cost: 1}
"""


@pytest.fixture(autouse=True)
def _files(write):
    write("three.csv", THREE)
    write("globe.yaml", ON_THE_GLOBE)


def csv_row(run):
    (row,) = csv.DictReader(io.StringIO(run.out))
    return row


def test_a_risk_that_only_the_backups_share_is_reported(cli):
    text = cli("route three.csv S T --paths 3").text
    assert text.startswith("The group of 3 paths from S to T shares 1 risk (duct);")
    assert "duct trade-off backup b1 (S-b) backup 2 c1 (S-c)" in text
    assert "south backup 2 c2" in text


@pytest.mark.parametrize(
    ("flags", "verdict"),
    [
        ("--backup-target b", "The pair from S to T and from S to b is fully diverse"),
        ("--backup-source b", "The pair from S to T and from b to T is fully diverse"),
        ("--via c", "The path from S to T via c is exposed to 2 risks"),
        (
            "--diverse-from a1,a2",
            "Checked against the existing path, the path from S to T is fully",
        ),
        (
            "--diverse-from a1,a2 --diverse-from b1",
            "Checked against the 2 existing paths, the path from S to T shares 1 risk (duct)",
        ),
    ],
)
def test_the_verdict_says_what_was_asked(cli, flags, verdict):
    assert cli(f"route three.csv S T {flags}").text.startswith(verdict)


def test_without_an_answer_the_verdict_and_the_columns_follow_the_request(cli):
    line = "route three.csv S T --paths 4"
    assert cli(line, status=1).text.startswith("There is no group of 4 paths from S to T: ")
    assert csv_row(cli(f"{line} --format csv", status=1))["backup_3"] == ""


def test_an_unverified_link_on_the_existing_path_is_named(cli, write):
    write("doubt.csv", THREE.replace("a2,a,T,north", "a2,a,T,TBC"))
    text = cli("route doubt.csv S T --diverse-from a1,a2").text
    assert "is not verified" in text
    assert "a2 existing not verified" in text
    assert "fully diverse" not in text


def test_the_comparison_is_with_the_cheapest_answer_to_the_same_request(cli):
    text = cli("route three.csv S T --diverse-from a1,a2 --diverse-from b2 --disjoint none").text
    assert "The shortest path, ignoring risks, costs 4 and shares 2 risks" in text
    assert "This one has 2 shared risks fewer, for 50 % more cost." in text


def test_csv_has_columns_and_sums_for_every_path(cli):
    row = csv_row(cli("route three.csv S T --paths 3 --show delay --format csv"))
    assert tuple(row)[: len(ROUTE_COLUMNS)] == ROUTE_COLUMNS
    assert row["backup"] == "S > b > T"
    assert dict(list(row.items())[len(ROUTE_COLUMNS) :]) == {
        "backup_2": "S > c > T",
        "backup_2_links": "c1; c2",
        "backup_2_cost": "6",
        "total_delay": "",
        "working_total_delay": "3",
        "backup_total_delay": "7",
        "backup_2_total_delay": "",
    }


def test_csv_has_the_other_ends_and_the_existing_paths(cli):
    row = csv_row(cli("route three.csv S T --backup-target b --diverse-from c2 --format csv"))
    assert (row["backup_source"], row["backup_target"]) == ("S", "b")
    assert row["existing_path"] == "c > T"


def test_the_workbook_has_every_path(cli, tmp_path):
    cli("route three.csv S T --paths 3 --show delay -o out.xlsx")
    row = dict(zip(*load_workbook(tmp_path / "out.xlsx")["Results"].values, strict=True))
    paths = [row[header] for header in ("Working path", "Backup path", "Backup path 2")]
    assert paths == ["S > a > T", "S > b > T", "S > c > T"]
    assert (row["Backup 2 cost"], row["Total cost"]) == (6, 12)


def test_the_map_has_the_comparison_whatever_the_format(cli, tmp_path):
    cli("route three.csv S T --paths 3 --json --map out.html")
    notes = Page(tmp_path / "out.html").data["notes"]
    assert "The shortest group of 3 paths, ignoring risks, is the same." in notes


def test_geojson_has_the_paths_in_their_direction_and_what_they_share(cli, tmp_path):
    cli("route globe.yaml S T --protect overlap -o out.geojson")
    features = json.loads((tmp_path / "out.geojson").read_text())["features"]
    by_name = {feature["properties"]["name"]: feature for feature in features}
    assert list(by_name) == ["S to T: working", "S to T: backup", "shared: duct", "S", "T"]
    working = by_name["S to T: working"]["geometry"]["coordinates"]
    assert working == [[[179, 0], [180, 0]], [[-180, 0], [-179, 0]]]
    east, west = by_name["S to T: backup"]["geometry"]["coordinates"]
    assert (east[:2], west[-1]) == ([[179, 0], [179.5, 1]], [-179, 0])
    assert by_name["shared: duct"]["properties"]["links"] == ["direct", "sn"]


def test_geojson_names_the_links_that_it_cannot_draw_and_says_why_there_is_no_route(cli, tmp_path):
    def first_properties():
        return json.loads((tmp_path / "out.geojson").read_text())["features"][0]["properties"]

    cli("route globe.yaml S lost -o out.geojson")
    assert first_properties()["links_without_coordinates"] == ["spur"]
    cli("route globe.yaml S lost --protect overlap -o out.geojson", status=1)
    assert first_properties()["verdict"].startswith("There is no pair of paths")


@pytest.mark.parametrize("suffix", ["geojson", "kml", "kmz"])
def test_a_network_that_is_not_on_the_globe_is_refused(cli, samples, tmp_path, suffix):
    for request in (f"{samples / 'net.yaml'} A B", "three.csv S T"):
        run = cli(f"route {request} -o out.{suffix}", status=2)
        assert "needs latitudes and longitudes" in run.err
    cli(f"info globe.yaml -o out.{suffix}", status=2)
    assert not (tmp_path / f"out.{suffix}").exists()


def test_geojson_marks_a_derived_risk_only_where_the_links_run_together(cli, write, tmp_path):
    write(
        "lines.csv",
        """id,from,to,wkt
one,A,B,"LINESTRING (0 0, 0.1 0.1, 0.3 0.1, 0.4 0)"
two,A,B,"LINESTRING (0 0, 0.1 -0.1, 0.2 0.0999, 0.22 0.0999, 0.3 -0.1, 0.4 0)"
""",
    )
    cli("derive lines.csv --corridor 50 -o derived.yaml")
    cli("route derived.yaml A B --protect overlap -o out.geojson")
    features = json.loads((tmp_path / "out.geojson").read_text())["features"]
    line, marker = (
        shapely.geometry.shape(feature["geometry"])
        for feature in features
        if feature["properties"]["kind"] == "shared"
    )
    longest = max(line.geoms, key=shapely.length)  # the others are where the links leave A and B
    assert longest.bounds == pytest.approx((0.2, 0.1, 0.22, 0.1), abs=0.001)
    assert line.length < 0.025
    assert marker.distance(longest) < 1e-6


def test_the_csv_of_compare_has_every_path(cli):
    links = "links: [[A, C, p], [C, B, q], [A, D, r], [D, B, s], [A, B, t]]"
    run = cli("compare - A B --paths 3 --method auto --format csv", stdin=links)
    headers, row = (line.split(",")[-3:] for line in run.out.splitlines())
    assert headers == ["working", "backup", "backup_2"]
    assert sorted(row) == ["A > B", "A > C > B", "A > D > B"]
