"""How candidates are read and joined to the network, and what is marked as doubtful."""

import json

import pytest

from mcpath import InputError, load
from mcpath.planning.invest.run import invest

NETWORK = """
nodes:
  - {id: A, aliases: [Alpha], lat: 50, lon: 4}
  - {id: B, aliases: [Beta], lat: 50, lon: 5}
  - {id: C, lat: 51, lon: 5}
links:
  - {source: A, target: B, srlgs: [Main Street 1], carrier: north}
  - {id: bc, source: B, target: C, srlgs: [canal], carrier: south}
"""
FIBRE = "id,from,to,srlg,status\nf1,A,X,duct,\nf2,X,B,,\nf3,A,Y,,\nf4,Y,B,,down\nf5,X,Y,,\n"


@pytest.fixture
def run(write):
    def run_invest(text, *, name="new.csv", network=NETWORK, reading=None, **options):
        loaded = load(write("net.yaml", network), **(reading or {}))
        return invest(loaded, [("A", "B", 10)], candidates=write(name, text), **options)

    return run_invest


def notes(result):
    return " | ".join(note.text for note in result.notes)


@pytest.mark.parametrize(
    "srlg", ["MAIN STREET 1", "main-street-01", "MainStreet1", "Máin_Street 1"]
)
def test_a_known_srlg_is_never_new_because_of_its_spelling(run, srlg):
    (row,) = run(f"id,from,to,srlg\nx,alpha,BETA,{srlg}\n").results
    assert (row.source, row.target, row.exposure) == ("A", "B", 10)


def test_a_network_of_candidates_is_matched_in_the_same_way(write):
    candidates = load(write("new.csv", "id,from,to,srlg\nx,alpha,b,main street 1\n"))
    result = invest(load(write("net.yaml", NETWORK)), [("A", "B", 10)], candidates=candidates)
    assert result.results[0].exposure == 10


def test_another_number_is_another_srlg_and_a_typo_gets_a_warning(run):
    result = run("id,from,to,srlg\nx,A,B,Main Street 10\ny,A,B,Main Stret 1\n")
    assert [row.exposure for row in result.results] == [0, 0]
    assert "'Main Stret 1' is taken as a new risk; did you mean 'Main Street 1'?" in notes(result)
    assert "'Main Street 10' is taken" not in notes(result)


def test_opposite_rows_are_two_candidates_and_generated_ids_do_not_clash(run):
    result = run("from,to,srlg,price\nA,B,pole,5\nB,A,pole,3\n", avoid_link="bc")
    assert [(row.link, row.price) for row in result.results] == [("B-A", 3), ("A-B#2", 5)]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("id,from,to\nbc,A,B\n", {}, "link 'bc': the network already has a link with the id"),
        ("id,from,to\nx,A,Betta\n", {}, "link 'x': there is no node 'Betta'; did you mean 'Beta'"),
        ("id,from,to\nx,A,Alpha\n", {}, "both ends are the node 'A'"),
        ("id,from,to,price\nx,A,B,-1\n", {}, "link 'x': the price is -1"),
        ("id,from,to,price\nx,A,B,TBC\n", {}, "link 'x': the price is 'TBC'"),
        ("id,from,to,list price,net price\nx,A,B,1,2\n", {}, "the price could be"),
        ("id,from,to\n", {}, "there are no candidate links"),
        ("id,from,to\nx,A,B\n", {"budget": -1}, "`budget` cannot be -1"),
        ("id,from,to\nx,A,B\n", {"protect": "total"}, "invest has no option 'protect'"),
        ("id,from,to\nx,A,B\n", {"column": "price=Quote"}, "no link has the attribute 'Quote'"),
    ],
)
def test_bad_input_is_named(run, text, options, message):
    with pytest.raises(InputError, match=message):
        run(text, **options)


def test_a_cost_is_needed_only_for_max_cost(run):
    network = "links: [{source: A, target: B, cost: 5}]"
    assert run("from,to,srlg\nA,B,pole\n", network=network).results[0].exposure == 0
    with pytest.raises(InputError, match="`max_cost` needs a valid cost for 1 candidate"):
        run("from,to,srlg\nA,B,pole\n", network=network, max_cost=9)


@pytest.mark.parametrize(
    ("text", "column", "price"),
    [
        ('from,to,Price (EUR)\nA,B,"1,200.50"\n', None, 1200.5),
        ("from;to;Capex\nA;B;2,5\n", None, 2.5),
        ('from,to,Capex\nA,B,"$1,250,000"\n', None, 1_250_000),
        ("from;to;Capex\nA;B;2,5 €\n", None, 2.5),
        ("from,to,price per km\nA,B,7\n", None, 1),
        ("from,to,Quote\nA,B,7\n", {"price": "Quote"}, 7),
        ("from,to,Cost\nA,B,7\n", "price=Cost", 7),
        ("Von,Nach,price\nA,B,0\n", ["source=Von", "target=Nach"], 0),
    ],
)
def test_prices(run, text, column, price):
    assert run(text, column=column).results[0].price == price


