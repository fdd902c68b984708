"""The native format, and the rules of the builder that hold for every format."""

import pytest

from tests.formats.helpers import colors, notes, warnings


@pytest.mark.parametrize(
    "text",
    [
        "links: [{source: A, target: B, srlgs: [x, y]}]",
        "EDGES: [{From: A, To: B, Colours: 'x, y'}]",
        "links: [{src: A, dst: B, risk_group: x | y}]",
        "links: [{source: A, target: B, SRLG1: x, SRLG2: y, srg: }]",
        "links: [[A, B, x, y]]",
        "links: [[A, B, [x, y]]]",
        """links: [{source: A, target: B, srlgs: '["x", "y"]'}]""",
        "links:\n- source: A\n  target: B\n  risks: |\n    x\n    y\n",
        "nodes: {A: , B: {}}\nlinks: {A-B: [A, B, x; y]}",
        "links: [[A, B, x]]\nsrlgs: {y: {links: [A-B]}}",
        "links: [[A, B, x]]\nsrlgs: [{id: y, source: B, target: A}]",
        "base: &b {srlgs: [x, y]}\nlinks: [{<<: *b, source: A, target: B}]",
        '[{"source": "A", "target": "B", "srlgs": ["x", "y"]}]',
    ],
)
def test_every_way_to_write_one_link(read, text):
    network = read(text)
    (link,) = network.links.values()
    assert (link.id, link.source, link.target, link.colors) == ("A-B", "A", "B", ("x", "y"))
    assert not network.notes


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("100 200", ["100", "200"]),
        ("main street", ["main street"]),
        ("duct 7", ["duct 7"]),
        ("['a, b']", ["a, b"]),
        ("[NO, on, 010, 1.10, 12:30, 1e3]", ["NO", "on", "010", "1.10", "12:30", "1e3"]),
        ("\"['a', 'b']\"", ["a", "b"]),
        ("null", []),
    ],
)
def test_names_are_text_as_typed(read, typed, names):
    assert colors(read(f"links:\n- source: A\n  target: B\n  srlgs: {typed}")) == [names]


def test_a_whole_json_number_is_one_name_however_it_is_written(read):
    network = read('{"links": [[1.0, 2, 100.0], [1, 2, [100, 1.10]]]}', "net.json")
    assert list(network.nodes) == ["1", "2"]
    assert colors(network) == [["100"], ["100", "1.10"]]


def test_ids_count_parallel_links_and_avoid_the_given_ids(read):
    network = read("links: [[A, B], [A, B], {id: 'A-B#2', source: A, target: C}, [C, C]]")
    assert list(network.links) == ["A-B", "A-B#3", "A-B#2"]
    assert "dropped 1 self-loop (C-C)" in notes(network)


def test_probabilities_and_members_given_on_the_srlg(read):
    network = read(
        "nodes: [A, B]\nlinks: [{id: ab, source: A, target: B, mtbf: 99, mttr: 1}]\n"
        "srlgs: {d: {probability: 1e-4, links: [ab], nodes: [B], description: Quay}}"
    )
    assert network.links["ab"].probability == 0.01
    assert network.nodes["B"].colors == network.links["ab"].colors == ("d",)
    assert (network.colors["d"].probability, network.colors["d"].description) == (1e-4, "Quay")


def test_spellings_are_one_name_unless_both_are_declared(read):
    merged = read("links: [[A, B, Duct], [a, 'B ', duct]]")
    assert (list(merged.nodes), colors(merged)) == (["A", "B"], [["Duct"], ["Duct"]])
    assert "read 'duct' as 'Duct'" in warnings(merged)
    apart = read("links: [[A, B, Duct], [A, B, duct]]\nsrlgs: [Duct, duct]")
    assert (colors(apart), apart.notes) == ([["Duct"], ["duct"]], ())


def test_opposite_arcs_pair_up(read):
    network = read(
        "directed: true\nlinks:\n"
        "- {id: out, source: A, target: B, srlgs: x, cost: 1, capacity: 4, carrier: P, delay: 3}\n"
        "- {id: back, source: B, target: A, srlgs: y, cost: 2, capacity: 9, carrier: Q, delay: 5}\n"
        "- {id: lone, source: B, target: C}\n"
        "demands: [[A, B, 3], [B, A, 5]]"
    )
    link = network.link("back")
    assert list(network.links) == ["out", "lone"]
    assert (link.id, link.colors, link.cost, link.capacity) == ("out", ("x", "y"), 2, 4)
    assert link.attributes == {"carrier": "P; Q", "delay": 5, "delay 002": 3}
    assert [demand.bandwidth for demand in network.demands] == [5]
    assert "1 arc without a reverse became two-way" in notes(network)


