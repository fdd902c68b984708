"""`mcpath derive`: the files that it writes, its notes and its errors."""

import csv
import io
import json

import pytest

from mcpath.formats import load, save
from mcpath.model.errors import InputError
from mcpath.planning.derive import derive

# A square whose corner D has no position yet.
SQUARE = """
nodes:
  - {id: A, x: 0, y: 0, srlgs: [site]}
  - {id: B, x: 10, y: 0}
  - {id: C, x: 10, y: 10}
  - {id: D}
links:
  - {id: ab, source: A, target: B, srlgs: [duct], cost: 3, carrier: Acme}
  - {id: bc, source: B, target: C, cost: 1}
  - {id: cd, source: C, target: D, cost: 1}
  - {id: da, source: D, target: A, cost: 1}
srlgs:
  duct: {probability: 0.01}
"""
PLACED = SQUARE.replace("{id: D}", "{id: D, x: 0, y: 10}")
TWINS = """
nodes: [{id: A, x: 0, y: 0}, {id: B, x: 10, y: 0}]
links: [{id: one, source: A, target: B}, {id: two, source: A, target: B}]
"""


def links_of(network):
    links = network.links.values()
    return {name: [link.id for link in links if name in link.colors] for name in network.colors}


def edit_node(path, name, **fields):
    document = json.loads(path.read_text())
    next(node for node in document["nodes"] if node["id"] == name).update(fields)
    path.write_text(json.dumps(document))


def test_groups_are_added_and_nothing_else_changes(cli, write):
    write("net.yaml", PLACED)
    run = cli("derive net.yaml --disk 1 -o out.yaml")
    network = load("out.yaml")
    assert links_of(network) == {
        "site": [],
        "duct": ["ab"],
        "disk-1km-1": ["ab", "bc"],
        "disk-1km-2": ["ab", "da"],
        "disk-1km-3": ["bc", "cd"],
        "disk-1km-4": ["cd", "da"],
    }
    assert network.colors["disk-1km-1"].description == (
        "Modelled: links that one disk of radius 1 km can touch, near B"
    )
    assert network.colors["duct"].probability == 0.01
    assert (network.links["ab"].cost, network.links["ab"].attributes) == (3, {"carrier": "Acme"})
    assert "disk-1km-3 C 2 bc, cd" in run.text
    assert "Wrote 4 links and 6 SRLGs to out.yaml, including 2 from the input." in run.text
    assert "the only ones on 3 links" in run.err


def test_the_stored_record_of_rules_keeps_its_format(write):
    network = derive(load(write("net.yaml", TWINS)), disk=1.5, corridor=50).network
    assert list(network.attributes["mcpath_derived"]) == [
        "--disk 1.5",
        "--corridor 50 --min-length 1",
    ]
    assert list(network.colors) == ["disk-1.5km-1", "corridor-50m-1"]


def test_replace_drops_the_srlgs_of_links_and_nodes(cli, write):
    write("net.yaml", PLACED)
    run = cli("derive net.yaml --disk 5 --replace -o out.json --json")
    assert links_of(load("out.json")) == {"disk-5km-1": ["ab", "bc", "cd", "da"]}
    assert run.json["dropped_colors"] == ["duct", "site"]
    assert run.json["options"] == {"disk": 5, "replace": True}


def test_parallel_links_share_a_corridor_and_a_disk(cli, write):
    write("net.yaml", TWINS)
    run = cli("derive net.yaml --disk 1 --corridor 2.5 -o out.yaml --json")
    assert run.json == derive(load("net.yaml"), disk=1, corridor=2.5).to_dict()
    assert run.json["results"][1] | {"near": "A"} == {
        "color": "corridor-2.5m-1",
        "kind": "corridor",
        "links": ["one", "two"],
        "point": [5, 0],
        "geometry": [[[0, 0], [10, 0]]],
        "near": "A",
        "length": 10,
        "description": "Modelled: links that run within 2.5 m of each other for at least 1 km, "
        f"near {run.json['results'][1]['near']}",
    }
    route = cli("route out.yaml A B --protect overlap --json").json
    assert route["shared_colors"] == ["corridor-2.5m-1", "disk-1km-1"]


