"""What is not known about a link is never taken to be safe."""

import json

import pytest

from mcpath import load, save
from tests.formats.helpers import colors, content, warnings

UNKNOWN = [
    *("TBC", "t.b.d.", "?", "???", "-", "n/a", "NULL", "null", "NaN", "Unknown", "not disclosed"),
    *("Not yet surveyed", "to be confirmed", "pending survey", "duct unknown", "ask carrier"),
]


def unverified(network):
    return [link for link in network.links if network.unverified_reason(link)]


@pytest.mark.parametrize("word", UNKNOWN)
def test_a_placeholder_is_not_an_srlg(read, word):
    network = read(f"id,from,to,srlg\na,A,B,{word}\nb,A,B,rail; {word}\nc,A,B,rail", "net.csv")
    assert (colors(network), unverified(network)) == ([[], ["rail"], ["rail"]], ["a", "b"])


@pytest.mark.parametrize("name", ["rail?", "rail (TBC)", "rail - unconfirmed", "TBC by Acme"])
def test_an_uncertain_srlg_counts_and_is_a_doubt(read, name):
    network = read(f"from,to,srlg\nA,B,{name}", "net.csv")
    assert (colors(network), unverified(network)) == ([[name]], ["A-B"])


@pytest.mark.parametrize("name", ["NO", "0", "pending-bridge", "Unknown Soldier Rd", "region:NA"])
def test_real_names_are_not_placeholders(read, name):
    network = read(f"from,to,srlg\nA,B,{name}", "net.csv")
    assert (colors(network), unverified(network)) == ([[name]], [])


def test_none_means_no_srlg(read):
    network = read("links: [[A, B, None], [A, B, no SRLG]]")
    assert (colors(network), unverified(network)) == ([[], []], [])
    assert "is read as no SRLG" in warnings(network)


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("links: [{id: a, source: A, target: B, srlgs: null}]", {}),
        ('{"links": [{"id": "a", "source": "A", "target": "B", "srlgs": [1, null]}]}', {}),
        ("links: {a: [A, B]}\nnodes: [A, {id: B, srlgs: TBC}]", {}),
        ("links: {a: [A, B]}\nnodes: [A, {id: B, unverified: true}]", {}),
        ("links: {a: [A, B]}", {"srlgs": "srlg,link\nTBC,a"}),
        ("links: {a: [A, B, TBC]}", {"srlgs": "srlg,description\nTBC,To be confirmed"}),
        ("links: {a: {from: A, to: B, unverified: no survey yet}}", {}),
        ("links: {a: {from: A, to: B, carrier: unknown}}", {"color_by": "carrier"}),
        ("links: {a: {from: A, to: B, carrier: unknown}}", {"also_color_by": ["carrier"]}),
        ("links: {a: {from: A, to: B, carrier: P, srlg: TBC}}", {"color_by": "carrier"}),
        ("links: {a: {from: A, to: B, carrier: P, srlg: '#REF!'}}", {"color_by": "carrier"}),
        ("links: {a: [A, B, x], b: [B, A, TBC]}", {"directed": True}),
        ("links: {a: [A, B], b: {from: B, to: A, unverified: yes}}", {"directed": True}),
        ("links: {a: {from: A, to: B, te: {acme-srlg-values: [9]}}}", {}),
        ("links: {a: [A, B]}\nsrlg_table: {x: [a]}", {}),
        ("links: {a: [A, B], b: [A, B, x]}\nsrlgs: {x: {cables: [a]}}", {}),
        ("links: {a: [A, B], b: [A, B, x]}", {"require_srlgs": True}),
        ("links: {a: {from: A, to: B, k: P}}", {"require_srlgs": True, "also_color_by": "k"}),
    ],
)
def test_each_kind_of_doubt_is_found_and_saved(read, tmp_path, text, keywords):
    network = read(text, **keywords)
    assert unverified(network) == ["a"]
    for suffix in ("yaml", "graphml", "json"):
        save(network, saved := tmp_path / f"saved.{suffix}")
        assert content(load(saved)) == content(network)
    assert json.loads(saved.read_bytes())["mcpath_format"] == 2


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("links: [[A, B, TBC]]\nsrlgs: [TBC]", None),
        ("links: [[A, B, TBC]]", "srlg,description\nTBC,Tay Bridge conduit"),
    ],
)
def test_a_declared_name_is_an_srlg(read, tmp_path, text, table):
    save(read(text, srlgs=table), tmp_path / "saved.yaml")
    network = load(tmp_path / "saved.yaml")
    assert (colors(network), unverified(network)) == ([["TBC"]], [])


