"""The path or pair with the fewest colors in total, by branch and bound on which colors to use.

The LP relaxation only gives bounds. Every solution comes from a shortest-path search in integers
over the colors that the relaxation uses. A branch is pruned only if rounding errors cannot explain
its bound.
"""

import math
from collections.abc import Generator, Iterator
from functools import reduce
from heapq import heappop, heappush
from itertools import count
from operator import or_

from mcpath.solvers.graph.chains import Segments
from mcpath.solvers.graph.masks import colors_in, mask_of
from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.search.initial_solutions import slope_scaling
from mcpath.solvers.search.lp_relaxation import TOLERANCE, Relaxation, Solution
from mcpath.solvers.search.state import GiveUpError, SearchState
from mcpath.solvers.shortest import CLOSED, shortest

_FIRST_REGION = 300  # junctions
_LARGEST_REGION = 2700
_MAX_EXACT_STEPS = 1000

_Branch = tuple[frozenset[int], frozenset[int]]  # the color groups fixed at 1, and those fixed at 0


def fewest_total_colors(problem: Problem, state: SearchState) -> Iterator[int]:
    """The `Search` that starts in a region near the two ends, and enlarges it when necessary."""
    segments = problem.graph.chains.segments_for(problem.source, problem.target)
    state.offer(next(slope_scaling(problem)))
    size = _FIRST_REGION
    while size <= _LARGEST_REGION:
        search = _BranchAndBound(problem, state, segments, _region(problem, segments, size))
        if (yield from search.run()):
            return
        size *= 3
    raise GiveUpError


def _region(problem: Problem, segments: Segments, size: int) -> set[int]:
    """The `size` junctions nearest to the ends, among those that a simple path can visit.

    Segments that no simple path can use are removed from `segments` at these junctions, so that
    they do not look like ways out of the region.
    """
    block_of, blocks = problem.graph.blocks.of_link, set(problem.block_path.blocks)
    queue = [problem.source, problem.target]
    region = set(queue)
    for node in queue:
        segments[node] = [segment for segment in segments[node] if block_of[segment.id] in blocks]
        for segment in segments[node]:
            if segment.end not in region and len(region) < size:
                region.add(segment.end)
                queue.append(segment.end)
    return region