def test_csv_has_a_row_for_each_group_and_a_header_even_for_none(cli, write):
    write("net.yaml", TWINS)
    [row] = csv.DictReader(
        io.StringIO(cli("derive net.yaml --corridor 5 -o o.yaml --format csv").out)
    )
    assert [row[x] for x in ("links", "size", "x", "lon", "length")] == [
        "one; two",
        "2",
        "5.0",
        "",
        "10.0",
    ]
    none = "derive net.yaml --corridor 5 --min-length 11 -o o.yaml"
    assert cli(f"{none} --format csv").out == ",".join(row) + "\n"
    assert "No links run within 5 m of each other for at least 11 km." in cli(none).text


@pytest.mark.parametrize("suffix", ["yaml", "json", "graphml"])
def test_deriving_again_changes_no_byte(cli, samples, suffix):
    options = "--disk 8 --corridor 900 --min-length 5"
    first = cli(f"derive surfnet.yaml {options} -o once.{suffix} --json")
    again = cli(f"derive once.{suffix} {options} -o twice.{suffix} --json")
    assert {group["kind"] for group in first.json["results"]} == {"disk", "corridor"}
    assert first.json == again.json
    assert (samples / f"once.{suffix}").read_bytes() == (samples / f"twice.{suffix}").read_bytes()


def test_the_result_is_the_network_that_its_file_gives(write, tmp_path):
    network = derive(load(write("net.yaml", SQUARE)), disk=1).network
    save(network, tmp_path / "out.yaml")
    saved = load(tmp_path / "out.yaml")
    assert (saved.links, saved.attributes) == (network.links, network.attributes)
    assert list(saved.colors.items()) == list(network.colors.items())


def test_names_in_use_are_skipped_in_any_spelling(cli, write):
    write("net.yaml", PLACED.replace("duct", "DISK-5km-1").replace("site", "disk-5km-2"))
    cli("derive net.yaml --disk 5 -o out.yaml")
    assert links_of(load("out.yaml")) == {
        "disk-5km-2": [],
        "DISK-5km-1": ["ab"],
        "disk-5km-3": ["ab", "bc", "cd", "da"],
    }


def test_earlier_groups_are_kept_with_what_was_added_to_them(cli, write, tmp_path):
    write("net.yaml", PLACED)
    cli("derive net.yaml --disk 5 --replace -o out.json")
    document = json.loads((tmp_path / "out.json").read_text())
    document["srlgs"]["disk-5km-1"]["probability"] = 0.25
    write("out.json", json.dumps(document))
    cli("derive out.json --disk 5 -o out.json")
    assert load("out.json").colors["disk-5km-1"].probability == 0.25
    edit_node(tmp_path / "out.json", "D", x=-50, y=60)
    run = cli("derive out.json --disk 5 -o out.json")
    assert links_of(load("out.json"))["disk-5km-1"] == ["ab", "bc", "cd", "da"]
    assert "kept 1 earlier SRLG (disk-5km-1)" in run.err


def test_unplaced_links_are_named_and_marked_as_unknown(cli, write):
    write("net.yaml", SQUARE.replace(", srlgs: [site]", ""))
    run = cli("derive net.yaml --corridor 10 -o out.yaml --json")
    assert "warning: there are no coordinates for 2 links (cd and da)" in run.err
    assert run.json["unplaced_links"] == ["cd", "da"]
    route = cli("route out.yaml A C --protect overlap")
    assert "fully diverse" not in route.text
    assert "2 links (cd and da) are unknown" in route.err


@pytest.mark.parametrize(
    ("options", "still_unplaced"),
    [
        ("--disk 1", []),
        ("--disk 1 --corridor 10", []),
        ("--corridor 10 --replace", []),
        ("--corridor 10", ["cd", "da"]),
        ("--disk 0.5", ["cd", "da"]),
    ],
)
def test_the_mark_clears_once_no_rule_misses_the_link(
    cli, write, tmp_path, options, still_unplaced
):
    write("net.yaml", SQUARE)
    cli("derive net.yaml --disk 1 -o out.json")
    edit_node(tmp_path / "out.json", "D", x=0, y=10)
    run = cli(f"derive out.json {options} -o again.yaml")
    assert [x.id for x in load("again.yaml").links.values() if x.unplaced] == still_unplaced
    assert ("in the earlier run with --disk 1" in run.err) == bool(still_unplaced)


