"""The pair with the least overlap, by conflict-based search.

Each path is the cheapest one under its own constraints, found by A*. When the two paths share
something, the search branches: the first path must avoid it, or the second must, or (for a color)
both may use it and its weight is counted. Branches leave the heap in order of shared weight and
then total cost, so the first branch without a conflict is optimal.
"""

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from heapq import heappop, heappush
from operator import and_
from typing import NamedTuple

from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.problem import Problem
from mcpath.solvers.search.cheapest_paths import CheapestPaths, Constraints, SegmentPath
from mcpath.solvers.search.state import PAUSE_AFTER, SearchState


class _Branch(NamedTuple):
    shared: int  # the mask of the colors that both paths may use
    first: Constraints
    second: Constraints


def _plus(old: Constraints, more: Constraints) -> Constraints:
    segments = old.segments | more.segments if more.segments else old.segments
    return Constraints(old.colors | more.colors, segments)


def least_overlap(problem: Problem, state: SearchState) -> Iterator[int]:
    """The `Search` for the pair that shares the fewest colors."""
    return _ConflictSearch(problem).run(state)


class _ConflictSearch:
    """The high level of the search, which branches on conflicts."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._segments = problem.graph.chains.segments_for(problem.source, problem.target)
        self._cheapest = CheapestPaths(
            self._segments, (problem.source, problem.target), problem.max_cost, problem.max_hops
        )
        self._weigh = problem.mask_weight_function()
        self._heap: list[tuple[int, int, int, _Branch, SegmentPath, SegmentPath]] = []
        self._seen: set[_Branch] = set()
        # A constraint that often leaves no path marks a bottleneck, so it is branched on first.
        self._failures: Counter[Constraints] = Counter()

    def run(self, state: SearchState) -> Iterator[int]:
        cheapest, work_per_branch = self._cheapest, 40 + len(self._problem.graph.weight) // 100
        self._push(_Branch(self._problem.unavoidable(), Constraints(), Constraints()))
        while self._heap:
            weight, cost, _, branch, first, second = heappop(self._heap)
            if state.score and state.score <= (weight, cost):
                return
            if conflicts := self._conflicts(branch, first, second):
                self._split(branch, max(conflicts, key=self._failures.__getitem__))
            elif first.segments == second.segments:
                # The paths may share every link, but they must differ in at least one.
                for segment in first.segments:
                    self._split(branch, Constraints(0, frozenset([segment.id])))
            else:
                state.offer([first.links(), second.links()])
                return
            cheapest.work += work_per_branch + len(first.segments)
            if cheapest.work > PAUSE_AFTER:
                state.raise_bound(weight)
                yield cheapest.work
                cheapest.work = 0

    def _push(self, branch: _Branch) -> bool:
        """Queue a branch if it is new. Return False if its constraints leave no path."""
        first, second = self._cheapest[branch.first], self._cheapest[branch.second]
        if first is None or second is None:
            return False
        if branch not in self._seen:
            self._seen.add(branch)
            priority = self._weigh(branch.shared), first.cost + second.cost, -len(self._seen)
            heappush(self._heap, (*priority, branch, first, second))
        return True

    def _conflicts(
        self, branch: _Branch, first: SegmentPath, second: SegmentPath
    ) -> list[Constraints]:
        """A constraint for each thing that the paths must not share, nearest to the ends first."""
        problem, segments = self._problem, first.segments
        conflicting = unlisted = first.mask & second.mask & ~branch.shared
        second_ids = {segment.id for segment in second.segments}
        nodes = {part.end for part in second.segments[:-1]} if problem.disjoint == "node" else ()
        conflicts = []
        for index in range(len(segments)):
            segment = segments[-1 - index // 2 if index % 2 else index // 2]  # 0, -1, 1, -2, ...
            if segment.mask & unlisted:
                conflicts += [Constraints(1 << bit) for bit in colors_in(segment.mask & unlisted)]
                unlisted &= ~segment.mask
            if segment.mask & conflicting:
                continue  # resolving the conflict on its color may resolve this one too
            if segment.end in nodes:
                at_node = frozenset(adjacent.id for adjacent in self._segments[segment.end])
                conflicts.append(Constraints(0, at_node))
            elif segment.id in second_ids and not problem.sharable.issuperset(segment.links):
                conflicts.append(Constraints(0, frozenset([segment.id])))
        return conflicts

    def _split(self, branch: _Branch, conflict: Constraints) -> None:
        """Queue one child branch for each way to resolve the conflict."""
        shared, first, second = branch
        children = [_Branch(shared, _plus(first, conflict), second)]
        if first != second:  # otherwise the two children are symmetric
            children.append(_Branch(shared, first, _plus(second, conflict)))
        for child in children:
            if not self._push(child):
                self._failures[conflict] += 1
        if conflict.colors:
            # Paths that share a color also share every color that is on all of its links.
            graph = self._problem.graph
            links = graph.links_of[conflict.colors.bit_length() - 1]
            implied = reduce(and_, (graph.mask[link] for link in links))
            self._push(_Branch(shared | implied, first, second))
