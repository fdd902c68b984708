"""The cheapest disjoint paths against enumeration and networkx."""

import networkx as nx
import pytest

from mcpath.model.options import Options
from mcpath.planning.route import make_router
from mcpath.solvers.search.min_cost_flow import cheapest_disjoint_paths
from tests.enumeration_of_requests import Case, random_case
from tests.solvers.helpers import network_with_chains, random_pairs


@pytest.mark.parametrize("disjoint", ["link", "node"])
@pytest.mark.parametrize("count", [2, 3, 4])
def test_finds_the_least_summed_cost(count, disjoint):
    solved = 0
    for drawn in map(random_case, range(60)):
        keywords = {"paths": count, "disjoint": disjoint}
        case = Case(drawn.network, drawn.ends[:1] * count, keywords)
        router = make_router(case.network, Options(**keywords))
        if problem := router.problem(router.request(*case.ends[0])):
            paths = cheapest_disjoint_paths(problem)
            least = min(sum(map(case.cost, walks)) for walks in case.solutions())
            assert problem.is_feasible(paths)
            assert problem.graph.unscaled_cost(problem.score(paths).cost) == pytest.approx(least)
            solved += 1
    assert solved


@pytest.mark.parametrize("disjoint", ["link", "node"])
@pytest.mark.parametrize("count", [2, 3, 4])
def test_agrees_with_networkx_on_larger_networks(count, disjoint):
    solved = 0
    for seed in range(4):
        network = network_with_chains(seed)
        router = make_router(network, Options(paths=count, disjoint=disjoint))
        hubs = [(f"h{n}", f"h{(n + 5) % 12}") for n in range(12)]
        for pair in [*hubs, *random_pairs(network, 8)]:
            if problem := router.problem(router.request(*pair)):
                paths = cheapest_disjoint_paths(problem)
                assert problem.is_feasible(paths)
                assert problem.score(paths).cost == least_flow_cost(problem)
                solved += 1
    assert solved > 10


def least_flow_cost(problem):
    graph, count, flow = problem.graph, len(problem.legs), nx.MultiDiGraph()
    for node, arcs in enumerate(graph.arcs):
        flow.add_edge((node, "in"), node, capacity=1 if problem.disjoint == "node" else count)
        for end, link in arcs:
            flow.add_edge(node, (end, "in"), capacity=1, weight=graph.cost[link])
    flow.add_node(problem.source, demand=-count)
    flow.add_node((problem.target, "in"), demand=count)
    return nx.min_cost_flow_cost(flow)
