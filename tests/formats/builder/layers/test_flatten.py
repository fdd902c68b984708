"""Links fail with what they ride, whichever way the layers are given."""

import itertools
import json
import math
import random

import networkx as nx
import pytest

import mcpath
from mcpath import InputError
from mcpath.formats.builder.build import build
from mcpath.formats.fields.records import Record, Topology
from mcpath.model.errors import Place
from tests.formats.helpers import SAMPLES, content, notes, warnings

FIBRE = """
nodes: [{id: A, srlgs: flood}, {id: M, srlgs: power, probability: 0.01}, B, C]
links:
- {id: f1, source: A, target: M, length: 10, srlgs: rail, probability: 0.1, aliases: [CX-1]}
- {id: f2, source: M, target: B, length: 20, carrier: Acme}
- {id: f3, source: A, target: B, length: 90, srlgs: TBC}
- {id: f4, source: B, target: C, length: 5, status: Planned}
srlgs: {rail: {probability: 0.2, description: Trackside}}
"""


@pytest.fixture
def over_fibre(read, tmp_path):
    """Loads rows of `id,from,to,underlay` over FIBRE."""
    (tmp_path / "fibre.yaml").write_text(FIBRE)

    def load_rows(rows, more_columns="", **keywords):
        text = f"id,from,to,underlay{more_columns}\n{rows}"
        return read(text, "ip.csv", underlay=tmp_path / "fibre.yaml", **keywords)

    return load_rows


class Stack:
    """Three random layers, and a simulation of failures that does not use mcpath."""

    def __init__(self, seed):
        rng = random.Random(seed)
        fibres = nx.MultiGraph(nx.connected_watts_strogatz_graph(9, 4, 0.4, seed=seed))
        fibres = nx.relabel_nodes(fibres, {node: f"S{node}" for node in fibres})
        self.ends = {f"f{i}": ends for i, ends in enumerate(fibres.edges())}
        self.layers, self.rides = [list(self.ends)], {}
        self.ducts = {name: rng.sample(["d1", "d2", "d3"], rng.randrange(2)) for name in self.ends}
        self.probability = {name: rng.uniform(0.01, 0.1) for name in self.ends}
        for prefix, size in (("w", 6), ("ip", 4)):
            below = nx.MultiGraph([(*self.ends[name], name, {}) for name in self.layers[-1]])
            pairs = list(itertools.combinations([f"S{i}" for i in range(size)], 2))
            self.layers.append([])
            for number, (a, b) in enumerate(rng.sample(pairs, len(pairs) - 1)):
                paths = sorted(nx.all_simple_edge_paths(below, a, b, cutoff=4), key=len)
                name = f"{prefix}{number}"
                self.ends[name] = a, b
                self.rides[name] = [key for *_, key in rng.choice(paths[:3])]
                self.layers[-1].append(name)

    def document(self, *layers, rename=str):
        links = []
        for name in (name for layer in layers for name in self.layers[layer]):
            source, target = map(rename, self.ends[name])
            link = {"id": name, "source": source, "target": target}
            if name in self.rides:
                link["underlay"] = ", ".join(self.rides[name])
            else:
                link |= {"srlgs": self.ducts[name], "probability": self.probability[name]}
            links.append(link)
        return json.dumps({"directed": False, "links": links})

    def is_down(self, link, failure):
        if failure in (f"span:{link}", *self.ducts.get(link, ())):
            return True
        if failure in [f"node:{end}" for end in self.ends[link]]:
            return True
        return any(self.is_down(lower, failure) for lower in self.rides.get(link, ()))

    def failures_of(self, path):
        spans = [f"span:{name}" for layer in self.layers[:2] for name in layer]
        failures = ["d1", "d2", "d3", *spans, *(f"node:S{i}" for i in range(9))]
        return {f for f in failures if any(self.is_down(link, f) for link in path.links)}


def router_at(site):
    return site.replace("S", "R")


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("form", ["files", "one network", "other names"])
def test_a_pair_shares_what_one_failure_takes_from_both_paths(read, tmp_path, seed, form):
    stack, rename = Stack(seed), router_at if form == "other names" else str
    if form == "one network":
        network = read(stack.document(0, 1, 2), "all.json")
        options = {"avoid_link": stack.layers[0] + stack.layers[1]}
    else:
        (tmp_path / "fibre.json").write_text(stack.document(0))
        waves = read(stack.document(1), "waves.json", underlay=tmp_path / "fibre.json")
        mcpath.save(waves, tmp_path / "flat.yaml")
        network = read(stack.document(2, rename=rename), "ip.json", underlay=tmp_path / "flat.yaml")
        options = {}
    assert not any(map(network.unverified_reason, network.links))
    for a, b in itertools.combinations(["S0", "S1", "S2", "S3"], 2):
        route = mcpath.route(
            network, rename(a), rename(b), protect="overlap", disjoint="max", **options
        )
        expected = set.intersection(*map(stack.failures_of, route.paths))
        reported = {color for color in route.shared_colors if not color.startswith("link:")}
        reported |= {f"node:{node.replace('R', 'S')}" for node in route.shared_nodes}
        assert reported == expected - {f"node:{a}", f"node:{b}"}
    for suffix in ("yaml", "graphml"):
        mcpath.save(network, tmp_path / f"saved.{suffix}")
        assert content(mcpath.load(tmp_path / f"saved.{suffix}")) == content(network)


