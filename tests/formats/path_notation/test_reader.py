"""Reading paths in every form, checked against the paths that a text can be written from."""

import itertools
import random
from dataclasses import replace

import networkx as nx
import pytest

from mcpath import InputError
from mcpath.formats.path_notation import arrows, path_text
from mcpath.formats.path_notation.reader import PathReader, is_no_path
from mcpath.model.network import Link, Node
from mcpath.model.route import Path
from tests.enumeration import network_of, small_network

NET = network_of(
    Link("ac", "A", "C"),
    Link("cb", "C", "B", aliases=("CX/7000/K",)),
    Link("ad", "A", "NOR-D"),
    Link("cd", "C", "NOR-D"),
    Link("db1", "NOR-D", "B"),
    Link("db2", "B", "NOR-D"),
    Link("be", "B", "Via Roma"),
    nodes=[Node("C", aliases=("Central",))],
)
ENDS = ("A", "B")
SEPARATORS = [" - ", "-", " / ", "/", ", ", ",", "; ", " <> ", " \u2013 ", " | ", " <-> "]
HOSTILE_NODES = ["a", "b", "c", "a-b", "b-c", "a - b", "a, b", "b/c", "c <> a", "x-", "-", "1", "2"]
HOSTILE_LINKS = [*"123456", "1-2", "2, 3", "3/4", "4 - 5", "p", "q", "p-q", "a", "b", "-p"]


def read(text, network=NET, **keywords):
    return PathReader(network).read(text, **keywords).links


def error_of(text, network=NET, **keywords):
    with pytest.raises(InputError) as raised:
        read(text, network, **keywords)
    return str(raised.value)


def chain(*names):
    return [(first, second, "", 1) for first, second in itertools.pairwise(names)]


@pytest.mark.parametrize(
    "text",
    [
        *(separator.join("ACB") for separator in [" > ", " -> ", *SEPARATORS]),
        *("a - central - b", "A \u2013 C - B", "A to C to B", "A C B", "A\nC\nB", "A, C and B"),
        *("ac, cb", "ac > cb", "AC; CB;", "ac / CX/7000/K", "A-C, C-B"),
        *("via C", "Via: central", "C", "via ac, cb"),
    ],
)
def test_every_form(text):
    walk = PathReader(NET).read(text, ends=ENDS)
    assert walk == ("A", "B", ["ac", "cb"], ["A", "C", "B"])


@pytest.mark.parametrize(
    ("text", "ends", "links"),
    [
        ("cb, ac", None, ["cb", "ac"]),
        ("ad, db2", None, ["ad", "db2"]),
        ("db1", None, ["db1"]),
        ("A-NOR-D-C", None, ["ad", "cd"]),
        ("via NOR-D, C", ENDS, ["ad", "cd", "cb"]),
        ("NOR-D, C", ENDS, ["ad", "cd", "cb"]),
        ("Direct", ("C", "A"), ["ac"]),
        ("Via Roma - B", ("B", "Via Roma"), ["be"]),
        ("via B", ("C", "Via Roma"), ["cb", "be"]),
    ],
)
def test_directions_parallel_links_and_names_with_separators(text, ends, links):
    assert read(text, ends=ends) == links


@pytest.mark.parametrize(
    ("text", "ends", "message"),
    [
        ("A-NOR-X-B", None, "there is no node 'NOR-X'; did you mean 'NOR-D'?"),
        ("A <> Centrl <> B", None, "there is no node 'Centrl'; did you mean 'Central'?"),
        ("A -> Centrl -> B", None, "there is no node 'Centrl'; did you mean 'Central'?"),
        ("via Centrl", ENDS, "there is no node 'Centrl'; did you mean 'Central'?"),
        ("Centrl", ENDS, "there is no node or link 'Centrl'; did you mean 'Central'?"),
        ("ac, CX/7001/K", None, "there is no link 'CX/7001/K'; did you mean 'CX/7000/K'?"),
        ("ac > CX/7001/K", None, "there is no link 'CX/7001/K'; did you mean 'CX/7000/K'?"),
        ("A - B", None, "no link joins 'A' and 'B'; list every node on the way"),
        ("direct", ENDS, "no link joins 'A' and 'B'; list every node on the way"),
        ("ac, db1", None, "the links 'ac' and 'db1' do not meet; list every link on the way"),
        ("ac, cd, ad", None, "the links 'ac', 'cd' and 'ad' form a loop or a branch"),
        ("A > C > NOR-D > A", None, "it passes 'A' twice"),
        ("A / C / A", None, "it passes 'A' twice"),
        ("via C", None, "'via' needs a source and a target"),
        ("direct", None, "'direct' needs a source and a target"),
    ],
)
def test_an_error_points_at_its_one_cause(text, ends, message):
    (line,) = error_of(text, ends=ends).splitlines()
    assert line.startswith(message)


@pytest.mark.parametrize("text", ["A - NOR-D - B", "A > NOR-D > B", "via NOR-D", "ad, NOR-D-B"])
def test_an_unnamed_hop_over_parallel_links_gives_the_choices(text):
    choices = "name one: A > NOR-D >[db1]> B or A > NOR-D >[db2]> B"
    assert error_of(text, ends=ENDS) == f"2 links join 'NOR-D' and 'B'; {choices}"