def test_parallel_arcs_pair_by_their_srlgs(read):
    network = read("directed: true\nlinks: [[A, B, x], [A, B, y], [B, A, y], [B, A, x]]")
    assert colors(network) == [["x"], ["y"]]


@pytest.mark.parametrize(
    ("header", "directed", "count", "warned"),
    [
        ("", None, 1, True),
        ("", True, 1, False),
        ("", False, 2, False),
        ("directed: false", None, 2, False),
        ("directed: false", True, 1, False),
        ("directed: true", False, 2, False),
    ],
)
def test_one_fibre_listed_twice_is_not_read_as_two(read, header, directed, count, warned):
    network = read(f"{header}\nlinks: [[A, B], [B, A]]", directed=directed)
    assert (len(network.links), "--undirected" in warnings(network)) == (count, warned)


def test_some_links_in_reverse_are_always_reported(read):
    assert "2 of 3 links" in warnings(read("links: [[A, B], [B, A], [B, C]]"))
    assert "2 of 4 links" in notes(read("links: [[A, B], [B, A], [B, C], [C, D]]"))


def test_color_by_replaces_the_srlgs(read, refusal):
    text = "links: [{source: A, target: B, srlgs: x, Carrier: P; Q}, [B, C, y]]"
    assert colors(read(text, color_by="carrier")) == [["P", "Q"], []]
    assert "did you mean 'Carrier'?" in refusal(text, color_by="carier")


def test_a_network_without_srlgs_suggests_color_by(read):
    network = read("links: [{source: A, target: B, name: one, carrier: P}]")
    assert notes(network).endswith("--color-by could use 'carrier'")


def test_all_faults_come_at_once_each_with_place_and_fix(refusal):
    assert refusal(
        "nodes: [Lyon, Nice]\nlinks:\n"
        "  - {id: a, source: Lyon, target: Nise}\n"
        "  - {id: a, source: Lyon, target: Nice}\n"
        "  - source: Lyon\n    target: Nice\n    srgls: [x]\n    cost: -2\n"
    ).splitlines() == [
        "net.yaml, line 3, link 'a': the target 'Nise' is not among the nodes; "
        "did you mean 'Nice'?",
        "net.yaml, line 4, link 'a': the id 'a' is repeated: another link has it on line 3; "
        "give each link a unique id",
        "net.yaml, line 7, link number 3: unknown key 'srgls'; did you mean 'srlgs'? "
        "If not, rename the key",
        "net.yaml, line 8, link number 3: cost is '-2'; give a finite number, 0 or more",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("links: []", "the file has no links"),
        ("link5: [[A, B]]", "did you mean 'links' for 'link5'?"),
        ("links: [[A, B", "line 2: not valid YAML"),
        ("links: [[A, B]]\n---\nlinks: [[B, C]]", "line 3: a second YAML document"),
        ("links: [[A, B]]\nedges: [[B, C]]", "line 2: 'edges' repeats 'links'"),
        ("links: [A]", "link number 1: 'A' is not a valid link"),
        ("links: [{source: A, targte: B}]", "did you mean 'target' for 'targte'?"),
        ("links: [{source: A, target: B, cost: .nan}]", "cost is '.nan'"),
        ("links: [{source: A, target: B, probability: 1}]", "probability is '1'"),
        ("links: [{source: A, target: B, mtbf: 5}]", "only one of mtbf and mttr"),
        ("links: [[A, B, 'link:x']]", "reserved"),
        ("nodes: [{id: A, lat: 91, lon: 0}]\nlinks: []", "node 'A': lat is '91'"),
        ("nodes: [{id: A, x: 1}]\nlinks: []", "only one of x and y"),
        ("links: [[A, B]]\nsrlgs: {d: 0.1}", "line 2, SRLG 'd'"),
        ("links: [[A, B]]\nsrlgs: {d: [B-A]}", "did you mean 'A-B', which joins those nodes?"),
        ('{"links": [\n["A", "B"]],\n"links": []}', "line 3: the key 'links' is repeated"),
    ],
)
def test_bad_input_gets_a_clear_error(refusal, text, message):
    assert message in refusal(text)


def test_broken_json_is_reported_as_json(refusal):
    assert "line 2: not valid JSON" in refusal('{"links": [\n["A", "B"],]}', "net.json")
    assert "line 1: not valid JSON" in refusal('// a\n{\n"links": [\n]}', "net.json")
