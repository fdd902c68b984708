"""The single path with the fewest colors, by label setting with dominance.

A label stands for a path from the source: its last node, color mask, private weight and cost.
Labels leave the heap in order of a lower bound on any path that extends them, so the first label
to reach the target is optimal. A label that cannot reach the target within the limits is dropped.

One direction often needs ten times the labels of the other. So a search that does not end quickly
takes turns with a second one, which starts at the target.
"""

import math
from collections.abc import Callable, Iterator
from heapq import heappop, heappush

from mcpath.solvers.graph.chains import Segment, Segments, costs_to, hops_to
from mcpath.solvers.graph.masks import mask_of
from mcpath.solvers.problem import Path, Problem, Score
from mcpath.solvers.search.state import PAUSE_AFTER, GiveUpError, SearchState
from mcpath.solvers.search.weight_bounds import bounds_to_goal

_Labels = list[tuple[int, int, int, int]]  # (mask, private weight, cost, hops)
_CountedPart = tuple[Segments, list[int], int]
_Step = tuple[int, tuple[int, ...]]  # (the index of the previous step, the links since then)
_START: _Step = (-1, (-1,))

TURN = 300  # the work that one search does before the other gets its turn
HEAD_START = 2500  # the work of the search from the source, before the other one starts


def fewest_colors(problem: Problem, state: SearchState) -> Iterator[int]:
    """The `Search` for a single leg without waypoints, alone or beside fixed paths."""
    leg, counted = problem.legs[0], _counted_part(problem)
    forward = _search(problem, state, counted, leg.source, leg.target)
    backward = _search(problem, state, counted, leg.target, leg.source)
    lead, work = -HEAD_START, 0
    while (added := next(forward if lead < 0 else backward, None)) is not None:
        lead += added if lead < 0 else -added
        work += added
        if work > PAUSE_AFTER:
            yield work
            work = 0


def _search(
    problem: Problem, state: SearchState, counted: _CountedPart, start: int, goal: int
) -> Iterator[int]:
    """Search from one end of the leg, and yield the work of each turn."""
    graph, (segments, from_root, unavoidable) = problem.graph, counted
    weigh = problem.mask_weight_function()
    base_weight, at_goal = weigh(unavoidable), from_root[goal]
    bounds = bounds_to_goal(segments, graph.weight, unavoidable, start, goal)
    if (farthest := bounds[start]) is None:
        return
    work, work_per_label = 0, 8 + len(graph.weight) // 100  # long masks take time and memory
    is_limited = problem.is_limited or state.cost_limit < math.inf
    limits = _Limits(problem, state, segments, goal) if is_limited else None
    settled: dict[int, _Labels] = {}
    steps: list[_Step] = []
    # Each entry is (lower bound, weight, cost, node, mask, private weight, hops, step).
    heap = [(base_weight, base_weight, 0, start, unavoidable, 0, 0, _START)]
    while heap:
        bound, weight, cost, node, mask, private, hops, step = heappop(heap)
        if limits and not limits.allow(node, cost, hops):
            continue  # the cost limit has fallen since the label was made
        if node == goal:
            links = _links_back_from(step, steps)
            if problem.taken and frozenset(links) in problem.taken:
                state.raise_bound(bound)
                raise GiveUpError  # dominance may have dropped the second best path
            path = links[::-1] if start == problem.source else links
            # A label also counts the held colors that are private.
            state.offer([path], None if problem.held else Score(weight, cost))
            if state.settle():
                return
            continue
        labels = settled.setdefault(node, [])
        work += work_per_label + len(labels) // 8
        if work > TURN:
            state.raise_bound(bound)
            yield work
            work = 0
        rivals = limits.rivals(labels, cost, hops) if limits else labels
        if rivals and _is_dominated(rivals, mask, private, cost, weigh):
            continue
        labels.append((mask, private, cost, hops))
        step_index, last_link = len(steps), step[1][-1]
        steps.append(step)
        for segment in segments[node]:
            end, new_cost, new_hops = segment.end, cost + segment.cost, hops + len(segment.links)
            goes_back = segment.links[0] == last_link
            if goes_back or (limits and not limits.allow(end, new_cost, new_hops)):
                continue
            # Colors that are on every path from `end` to the goal can be counted now.
            new_mask = mask | segment.mask | (from_root[end] ^ at_goal)
            new_private = private + segment.private_weight
            weight = new_private + weigh(new_mask)
            remaining, uncounted = bounds[end] or farthest
            bound = base_weight + new_private + weigh(new_mask & uncounted) + remaining
            if bound < weight:  # faster than max() in this hot loop
                bound = weight
            step = step_index, segment.links
            heappush(heap, (bound, weight, new_cost, end, new_mask, new_private, new_hops, step))


class _Limits:
    """Applies `max_cost`, `max_hops` and the cost limit of the search to labels."""

    def __init__(self, problem: Problem, state: SearchState, segments: Segments, goal: int) -> None:
        self._max_cost, self._max_hops, self._state = problem.max_cost, problem.max_hops, state
        limits_cost = min(problem.max_cost, state.cost_limit) < math.inf
        self._cost_left = costs_to(goal, segments) if limits_cost else []
        self._hops_left = hops_to(goal, segments) if self._max_hops < math.inf else []

    def allow(self, node: int, cost: int, hops: int) -> bool:
        """Whether a label can still reach the goal within each limit."""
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


def _counted_part(problem: Problem) -> _CountedPart:
    """The open segments, `ColorCuts.from_root` and the unavoidable colors, in counted colors.

    Under `overlap`, only the colors of the fixed paths count. Otherwise, only the others do.
    """
    graph, leg = problem.graph, problem.legs[0]
    segments = graph.chains.segments_for(leg.source, leg.target)
    from_root, unavoidable = graph.color_cuts.from_root, problem.unavoidable()
    is_overlap = problem.protect == "overlap"
    if not (is_overlap or problem.held or leg.closed):
        return segments, from_root, unavoidable
    counted = mask_of(problem.held) if is_overlap else ~mask_of(problem.held)
    keep_private = 0 if is_overlap else 1
    segments = [
        [
            Segment(s.end, s.mask & counted, s.private_weight * keep_private, s.cost, s.id, s.links)
            for s in leaving
            if leg.closed.isdisjoint(s.links)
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


def _links_back_from(step: _Step, steps: list[_Step]) -> Path:
    backwards: Path = []
    while step is not _START:
        previous, links = step
        backwards += links[::-1]
        step = steps[previous]
    return backwards
