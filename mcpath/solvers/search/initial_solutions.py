"""Good answers found quickly, to prune with and to fall back on when time runs out."""

import random
from collections import Counter
from collections.abc import Iterator

from mcpath.solvers import heuristics
from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.shortest import CLOSED, closing, shortest, shortest_path

_ROUNDS = 12
_MOST_ORDERS = 6
_SMALL = 1_000_000  # links times colors; past this the paper's heuristics take too long


def quick_answers(problem: Problem) -> Iterator[Paths | None]:
    yield heuristics.color_blind(problem)
    if problem.protect == "overlap":
        yield from _taking_turns(problem)
    else:
        yield from spreading_weights(problem)
        for order in _banning_orders(problem):
            yield from _banning(problem, order)


def answers_of_the_paper(problem: Problem) -> Iterator[Paths | None]:
    if problem.protect == "overlap":
        yield heuristics.joint_search(problem)
        yield heuristics.simple_two_step(problem)
        if _is_small(problem):
            yield heuristics.minimum_color_first_path(problem)
    elif _is_small(problem):
        yield heuristics.color_reduction(problem)
        yield heuristics.all_color_optimization(problem)


def _is_small(problem: Problem) -> bool:
    return _size(problem) <= _SMALL


def _size(problem: Problem) -> int:
    return len(problem.graph.ends) * len(problem.graph.weight)


def spreading_weights(problem: Problem) -> Iterator[Paths | None]:
    """Spread each color's weight over as many links as the last route had of it, and reroute."""
    graph = problem.graph
    scale = 1000 * (1 + sum(graph.cost))
    uses = [max(1, round(len(links) ** 0.5)) for links in graph.links_of]
    paths = None
    for _ in range(_ROUNDS):
        share = [scale * weight // count for weight, count in zip(graph.weight, uses, strict=True)]
        prices = (sum(map(share.__getitem__, colors)) for colors in graph.colors)
        lengths = [price + cost for price, cost in zip(prices, graph.cost, strict=True)]
        before, paths = paths, shortest(problem, lengths)
        if not paths or paths == before:
            return
        yield paths
        on_route = Counter(color for path in paths for link in path for color in graph.colors[link])
        for color, count in on_route.items():
            uses[color] = count


def _banning_orders(problem: Problem) -> Iterator[list[int]]:
    """As often as size allows: the colors, rarest for their weight first, then nearly so."""
    graph, rng = problem.graph, random.Random(0)
    rarity = [
        len(links) / weight for links, weight in zip(graph.links_of, graph.weight, strict=True)
    ]
    keys = rarity
    for _ in range(min(_MOST_ORDERS, _SMALL // max(1, _size(problem)))):
        yield sorted(range(len(keys)), key=keys.__getitem__)
        keys = [value * (1 + rng.random() / 2) for value in rarity]


def _banning(problem: Problem, order: list[int]) -> Iterator[Paths | None]:
    """Ban each color in turn, if a route is left (Kumar, SEA 2019)."""
    graph = problem.graph
    lengths: list[float] = list(graph.cost)
    paths = shortest(problem, lengths) or []
    for color in order:
        narrowed = closing(lengths, graph.links_of[color])
        if all(narrowed[link] != CLOSED for path in paths for link in path):
            lengths = narrowed
            continue
        rerouted = shortest(problem, narrowed)
        if rerouted:
            lengths, paths = narrowed, rerouted
        yield rerouted


def _taking_turns(problem: Problem) -> Iterator[Paths | None]:
    """Reroute each path in turn around the other. Colors that keep being shared grow dearer."""
    graph, paths = problem.graph, heuristics.color_blind(problem)
    base = list(graph.cost)
    charge, step = 1 + sum(base), 1 + sum(base) // len(base)
    for _ in range(4 * _ROUNDS):
        if not paths:
            return
        kept = paths[1]
        lengths = closing(base, problem.closed_to_backup(kept))
        for color in graph.colors_along(kept):
            for link in graph.links_of[color]:
                lengths[link] += charge * graph.weight[color]
        paths = (other := shortest_path(problem, lengths)) and [kept, *other]
        yield paths
        for color in problem.counted(paths) if paths else ():
            for link in graph.links_of[color]:
                base[link] += step