def test_prices_in_two_currencies_are_refused(run):
    with pytest.raises(InputError, match="one currency"):
        run("from,to,price\nA,B,$7\nA,B,£7\n")


def test_doubts_are_marked_and_a_sure_candidate_wins_a_tie(run):
    text = "id,from,to,srlg,status\ntbc,A,B,TBC,\nbare,A,B,,\nsure,A,B,pole,planned\n"
    result = run(text, budget=1, avoid_inactive=True)
    sure, tbc, bare = result.results
    assert (sure.link, sure.verified, sure.inactive_links) == ("sure", True, [])
    assert (tbc.verified, tbc.unverified_links) == (False, ["tbc"])
    assert (bare.verified, bare.uncolored_links) == (False, ["bare"])
    assert result.plan.links == ["sure"]


def test_require_srlgs_and_avoid_unverified_apply_to_candidates(run):
    result = run("id,from,to\nx,A,B\n", reading={"require_srlgs": True}, avoid_unverified=True)
    assert result.results[0].improved == []
    assert "the options rule out 1 candidate (x)" in notes(result)


def test_a_gain_that_needs_an_inactive_link_is_marked(run):
    network = NETWORK.replace("carrier: south", "status: ordered")
    (row,) = run("id,from,to,srlg\nx,A,C,pole\n", network=network).results
    assert (row.exposure, row.inactive_links, row.verified) == (0, ["bc"], False)


@pytest.mark.parametrize("option", ["color_by", "also_color_by"])
def test_candidates_are_colored_like_the_network(run, write, option):
    text = "id,from,to,srlg,carrier\nsame,A,B,pole,NORTH\nother,A,B,pole,west\nblank,A,B,pole,\n"
    result = run(text, reading={option: "carrier"})
    rows = {row.link: (row.exposure, row.verified) for row in result.results}
    assert rows == {"same": (10, True), "other": (0, True), "blank": (0, False)}
    network = load(write("net.yaml", NETWORK), **{option: "carrier"})
    with pytest.raises(InputError, match="only the network was read with"):
        invest(network, [("A", "B")], candidates=load(write("new.csv", text)))


def test_a_gain_that_shares_an_srlg_set_aside_by_color_by_is_not_verified(run):
    text = "id,from,to,srlg,carrier\nx,A,B,main street 1,west\n"
    (row,) = run(text, reading={"color_by": "carrier"}).results
    assert (row.exposure, row.verified) == (0, False)
    assert row.improvements[0].shared_ignored_colors == ["Main Street 1"]


def test_candidates_ride_the_underlay(run, write):
    result = run(
        "id,from,to,underlay,status\nhalf,A,B,A > Y > X > B,planned\n"
        "apart,A,B,A > Y > B,planned\nvague,A,B,,planned\n",
        network="links: [{source: A, target: B, underlay: A > X > B}]",
        reading={"underlay": write("fibre.csv", FIBRE)},
    )
    rows = {row.link: row for row in result.results}
    assert rows["half"].improvements[0].after == ["node:X", "span:f2"]
    assert (rows["half"].inactive_links, rows["apart"].inactive_links) == ([], ["apart"])
    assert rows["vague"].unverified_links == ["vague"]


def test_a_candidate_may_ride_the_network_itself(run):
    result = run("id,from,to,srlg,underlay\nwave,A,B,,A > B\nnew,A,B,pole,\n")
    assert result.exposure == 20
    rows = [(row.link, row.exposure, row.verified) for row in result.results]
    assert rows == [("new", 0, True), ("wave", 20, True)]


def test_a_node_with_another_name_is_found_by_its_position(run):
    text = "nodes: [{id: p, lat: 50.0001, lon: 4}, B]\nlinks: [[p, B, pole]]"
    assert run(text, name="new.yaml").results[0].source == "A"


def test_the_columns_of_the_network_keep_their_meaning(write):
    columns = {"source": "Von", "target": "Nach", "srlgs": "Graben"}
    network = load(write("net.csv", "Von,Nach,Graben\nA,B,g1\n"), column=columns)
    candidates = write("new.csv", "Von,Nach,Graben\nA,B,G1\n")
    assert invest(network, [("A", "B")], candidates=candidates).results[0].exposure == 1