@pytest.mark.parametrize("seed", range(3))
def test_availability_counts_each_fibre_once(read, seed):
    stack = Stack(seed)
    network = read(stack.document(0, 1), "all.json")
    for link in stack.layers[1]:
        others = [name for name in network.links if name != link]
        route = mcpath.route(network, *stack.ends[link], avoid_link=others, default_probability=0)
        expected = math.prod(1 - stack.probability[name] for name in stack.rides[link])
        assert route.availability == pytest.approx(expected)


def test_what_a_link_takes_on(over_fibre):
    network = over_fibre("w1,A,B,via M\nw2,A,B,f3\nw3,B,C,direct\nw4,C,A,\nw5,A,M,TBD")
    w1, w2, w3, w4, w5 = network.links.values()
    assert set(w1.colors) == {"rail", "flood", "power", "span:f1", "span:f2", "node:M"}
    assert (w1.length, w1.unverified, w1.inactive) == (30, "", "")
    assert w2.unverified == "span f3: its SRLG is given as 'TBC'"
    assert w3.inactive == "Planned in span f4"
    assert (w4.unverified, w5.unverified) == (
        "it has no underlay",
        "its underlay is given as 'TBD'",
    )
    assert set(network.nodes["M"].colors) == {"power", "node:M"}
    span, rail = network.colors["span:f1"], network.colors["rail"]
    assert (span.probability, span.description) == (0.1, "Span from A to M")
    assert network.color_id("CX-1") == "span:f1"
    assert (rail.probability, rail.description) == (0.2, "Trackside")
    assert network.colors["node:M"].probability == 0.01


def test_an_srlg_in_both_layers_is_one(over_fibre):
    network = over_fibre("w1,A,M,f1,,\nw2,M,B,f2,Rail,7", ",srlg,km")
    assert "rail" in network.links["w2"].colors
    assert "Rail" not in network.colors
    assert network.links["w2"].length == 7


def test_routers_at_one_site_share_it(over_fibre):
    network = over_fibre("a,R1,R2,f1\nb,R3,R4,f2\nc,R1,R4,A > M > B")
    sites = {node.id: node.colors[-1] for node in network.nodes.values()}
    assert sites == {"R1": "node:A", "R2": "node:M", "R3": "node:M", "R4": "node:B"}
    assert "R2 at M" in notes(network)


def test_an_underlay_that_stops_short_is_not_trusted(over_fibre):
    network = over_fibre("w1,A,B,f1")
    assert network.links["w1"].unverified == "its underlay does not join its two ends"
    assert network.links["w1"].length is None
    assert "w1" in warnings(network)


def test_underlays_that_put_both_ends_at_one_site_are_not_trusted(over_fibre):
    network = over_fibre("a,R1,R2,f1\nb,R1,R3,A > M > B\nc,R2,R4,A > M > B")
    assert network.links["a"].unverified == "its underlay does not join its two ends"


@pytest.mark.parametrize(
    ("nodes", "span", "reason"),
    [
        ("A, B, {id: M, unverified: no survey}", "", "site M: no survey"),
        ("{id: A, unverified: no survey}, B, M", "", "site A: no survey"),
        ("A, B, M", "unplaced: true", "span f1: no coordinates"),
    ],
)
def test_what_is_not_known_below_is_not_known_above(read, write, nodes, span, reason):
    links = f"[{{id: f1, source: A, target: M, {span}}}, [M, B]]"
    fibre = write("fibre.yaml", f"nodes: [{nodes}]\nlinks: {links}")
    network = read("id,from,to,underlay\nw,A,B,via M", "ip.csv", underlay=fibre)
    assert reason in network.unverified_reason("w")


