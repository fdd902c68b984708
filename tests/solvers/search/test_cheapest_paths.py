"""The cheapest path under constraints against networkx."""

import random

import networkx as nx
import pytest

from mcpath.model.options import Options
from mcpath.planning.route import make_router
from mcpath.solvers.graph.masks import mask_of
from mcpath.solvers.search.cheapest_paths import CheapestPaths, Constraints
from tests.solvers.helpers import network_with_chains


@pytest.mark.parametrize("seed", range(6))
def test_finds_the_cheapest_simple_path_or_none(seed):
    rng, network = random.Random(seed), network_with_chains(seed)
    router, found = make_router(network, Options(protect="overlap", disjoint="none")), set()
    for _ in range(25):
        problem = router.problem(router.request(*rng.sample(list(network.nodes), 2)))
        if problem is None:
            continue
        graph, leg = problem.graph, problem.legs[0]
        terminals = frozenset([*leg.stops, *rng.sample(range(len(graph.arcs)), rng.randint(0, 2))])
        segments = graph.chains.segments_for(*terminals)
        cheapest = CheapestPaths(problem, leg, terminals, segments)
        constraints, closed = Constraints(), set()
        while True:
            expected = least_cost(graph, leg, constraints.colors, closed)
            path = cheapest.under(constraints)
            found.add(path is not None)
            assert (path.cost if path else None) == expected
            if not path:
                break
            nodes = graph.nodes_along(leg.source, path.links())
            assert nodes[-1] == leg.target
            assert len(set(nodes)) == len(nodes)
            assert closed.isdisjoint(path.links())
            assert not path.mask & constraints.colors
            segment = rng.choice(path.segments)
            if rng.random() < 0.5:
                color = mask_of([rng.choice(graph.colors[segment.links[0]])])
                constraints = constraints._replace(colors=constraints.colors | color)
            else:
                constraints = constraints.avoiding(frozenset([segment.id]))
                closed.update(segment.links)
    assert found == {True, False}


@pytest.mark.parametrize("seed", range(3))
def test_an_answer_under_other_constraints_is_not_reused(seed):
    rng, network = random.Random(seed), network_with_chains(seed)
    router = make_router(network, Options(protect="overlap", disjoint="none"))
    problem = router.problem(router.request("h1", "h2"))
    graph, leg = problem.graph, problem.legs[0]
    segments = graph.chains.segments_for(*leg.stops)
    cheapest = CheapestPaths(problem, leg, frozenset(leg.stops), segments)
    for _ in range(100):
        colors = mask_of(rng.sample(range(len(graph.weight)), rng.choice([0, 4, 8])))
        avoided = rng.sample(segments[leg.source], rng.randint(0, 2))
        closed = {link for segment in avoided for link in segment.links}
        path = cheapest.under(Constraints(colors, frozenset(segment.id for segment in avoided)))
        assert (path.cost if path else None) == least_cost(graph, leg, colors, closed)


def least_cost(graph, leg, colors, closed):
    allowed = nx.MultiGraph()
    allowed.add_nodes_from(leg.stops)
    for link, ends in enumerate(graph.ends):
        if link not in closed and not graph.mask[link] & colors:
            allowed.add_edge(*ends, weight=graph.cost[link])
    return nx.single_source_dijkstra_path_length(allowed, leg.source).get(leg.target)
