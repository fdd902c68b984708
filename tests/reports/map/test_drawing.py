"""Where nodes and links are drawn."""

import math
import random
from itertools import combinations
from statistics import correlation, median

import networkx as nx
import pytest

import mcpath
from mcpath.model.geography import great_circle_km
from mcpath.reports.map.drawing import drawing
from tests.reports.map.pages import network, sample, unplaced


def places(net):
    return {node["name"]: complex(*node["at"]) for node in drawing(net)["nodes"]}


def on_globe(**nodes):
    return {name: {"lon": lon, "lat": lat} for name, (lon, lat) in nodes.items()}


def on_plane(**nodes):
    return {name: {"x": x, "y": y} for name, (x, y) in nodes.items()}


def test_planar_positions_keep_their_shape_with_y_up():
    at = places(network([("A", "B"), ("A", "C")], on_plane(A=(1, 1), B=(5, 1), C=(1, 3))))
    assert (at["C"] - at["A"]) / (at["B"] - at["A"]) == -0.5j


def test_a_drawing_keeps_y_down():
    nodes = {"A": {"drawing": [0, 0]}, "B": {"drawing": [40, 0]}, "C": {"drawing": [0, 20]}}
    at = places(network([("A", "B"), ("A", "C")], nodes))
    assert (at["C"] - at["A"]) / (at["B"] - at["A"]) == 0.5j


def test_a_country_is_drawn_in_proportion_with_north_up():
    net = sample("surfnet.yaml")
    at, points = places(net), {x.id: (x.lon, x.lat) for x in net.nodes.values()}
    scales = [
        abs(at[a] - at[b]) / great_circle_km(points[a], points[b]) for a, b in combinations(at, 2)
    ]
    assert max(scales) / min(scales) < 1.06
    assert at["Groningen"].imag < at["Maastricht"].imag
    assert at["Den Haag"].real < at["Enschede"].real


def test_the_antimeridian_does_not_split_a_network():
    nodes = on_globe(Suva=(178, -18), Apia=(-172, -18), Vila=(168, -18))
    at = places(network([("Vila", "Suva"), ("Suva", "Apia")], nodes))
    assert [at[name].real for name in ("Vila", "Suva", "Apia")] == [0, 500_000, 1_000_000]


def test_a_ring_round_the_world_leaves_one_edge_and_enters_at_the_other():
    nodes = on_globe(A=(-100, 0), B=(0, 0), C=(100, 40))
    for closing in (("C", "A"), ("A", "C")):
        links = drawing(network([closing, ("A", "B"), ("B", "C")], nodes))["links"]
        ((leaving, entering),) = [x["pieces"] for x in links if len(x["pieces"]) > 1]
        assert {leaving[-1][0], entering[0][0]} == {0, 1_000_000}
        assert leaving[-1][1] == entering[0][1]


def test_the_poles_are_drawn():
    at = places(network([("N", "S")], on_globe(N=(0, 90), S=(0, -90))))
    assert (at["N"], at["S"]) == (0, 1_000_000j)


@pytest.mark.parametrize("way", [1, -1])
def test_geometry_runs_from_node_to_node_whichever_way_it_was_written(way):
    course = [[0, 0], [2, 5], [8, 5], [10, 0]][::way]
    net = network([("A", "B", {"geometry": course})], on_plane(A=(0, 0), B=(10, 0)))
    ((line,),) = [link["pieces"] for link in drawing(net)["links"]]
    assert [(x / 1e5, y / 1e5) for x, y in line] == [(0, 5), (2, 0), (8, 0), (10, 5)]


def test_nodes_without_coordinates_are_placed_where_their_geometries_meet():
    links = [("A", "B", {"geometry": [[1, 0], [0, 0]]}), ("B", "C", {"geometry": [[1, 0], [4, 0]]})]
    assert places(network(links)) == {"A": 0, "B": 250_000, "C": 1_000_000}


def test_parallel_links_take_lanes_of_their_own_whichever_end_they_start_from(write):
    text = "directed: false\nlinks: [[A, B], [B, A], [A, B], [B, C]]"
    *parallel, lone = drawing(mcpath.load(write("net.yaml", text)))["links"]
    assert sorted(x["lane"] * (1 if x["ends"] == [0, 1] else -1) for x in parallel) == [-1, 0, 1]
    assert lone["lane"] == 0


def test_a_link_curves_around_a_node_that_it_would_run_through():
    nodes = on_plane(A=(0, 0), B=(1, 0), C=(2, 0))
    links = drawing(network([("A", "B"), ("B", "C"), ("A", "C")], nodes))["links"]
    assert [link["name"] for link in links if link["lane"]] == ["A-C"]


def test_a_node_without_a_position_goes_between_its_neighbours_and_is_marked():
    nodes = on_plane(A=(0, 0), D=(3, 0))
    drawn = drawing(network([("A", "B"), ("B", "C"), ("C", "D")], nodes))
    found = {
        x["name"]: (round(complex(*x["at"]).real / 1e6 * 3, 1), x["guessed"])
        for x in drawn["nodes"]
    }
    assert found == {"A": (0, False), "B": (1, True), "C": (2, True), "D": (3, False)}
    assert drawn["frame"]["caption"].startswith("2 nodes without coordinates")


@pytest.mark.parametrize("seed", range(40))
def test_any_mix_of_positions_gives_every_node_a_place_of_its_own(seed):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(rng.randint(2, 30), rng.randint(1, 40), seed=seed)
    share = rng.choice([0, 0.1, 0.5, 1])
    known = {str(x): (rng.randrange(4), rng.randrange(4)) for x in graph if rng.random() < share}
    nodes = {str(node): {} for node in graph} | rng.choice([on_plane, on_globe])(**known)
    at = places(network([(str(a), str(b)) for a, b in graph.edges()], nodes))
    assert len(set(at.values())) == len(graph)


@pytest.mark.parametrize(
    "graph",
    [nx.cycle_graph(12), nx.path_graph(9), nx.grid_2d_graph(6, 5), nx.grid_2d_graph(30, 25)],
    ids=str,
)
def test_a_layout_keeps_neighbours_near_and_others_far(graph):
    graph = nx.relabel_nodes(nx.convert_node_labels_to_integers(graph), str)
    at = places(unplaced(graph))
    hops = nx.single_source_shortest_path_length(graph, "3")
    assert correlation(list(hops.values()), [abs(at[x] - at["3"]) for x in hops]) > 0.93
    usual = median(abs(at[a] - at[b]) for a, b in graph.edges())
    assert min(abs(a - b) for a, b in combinations(at.values(), 2)) > usual / 3


def test_the_leaves_of_a_large_star_are_spread_out():
    at = places(unplaced(nx.star_graph(700)))
    hub = at.pop("0")
    octants = {
        math.floor(math.atan2((x - hub).imag, (x - hub).real) / math.tau * 8) for x in at.values()
    }
    assert len(octants) >= 8
    assert len(set(at.values())) == 700


def test_separate_parts_do_not_overlap():
    graph = nx.disjoint_union_all([nx.cycle_graph(size) for size in (9, 7, 5, 4, 3, 3)])
    at = places(unplaced(graph))
    parts = [[at[str(node)] for node in part] for part in nx.connected_components(graph)]
    for first, second in combinations(parts, 2):
        gaps = [
            min(getattr(x, axis) for x in a) - max(getattr(x, axis) for x in b)
            for axis in ("real", "imag")
            for a, b in ((first, second), (second, first))
        ]
        assert max(gaps) > 0