def test_a_table_of_srlgs_reaches_through_two_layers(read, write):
    lower = write("lower.csv", "id,from,to,underlay\nfibre,A,B,\nwave,A,B,fibre")
    table = "srlg,link\nduct,fibre"
    network = read("id,from,to,underlay\nip,A,B,wave", "ip.csv", srlgs=table, underlay=lower)
    assert set(network.links["ip"].colors) == {"span:wave", "span:fibre", "duct"}


def test_a_path_that_is_not_in_the_given_file_is_an_error(over_fibre):
    with pytest.raises(InputError, match=r"line 2, link 'w1': the underlay is not a path.*f9"):
        over_fibre("w1,A,B,f9")


def test_a_path_that_is_not_in_the_same_network_is_unverified(read):
    network = read("links: [{source: A, target: B, underlay: vxlan}]")
    assert network.links["A-B"].unverified
    assert network.links["A-B"].attributes == {"underlay": "vxlan"}
    assert "--underlay" in warnings(network)


def test_loops_and_endless_stacks_are_errors(refusal):
    def links(rides):
        rows = [f"p{upper},A,B,{lower}" for upper, lower in enumerate(rides)]
        return "\n".join(["id,from,to,underlay", *rows])

    assert "rides itself through" in refusal(links(["p1", "p2", "p0"]), "net.csv")
    assert "'p0' rides itself;" in refusal(links(["p0"]), "net.csv")
    assert "more than 64 layers" in refusal(links(["", *(f"p{i}" for i in range(70))]), "net.csv")


def test_attributes_of_the_lower_layer_can_be_risks(over_fibre):
    added = over_fibre("w1,A,B,via M", also_color_by="carrier").links["w1"]
    assert {"carrier:Acme", "rail"} <= set(added.colors)
    instead = over_fibre("w1,A,B,via M", color_by="carrier").links["w1"]
    assert set(instead.colors) == {"Acme", "span:f1", "span:f2", "node:M"}
    assert set(instead.ignored_colors) == {"rail", "power"}


def test_a_span_without_srlgs_fails_the_requirement(over_fibre):
    network = over_fibre("w1,A,M,f1\nw2,A,B,via M", require_srlgs=True)
    assert [link.unverified for link in network.links.values()] == [
        "",
        "span f2: it has no SRLG on record",
    ]


def arc(name, source, target, lower=(), **fields):
    return Record(
        {"id": name, "source": source, "target": target, **fields}, Place(), lower_links=lower
    )


def layer(links, lower=None, directed=False):
    return Topology(Record({}, Place()), links, directed=directed, lower=lower)


def test_parallel_arcs_pair_by_what_they_ride():
    fibres = [arc("f", "A", "B", srlg="x"), arc("f'", "B", "A", srlg="x"), arc("g", "A", "B")]
    waves = [arc("1", "A", "B", ["f"]), arc("2", "A", "B", ["g"])]
    waves += [arc("2'", "B", "A", ["g"]), arc("1'", "B", "A", ["f'", "lost"])]
    network = build(layer(waves, layer(fibres, directed=True), directed=True))
    assert set(network.links["1"].colors) == {"x", "span:f", "span:lost"}
    assert "'lost'" in network.links["1"].unverified
    assert (network.links["2"].colors, network.links["2"].unverified) == (("span:g",), "")


def test_links_with_one_id_in_two_layers_are_two_spans():
    fibres = layer([arc("1", "A", "B"), arc("2", "A", "B")])
    waves = layer([arc("1", "A", "B", ["2"]), arc("9", "A", "B", ["1"])], fibres)
    network = build(layer([arc("p", "A", "B", ["1"]), arc("q", "A", "B", ["9"])], waves))
    assert set(network.links["p"].colors).isdisjoint(network.links["q"].colors)


def test_a_bundle_is_as_long_as_its_longest_member():
    members = [arc("a", "A", "B", length=3), arc("b", "A", "B", length=4)]
    network = build(layer([arc("bundle", "A", "B", ["a", "b"]), *members]))
    assert network.links["bundle"].length == 4
    assert [link.colors for link in network.links.values()] == [
        ("span:a", "span:b"),
        ("span:a",),
        ("span:b",),
    ]


def test_deriving_again_keeps_the_layers_and_the_doubts(read, tmp_path):
    text = "nodes: [{id: A, x: 0, y: 0}, {id: B, x: 9, y: 0}]\n"
    text += "links: [{source: A, target: B, srlgs: [TBC, own], underlay: A > Market > B}]"
    network = read(text, underlay=SAMPLES / "net.yaml")
    derivation = mcpath.derive(network, disk=1, replace=True)
    link = derivation.network.links["A-B"]
    assert {"span:A-Market", "span:Market-B", "node:Market"} <= set(link.colors)
    assert derivation.dropped_colors == ["canal", "main-street", "own"]
    assert link.unverified
