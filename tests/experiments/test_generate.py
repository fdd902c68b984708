from collections import Counter

import networkx as nx
import pytest

from mcpath.experiments.generate import generate
from mcpath.formats import load
from mcpath.model.errors import InputError


@pytest.mark.parametrize(
    ("nodes", "degree", "intensity", "links", "colors"),
    [
        (3, 2, 1, 3, 3),
        (10, 2.6, 1, 13, 13),
        (10, 2.6, 20, 13, 1),
        (10, 2.3, 8, 12, 2),  # halves round up, as written: 11.5 links, 1.5 colors
        (7, 6, 2.5, 21, 8),
        (40, 2.6, 4, 52, 13),
        (200, 3, 20, 300, 15),
    ],
)
def test_networks_have_the_requested_shape(nodes, degree, intensity, links, colors):
    for seed in range(5):
        network = generate(nodes=nodes, degree=degree, intensity=intensity, seed=seed)
        graph = nx.Graph((link.source, link.target) for link in network.links.values())
        assert set(graph) == set(network.nodes)
        assert (len(graph), graph.number_of_edges(), len(network.links)) == (nodes, links, links)
        assert nx.number_of_selfloops(graph) == 0
        assert nx.is_connected(graph)
        assert not nx.has_bridges(graph)
        assert {color for (color,) in (link.colors for link in network.links.values())} == set(
            network.colors
        )
        assert len(network.colors) == colors


def test_every_link_is_equally_likely_to_get_any_color():
    drawn = Counter(
        (link.id, link.colors)
        for seed in range(900)
        for link in generate(nodes=4, degree=3, intensity=2, seed=seed).links.values()
    )
    assert len(drawn) == 6 * 3
    assert all(250 < count < 350 for count in drawn.values())  # 300, with a deviation of 14


def test_the_seed_fixes_the_links_at_any_intensity():
    assert generate(seed=3).links == generate(seed=3).links
    assert list(generate(seed=3, intensity=9).links) == list(generate(seed=3).links)
    assert list(generate(seed=4).links) != list(generate(seed=3).links)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"nodes": 2}, "`nodes` cannot be 2; give a whole number of 3 or more"),
        ({"nodes": 10.5}, "`nodes` cannot be 10.5"),
        ({"degree": 1.9}, "`degree` cannot be 1.9; .* two links"),
        ({"degree": float("nan")}, "`degree` cannot be nan"),
        ({"degree": "3"}, "`degree` cannot be '3'"),
        ({"nodes": 5, "degree": 4.5}, "each of the 5 nodes has only 4 others"),
        ({"intensity": 0.5}, "`intensity` cannot be 0.5"),
        ({"intensity": float("inf")}, "`intensity` cannot be inf"),
        ({"intensity": 61}, "give 30 or less"),
        ({"nodes": 10**9}, "1,500,000,000 links are more than"),
        ({"seed": -1}, "`seed` cannot be -1"),
    ],
)
def test_impossible_parameters_are_refused(keywords, message):
    with pytest.raises(InputError, match=message):
        generate(**keywords)


@pytest.mark.parametrize("suffix", ["yaml", "json", "graphml"])
def test_the_command_writes_that_network(cli, suffix):
    run = cli(f"generate --nodes 10 --degree 2.6 --intensity 4 --seed 5 -o net.{suffix}")
    assert "10 nodes, 13 links and 3 SRLGs" in run.err
    assert "intensity 4.33" in run.err
    assert load(f"net.{suffix}").links == generate(nodes=10, degree=2.6, intensity=4, seed=5).links


def test_the_command_names_all_faults_and_writes_nothing(cli, tmp_path):
    run = cli("generate --nodes 1 --degree 1 --intensity 0 -o net.yaml", status=2)
    assert len(run.err.splitlines()) == 3
    assert not list(tmp_path.iterdir())
