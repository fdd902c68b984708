"""The single path with the fewest colors, by label setting with dominance.

A label stands for a path from the source: its last node, color mask, private weight and cost.
Labels leave the heap in order of a lower bound on any path that extends them, so the first label
to reach the target is optimal. A label that cannot reach the target within the limits is dropped.
"""

import math
from collections.abc import Callable, Iterator
from heapq import heappop, heappush

from mcpath.solvers.graph.chains import Segment, Segments, costs_to, hops_to
from mcpath.solvers.graph.masks import mask_of
from mcpath.solvers.problem import Path, Problem
from mcpath.solvers.search.state import PAUSE_AFTER, GiveUpError, SearchState

_Labels = list[tuple[int, int, int, int]]  # (mask, private weight, cost, hops)
_Step = tuple[int, tuple[int, ...]]  # (the index of the previous step, the links since then)
_START: _Step = (-1, (-1,))


def fewest_colors(problem: Problem, state: SearchState) -> Iterator[int]:
    """The `Search` for a single leg without waypoints, alone or beside fixed paths."""
    graph, target = problem.graph, problem.target
    segments, from_root, unavoidable = _counted_part(problem)
    weigh = problem.mask_weight_function()
    base_weight, at_target = weigh(unavoidable), from_root[target]
    bounds = _bounds_to_target(problem, segments, unavoidable)
    if not bounds:
        return
    work, work_per_label = 0, 8 + len(graph.weight) // 100  # long masks take time and memory
    is_limited = problem.is_limited or state.cost_limit < math.inf
    limits = _Limits(problem, segments, state) if is_limited else None
    settled: dict[int, _Labels] = {}
    steps: list[_Step] = []
    # Each entry is (lower bound, weight, cost, node, mask, private weight, hops, step).
    heap = [(base_weight, base_weight, 0, problem.source, unavoidable, 0, 0, _START)]
    while heap:
        bound, _, cost, node, mask, private, hops, step = heappop(heap)
        if limits and not limits.allow(node, cost, hops):
            continue  # the cost limit has fallen since the label was made
        if node == target:
            path = _path_to(step, steps)
            if frozenset(path) in problem.taken:
                state.raise_bound(bound)
                raise GiveUpError  # dominance may have dropped the second best path
            state.offer([path])
            if state.settle():
                return
            continue
        labels = settled.setdefault(node, [])
        work += work_per_label + len(labels) // 8
        if work > PAUSE_AFTER:
            state.raise_bound(bound)
            yield work
            work = 0
        rivals = limits.rivals(labels, cost, hops) if limits else labels
        if rivals and _is_dominated(rivals, mask, private, cost, weigh):
            continue
        labels.append((mask, private, cost, hops))
        step_index, last_link = len(steps), step[1][-1]
        steps.append(step)
        for end, new_mask, new_private, added_cost, _, links in segments[node]:
            new_cost, new_hops = cost + added_cost, hops + len(links)
            if links[0] != last_link and (not limits or limits.allow(end, new_cost, new_hops)):
                # Colors that are on every path from `end` to the target can be counted now.
                new_mask |= mask | (from_root[end] ^ at_target)
                new_private += private
                weight = new_private + weigh(new_mask)
                remaining, uncounted = bounds[end]
                bound = base_weight + new_private + weigh(new_mask & uncounted) + remaining
                if bound < weight:  # faster than max() in this hot loop
                    bound = weight
                step = step_index, links
                label = bound, weight, new_cost, end, new_mask, new_private, new_hops, step
                heappush(heap, label)


