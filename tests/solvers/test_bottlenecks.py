"""Requests that a cut rules out end before any search, with a reason that names the cut."""

import random
from dataclasses import replace

import networkx as nx
import pytest

from mcpath import route
from mcpath.model.options import Options
from mcpath.solvers.indexing import graph_for
from mcpath.solvers.max_flow import minimum_cut
from mcpath.solvers.methods import METHODS
from tests.enumeration import network_of, small_network

# Three ways lead from A to M, two from M to B, and one from B to E. F and G are apart.
NETWORK = network_of(
    *((*ends, "", 1) for ends in ("AM", "AM", "AC", "CM", "MB", "MD", "DB", "BE", "FG"))
)


@pytest.mark.parametrize(
    ("target", "keywords", "reason"),
    [
        (
            "B",
            {"paths": 3},
            "only 2 link-disjoint paths join A and B, not 3; the bottleneck is links l4 and l5",
        ),
        (
            "B",
            {"paths": 3, "disjoint": "node"},
            "only 1 node-disjoint path joins A and B, not 3; the bottleneck is node M",
        ),
        ("B", {"paths": 7, "disjoint": "none"}, "only 6 paths join A and B, not 7"),
        (
            "B",
            {"paths": 6, "disjoint": "none", "diverse_from": "l0, l4"},
            "only 5 other paths join A and B, not 6",
        ),
        (
            "M",
            {"paths": 3, "avoid_node": "C"},
            "with --avoid-node C, only 2 link-disjoint paths join A and M, not 3; "
            "the bottleneck is links l0 and l1",
        ),
        (
            "M",
            {"paths": 3, "diverse_from": "l0"},
            "only 2 link-disjoint paths join A and M, not 3; "
            "the bottleneck is links l1 and l2, because the other paths rule out link l0",
        ),
        (
            "E",
            {"diverse_from": "D > B > E"},
            "no path from A to E is link-disjoint from the other paths; "
            "the bottleneck is link l7, which the other paths rule out",
        ),
        (
            "E",
            {"backup_source": "C"},
            "at most 1 of the 2 paths can be link-disjoint; the bottleneck is link l7",
        ),
        (
            "E",
            {"backup_source": "E", "backup_target": "C"},
            "at most 1 of the 2 paths can be link-disjoint; the bottleneck is link l7",
        ),
        (
            "B",
            {"via": "E"},
            "no path from A to B passes through E without visiting a node twice; "
            "the bottleneck is link l7",
        ),
        (
            "B",
            {"via": ["D", "C"]},
            "no path from A to B passes through D in the order given without visiting a node twice",
        ),
        (
            "B",
            {"via": "F"},
            "no path joins A and F: they are in different components of the network",
        ),
        (
            "B",
            {"via": "C", "max_hops": 2},
            "no path from A to B through C is within --max-hops 2: "
            "the shortest path has at least 3 hops",
        ),
    ],
)
def test_the_reason_comes_without_a_search(monkeypatch, target, keywords, reason):
    monkeypatch.setitem(METHODS, "auto", replace(METHODS["auto"], solve=None))
    result = route(NETWORK, "A", target, **keywords)
    assert (result.status, result.reason) == ("infeasible", reason)


@pytest.mark.parametrize("node_disjoint", [False, True])
def test_the_cut_is_as_large_as_the_maximum_flow_and_separates_the_ends(node_disjoint):
    for seed in range(150):
        graph = graph_for(small_network(seed), Options())
        source, target = random.Random(seed).sample(range(len(graph.node_ids)), 2)
        # A node in the middle of each link keeps parallel links apart.
        simple = nx.Graph(
            (end, ("link", link)) for link, ends in enumerate(graph.ends) for end in ends
        )
        simple.add_nodes_from((source, target))
        connectivity = nx.node_connectivity if node_disjoint else nx.edge_connectivity
        cut = minimum_cut(graph, [(source, target)] * 20, (), node_disjoint=node_disjoint)
        assert cut.paths == len(cut.links) + len(cut.nodes) == connectivity(simple, source, target)
        simple.remove_nodes_from([*cut.nodes, *(("link", link) for link in cut.links)])
        assert not nx.has_path(simple, source, target)
