"""The single path with the fewest colors, by best-first search over labels.

A label is a path from the source, reduced to its end, its mask, its own weight and its cost.
Labels leave the heap in order of a lower bound on any path that continues them, so the first to
reach the target is optimal.
"""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush

from mcpath.solvers.problem import Path, Problem
from mcpath.solvers.search.lower_bounds import moats
from mcpath.solvers.search.state import PAUSE_AFTER, SearchState

_Settled = list[tuple[int, int, int]]  # (mask, own, cost)
_Step = tuple[int, tuple[int, ...]]  # (the index of the step before, the links since)
_START: _Step = (-1, (-1,))


def fewest_colors(problem: Problem, standing: SearchState) -> Iterator[int]:
    graph, target = problem.graph, problem.target
    hops, weigh = graph.chains.between(problem.source, target), problem.weigher()
    from_root, prepaid = graph.separation.from_root, problem.unavoidable()
    moat, prepaid_weight, at_target = (
        moats(problem, hops, prepaid),
        weigh(prepaid),
        from_root[target],
    )
    work, work_per_label = 0, 8 + len(graph.weight) // 100  # long masks take time and memory
    settled: dict[int, _Settled] = {}
    steps: list[_Step] = []
    heap = [(prepaid_weight, prepaid_weight, 0, problem.source, prepaid, 0, _START)]
    while True:
        bound, _, cost, node, mask, own, step = heappop(heap)
        if node == target:
            standing.offer([_path_to(step, steps)])
            return
        rivals = settled.setdefault(node, [])
        work += work_per_label + len(rivals) // 8
        if work > PAUSE_AFTER:
            standing.raise_bound(bound)
            yield work
            work = 0
        if rivals and _is_dominated(rivals, mask, own, cost, weigh):
            continue
        rivals.append((mask, own, cost))
        here, came_by = len(steps), step[1][-1]
        steps.append(step)
        for end, new_mask, new_own, hop_cost, _, links in hops[node]:
            if links[0] != came_by:
                # The colors that no way on from `end` escapes are as good as taken.
                new_mask |= mask | (from_root[end] ^ at_target)
                new_own += own
                weight = new_own + weigh(new_mask)
                to_come, not_begun = moat[end]
                bound = prepaid_weight + new_own + weigh(new_mask & not_begun) + to_come
                label = (
                    bound if bound > weight else weight,
                    weight,
                    cost + hop_cost,
                    end,
                    new_mask,
                    new_own,
                    (here, links),
                )
                heappush(heap, label)


def _is_dominated(
    rivals: _Settled, mask: int, own: int, cost: int, weigh: Callable[[int], int]
) -> bool:
    """Whether a rival is as good even if the rest of the path reuses none of its extra colors."""
    absent = ~mask
    for rival_mask, rival_own, rival_cost in rivals:
        if rival_own < own:
            rival_own += weigh(rival_mask & absent)
        elif rival_mask & absent:
            continue
        if rival_own < own or (rival_own == own and rival_cost <= cost):
            return True
    return False


def _path_to(step: _Step, steps: list[_Step]) -> Path:
    path: Path = []
    while step is not _START:
        path += reversed(step[1])
        step = steps[step[0]]
    return path[::-1]
