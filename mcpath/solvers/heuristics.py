"""The heuristics of Yuan, Varma and Jue, sections II.C, III.C and IV.C.

The paper counts colors. These functions add up their weights, which is the same when all weights
are 1. When time runs out, they return their best solution so far.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import OutOfTimeError, Path, Paths, Problem
from mcpath.solvers.shortest import (
    Lengths,
    close_links,
    dijkstra,
    path_length,
    shortest,
    shortest_path,
)

_COST_SCALE = 720_720  # divisible by 1 to 16, so a link's cost splits evenly among its colors


def cheapest(problem: Problem) -> Paths | None:
    """The baseline: the cheapest path or pair, ignoring colors."""
    return shortest(problem, problem.graph.cost)


def color_reduction(problem: Problem) -> Paths | None:
    """SPCRA and DPCRA: remove the color whose removal improves the route most, and repeat."""
    graph = problem.graph

    def lengths_without(colors: set[int]) -> Lengths:
        return close_links(graph.cost, (link for color in colors for link in graph.links_of[color]))

    return _select_colors(
        problem, lengths_without, lambda paths, _: sorted(problem.counted_colors(paths))
    )


def all_color_optimization(problem: Problem) -> Paths | None:
    """SPACOA and DPACOA: remove the cost of the color that improves the route most, and repeat."""
    full_cost = [cost * _COST_SCALE for cost in problem.graph.cost]
    return _select_colors(
        problem,
        lambda colors: _discounted(problem.graph, full_cost, colors),
        lambda paths, lengths: colors_in_reach(problem, paths, lengths),
    )


def simple_two_step(problem: Problem) -> Paths | None:
    """STSA: the shortest path, then a backup that avoids its colors."""
    first = shortest_path(problem, problem.graph.cost)
    return with_backup(problem, first[0]) if first else None


def minimum_color_first_path(problem: Problem) -> Paths | None:
    """MCFPA: SPACOA's path, then a backup that avoids its colors."""
    first = all_color_optimization(replace(problem, protect="none"))
    return with_backup(problem, first[0]) if first else None


def joint_search(problem: Problem) -> Paths | None:
    """JSMOCA: give each path of Suurballe's pair a new backup, and keep the better result."""
    total = replace(problem, protect="total")  # ties go to the pair with fewer colors in total
    pairs = [with_backup(problem, path) for path in cheapest(problem) or ()]
    return min(
        filter(None, pairs),
        key=lambda pair: (problem.score(pair).weight, total.score(pair)),
        default=None,
    )


def with_backup(problem: Problem, working: Path) -> Paths | None:
    """Steps 2 and 3 of the overlap heuristics: penalize the path's colors, and find a backup."""
    graph = problem.graph
    lengths = close_links(graph.cost, problem.closed_by(problem.source, working))
    penalty = 1 + sum(graph.cost)  # more than any path costs, whatever the unit of cost
    uses = Counter(color for link in working for color in graph.colors[link])
    for color, count in uses.items():
        for link in graph.links_of[color]:
            lengths[link] += penalty * count * graph.weight[color]
    backup = shortest_path(problem, lengths)
    return [working, *backup] if backup else None


def colors_in_reach(problem: Problem, paths: Paths, lengths: Lengths) -> Iterator[int]:
    """The colors that could change the route if their cost were removed.

    A path that uses a color must get from the source to one of its links, and from one of its
    links to the target. Those two distances must not add up to more than the current route allows.
    """
    graph = problem.graph
    from_source, _ = dijkstra(graph, lengths, problem.source)
    to_target, _ = dijkstra(graph, lengths, problem.target)
    limit = sum(path_length(lengths, path) for path in paths)
    limit -= (len(paths) - 1) * from_source[problem.target]
    for color, links in enumerate(graph.links_of):
        nodes = [node for link in links for node in graph.ends[link]]
        if nodes and min(from_source[n] for n in nodes) + min(to_target[n] for n in nodes) <= limit:
            yield color


def _select_colors(
    problem: Problem,
    lengths_with: Callable[[set[int]], Lengths],
    colors_to_try: Callable[[Paths, Lengths], Iterable[int]],
) -> Paths | None:
    """Greedily select one more color, for as long as that lowers the weight of the route."""
    selected: set[int] = set()
    best = shortest(problem, lengths_with(selected))
    with suppress(OutOfTimeError):
        while best:
            start = best_score = problem.score(best)
            choice = None
            for color in colors_to_try(best, lengths_with(selected)):
                problem.check_time()
                paths = shortest(problem, lengths_with(selected | {color}))
                if not paths:
                    continue
                score = problem.score(paths)
                if score.weight < start.weight and score < best_score:
                    best, best_score, choice = paths, score, color
            if choice is None:
                break
            selected.add(choice)
    return best


def _discounted(graph: Graph, full_cost: list[int], free: set[int]) -> Lengths:
    """Link lengths in which each free color removes 1/n of the cost of a link with n colors."""
    lengths = full_cost.copy()
    for link, count in Counter(link for color in free for link in graph.links_of[color]).items():
        lengths[link] -= full_cost[link] * count // len(graph.colors[link])
    return lengths
