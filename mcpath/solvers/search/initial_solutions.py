"""Good solutions that are quick to find, for pruning and for when time runs out."""

import random
from collections import Counter
from collections.abc import Iterator

from mcpath.solvers import heuristics
from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.search.min_cost_flow import cheapest_disjoint_paths
from mcpath.solvers.sequential import one_after_another
from mcpath.solvers.shortest import CLOSED, close_links, shortest, shortest_between

_ROUNDS = 12
_MAX_ORDERS = 6
_MAX_SIZE = 1_000_000  # links times colors; above this, the paper's heuristics take too long


def from_fast_heuristics(problem: Problem, incumbent: Paths | None) -> Iterator[Paths | None]:
    """Solutions that each take about one shortest-path search. Some may not be feasible."""
    if not problem.is_plain:
        start = incumbent or problem.best(
            [cheapest_disjoint_paths(problem), one_after_another(problem)]
        )
        yield start
        if problem.protect == "overlap":
            yield from _reroutes_in_turn(problem, start)
        return
    yield heuristics.cheapest(problem)
    if problem.is_limited:
        yield shortest(problem, [1] * len(problem.graph.ends))
    if problem.protect == "overlap":
        yield from _reroutes_in_turn(problem, heuristics.cheapest(problem))
    else:
        yield from slope_scaling(problem)
        for order in _removal_orders(problem):
            yield from _greedy_color_removal(problem, order)


def from_paper_heuristics(problem: Problem) -> Iterator[Paths | None]:
    """The solutions of the paper's heuristics. The slow ones are skipped on a large network."""
    if not problem.is_plain:
        return
    is_small = _size(problem) <= _MAX_SIZE
    if problem.protect == "overlap":
        yield heuristics.joint_search(problem)
        yield heuristics.simple_two_step(problem)
        if is_small:
            yield heuristics.minimum_color_first_path(problem)
    elif is_small:
        yield heuristics.color_reduction(problem)
        yield heuristics.all_color_optimization(problem)


def _size(problem: Problem) -> int:
    return len(problem.graph.ends) * len(problem.graph.weight)


def slope_scaling(problem: Problem) -> Iterator[Paths | None]:
    """Divide each color's weight by how often the last route used it, reroute, and repeat."""
    graph = problem.graph
    scale = 1000 * (1 + sum(graph.cost))
    uses = [max(1, round(len(links) ** 0.5)) for links in graph.links_of]
    paths = None
    for _ in range(_ROUNDS):
        share = [scale * weight // count for weight, count in zip(graph.weight, uses, strict=True)]
        penalties = (sum(map(share.__getitem__, colors)) for colors in graph.colors)
        lengths = [penalty + cost for penalty, cost in zip(penalties, graph.cost, strict=True)]
        previous, paths = paths, shortest(problem, lengths)
        if not paths or paths == previous:
            return
        yield paths
        on_route = Counter(color for path in paths for link in path for color in graph.colors[link])
        for color, count in on_route.items():
            uses[color] = count


def _removal_orders(problem: Problem) -> Iterator[list[int]]:
    """The colors sorted by links per unit of weight, then random variations of that order."""
    graph, rng = problem.graph, random.Random(0)
    colors = zip(graph.links_of, graph.weight, strict=True)
    keys = ratios = [len(links) / weight for links, weight in colors]
    for _ in range(min(_MAX_ORDERS, _MAX_SIZE // max(1, _size(problem)))):
        yield sorted(range(len(keys)), key=keys.__getitem__)
        keys = [ratio * (1 + rng.random() / 2) for ratio in ratios]


def _greedy_color_removal(problem: Problem, order: list[int]) -> Iterator[Paths | None]:
    """Remove each color's links in turn, unless that leaves no route (Kumar, SEA 2019)."""
    graph = problem.graph
    lengths: list[float] = list(graph.cost)
    paths = shortest(problem, lengths) or []
    for color in order:
        without_color = close_links(lengths, graph.links_of[color])
        if all(without_color[link] != CLOSED for path in paths for link in path):
            lengths = without_color
            continue
        rerouted = shortest(problem, without_color)
        if rerouted:
            lengths, paths = without_color, rerouted
        yield rerouted


def _reroutes_in_turn(problem: Problem, paths: Paths | None) -> Iterator[Paths | None]:
    """Reroute each leg in turn to avoid the others. Colors that stay shared get more expensive."""
    if not paths:
        return
    graph, costs = problem.graph, list(problem.graph.cost)
    penalty, increase = 1 + sum(costs), 1 + sum(costs) // len(costs)
    for turn in range(4 * _ROUNDS):
        position = turn % len(paths)
        leg = problem.legs[position]
        if leg.via:
            continue
        closed, colors = set(leg.closed), set(problem.held)
        for other, path in enumerate(paths):
            if other != position:
                closed |= problem.closed_by(problem.legs[other].source, path)
                colors |= graph.colors_along(path)
        lengths = close_links(costs, closed)
        for color in colors:
            for link in graph.links_of[color]:
                lengths[link] += penalty * graph.weight[color]
        rerouted = shortest_between(graph, lengths, leg.source, leg.target)
        if rerouted is None:
            return
        paths = [*paths[:position], rerouted, *paths[position + 1 :]]
        yield paths
        for color in problem.counted_colors(paths):
            for link in graph.links_of[color]:
                costs[link] += increase
