"""The path or pair with the fewest colors in total, by branch and bound on which colors to use.

The LP relaxation only gives bounds. Every solution comes from a shortest-path search in integers
over the colors that the relaxation uses. A branch is pruned only if rounding errors cannot explain
its bound.
"""

import math
from collections.abc import Generator, Iterable, Iterator
from functools import cached_property, reduce
from heapq import heappop, heappush
from itertools import count
from operator import add, or_
from typing import TYPE_CHECKING

from mcpath.solvers.graph.masks import colors_in, mask_of
from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.search.color_groups import group_colors
from mcpath.solvers.search.initial_solutions import slope_scaling
from mcpath.solvers.search.lp_relaxation import TOLERANCE, Relaxation, Solution
from mcpath.solvers.search.region import Edge, Region
from mcpath.solvers.search.state import GiveUpError, SearchState
from mcpath.solvers.shortest import CLOSED, path_length, shortest

if TYPE_CHECKING:
    from mcpath.solvers.search.cutting_planes import CutFinder

_FIRST_REGION = 300  # junctions
_LARGEST_REGION = 2700
_MAX_EXACT_STEPS = 1000
_MANY_FRACTIONAL = 20  # with fewer fractional groups, branching alone is faster
_CUTS_TO_GO_ON = 5  # a round that finds fewer cuts is the last one
_MAX_CUT_ROUNDS = 20

_Branch = tuple[frozenset[int], frozenset[int]]  # the color groups fixed at 1, and those fixed at 0


def fewest_total_colors(problem: Problem, state: SearchState) -> Iterator[int]:
    """The `Search` that starts in a region near the two ends, and enlarges it when necessary."""
    if not problem.graph.equal_weights:  # an incumbent limits the range of the LP's numbers
        state.offer(next(slope_scaling(problem)))
    size = _FIRST_REGION
    while size <= _LARGEST_REGION:
        search = _BranchAndBound(problem, state, Region(problem, size))
        if (yield from search.run()):
            return
        size *= 3
    raise GiveUpError


