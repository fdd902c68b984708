"""Maps as networks."""

import json
from dataclasses import replace

import pytest

import mcpath
from tests.formats.helpers import NETWORKS, content, notes, unverified, warnings
from tests.formats.map_files import geojson, kml, placemark

A, B, C, D = (0, 0), (0.1, 0), (0.2, 0), (0.1, 0.1)


def ends(network):
    return {link.id: (link.source, link.target) for link in network.links.values()}


def test_names_of_nodes_and_links(read):
    points = [({"name": "MH"}, [A]), ({"name": "MH"}, [B]), ({"name": "Far"}, [(1, 1)])]
    network = read(kml([({"name": "Main"}, [A, C]), ({}, [B, D]), *points]), "net.kml")
    assert ends(network) == {
        "Main#1": ("MH", "MH (2)"),
        "Main#2": ("MH (2)", "0.0000N 0.2000E"),
        "MH (2)-0.1000N 0.1000E": ("MH (2)", "0.1000N 0.1000E"),
    }
    assert "left out 1 point ('Far')" in notes(network)
    assert "derive --corridor" in notes(network)
    assert mcpath.info(network).length == pytest.approx(33.36, abs=0.01)


def test_line_given_twice_has_the_risks_and_doubts_of_both(read):
    first = {"name": "a", "srlg": "rail", "owner": "X", "status": "live", "color": "red"}
    second = {"name": "b", "srlg": "road; TBC", "owner": "Y", "status": "planned"}
    network = read(geojson([(first, [A, B]), (second, [B, A])]), "net")
    (link,) = network.links.values()
    assert (link.id, link.aliases, link.colors) == ("a", ("b",), ("rail", "road"))
    assert (link.inactive, link.attributes["owner"]) == ("planned", ["X", "Y"])
    assert unverified(network) == ["a"]
    assert "derive --corridor" in notes(network)


def test_the_same_line_with_named_ends_is_no_diverse_pair(read):
    named = {"from": "A", "to": "C"}
    lines = [({"name": "a", **named}, [A, D, C]), ({"name": "b", **named}, [C, D, A])]
    network = read(geojson(lines), "net")
    assert mcpath.route(network, "A", "C", protect="overlap").shared_colors == ["same-line:1"]
    assert unverified(read(geojson(lines), "net", require_srlgs=True)) == ["a", "b"]


def test_lines_on_top_of_each_other_that_do_not_meet_share_an_srlg(read):
    north = [(-0.1, 0.1), A, B, (0.2, 0.1)]
    south = [(-0.1, -0.1), A, B, (0.2, -0.1)]
    network = read(kml([({"name": "north"}, north), ({"name": "south"}, south)]), "net.kml")
    assert [link.colors for link in network.links.values()] == [("same-line:1",)] * 2
    assert "for about 11.1 km" in warnings(network)


@pytest.mark.parametrize(("degrees", "is_named"), [(0.0002, True), (0.001, False)])
def test_lines_that_run_close_for_a_part_of_the_way_are_named(read, degrees, is_named):
    north = [(-0.1, 0.1), (0, degrees), (0.1, degrees), (0.2, 0.1)]
    south = [(-0.1, -0.1), A, B, (0.2, -0.1)]
    network = read(kml([({"name": "north"}, north), ({"name": "south"}, south)]), "net.kml")
    assert ("'north' and 'south' for about 11.1 km" in warnings(network)) == is_named


def test_folder_can_say_that_its_lines_are_not_built(read):
    folders = "".join(
        f"<Folder><name>{name}</name>{placemark({}, line)}</Folder>"
        for name, line in (("Planned 2030", [A, B]), ("County Down", [B, C]))
    )
    network = read(kml(more=folders), "net")
    assert [link.inactive for link in network.links.values()] == ["Planned", ""]


def test_numbers_are_shared_among_the_parts_of_a_line(read):
    line = {"cost": 40, "length_km": 30, "probability": 0.19, "capacity": 100}
    network = read(geojson([(line, [A, C]), ({}, [B])]), "net")
    for link in network.links.values():
        assert (link.cost, link.length, link.capacity) == (20, 15, 100)
        assert link.probability == pytest.approx(0.1)


def test_length_in_another_unit_and_bad_numbers_are_not_used(read):
    network = read(geojson([({"LENGTH": 11120, "capacity": "STM-16"}, [A, B])]), "net")
    assert mcpath.info(network).length == pytest.approx(11.12, abs=0.01)
    assert "'capacity'" in warnings(network)


def test_named_ends_hold_wherever_lines_are_drawn(read):
    lines = [
        ({"id": "ab", "from": "A", "to": "B", "SOURCE": "survey"}, [B, A]),
        ({"id": "bc", "from": "B", "to": "C"}, [B, C]),
        ({"id": "de", "from": "D", "to": "E"}, [B, D]),
        ({"id": "ca", "from": "C", "to": "A"}, []),
    ]
    network = read(geojson([*lines, ({"srlg": "bridge"}, [(0.05, 0)])]), "net")
    assert ends(network) == {name: tuple(name.upper()) for name in ("ab", "bc", "de", "ca")}
    assert (network.nodes["A"].lon, network.nodes["B"].lon) == (0, 0.1)
    assert network.links["ab"].colors == ("bridge",)
    by_position = read(geojson(lines), "net", column="attribute=from")
    assert mcpath.info(by_position).components == 1