def test_a_name_made_from_the_ends_chooses_a_parallel_link_only_if_the_file_gives_that_id():
    other = Link("other", "A", "B")
    assert read("A-B", network_of(Link("A-B", "A", "B"), other)) == ["A-B"]
    for link in (
        Link("A-B", "A", "B", _has_generated_id=True),
        replace(other, id="x", aliases="A-B"),
    ):
        assert "2 links join" in error_of("A-B", network_of(link, other))


def test_two_readings_are_refused_unless_the_ends_choose():
    network = network_of(*chain("A", "B", "C", "A-B"))
    choices = error_of("A-B-C", network).partition("more than one way; write ")[2]
    assert set(choices.split(" or ")) == {"A >[l0]> B >[l1]> C", "A-B >[l2]> C"}
    assert read("A-B-C", network, ends=("C", "A")) == ["l0", "l1"]
    assert read("A-B - C", network) == ["l2"]


def test_a_reading_is_not_trusted_if_others_were_not_tried(monkeypatch):
    monkeypatch.setattr(arrows, "_MAX_SPLITS", 1)
    assert "more than one way" in error_of("A>B>C", network_of(*chain("A", "B", "C", "A>B")))


def test_a_wrong_path_is_not_cut_into_other_names():
    network = network_of(*chain("A", "B", "C", "D", "A-B"))
    assert error_of("A-B - C", network).startswith("no link joins 'A-B' and 'C'")


def test_nodes_joined_by_arrows_come_before_link_ids():
    network = network_of(Link("1", "3", "4"), Link("2", "4", "5"), Link("3", "1", "2"))
    assert read("1 > 2", network) == ["3"]
    assert "more than one way" in error_of("1, 2", network)


def test_a_list_of_names_is_never_cut():
    reader = PathReader(network_of(*chain("A", "B", "C", "A-B")))
    assert reader.read_list(["A-B", "C"]).links == ["l2"]
    assert reader.read_list(["l1", "l0"]).nodes == ["C", "B", "A"]
    with pytest.raises(InputError, match="there is no link 'l7'"):
        reader.read_list(["l1", "l7"])


def test_words_for_no_path():
    assert all(map(is_no_path, ["", " None ", "Unprotected", "n/a", "-"]))
    assert not is_no_path("direct")


def test_names_that_overlap_in_very_many_ways_are_refused_without_trying_them_all():
    names = ["-".join("a" * length) for length in range(1, 13)]
    network = network_of(*((*pair, "", 1) for pair in itertools.combinations(names, 2)))
    assert "too many ways" in error_of("-".join("a" * 60), network)


def test_a_long_path_with_many_ways_to_cut_it_is_read():
    names = [f"n{number}" for number in range(300)]
    decoys = [Node(f"{first}-{second}") for first, second in itertools.pairwise(names)]
    assert len(read("-".join(names), network_of(*chain(*names), nodes=decoys))) == 299


def hostile_network(seed):
    plain, rng = small_network(seed, size=6), random.Random(seed)
    name = dict(zip(plain.nodes, rng.sample(HOSTILE_NODES, 6), strict=True))
    ids = rng.sample(HOSTILE_LINKS, len(plain.links))
    return network_of(
        *(
            Link(link_id, name[link.source], name[link.target])
            for link_id, link in zip(ids, plain.links.values(), strict=True)
        )
    )


def all_paths(network):
    graph = nx.MultiGraph((link.source, link.target, link.id) for link in network.links.values())
    for source, target in itertools.permutations(graph, 2):
        for hops in nx.all_simple_edge_paths(graph, source, target):
            yield (source, *(hop[1] for hop in hops)), tuple(hop[2] for hop in hops)


def walk_or_message(reader, text, ends=None):
    try:
        return reader.read(text, ends=ends)
    except InputError as error:
        return str(error)


def either_way(links):
    return min(tuple(links), tuple(reversed(links)))


@pytest.mark.parametrize("separator", SEPARATORS)
def test_with_hostile_names_a_text_gives_its_own_path_or_is_refused_as_unclear(separator):
    read_count = refused_count = 0
    for seed in range(8):
        network = hostile_network(seed)
        reader, written_from = PathReader(network), {}
        for nodes, links in all_paths(network):
            for names in (nodes, links):
                written_from.setdefault(separator.join(names), set()).add(either_way(links))
        for text, paths in written_from.items():
            walk = walk_or_message(reader, text)
            if isinstance(walk, str):
                assert "more than one way" in walk or "links join" in walk, text
                refused_count += 1
            else:
                assert paths == {either_way(walk.links)}, (seed, text)
                read_count += 1
    assert read_count > refused_count > 0


def test_with_hostile_names_what_mcpath_writes_is_read_back():
    for seed in range(8):
        network = hostile_network(seed)
        reader = PathReader(network)
        for nodes, links in all_paths(network):
            text = path_text(network, Path("working", list(nodes), list(links), [], 0))
            assert reader.read(text).links == list(links)


def test_any_text_gives_a_path_or_an_error_with_a_cause():
    rng = random.Random(1)
    words = [*HOSTILE_NODES, *HOSTILE_LINKS, *SEPARATORS, "via ", "direct", " ", ">", "[", "]", "?"]
    for seed in range(8):
        network = hostile_network(seed)
        reader, paths = PathReader(network), set(all_paths(network))
        for _ in range(150):
            text = "".join(rng.choices(words, k=rng.randint(0, 5)))
            ends = rng.choice([None, tuple(rng.sample(sorted(network.nodes), 2))])
            walk = walk_or_message(reader, text, ends)
            assert walk, text
            assert isinstance(walk, str) or (tuple(walk.nodes), tuple(walk.links)) in paths