class _BranchAndBound:
    """The search in one region. Its values are scale * avoidable weight + cost."""

    def __init__(self, problem: Problem, state: SearchState, region: Region) -> None:
        self._problem, self._state, self._region = problem, state, region
        # Weight must matter more than any cost. The scale is even, so that it can be halved.
        self._scale = scale = 2 + 2 * sum(edge.cost for edge in region.edges)
        self._weigh = weigh = problem.mask_weight_function()
        self._base_weight = weigh(region.forced)
        self._groups, private = group_colors(region, weigh)
        # These colors are always allowed. Their weight is in the base weight or in edge costs.
        self._free = region.forced | sum(mask for _, mask in private)
        self._edge_costs = [scale * edge.private_weight + edge.cost for edge in region.edges]
        for element, mask in private:
            # A path through a node uses two of its edges, so each of them carries half.
            share = scale * weigh(mask) // min(2, len(element.edges))
            for number in element.edges:
                self._edge_costs[number] += share
        # A huge weight that no good solution has would make the other weights vanish in rounding.
        cap = 2 * self._upper_bound() + 1
        self._relaxation = Relaxation(
            problem,
            region,
            self._groups,
            [min(cost, cap) for cost in self._edge_costs],
            [min(scale * group.weight, cap) for group in self._groups],
        )
        self._routes: dict[int, tuple[Paths, float]] = {}
        self._exact_steps = 0
        self._cut_rounds_left = _MAX_CUT_ROUNDS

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
        """The value of the incumbent, or more than that of any solution if there is none."""
        if self._state.score is None:
            return self._scale * (1 + sum(self._problem.graph.weight))
        weight, cost, _ = self._state.score
        return self._scale * (weight - self._base_weight) + cost

    def _tolerance(self) -> float:
        """The rounding error that a value of the relaxation may have."""
        return TOLERANCE * max(self._upper_bound(), self._relaxation.largest_coefficient)

    def _cutoff(self) -> float:
        """The greatest value that the relaxation of a better solution could have."""
        return self._upper_bound() - 0.5 + self._tolerance()

    def _children(self, branch: _Branch, solution: Solution) -> list[_Branch]:
        """Round the LP solution to a route, then add cuts or branch on a fractional group."""
        groups, values = self._groups, solution.group_values
        used = [group for group, value in enumerate(values) if value > TOLERANCE]
        fractional = [group for group in used if values[group] < 1 - TOLERANCE]
        is_weak = len(fractional) >= _MANY_FRACTIONAL
        if not fractional:
            self._route_within(self._mask_of(used))
        elif is_weak or self._state.score is None:
            self._follow_flow(solution.flows)
        gap = self._cutoff() - solution.value
        if gap < 0:
            return []
        if not fractional:
            self._resolve_near_tie(set(used))
            return [branch]
        ones, zeros = self._fix_by_reduced_cost(branch, solution, gap)
        if is_weak and self._cut_rounds_left:
            self._cut_rounds_left -= 1
            if self._add_cuts(solution) >= _CUTS_TO_GO_ON:
                return [(ones, zeros)]
        self._cut_rounds_left = 0  # cuts repay their time only before the first branching
        group = max(fractional, key=lambda n: groups[n].weight * len(groups[n].elements))
        return [(ones, zeros | {group}), (ones | {group}, zeros)]

    @cached_property
    def _cut_finder(self) -> "CutFinder":
        from mcpath.solvers.search.cutting_planes import CutFinder  # imports NumPy, which is slow

        return CutFinder(self._region, self._groups)

    def _add_cuts(self, solution: Solution) -> int:
        """Add cuts that this solution violates to the relaxation, and return their number."""
        cuts = self._cut_finder.violated(solution.flows, solution.group_values)
        for cut in cuts:
            self._relaxation.require(*cut)
        self._relaxation.work += self._cut_finder.work
        return len(cuts)

    def _fix_by_reduced_cost(self, branch: _Branch, solution: Solution, gap: float) -> _Branch:
        """Also fix every group whose value no better solution can change."""
        ones, zeros = map(set, branch)
        for group, reduced_cost in enumerate(solution.reduced_costs):
            if reduced_cost > gap and group not in ones:
                zeros.add(group)
            elif reduced_cost < -gap and group not in zeros:
                ones.add(group)
        return frozenset(ones), frozenset(zeros)

    def _resolve_near_tie(self, used: set[int]) -> None:
        """Solve these groups in integers, then exclude them from the relaxation.

        Their value is so close to the incumbent's that floating point cannot say which is better.
        """
        graph, groups = self._problem.graph, self._groups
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
            paths, length = self._route_within(allowed)
            masks = (graph.mask[link] for path in paths for link in path)
            uncounted = reduce(or_, masks, 0) & ~counted
            bound = self._scale * self._weigh(counted & ~self._free) + length
            if uncounted and bound < self._upper_bound():
                bit = 1 << max(colors_in(uncounted), key=graph.weight.__getitem__)
                stack += [(counted | bit, allowed), (counted, allowed ^ bit)]
        self._relaxation.exclude(used & heavy, among=heavy)

    def _follow_flow(self, flows: list[float]) -> None:
        """Offer the route that stays closest to a fractional flow."""
        on_edges = zip(self._region.edges, map(add, flows[::2], flows[1::2]), strict=True)
        self._offer_shortest(
            (edge, round(1000 * max(0, 1 - flow))) for edge, flow in on_edges if flow > TOLERANCE
        )

    def _route_within(self, allowed: int) -> tuple[Paths, float]:
        """Offer the route of least edge costs within a mask of colors. Return it and its length."""
        if allowed not in self._routes:
            forbidden, edges = ~allowed, zip(self._region.edges, self._edge_costs, strict=True)
            self._routes[allowed] = self._offer_shortest(
                (edge, cost) for edge, cost in edges if not edge.mask & forbidden
            )
        return self._routes[allowed]

    def _offer_shortest(self, edge_lengths: Iterable[tuple[Edge, int]]) -> tuple[Paths, float]:
        """Offer the shortest route on these edges. Return its paths, if any, and its length."""
        lengths = [CLOSED] * len(self._problem.graph.ends)
        for edge, length in edge_lengths:
            for link in edge.links:
                lengths[link] = 0
            lengths[edge.links[0]] = length
        paths = shortest(self._problem, lengths) or []
        self._state.offer(paths)
        self._relaxation.work += len(lengths)
        return paths, sum(path_length(lengths, path) for path in paths)

    def _mask_of(self, groups: Iterable[int]) -> int:
        """The colors of these groups, together with those that are always allowed."""
        return self._free | sum(self._groups[group].mask for group in groups)