def test_named_line_and_its_unnamed_copy_are_one_link(read):
    network = read(geojson([({"from": "A", "to": "B"}, [A, B]), ({}, [B, A])]), "net")
    assert ends(network) == {"A-B": ("A", "B")}


def test_ofds_spans_with_their_nodes_inside(read):
    def node(name, point, **more):
        return {"id": name.lower() + "1", "name": name, "location": {"coordinates": point}, **more}

    spans = [
        ({"id": "s", "start": node("A", A), "end": node("B", B)}, [A, B]),
        (
            {"id": "t", "start": node("B", B, srlgs=["x"]), "end": node("C", C, status="planned")},
            [],
        ),
    ]
    network = read(geojson(spans), "net")
    assert ends(network) == {"s": ("A", "B"), "t": ("B", "C")}
    assert (network.nodes["B"].colors, network.links["t"].inactive) == (("x",), "planned at C")


@pytest.mark.parametrize(
    "sites",
    [
        "Site Name,Latitude,Longitude,SRLG\nWest,0,0,flood\nEast,0,0.1,\n",
        kml([({"name": "West", "srlg": "flood"}, [A]), ({"name": "East"}, [B])]),
    ],
)
@pytest.mark.parametrize(
    "text",
    [
        kml([({}, [A, B])]),
        geojson([({"from": "West", "to": "East"}, [])]),
        "from,to\nWest,East\n",
        "nodes: [West, East]\nlinks: [[West, East]]",
    ],
)
def test_sites_from_another_file(read, tmp_path, text, sites):
    (tmp_path / "sites").write_text(sites)
    network = read(text, "net", nodes=tmp_path / "sites")
    assert ends(network) == {"West-East": ("West", "East")}
    assert (network.nodes["West"].colors, network.nodes["East"].lon) == (("flood",), 0.1)


def test_snap(read, refusal):
    text = kml([({}, [A, B]), ({}, [(0.101, 0), C])])
    assert "2 separate pieces; --snap 111 would join them" in notes(read(text, "net"))
    assert mcpath.info(read(text, "net", snap=111)).components == 1
    assert "`snap` cannot be -1" in refusal(text, "net", snap=-1)


@pytest.mark.parametrize("path", NETWORKS, ids=lambda path: path.name)
def test_geojson_reads_back_whole(tmp_path, path):
    network = mcpath.load(path)
    mcpath.save(network, tmp_path / "net.geojson")
    assert content(mcpath.load(tmp_path / "net.geojson")) == content(network)


@pytest.mark.parametrize("suffix", ["yaml", "json", "graphml", "geojson"])
def test_place_of_an_srlg_is_saved(read, tmp_path, suffix):
    network = read(
        "links: [{source: A, target: B, srlgs: [new, old], geometry: [[0, 0], [0.1, 0]]}]\n"
        "srlgs: {old: {length: 2 km, geometry: POINT (1 2)}}"
    )
    assert network.colors["old"].attributes == {"length": "2 km", "geometry": "POINT (1 2)"}
    placed = replace(network.colors["new"], geometry=((A, B), (D,)), length=11.1)
    network = replace(network, colors={**network.colors, "new": placed})
    mcpath.save(network, tmp_path / f"saved.{suffix}")
    saved = mcpath.load(tmp_path / f"saved.{suffix}")
    assert (content(saved), warnings(saved)) == (content(network), "")


@pytest.mark.parametrize("suffix", ["yaml", "graphml"])
def test_a_file_of_nodes_keeps_the_attributes_that_a_node_has(read, write, tmp_path, suffix):
    network = read("nodes: [{id: A, attributes: {cost: 3, v-srlgs: [x]}}, B]\nlinks: [[A, B]]")
    mcpath.save(network, saved := tmp_path / f"saved.{suffix}")
    node = mcpath.load(saved, nodes=write("sites.csv", "id,lat,lon\nA,1,2")).nodes["A"]
    assert (node.lat, node.attributes) == (1, network.nodes["A"].attributes)
    assert "v-srlgs" in node.unverified


@pytest.mark.parametrize("declared", ["", "srlgs: {rail: {probability: 0.1}}"])
def test_srlgs_added_beside_the_features_of_a_saved_file_are_read(read, tmp_path, declared):
    mcpath.save(read(f"links: [[A, B, rail], [A, C]]\n{declared}"), tmp_path / "saved.geojson")
    document = json.loads((tmp_path / "saved.geojson").read_text())
    network = read(json.dumps({**document, "srlgs": {"duct": ["A-B", "A-C"]}}), "net.geojson")
    assert [link.colors for link in network.links.values()] == [("rail", "duct"), ("duct",)]
