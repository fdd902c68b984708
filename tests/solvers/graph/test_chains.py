"""The segments of a request against the links of the graph."""

from itertools import permutations

import pytest

from mcpath.model.options import Options
from mcpath.solvers.indexing import graph_for
from tests.enumeration import network_of
from tests.solvers.helpers import network_with_chains

RING = network_of(*((*ends, "", 1) for ends in ("AB", "BC", "CD", "DA")))


@pytest.mark.parametrize("network", [network_with_chains(3, hubs=5), RING])
def test_a_segment_joins_its_ends_and_passes_no_terminal(network):
    graph = graph_for(network, Options())
    for terminals in permutations(range(len(graph.arcs)), 2):
        segments = graph.chains.segments_for(*terminals)
        assert all(segments[terminal] for terminal in terminals)
        for node, leaving in enumerate(segments):
            for segment in leaving:
                _, *inner, end = graph.nodes_along(node, segment.links)
                assert (segment.start, segment.end) == (node, end)
                assert set(terminals).isdisjoint(inner)
                assert segment.links[::-1] in [back.links for back in segments[end]]
