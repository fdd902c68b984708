"""The cheapest disjoint paths against enumeration."""

import pytest

from mcpath.model.options import Options
from mcpath.planning.route import make_router
from mcpath.solvers.search.min_cost_flow import cheapest_disjoint_paths
from tests.enumeration_of_requests import Case, random_case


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
