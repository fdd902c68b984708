"""What any number of paths share, and the chance that they are all down."""

import itertools
import math
import random

import pytest

from mcpath import Link, Node, Path
from mcpath.model.options import Options
from mcpath.model.risks import risks_for
from mcpath.model.sharing import sharing_of
from tests.enumeration import network_of

SITES = "ABCDMZ"
# Every two sites are joined by a link such as "AB". Sites C and D stand on one lower node.
MESH = network_of(
    *(Link(a + b, a, b) for a, b in itertools.combinations(SITES, 2)),
    nodes=[Node("C", ("node:roadm",)), Node("D", ("node:roadm",))],
)


def path_through(sites):
    links = ["".join(sorted(hop)) for hop in itertools.pairwise(sites)]
    return Path("working", list(sites), links, [], 0)


@pytest.mark.parametrize(
    ("paths", "existing", "overlap", "links", "nodes"),
    [
        ("AMZ", "", "", "", ""),
        ("AMZ ABZ", "", "", "", ""),
        ("AMZ ZMA", "", "link:AM link:MZ node:M", "AM MZ", "M"),
        ("AMZ ABMZ ACMZ", "", "link:MZ link:MZ node:M node:M", "MZ", "M"),
        ("AZ AB", "", "", "", ""),
        ("ABZ AMB", "", "node:B", "", "B"),  # one path passes through the other's end
        ("AZ BZ CZM", "", "node:Z", "", "Z"),  # the two paths that end at Z count as one
        ("AC AD", "", "node:roadm", "", ""),  # two different ends on one lower node
        ("AC BC", "", "", "", ""),
        ("AC BDZ", "", "node:roadm", "", ""),
        ("AZ", "AMZ ABMZ", "", "", ""),  # what the existing paths share is left out
        ("AMZ", "BMC BMD", "node:M", "", "M"),
        ("AMZ", "MB BMC", "node:M", "", "M"),
        ("AZ", "BZC", "node:Z", "", "Z"),
        ("AC", "AD", "node:roadm", "", ""),
    ],
)
def test_what_paths_share(paths, existing, overlap, links, nodes):
    table = risks_for(MESH, Options(node_risk=True)).color_table
    groups = (list(map(path_through, text.split())) for text in (paths, existing))
    sharing = sharing_of(table, *groups)
    assert sharing.overlap == overlap.split()
    assert sharing.colors == sorted(set(overlap.split()))
    assert (sharing.links, sharing.nodes) == (links.split(), nodes.split())


@pytest.mark.parametrize("count", [1, 2, 3, 5])
def test_unavailability_matches_a_sum_over_all_combinations_of_failures(count):
    for seed in range(20):
        rng = random.Random(seed)
        chance = {color: rng.choice([0, 1e-9, 0.01, 0.4]) for color in "abcdef"}
        colors = [rng.sample(sorted(chance), rng.randint(1, 3)) for _ in range(count)]
        links = [("A", "B", " ".join(names), 1) for names in colors]
        network = network_of(*links, probabilities=chance)
        expected = math.fsum(
            math.prod(p if color in down else 1 - p for color, p in chance.items())
            for size in range(len(chance) + 1)
            for down in itertools.combinations(chance, size)
            if all(set(down).intersection(names) for names in colors)
        )
        paths = [[link] for link in network.links]
        actual = risks_for(network, Options()).unavailability(paths)
        assert actual == pytest.approx(expected, rel=1e-12, abs=0)