def test_an_unread_duct_is_a_doubt_only_if_it_could_be_shared(read):
    ducts = {"a": "d1", "b": "D1", "c": "d2"}
    link = "{{from: A, to: B, srlg: x, duct_id: {}, duct size: 40, product: Wave}}"
    text = "links:\n" + "\n".join(f"  {name}: {link.format(duct)}" for name, duct in ducts.items())
    assert unverified(read(text)) == ["a", "b"]
    assert unverified(read(text, also_color_by="duct_id")) == []
    assert unverified(read(text, color_by="duct_id")) == []


@pytest.mark.parametrize(
    "status",
    ["Planned", "underConstruction", "not in service", "Not built", "admin-down", "DECOMMISSIONED"],
)
def test_a_link_that_is_not_in_service_is_inactive(read, tmp_path, status):
    text = f"from,to,Link Status\nA,B,Live\nB,A,{status}\nB,C,In service\nC,B,up"
    network = read(text, "net.csv", directed=True)
    assert [link.inactive for link in network.links.values()] == [status, ""]
    assert not warnings(network)
    save(network, saved := tmp_path / "saved.json")
    assert json.loads(saved.read_bytes())["mcpath_format"] == 1
    assert content(load(saved)) == content(network)


def test_an_unknown_status_gets_a_warning(read):
    network = read("from,to,Status,State\nA,B,Amber,Texas", "net.csv")
    assert "the status 'Amber' of 1 link (A-B) is not recognized" in warnings(network)


def test_color_by_remembers_the_srlgs(read):
    text = "links: {a: {from: A, to: B, carrier: P, srlg: x}}\nsrlgs: {y: {links: a, nodes: B}}"
    network = read(text, color_by="carrier")
    assert (colors(network), network.links["a"].ignored_colors) == ([["P"]], ("x", "y"))
    assert network.nodes["B"].ignored_colors == ("y",)
    assert "set aside" in warnings(network)


def test_also_color_by_keeps_the_srlgs(read, refusal):
    text = "from,to,srlg,carrier\nA,B,x,Acme; Borel\nB,C,y,ACME"
    network = read(text, "net.csv", also_color_by=["Carrier"])
    assert colors(network) == [["x", "Carrier:Acme", "Carrier:Borel"], ["y", "Carrier:Acme"]]
    assert [name for name, color in network.colors.items() if color.is_srlg] == ["x", "y"]
    assert "did you mean 'carrier'?" in refusal(text, "net.csv", also_color_by="carier")


@pytest.mark.parametrize(
    ("values", "count"),
    [("ff9800 111111", 0), ("100200 100300", 2), ("facade 100200", 2), ("ff9800 duct", 2)],
)
def test_bare_drawing_colors(read, values, count):
    rows = "".join(f"A,B{i},{value}\n" for i, value in enumerate(values.split()))
    assert len(read(f"from,to,Color\n{rows}", "net.csv").colors) == count


def test_demands_and_nodes_keep_their_other_keys(read, tmp_path):
    text = "links: [{from: A, to: B, capacity: +INF}]\nnodes: [{id: A, MTBF: 99, MTTR: 1}, B]\n"
    network = read(text + "demands: [{from: A, to: B, Customer: Bank, Order: 007}]")
    assert network.demands[0].attributes == {"Customer": "Bank", "Order": "007"}
    assert (network.nodes["A"].probability, network.nodes["A"].attributes["MTBF"]) == (0.01, 99)
    assert network.links["A-B"].capacity is None
    save(network, tmp_path / "saved.graphml")
    assert content(load(tmp_path / "saved.graphml")) == content(network)