class _BranchAndBound:
    """The search in one region. Its values are scale * avoidable weight + cost."""

    def __init__(
        self, problem: Problem, state: SearchState, segments: Segments, region: set[int]
    ) -> None:
        graph = problem.graph
        self._problem, self._state = problem, state
        self._scale = scale = 1 + 2 * sum(graph.cost)  # so that weight matters more than any cost
        self._unavoidable = problem.unavoidable()
        self._weigh = problem.mask_weight_function()
        self._base_weight = self._weigh(self._unavoidable)
        links = zip(graph.private_weight, graph.cost, strict=True)
        self._lengths = [scale * weight + cost for weight, cost in links]
        self._relaxation = Relaxation(problem, segments, region, scale, 2 * self._upper_bound() + 1)
        self._routes: dict[int, Paths | None] = {}
        self._exact_steps = 0

    def run(self) -> Generator[int, None, bool]:
        """Return True when the incumbent is optimal, or False if the region is too small."""
        relaxation, order = self._relaxation, count()
        heap: list[tuple[float, int, _Branch]] = [(0, 0, (frozenset(), frozenset()))]
        while heap and heap[0][0] <= self._cutoff():
            _, _, branch = heappop(heap)
            solution = relaxation.solve(*branch)
            if solution and solution.value <= self._cutoff():
                bound = min(solution.value, heap[0][0] if heap else math.inf) - self._tolerance()
                self._state.raise_bound(self._base_weight + max(0, int(bound)) // self._scale)
                if solution.leaves_region:
                    return False
                for child in self._children(branch, solution):
                    heappush(heap, (solution.value, -next(order), child))
            yield relaxation.work
            relaxation.work = 0
        return True

    def _upper_bound(self) -> int:
        """The value of the incumbent."""
        assert self._state.score
        weight, cost, _ = self._state.score
        return self._scale * (weight - self._base_weight) + cost

    def _tolerance(self) -> float:
        """The rounding error that a value of the relaxation may have."""
        return TOLERANCE * max(self._upper_bound(), self._relaxation.largest_coefficient)

    def _cutoff(self) -> float:
        """The greatest value that the relaxation of a better solution could have."""
        return self._upper_bound() - 0.5 + self._tolerance()

    def _children(self, branch: _Branch, solution: Solution) -> list[_Branch]:
        """Round the LP solution to a route, then branch on its largest fractional group."""
        groups, values = self._relaxation.groups, solution.group_values
        used = {group for group, value in enumerate(values) if value > TOLERANCE}
        self._route_within(self._mask_of(used))
        gap = self._cutoff() - solution.value
        if gap < 0:
            return []
        fractional = [group for group in sorted(used) if values[group] < 1 - TOLERANCE]
        if not fractional:
            self._resolve_near_tie(used)
            return [branch]
        ones, zeros = self._fix_by_reduced_cost(branch, gap)
        group = max(fractional, key=lambda number: groups[number].weight * groups[number].size)
        return [(ones, zeros | {group}), (ones | {group}, zeros)]

    def _fix_by_reduced_cost(self, branch: _Branch, gap: float) -> _Branch:
        """Also fix every group whose value no better solution can change."""
        ones, zeros = map(set, branch)
        for group in set(range(len(self._relaxation.groups))) - ones - zeros:
            reduced_cost = self._relaxation.reduced_cost(group)
            if reduced_cost > gap:
                zeros.add(group)
            elif reduced_cost < -gap:
                ones.add(group)
        return frozenset(ones), frozenset(zeros)

    def _resolve_near_tie(self, used: set[int]) -> None:
        """Solve these groups in integers, then exclude them from the relaxation.

        Their value is so close to the incumbent's that floating point cannot say which is better.
        """
        graph, groups = self._problem.graph, self._relaxation.groups
        threshold = 4 * self._tolerance() / self._scale
        light = mask_of(color for color, weight in enumerate(graph.weight) if weight < threshold)
        heavy = {number for number, group in enumerate(groups) if group.mask & ~light}
        counted = self._mask_of(used & heavy)
        # The relaxation cannot see the light colors, so branch on them here, one at a time.
        stack = [(counted, counted | light)]
        while stack:
            self._exact_steps += 1
            if self._exact_steps > _MAX_EXACT_STEPS:
                raise GiveUpError
            counted, allowed = stack.pop()
            links = [link for path in self._route_within(allowed) or () for link in path]
            uncounted = reduce(or_, (graph.mask[link] for link in links), 0) & ~counted
            length = sum(self._lengths[link] for link in links)
            bound = self._scale * self._weigh(counted ^ self._unavoidable) + length
            if uncounted and bound < self._upper_bound():
                bit = 1 << max(colors_in(uncounted), key=graph.weight.__getitem__)
                stack += [(counted | bit, allowed), (counted, allowed ^ bit)]
        self._relaxation.exclude(used & heavy, among=heavy)

    def _route_within(self, allowed: int) -> Paths | None:
        """Find and offer the route of least private weight, then cost, within a mask of colors."""
        if allowed not in self._routes:
            forbidden, links = ~allowed, zip(self._problem.graph.mask, self._lengths, strict=True)
            lengths = [CLOSED if colors & forbidden else length for colors, length in links]
            self._routes[allowed] = shortest(self._problem, lengths)
            self._state.offer(self._routes[allowed])
            self._relaxation.work += len(lengths)
        return self._routes[allowed]

    def _mask_of(self, groups: set[int]) -> int:
        """The colors of these groups, together with the unavoidable colors."""
        return self._unavoidable | sum(self._relaxation.groups[group].mask for group in groups)
