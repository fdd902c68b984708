import random

import networkx as nx
import pytest

from mcpath import Network
from mcpath.planning.info import info


def random_graph(seed):
    rng = random.Random(seed)
    graph, groups = nx.MultiGraph(), [f"g{number}" for number in range(rng.randint(1, 9))]
    for node in "abcdefghij"[: rng.randint(2, 10)]:
        graph.add_node(node, srlgs=rng.sample(groups, int(rng.random() < 0.2)))
    for number in range(rng.randint(1, 16)):
        srlgs = rng.choices(groups, k=rng.randrange(3))
        graph.add_edge(*rng.sample(list(graph), 2), f"e{number}", srlgs=srlgs)
    return graph, groups


def disconnects(graph, color):
    up = graph.subgraph(node for node, own in graph.nodes(data="srlgs") if color not in own).copy()
    up.remove_edges_from(
        [edge[:3] for edge in up.edges(keys=True, data="srlgs") if color in edge[3]]
    )
    return any(nx.has_path(graph, a, b) and not nx.has_path(up, a, b) for a in up for b in up)


@pytest.mark.parametrize("seed", range(60))
def test_against_networkx(seed):
    graph, groups = random_graph(seed)
    summary = info(Network.from_networkx(graph))
    edges = graph.edges(keys=True, data="srlgs")
    assert summary.components == nx.number_connected_components(graph)
    assert summary.bridges == sorted(key for a, b in nx.bridges(graph) for key in graph[a][b])
    assert summary.cut_nodes == sorted(nx.articulation_points(graph))
    assert summary.cutting_colors == [color for color in groups if disconnects(graph, color)]
    assert summary.uncolored_links == sorted(key for *_, key, own in edges if not own)
    for size in summary.largest_colors:
        assert size.links == sum(size.color in own for *_, own in edges)


def test_json(cli, write):
    write("net.yaml", "links: [[A, B, x], [A, B, x, y], [B, C], [C, C]]")
    done = cli("info net.yaml --json")
    assert done.json == {
        "schema": 1,
        "name": "",
        "nodes": 3,
        "links": 3,
        "colors": 2,
        "demands": 0,
        "weight": "hops",
        "capacities": 0,
        "link_attributes": [],
        "components": 1,
        "bridges": ["B-C"],
        "cut_nodes": ["B"],
        "largest_colors": [
            {"color": "x", "links": 2, "nodes": 0},
            {"color": "y", "links": 1, "nodes": 0},
        ],
        "cutting_colors": ["x"],
        "uncolored_links": ["B-C"],
        "unplaced_links": [],
        "unverified_links": [],
        "inactive_links": [],
        "columns": {},
        "length": None,
        "options": {},
        "notes": [{"text": "dropped 1 self-loop (C-C)", "warning": False}],
    }
    assert done.err == "note: dropped 1 self-loop (C-C)\n"
    assert cli("info net.yaml --format csv").out.splitlines()[1].startswith(",3,3,2,0,hops,0,,1,")


def test_links_of_unknown_risk_are_named(cli, write):
    write("net.yaml", "links: [[A, B, x], {id: far, source: A, target: B, unplaced: true}]")
    assert "not verified: no coordinates 1 far" in cli("info net.yaml").text


def test_a_long_report_fits_80_columns(cli, write):
    rows = "".join(f"Site {n},Site {n + 1},{n or ''}\n" for n in range(40))
    write("chain.csv", f"from,to,cost\n{rows}")
    done = cli("info chain.csv")
    assert max(map(len, done.out.splitlines())) <= 80
    assert "has 41 nodes, 40 links and 0 SRLGs, all connected" in done.text
    assert "Bridges 40 all of them Cut nodes 39 Site 1, Site 10," in done.text
    assert "and 28 more" in done.text
    assert "warning: no cost for 1 link (Site 0-Site 1); counted as 1" in done.text
    assert "Cost is counted in hops" in cli("info chain.csv --weight hops").text


def test_links_in_doubt_and_the_reading_of_each_column_are_listed(cli, write):
    rows = "b,A,B,TBC,live,old\na,A,B,TBC,planned,new\nc,A,B,duct,live,\n"
    write("spans.csv", f"id,from,to,srlg,status,Remark\n{rows}")
    summary = cli("info spans.csv --json").json
    assert (summary["unverified_links"], summary["inactive_links"]) == (["a", "b"], ["a"])
    assert (summary["columns"]["from"], summary["columns"]["Remark"]) == ("source", None)
    text = cli("info spans.csv").text
    assert "2 a, b" in text.partition("not verified:")[2]
    assert "not in service: planned 1 a" in text
    assert "from source" in text