def test_geometry_places_a_link_whose_nodes_have_no_coordinates(cli, write):
    trench = "{source: A, target: B, geometry: [[10, 60], [10.2, 60]]}"
    write("net.yaml", f"directed: false\nlinks: [{trench}, {trench}, [A, B]]")
    run = cli("derive net.yaml --corridor 10 -o out.yaml --json")
    [group] = run.json["results"]
    assert (group["links"], group["near"]) == (["A-B", "A-B#2"], None)
    assert group["length"] == pytest.approx(11.16, rel=0.002)
    assert run.json["unplaced_links"] == ["A-B#3"]
    assert "geometry is read as [lon, lat]" in run.err


@pytest.mark.parametrize(
    ("geometry", "warned"),
    [
        ("[[10, 60], [11, 60]]", False),
        ("[[11, 60], [10, 60]]", False),
        ("[[60, 10], [60, 11]]", True),
    ],
)
def test_geometry_that_misses_its_nodes_gives_a_warning(cli, write, geometry, warned):
    nodes = "nodes: [{id: A, lat: 60, lon: 10}, {id: B, lat: 60, lon: 11}]"
    write("net.yaml", f"{nodes}\nlinks: [{{source: A, target: B, geometry: {geometry}}}]")
    assert (
        "geometry of 1 link (A-B) ends" in cli("derive net.yaml --disk 1 -o o.yaml").err
    ) == warned


def test_a_minimum_length_that_is_too_short_or_too_long_gives_a_note(cli, write):
    write("net.yaml", TWINS)
    assert "only meet" in cli("derive net.yaml --corridor 500 -o o.yaml").err
    short = cli("derive net.yaml --corridor 50 --min-length 20 -o o.yaml").err
    assert "unnoticed on 2 links (one and two)" in short
    assert "--min-length" not in cli("derive net.yaml --corridor 50 -o o.yaml").err


def test_a_long_table_shows_the_largest_groups(cli, samples):
    lines = cli("derive surfnet.yaml --disk 20 -o out.yaml").out.splitlines()
    assert sum(line.startswith("disk-") for line in lines) == 10
    assert "These are the 10 largest; --format csv lists them all." in lines
    assert max(map(len, lines)) <= 80


@pytest.mark.parametrize(
    ("network", "options", "errors"),
    [
        (TWINS, "", ["nothing to derive"]),
        (TWINS, "--disk 0 --corridor nan", ["--disk cannot be 0", "--corridor cannot be nan"]),
        (
            TWINS,
            "--disk inf --min-length 2",
            ["--disk cannot be inf", "--min-length applies only to corridors"],
        ),
        (TWINS, "--corridor 5 --min-length -1", ["--min-length cannot be -1"]),
        ("links: [[A, B]]", "--disk 1", ["no link has coordinates"]),
        (
            "nodes: [{id: A, drawing: [0, 0]}, {id: B, drawing: [5, 5]}]\nlinks: [[A, B]]",
            "--disk 1",
            ["a drawing are not geographic"],
        ),
        (
            "nodes: [{id: A, lat: 10, lon: 20}, {id: B, lat: -10, lon: -160}]\nlinks: [[A, B]]",
            "--disk 1",
            ["link 'A-B': it joins opposite points"],
        ),
        (
            "nodes: [{id: A, lat: 1, lon: 2}, {id: B, x: 0, y: 0}]\n"
            "links: [{source: A, target: B, geometry: [[0, 0], [5, 200]]}]",
            "--disk 1",
            ["not on the globe"],
        ),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(cli, write, tmp_path, network, options, errors):
    write("net.yaml", network)
    run = cli(f"derive net.yaml {options} -o out.yaml", status=2)
    assert [error for error in errors if error not in run.err] == []
    assert not run.out
    assert not (tmp_path / "out.yaml").exists()


@pytest.mark.parametrize("radius", ["5", True])
def test_python_callers_must_give_numbers(write, radius):
    with pytest.raises(InputError, match="`disk` cannot be"):
        derive(load(write("net.yaml", TWINS)), disk=radius)
