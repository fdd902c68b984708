"""Written files: nothing is lost, the bytes are stable, and old ones keep opening."""

import json
import random
from importlib.resources import files

import jsonschema
import networkx as nx
import pytest
import yaml

from mcpath import InputError, Network, load, save
from mcpath.model.network import Color, Demand, Link, Node
from tests.formats.helpers import FILES, FIXTURES, NETWORKS, SAMPLES, colors, content

SUFFIXES = ("yaml", "json", "graphml")
SCHEMA = json.loads(files("mcpath.formats").joinpath("network.schema.json").read_text("utf-8"))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
AWKWARD = [
    *("NO", "null", "~", "010", "1.0", "1e3", "12:30", "true", "0", "100 200", "=1+1", "-", "<<"),
    *("a, b", "a;b", "a|b", '"q"', "it's", "[x]", '["x"]', "{a: b}", "(1, 2)", "#7", "#ff0000"),
    *("<&>", "a\nb", "a\tb", "a  b", "\\", "Köln", "köln", "東京", "🔥", "*a", "&a", "!a", "a: b"),
]
KEYS = [
    "label",
    "name",
    "spans",
    "graph",
    "key",
    "color",
    "cost",
    "srgls",
    "from",
    "a b",
    "a",
    "id",
]


def assert_round_trips(network, folder):
    for suffix in SUFFIXES:
        save(network, first := folder / f"first.{suffix}")
        again = load(first)
        assert content(again) == content(network), suffix
        save(again, second := folder / f"second.{suffix}")
        if suffix != "graphml":  # GraphML moves list attributes after the others
            assert second.read_bytes() == first.read_bytes(), suffix
    assert not list(VALIDATOR.iter_errors(json.loads((folder / "first.json").read_bytes())))


@pytest.mark.parametrize("file", [*NETWORKS, SAMPLES / "net.yaml"], ids=lambda file: file.name)
def test_every_format_round_trips(tmp_path, file):
    assert_round_trips(load(file), tmp_path)


@pytest.mark.parametrize("seed", range(25))
def test_awkward_names_and_attributes_round_trip(read, tmp_path, seed):
    rng = random.Random(seed)

    def attributes():
        values = [*rng.sample(AWKWARD, 3), 7, 2.0, 1e-7, 1e22, False, [1, "1"], {"k": None}]
        return {key: rng.choice(values) for key in rng.sample(KEYS, 2)}

    def part(**fields):
        return {**fields, "srlgs": rng.sample(groups, rng.randrange(3)), "attributes": attributes()}

    nodes, groups = rng.sample(AWKWARD, 5), rng.sample(AWKWARD, 5)
    ends = [rng.sample(nodes, 2) for _ in range(6)]
    document = {
        "name": rng.choice(AWKWARD),
        "directed": False,
        "attributes": attributes(),
        "nodes": [part(id=name) for name in nodes],
        "links": [
            part(id=name, source=a, target=b, cost=rng.random() * 10 ** rng.randrange(-9, 20))
            for name, (a, b) in zip(rng.sample(AWKWARD, 6), ends, strict=True)
        ],
        "srlgs": {x: {"description": x, "attributes": attributes()} for x in groups},
        "demands": [{"id": rng.choice(AWKWARD), "source": ends[0][0], "target": ends[0][1]}],
    }
    network = read(json.dumps(document), "net.json")
    assert list(network.nodes) == nodes
    assert colors(network) == [link["srlgs"] for link in document["links"]]
    assert_round_trips(network, tmp_path)
    back = Network.from_networkx(network.to_networkx())
    assert (back.nodes, back.links, back.colors) == (network.nodes, network.links, network.colors)


def test_other_programs_read_what_is_written(tmp_path):
    network = load(FIXTURES / "network-v1.yaml")
    for suffix in SUFFIXES:
        save(network, tmp_path / f"net.{suffix}")
    document = json.loads((tmp_path / "net.json").read_bytes())
    assert yaml.safe_load((tmp_path / "net.yaml").read_bytes()) == document
    assert [node["id"] for node in document["nodes"]] == ["Köln", "NO", "010"]
    assert (document["directed"], document["mcpath_format"]) == (False, 1)
    graph = nx.read_graphml(tmp_path / "net.graphml")
    assert graph["Köln"]["NO"]["river"]["length"] == 27.5


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_version_1_files_still_open(suffix):
    """These files represent the files that users have saved. Never regenerate them."""
    network = load(FIXTURES / f"network-v1.{suffix}")
    route = ((6.96, 50.94), (7.05, 50.85), (7.1, 50.73))
    nodes = [
        Node("Köln", ("flood",), 50.94, 6.96, aliases=("CGN",), attributes={"floor": 3}),
        Node("NO", lat=50.73, lon=7.1),
        Node("010", drawing=(10, -20.5)),
    ]
    river = {"geometry": route, "aliases": ("river-back",), "attributes": {"carrier": "Acme"}}
    kept = {"tags": ["old", 7], "length": "unknown"}
    links = [
        Link("river", "Köln", "NO", ("bridge", "a; b"), 10, 27.5, 400, **river),
        Link("NO-Köln", "NO", "Köln", cost=0, probability=1e-5, attributes=kept),
        Link("NO-010", "NO", "010", ("1.10",), 2.5, None, None, 0.0012, 9988, 12, unplaced=True),
    ]
    groups = [
        Color("flood", 48 / 87648, 87600, 48),
        Color("bridge", 0.002, description="Süd bridge", attributes={"district": 4}),
        Color("a; b"),
        Color("1.10"),
    ]
    demands = (
        Demand("Köln", "010", 2.5, id="bank", protect="overlap", disjoint="max"),
        Demand("Köln", "NO", id="2"),
    )
    assert content(network) == ("Version 1", [nodes, links, groups], demands, {"owner": "Acme"})
    assert not network.notes


