"""Each cut must exclude the fractional solution, and no route."""

import pytest

from mcpath import route
from mcpath.solvers import auto
from mcpath.solvers.search import branch_and_bound
from mcpath.solvers.search.cutting_planes import CutFinder
from tests.enumeration import Enumeration, requests
from tests.solvers.helpers import grid_with_disks


@pytest.fixture
def found_cuts(monkeypatch):
    """Each cut that is found, with its problem, its region and the colors of its group."""
    found, problems, violated = [], [], CutFinder.violated

    def search(problem, state):
        problems.append(problem)
        return branch_and_bound.fewest_total_colors(problem, state)

    def find_and_record(finder, flows, values):
        cuts = violated(finder, flows, values)
        for cut in cuts:
            assert sum(flows[arc] for arc in cut.arcs) < cut.paths * (1 - values[cut.group])
            found.append((cut, problems[-1], finder._region, finder._groups[cut.group].mask))
        return cuts

    monkeypatch.setattr(auto, "searches_for", lambda _: [search])
    monkeypatch.setattr(branch_and_bound, "_MANY_FRACTIONAL", 1)
    monkeypatch.setattr(CutFinder, "violated", find_and_record)
    return found


def arcs_along(problem, region, path):
    """The numbers of the region's arcs that a path uses."""
    place = {node: n for n, node in enumerate(problem.graph.nodes_along(problem.source, path))}
    return [
        2 * number + (place[edge.start] > place[edge.end])
        for number, edge in enumerate(region.edges)
        if edge.links[0] in path
    ]


@pytest.mark.parametrize(
    ("protect", "disjoint"),
    [("none", "link"), ("total", "link"), ("total", "node"), ("total", "max")],
)
def test_every_route_without_the_group_meets_its_cut(protect, disjoint, found_cuts):
    checked, options = 0, {"protect": protect, "disjoint": disjoint}
    for request in requests(40, 5, grid_with_disks):
        found_cuts.clear()
        route(*request, **options)
        answers = Enumeration(*request, **options).answers() if found_cuts else []
        for cut, problem, region, mask in found_cuts:
            graph = problem.graph
            for answer in answers:
                paths = [[graph.link_number[link] for link in path] for path in answer]
                if not any(graph.mask[link] & mask for path in paths for link in path):
                    arcs = [arc for path in paths for arc in arcs_along(problem, region, path)]
                    assert sum(arc in cut.arcs for arc in arcs) >= cut.paths
                    checked += 1
    assert checked > 10
