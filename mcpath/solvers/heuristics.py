"""The heuristics of Yuan, Varma and Jue, sections II.C, III.C and IV.C.

Where the paper counts colors these weigh them, which is the same while all weights are 1.
Each gives its best answer so far when time runs out.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import OutOfTimeError, Path, Paths, Problem
from mcpath.solvers.shortest import (
    Lengths,
    closing,
    dijkstra,
    path_length,
    shortest,
    shortest_pair,
    shortest_path,
)

_SHARES = 720_720  # divisible by 1 to 16, so that a link's cost splits evenly among its colors


def color_blind(problem: Problem) -> Paths | None:
    """The baseline: the cheapest path or pair."""
    return shortest(problem, problem.graph.cost)


def color_reduction(problem: Problem) -> Paths | None:
    """SPCRA and DPCRA: remove the color on the route whose loss helps most, and repeat."""
    graph = problem.graph

    def removing(colors: set[int]) -> Lengths:
        return closing(graph.cost, (link for color in colors for link in graph.links_of[color]))

    return _improve(problem, removing, lambda paths, _: sorted(problem.counted(paths)))


def all_color_optimization(problem: Problem) -> Paths | None:
    """SPACOA and DPACOA: make the color of the network that helps most free, and repeat."""
    full_cost = [cost * _SHARES for cost in problem.graph.cost]
    return _improve(
        problem,
        lambda colors: _freeing(problem.graph, full_cost, colors),
        lambda paths, lengths: colors_in_reach(problem, paths, lengths),
    )


def simple_two_step(problem: Problem) -> Paths | None:
    """STSA: the shortest path, then a backup that shuns its colors."""
    first = shortest_path(problem, problem.graph.cost)
    return first and with_backup(problem, first[0])


def minimum_color_first_path(problem: Problem) -> Paths | None:
    """MCFPA: SPACOA's path, then a backup that shuns its colors."""
    first = all_color_optimization(replace(problem, protect="none"))
    return first and with_backup(problem, first[0])


def joint_search(problem: Problem) -> Paths | None:
    """JSMOCA: give each path of Suurballe's pair a new backup, and keep the better result."""
    either_color = replace(problem, protect="total")
    pairs = [with_backup(problem, p) for p in shortest_pair(problem, problem.graph.cost) or ()]
    return min(
        filter(None, pairs),
        key=lambda pair: (problem.score(pair).weight, either_color.score(pair)),
        default=None,
    )


def with_backup(problem: Problem, working: Path) -> Paths | None:
    """Steps 2 and 3 of the overlap heuristics: charge for a path's colors, remove it, search."""
    graph = problem.graph
    lengths = closing(graph.cost, problem.closed_to_backup(working))
    charge = 1 + sum(graph.cost)  # outweighs every path, in whatever unit costs are given
    uses = Counter(color for link in working for color in graph.colors[link])
    for color, count in uses.items():
        for link in graph.links_of[color]:
            lengths[link] += charge * count * graph.weight[color]
    backup = shortest_path(problem, lengths)
    return backup and [working, *backup]


def colors_in_reach(problem: Problem, paths: Paths, lengths: Lengths) -> Iterator[int]:
    """The colors that could change the route if they were free.

    A path through a color is at least as long as the way to its nearest link and the way from one.
    """
    graph = problem.graph
    outward, _ = dijkstra(graph, lengths, problem.source)
    inward, _ = dijkstra(graph, lengths, problem.target)
    longest = sum(path_length(lengths, path) for path in paths)
    longest -= (len(paths) - 1) * outward[problem.target]
    for color, links in enumerate(graph.links_of):
        nodes = [node for link in links for node in graph.ends[link]]
        if nodes and min(outward[n] for n in nodes) + min(inward[n] for n in nodes) <= longest:
            yield color


def _improve(
    problem: Problem,
    lengths_with: Callable[[set[int]], Lengths],
    colors_to_try: Callable[[Paths, Lengths], Iterable[int]],
) -> Paths | None:
    """The loop of both: select one more color for as long as that lowers the route's weight."""
    selected: set[int] = set()
    best = shortest(problem, lengths_with(selected))
    with suppress(OutOfTimeError):
        while best:
            start = score = problem.score(best)
            choice = None
            for color in colors_to_try(best, lengths_with(selected)):
                problem.check_time()
                paths = shortest(problem, lengths_with(selected | {color}))
                if (
                    paths
                    and (found := problem.score(paths)).weight < start.weight
                    and found < score
                ):
                    best, score, choice = paths, found, color
            if choice is None:
                break
            selected.add(choice)
    return best


def _freeing(graph: Graph, full_cost: list[int], free: set[int]) -> Lengths:
    """Each of a link's n colors stands for 1/n of its cost, and a free one takes that off."""
    lengths = full_cost.copy()
    for link, count in Counter(link for color in free for link in graph.links_of[color]).items():
        lengths[link] -= full_cost[link] * count // len(graph.colors[link])
    return lengths