@pytest.mark.parametrize(
    ("suffix", "old"), [("yaml", "format: 1"), ("json", 'format": 1'), ("graphml", '"d0">1')]
)
def test_a_newer_version_is_the_only_fault_reported(refusal, suffix, old):
    text = (FIXTURES / f"network-v1.{suffix}").read_text("utf-8")
    newer = text.replace(old, old[:-1] + "3").replace("links", "spans").replace("cost", "srgls")
    (message,) = refusal(newer, f"net.{suffix}").splitlines()
    assert message.endswith("version 3, but this mcpath reads 1 and 2; upgrade to a newer mcpath")


def test_convert_saves_the_effect_of_the_reading_options(cli, write, tmp_path):
    write("net.csv", "from,to\nA,B\nB,A\n")
    write("ducts.csv", "srlg,link\nx,B-A\n")
    done = cli("convert net.csv out.yaml --undirected --srlgs ducts.csv")
    assert (done.out, done.err) == ("", "note: wrote 2 nodes, 2 links and 1 SRLG to out.yaml\n")
    assert colors(load(tmp_path / "out.yaml")) == [[], ["x"]]


def test_a_failed_write_leaves_the_old_file(read, write, tmp_path):
    network, old = read('links: [[A, "B\\a"]]'), write("old.graphml", "old")
    refusals = {
        old: "GraphML cannot store",
        "a.csv": r"end its name in \.yaml",
        "no/a.json": "folder",
    }
    for path, message in refusals.items():
        with pytest.raises(InputError, match=message):
            save(network, tmp_path / path)
    assert old.read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["net.yaml", "old.graphml"]


def test_the_schema_accepts_the_samples():
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    known = [FILES / "ring.yaml", FILES / "ring.json", FIXTURES / "network-v1.yaml"]
    for file in (*SAMPLES.glob("*.yaml"), *known):
        VALIDATOR.validate(yaml.safe_load(file.read_bytes()))


@pytest.mark.parametrize(
    "text",
    [
        "nodes: [A]",
        "links: [[A]]",
        "links: [{source: A}]",
        "links: [{source: A, target: B, cost: -1}]",
        "links: [[A, B, x]]\nsrlgs: {x: {probability: 1}}",
        "links: []\nnodes: [{id: A, lat: 5}]",
        "links: [[A, B]]\ndemands: [{source: A, target: B, protect: both}]",
        "links: [[A, B]]\nmcpath_format: 3",
    ],
)
def test_the_schema_and_the_reader_refuse_the_same_files(refusal, text):
    assert not VALIDATOR.is_valid(yaml.safe_load(text))
    assert refusal(text).startswith("net.yaml")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_version_2_files_still_open(suffix):
    """These files represent the files that users have saved. Never regenerate them."""
    network = load(FIXTURES / f"network-v2.{suffix}")
    wave, spur = network.links.values()
    assert set(wave.colors) == {"Acme", "owner:Own", "span:f1", "span:f2", "node:M"}
    assert (wave.ignored_colors, wave.length, wave.inactive) == (("rail",), 30, "down in span f2")
    assert (wave.attributes["underlay"], wave.unverified) == ("A > M > B", "")
    assert (spur.unverified, spur.inactive) == ("it has no underlay", "Planned")
    assert network.nodes["M"].unverified == "not surveyed"
    assert network.nodes["B"].probability == 0.001
    span = Color("span:f1", 0.01, description="Span from A to M", aliases=("CX-1",))
    assert network.colors["span:f1"] == span
    assert network.colors["owner:Own"].attribute == "owner"
    assert network.demands[0].attributes == {"Customer": "Bank"}
    assert not network.notes


@pytest.mark.parametrize(
    ("link", "demand", "version"),
    [
        ("srlgs: duct", "protect: overlap", 1),
        ("status: planned", "", 1),
        ("inactive: true", "", 2),
        ("unverified: true", "", 2),
        ("ignored_colors: duct", "", 2),
        ("srlgs: 'span:f1'", "", 2),
        ("", "diverse_group: g", 2),
        ("", "backup_source: C", 2),
        ("", "backup_target: C", 2),
    ],
)
def test_version_2_is_written_only_where_it_is_needed(read, tmp_path, link, demand, version):
    network = read(
        f"links: [{{source: A, target: B, {link}}}, [A, C]]\n"
        f"demands: [{{source: A, target: B, {demand}}}]"
    )
    assert_round_trips(network, tmp_path)
    assert json.loads((tmp_path / "first.json").read_bytes())["mcpath_format"] == version
