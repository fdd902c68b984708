"""The path or pair with the fewest colors in all, by branch and bound on which colors to pay for.

The relaxation only bounds. Every answer comes from an exact search in integers over the colors that
it pays for, and a branch is dropped only if its bound is beyond the reach of rounding.
"""

import math
from collections.abc import Generator, Iterator
from functools import reduce
from heapq import heappop, heappush
from itertools import count
from operator import or_

from mcpath.solvers.graph.chains import Hops
from mcpath.solvers.graph.masks import colors_in, mask_of
from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.search.initial_solutions import spreading_weights
from mcpath.solvers.search.lp_relaxation import NOISE, Relaxation, Solution
from mcpath.solvers.search.state import GiveUpError, SearchState
from mcpath.solvers.shortest import CLOSED, shortest

_FIRST_REGION = 300  # junctions
_LARGEST_REGION = 2700
_MOST_EXACT_STEPS = 1000

_Branch = tuple[frozenset[int], frozenset[int]]  # the groups paid for, and those banned


def fewest_in_all(problem: Problem, standing: SearchState) -> Iterator[int]:
    """Search near the two ends, and further out whenever that proves too narrow."""
    hops = problem.graph.chains.between(problem.source, problem.target)
    standing.offer(next(spreading_weights(problem)))
    size = _FIRST_REGION
    while not (yield from _Tree(problem, standing, hops, _region(problem, hops, size)).run()):
        size *= 3
        if size > _LARGEST_REGION:
            raise GiveUpError


def _region(problem: Problem, hops: Hops, size: int) -> set[int]:
    """About `size` junctions, nearest the ends first, of those that a simple path can reach."""
    block_of, blocks = problem.graph.blocks.of_link, set(problem.passage.blocks)
    queue = [problem.source, problem.target]
    region = set(queue)
    for node in queue:
        # What hangs off the way between the ends must not pass for a way out of the region.
        hops[node] = [hop for hop in hops[node] if block_of[hop.key] in blocks]
        for hop in hops[node]:
            if hop.end not in region and len(region) < size:
                region.add(hop.end)
                queue.append(hop.end)
    return region


class _Tree:
    def __init__(
        self, problem: Problem, standing: SearchState, hops: Hops, region: set[int]
    ) -> None:
        graph = problem.graph
        self._problem, self._standing = problem, standing
        self._scale = 1 + 2 * sum(graph.cost)  # so that any weight outranks any cost
        self._prepaid = problem.unavoidable()
        self._weigh = problem.weigher()
        self._prepaid_weight = self._weigh(self._prepaid)
        self._lengths = [self._scale * o + c for o, c in zip(graph.own, graph.cost, strict=True)]
        self._relaxation = Relaxation(problem, hops, region, self._scale, 2 * self._to_beat() + 1)
        self._routes: dict[int, Paths | None] = {}
        self._exact_steps = 0

    def run(self) -> Generator[int, None, bool]:
        """True once the best answer is optimal; False if the region is too small to tell."""
        relaxation, order = self._relaxation, count()
        heap: list[tuple[float, int, _Branch]] = [(0, 0, (frozenset(), frozenset()))]
        while heap and heap[0][0] <= self._cutoff():
            _, _, branch = heappop(heap)
            solution = relaxation.solve(*branch)
            if solution and solution.value <= self._cutoff():
                least = min(solution.value, heap[0][0] if heap else math.inf) - self._noise()
                self._standing.raise_bound(self._prepaid_weight + max(0, int(least) // self._scale))
                if solution.leaves_region:
                    return False
                for child in self._children(branch, solution):
                    heappush(heap, (solution.value, -next(order), child))
            yield relaxation.work
            relaxation.work = 0
        return True

    def _to_beat(self) -> int:
        """The best answer, in the relaxation's terms."""
        assert self._standing.score
        weight, cost = self._standing.score
        return self._scale * (weight - self._prepaid_weight) + cost

    def _noise(self) -> float:
        return NOISE * max(self._to_beat(), self._relaxation.top_price)

    def _cutoff(self) -> float:
        """The greatest value that the relaxation of a better answer could have."""
        return self._to_beat() - 0.5 + self._noise()

    def _children(self, branch: _Branch, solution: Solution) -> list[_Branch]:
        groups, shares = self._relaxation.groups, solution.paid
        used = {group for group, share in enumerate(shares) if share > NOISE}
        self._route_within(self._mask_of(used))
        slack = self._cutoff() - solution.value
        if slack < 0:
            return []
        partly = [group for group in sorted(used) if shares[group] < 1 - NOISE]
        if not partly:
            self._settle_near_tie(used)
            return [branch]
        paid, banned = self._fixed(branch, slack)
        group = max(partly, key=lambda number: groups[number].weight * groups[number].size)
        return [(paid, banned | {group}), (paid | {group}, banned)]

    def _fixed(self, branch: _Branch, slack: float) -> _Branch:
        """The branch, with every group fixed that no better answer can change."""
        paid, banned = map(set, branch)
        for group in set(range(len(self._relaxation.groups))) - paid - banned:
            change = self._relaxation.reduced_cost(group)
            if abs(change) > slack:
                (banned if change > 0 else paid).add(group)
        return frozenset(paid), frozenset(banned)

    def _settle_near_tie(self, used: set[int]) -> None:
        """Floats cannot tell these colors' value from the best: solve exactly, and bar them."""
        graph, groups = self._problem.graph, self._relaxation.groups
        visible = 4 * self._noise() / self._scale
        light = mask_of(color for color, weight in enumerate(graph.weight) if weight < visible)
        heavy = {number for number, group in enumerate(groups) if group.mask & ~light}
        paid = self._mask_of(used & heavy)
        # Colors too light for the relaxation to see are decided here, one at a time.
        stack = [(paid, paid | light)]
        while stack:
            self._exact_steps += 1
            if self._exact_steps > _MOST_EXACT_STEPS:
                raise GiveUpError
            paid, allowed = stack.pop()
            links = [link for path in self._route_within(allowed) or () for link in path]
            unpaid = reduce(or_, (graph.mask[link] for link in links), 0) & ~paid
            length = sum(self._lengths[link] for link in links)
            if (
                unpaid
                and self._scale * self._weigh(paid ^ self._prepaid) + length < self._to_beat()
            ):
                bit = 1 << max(colors_in(unpaid), key=graph.weight.__getitem__)
                stack += [(paid | bit, allowed), (paid, allowed ^ bit)]
        self._relaxation.exclude(used & heavy, among=heavy)

    def _route_within(self, allowed: int) -> Paths | None:
        """Offer the answer of least own weight, then cost, that keeps to the colors of a mask."""
        if allowed not in self._routes:
            barred, pairs = ~allowed, zip(self._problem.graph.mask, self._lengths, strict=True)
            lengths = [CLOSED if colors & barred else length for colors, length in pairs]
            self._routes[allowed] = shortest(self._problem, lengths)
            self._standing.offer(self._routes[allowed])
            self._relaxation.work += len(lengths)
        return self._routes[allowed]

    def _mask_of(self, groups: set[int]) -> int:
        return self._prepaid | sum(self._relaxation.groups[group].mask for group in groups)