class _Limits:
    """Applies `max_cost`, `max_hops` and the cost limit of the search to labels."""

    def __init__(self, problem: Problem, segments: Segments, state: SearchState) -> None:
        self._max_cost, self._max_hops, self._state = problem.max_cost, problem.max_hops, state
        limits_cost = min(problem.max_cost, state.cost_limit) < math.inf
        self._cost_left = costs_to(problem.target, segments) if limits_cost else []
        self._hops_left = hops_to(problem.target, segments) if self._max_hops < math.inf else []

    def allow(self, node: int, cost: int, hops: int) -> bool:
        """Whether a label can still reach the target within each limit."""
        if self._cost_left:
            least_cost = cost + self._cost_left[node]
            if least_cost > self._max_cost or least_cost > self._state.cost_limit:
                return False
        return not self._hops_left or hops + self._hops_left[node] <= self._max_hops

    def rivals(self, labels: _Labels, cost: int, hops: int) -> _Labels:
        """The labels that have used no more of each limit, and so can continue in the same ways."""
        most_cost = cost if self._cost_left else math.inf
        most_hops = hops if self._hops_left else math.inf
        return [label for label in labels if label[2] <= most_cost and label[3] <= most_hops]


def _counted_part(problem: Problem) -> tuple[Segments, list[int], int]:
    """The open segments, `ColorCuts.from_root` and the unavoidable colors, in counted colors.

    Under `overlap`, only the colors of the fixed paths count. Otherwise, only the others do.
    """
    graph, closed = problem.graph, problem.legs[0].closed
    segments = graph.chains.segments_for(problem.source, problem.target)
    from_root, unavoidable = graph.color_cuts.from_root, problem.unavoidable()
    is_overlap = problem.protect == "overlap"
    if not (is_overlap or problem.held or closed):
        return segments, from_root, unavoidable
    counted = mask_of(problem.held) if is_overlap else ~mask_of(problem.held)
    segments = [
        [
            Segment(end, mask & counted, 0 if is_overlap else private, cost, number, links)
            for end, mask, private, cost, number, links in leaving
            if closed.isdisjoint(links)
        ]
        for leaving in segments
    ]
    return segments, [mask & counted for mask in from_root], unavoidable & counted


def _is_dominated(
    labels: _Labels, mask: int, private: int, cost: int, weigh: Callable[[int], int]
) -> bool:
    """Whether another label is as good even if the rest of the path reuses none of its colors."""
    absent = ~mask
    for other_mask, other_weight, other_cost, _ in labels:
        if other_weight < private:
            other_weight += weigh(other_mask & absent)
        elif other_mask & absent:
            continue
        if other_weight < private or (other_weight == private and other_cost <= cost):
            return True
    return False


def _path_to(step: _Step, steps: list[_Step]) -> Path:
    path: Path = []
    while step is not _START:
        previous, links = step
        path += reversed(links)
        step = steps[previous]
    return path[::-1]


def _bounds_to_target(
    problem: Problem, segments: Segments, unavoidable: int
) -> list[tuple[int, int]]:
    """For each node, a lower bound on the weight to the target, and the colors it does not count.

    A front spreads from the target as in Dijkstra's algorithm, with weight as time. Each color is
    counted once, during one interval that is as long as its weight. The front crosses a segment
    when the intervals of all its colors are over. So the intervals of the colors on any path from
    a node to the target cover all the time until the front reaches that node.

    The unavoidable colors are left out. A route through the node weighs at least the bound, plus
    the weight of the uncounted colors that it already has. The list is empty if no path joins the
    two ends.
    """
    weight = problem.graph.weight
    reached: dict[int, tuple[int, int]] = {}
    interval_end = [0] * len(weight)
    counted = unavoidable
    heap = [(0, problem.target, 0)]
    while problem.source not in reached:
        if not heap:
            return []
        now, node, waiting = heappop(heap)
        if node in reached:
            continue
        ready, started = now, waiting & counted
        waiting ^= started
        while started:
            color = started.bit_length() - 1
            started ^= 1 << color
            if interval_end[color] > ready:
                ready = interval_end[color]
        if ready == now and waiting:
            color = waiting.bit_length() - 1
            waiting ^= 1 << color
            counted |= 1 << color
            ready = interval_end[color] = now + weight[color]
        if ready > now:
            heappush(heap, (ready, node, waiting))
            continue
        reached[node] = now, ~counted
        for end, mask, private_weight, _, _, _ in segments[node]:
            if end not in reached:
                heappush(heap, (now + private_weight, end, mask))
    bounds = [reached[problem.source]] * len(segments)  # a node not reached is at least as far
    for node, bound in reached.items():
        bounds[node] = bound
    return bounds
