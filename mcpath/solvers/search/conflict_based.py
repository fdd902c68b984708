"""The pair with the least overlap, by conflict-based search.

Each path is the cheapest one under its own constraints, found by A*. When the two paths share
something, the search branches: the first path must avoid it, or the second must, or (for a color)
both may use it and its weight is counted. Branches leave the heap in order of shared weight and
then total cost, so the first branch without a conflict is optimal.
"""

import math
from collections import Counter
from collections.abc import Iterator
from functools import reduce
from heapq import heappop, heappush
from operator import and_
from typing import NamedTuple

from mcpath.solvers.graph.chains import Segment, Segments
from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.problem import Problem
from mcpath.solvers.search.state import PAUSE_AFTER, SearchState


class _Constraints(NamedTuple):
    """The colors (as a mask) and the segments (by id) that a path must avoid."""

    colors: int = 0
    segments: frozenset[int] = frozenset()

    def plus(self, more: "_Constraints") -> "_Constraints":
        segments = self.segments | more.segments if more.segments else self.segments
        return _Constraints(self.colors | more.colors, segments)


class _Branch(NamedTuple):
    shared: int  # the mask of the colors that both paths may use
    first: _Constraints
    second: _Constraints


class _Path(NamedTuple):
    cost: int
    mask: int
    segments: list[Segment]

    def links(self) -> list[int]:
        return [link for segment in self.segments for link in segment.links]


def least_overlap(problem: Problem, state: SearchState) -> Iterator[int]:
    """The `Search` for the pair that shares the fewest colors."""
    return _ConflictSearch(problem).run(state)


class _ConflictSearch:
    """The high level of the search, which branches on conflicts."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._segments = problem.graph.chains.segments_for(problem.source, problem.target)
        self._cheapest = _CheapestPaths(self._segments, problem.source, problem.target)
        self._weigh = problem.mask_weight_function()
        self._heap: list[tuple[int, int, int, _Branch, _Path, _Path]] = []
        self._seen: set[_Branch] = set()
        # A constraint that often leaves no path marks a bottleneck, so it is branched on first.
        self._failures: Counter[_Constraints] = Counter()

    def run(self, state: SearchState) -> Iterator[int]:
        cheapest, work_per_branch = self._cheapest, 40 + len(self._problem.graph.weight) // 100
        self._push(_Branch(self._problem.unavoidable(), _Constraints(), _Constraints()))
        while True:
            weight, cost, _, branch, first, second = heappop(self._heap)
            if state.score and state.score <= (weight, cost):
                return
            if conflicts := self._conflicts(branch, first, second):
                self._split(branch, max(conflicts, key=self._failures.__getitem__))
            elif first.segments == second.segments:
                # The paths may share every link, but they must differ in at least one.
                for segment in first.segments:
                    self._split(branch, _Constraints(0, frozenset([segment.id])))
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

    def _conflicts(self, branch: _Branch, first: _Path, second: _Path) -> list[_Constraints]:
        """A constraint for each thing that the paths must not share, nearest to the ends first."""
        problem, segments = self._problem, first.segments
        conflicting = unlisted = first.mask & second.mask & ~branch.shared
        second_ids = {segment.id for segment in second.segments}
        nodes = {part.end for part in second.segments[:-1]} if problem.disjoint == "node" else ()
        conflicts = []
        for index in range(len(segments)):
            segment = segments[-1 - index // 2 if index % 2 else index // 2]  # 0, -1, 1, -2, ...
            if segment.mask & unlisted:
                conflicts += [_Constraints(1 << bit) for bit in colors_in(segment.mask & unlisted)]
                unlisted &= ~segment.mask
            if segment.mask & conflicting:
                continue  # resolving the conflict on its color may resolve this one too
            if segment.end in nodes:
                at_node = frozenset(adjacent.id for adjacent in self._segments[segment.end])
                conflicts.append(_Constraints(0, at_node))
            elif segment.id in second_ids and not problem.sharable.issuperset(segment.links):
                conflicts.append(_Constraints(0, frozenset([segment.id])))
        return conflicts

    def _split(self, branch: _Branch, conflict: _Constraints) -> None:
        """Queue one child branch for each way to resolve the conflict."""
        shared, first, second = branch
        children = [_Branch(shared, first.plus(conflict), second)]
        if first != second:  # otherwise the two children are symmetric
            children.append(_Branch(shared, first, second.plus(conflict)))
        for child in children:
            if not self._push(child):
                self._failures[conflict] += 1
        if conflict.colors:
            # Paths that share a color also share every color that is on all of its links.
            graph = self._problem.graph
            links = graph.links_of[conflict.colors.bit_length() - 1]
            implied = reduce(and_, (graph.mask[link] for link in links))
            self._push(_Branch(shared | implied, first, second))


class _CheapestPaths(dict[_Constraints, _Path | None]):
    """A cache of the cheapest path under given constraints. A* computes each missing entry."""

    def __init__(self, segments: Segments, source: int, target: int) -> None:
        self._segments, self._source, self._target = segments, source, target
        self._to_target = _distances_to(target, segments)
        self.work = 0

    def __missing__(self, constraints: _Constraints) -> _Path | None:
        segments, to_target, target = self._segments, self._to_target, self._target
        avoided_colors, avoided_ids = constraints
        previous: dict[int, tuple[int, Segment]] = {}
        heap: list[tuple[float, int, int, int, Segment]] = []
        node, cost = self._source, 0
        settled = {node}
        while node != target:
            for segment in segments[node]:
                end, mask, _, added_cost, segment_id, _ = segment
                if not (end in settled or mask & avoided_colors or segment_id in avoided_ids):
                    # When estimates tie, the node that is further from the source goes first.
                    new_cost = cost + added_cost
                    heappush(heap, (new_cost + to_target[end], -new_cost, end, node, segment))
            while heap and node in settled:
                _, negated_cost, node, parent, segment = heappop(heap)
            if node in settled:
                break
            cost, previous[node] = -negated_cost, (parent, segment)
            settled.add(node)
        self.work += 2 * len(settled) + len(avoided_ids)
        path = self[constraints] = self._trace_back(previous, cost) if node == target else None
        return path

    def _trace_back(self, previous: dict[int, tuple[int, Segment]], cost: int) -> _Path:
        segments, mask, node = [], 0, self._target
        while node != self._source:
            node, segment = previous[node]
            segments.append(segment)
            mask |= segment.mask
        return _Path(cost, mask, segments[::-1])


def _distances_to(target: int, segments: Segments) -> list[float]:
    """Each node's cost to the target without constraints, which is the estimate that A* uses."""
    distance = [math.inf] * len(segments)
    distance[target] = 0
    heap = [(0, target)]
    while heap:
        so_far, node = heappop(heap)
        if so_far == distance[node]:
            for end, _, _, cost, _, _ in segments[node]:
                if so_far + cost < distance[end]:
                    distance[end] = so_far + cost
                    heappush(heap, (so_far + cost, end))
    return distance