def test_a_line_on_a_map_joins_the_nodes_at_its_ends(run):
    line = {"type": "LineString", "coordinates": [[4.0001, 50], [4.5, 49.8], [5, 50.0001]]}
    properties = {"name": "south", "srlg": "pole", "price": 7}
    feature = {"type": "Feature", "geometry": line, "properties": properties}
    text = json.dumps({"type": "FeatureCollection", "features": [feature]})
    (row,) = run(text, name="new.geojson").results
    assert (row.source, row.target, row.price, row.exposure) == ("A", "B", 7, 0)


def map_of(*lines):
    features = [
        {"type": "Feature", "geometry": {"type": "LineString", "coordinates": c}, "properties": p}
        for c, p in lines
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


@pytest.mark.parametrize(("key", "column"), [("Capex", None), ("Quote (EUR)", "price=quote")])
def test_a_line_that_is_split_divides_its_price_by_length(run, key, column):
    network = """
    nodes: [{id: A, lat: 0, lon: 0}, {id: M, lat: 0, lon: 1}, {id: B, lat: 0, lon: 3},
            {id: S, lat: 1, lon: 1}]
    links: [[A, B, duct]]
    """
    text = map_of(
        ([[0, 0], [3, 0]], {"name": "main", "srlg": "pole", key: "1,000.50"}),
        ([[1, 0], [1, 1]], {"name": "spur", "srlg": "road", key: 7}),
    )
    result = run(text, name="new.geojson", network=network, column=column, budget=1000.5)
    prices = {row.link: row.price for row in result.results}
    assert prices == {"main#1": 333.5, "main#2": 667, "spur": 7}
    assert (result.plan.links, result.plan.price) == (["main#1", "main#2"], 1000.5)
    assert "divided by length" in notes(result)


def test_notes_are_about_the_candidates_and_not_about_a_whole_network(run):
    text = map_of(([[4, 50], [5, 50]], {"length": 1, "status": "wish list"}))
    result = run(text, name="new.geojson")
    assert "the values of 'length' do not fit the lines" in notes(result)
    for words in ("no SRLGs", "underlay", "status"):
        assert words not in notes(result)


def test_a_planned_candidate_shows_the_status_of_a_link_that_it_rides(run):
    network = NETWORK.replace("carrier: south", "status: down")
    text = "id,from,to,underlay,status\nwave,B,C,B > C,planned\nnew,B,C,,planned\n"
    links = run(text, network=network).network.links
    assert (links["wave"].inactive, links["new"].inactive) == ("down in span bc", "")


@pytest.mark.parametrize(
    ("header", "cell", "is_verified"),
    [
        ("Fibre path", "f1;f2", False),
        ("Duct", "D1", False),
        ("Shared duct with", "f1", False),
        ("Bridge", "weir", False),
        ("SRLG 2", "weir", False),
        ("Comments", "shares a trench with f2", False),
        ("Duct", "d9", True),
        ("Bridge", "mill", True),
    ],
)
def test_unread_columns_are_compared_with_the_network(write, header, cell, is_verified):
    network = load(write("net.csv", "id,from,to,srlg,Bridge\nf1,A,X,d1,weir\nf2,X,B,d2,\n"))
    candidates = write("new.csv", f"id,from,to,srlg,{header}\nn,A,B,new,{cell}\n")
    result = invest(network, [("A", "B")], candidates=candidates)
    assert result.results[0].unverified_links == ([] if is_verified else ["n"])
    assert not result.unverified_demands


@pytest.mark.parametrize(
    ("middle", "srlg", "is_verified"),
    [(50.01, "new", False), (50.0102, "new", False), (49.99, "new", True), (50.01, "old", True)],
)
def test_a_candidate_that_is_drawn_along_a_link_is_unverified(run, middle, srlg, is_verified):
    def text(link, lat, srlg):
        nodes = [{"id": "A", "lon": 0, "lat": 50}, {"id": "B", "lon": 0.2, "lat": 50}]
        fields = {"id": link, "source": "A", "target": "B", "srlgs": [srlg]}
        line = [[0, 50], [0.1, lat], [0.2, 50]]
        return json.dumps({"nodes": nodes, "links": [{**fields, "geometry": line}]})

    result = run(text("n", middle, srlg), name="new.json", network=text("e", 50.01, "old"))
    assert result.results[0].verified is is_verified


@pytest.mark.parametrize(("second", "ids"), [("East", {"West", "East"}), ("west", {"B-A", "A-C"})])
def test_candidates_are_named_by_their_schemes_if_those_differ(run, second, ids):
    result = run(f"Scheme,from,to,srlg\nWest,B,A,x\n{second},A,C,y\n")
    assert {row.link for row in result.results} == ids
