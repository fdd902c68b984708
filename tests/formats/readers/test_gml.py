"""Reading GML."""

from tests.formats.helpers import colors, unverified


def test_floats_and_nan_written_by_pandas(read):
    edges = (f"edge [ source 0 target 1 srlg {x} ]" for x in ("100.0", "100", "NAN"))
    network = read(f"graph [ node [ id 0 ] node [ id 1 ] {' '.join(edges)} ]")
    assert colors(network) == [["100"], ["100"], []]


def test_points_are_the_geometry(read):
    points = "points [ point [ Longitude 7 Latitude 50 ] point [ Latitude 51.5 Longitude 8 ] ]"
    network = read(f"graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 {points} ] ]")
    assert network.links["0-1"].geometry == ((7, 50), (8, 51.5))


def test_srlgs_of_groups_and_outside_the_graph(read):
    network = read(
        'srlgs [ duct [ links "0-1" ] ]\ngraph [ node [ id 0 gid 2 ] node [ id 1 ] '
        'node [ id 2 isGroup 1 gid 3 srlg "room" ] node [ id 3 isGroup 1 srlg "site" ] '
        "edge [ source 0 target 1 ] ]"
    )
    assert (set(network.nodes["0"].colors), colors(network)) == ({"room", "site"}, [["duct"]])


def test_ports_and_inner_graphs(read):
    edge = 'edge [ source 0 target 1 sourcePort "p" ]'
    network = read(f"graph [ node [ id 0 ] node [ id 1 graph [ ] ] {edge} {edge} ]")
    assert colors(network) == [["span:0/p"]] * 2
    assert len(unverified(network)) == 2


def test_an_infinite_capacity_is_no_limit(read):
    network = read("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 capacity +INF ] ]")
    assert network.links["0-1"].capacity is None
