"""The pair with the least overlap, by conflict-based search.

Each path is the cheapest under bans of its own. Where the two share something, the search branches:
one path gives it up, or the other does, or, if it is a color, they pay for it. Branches leave the
heap by (weight paid, summed cost), so the first without a conflict is optimal.
"""

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from heapq import heappop, heappush
from operator import and_
from typing import NamedTuple

from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.problem import Problem
from mcpath.solvers.search.a_star import Bans, Detour, Detours
from mcpath.solvers.search.state import PAUSE_AFTER, SearchState


class _Branch(NamedTuple):
    paid: int
    first: Bans
    second: Bans


def least_overlap(problem: Problem, standing: SearchState) -> Iterator[int]:
    return _ConflictSearch(problem).run(standing)


class _ConflictSearch:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._hops = problem.graph.chains.between(problem.source, problem.target)
        self._detours = Detours(self._hops, problem.source, problem.target)
        self._weigh = problem.weigher()
        self._heap: list[tuple[int, int, int, _Branch, Detour, Detour]] = []
        self._seen: set[_Branch] = set()
        # A conflict whose ban often leaves no path is a bottleneck, and best settled first.
        self._dead_ends: Counter[Bans] = Counter()

    def run(self, standing: SearchState) -> Iterator[int]:
        detours, work_per_branch = self._detours, 40 + len(self._problem.graph.weight) // 100
        self._open(_Branch(self._problem.unavoidable(), Bans(), Bans()))
        while True:
            weight, cost, _, branch, first, second = heappop(self._heap)
            if standing.score and standing.score <= (weight, cost):
                return
            if conflicts := self._conflicts(branch, first, second):
                self._split(branch, max(conflicts, key=self._dead_ends.__getitem__))
            elif first.hops == second.hops:
                self._tell_apart(branch, first)
            else:
                standing.offer([[x for hop in p.hops for x in hop.links] for p in (first, second)])
                return
            detours.work += work_per_branch + len(first.hops)
            if detours.work > PAUSE_AFTER:
                standing.raise_bound(weight)
                yield detours.work
                detours.work = 0

    def _open(self, branch: _Branch) -> bool:
        """Queue a branch, unless its bans leave one of the two without a path."""
        first, second = self._detours[branch.first], self._detours[branch.second]
        if first is None or second is None:
            return False
        if branch not in self._seen:
            self._seen.add(branch)
            order = self._weigh(branch.paid), first.cost + second.cost, -len(self._seen)
            heappush(self._heap, (*order, branch, first, second))
        return True

    def _conflicts(self, branch: _Branch, first: Detour, second: Detour) -> list[Bans]:
        """Each thing wrongly shared, as the ban that ends it; those near the ends come first."""
        problem, hops = self._problem, first.hops
        unpaid = unlisted = first.mask & second.mask & ~branch.paid
        keys = {hop.key for hop in second.hops}
        nodes = {hop.end for hop in second.hops[:-1]} if problem.disjoint == "node" else ()
        conflicts = []
        for index in range(len(hops)):
            hop = hops[~(index // 2) if index % 2 else index // 2]
            if hop.mask & unlisted:
                conflicts += [Bans(1 << color) for color in colors_in(hop.mask & unlisted)]
                unlisted &= ~hop.mask
            if hop.mask & unpaid:
                continue  # settling its color comes first, and may settle this too
            if hop.end in nodes:
                conflicts.append(Bans(0, frozenset(x.key for x in self._hops[hop.end])))
            elif hop.key in keys and not problem.sharable.issuperset(hop.links):
                conflicts.append(Bans(0, frozenset([hop.key])))
        return conflicts

    def _split(self, branch: _Branch, conflict: Bans) -> None:
        paid, first, second = branch
        either = [_Branch(paid, first.plus(conflict), second)]
        if first != second:  # else the other is a mirror image
            either.append(_Branch(paid, first, second.plus(conflict)))
        for child in either:
            if not self._open(child):
                self._dead_ends[conflict] += 1
        if conflict.colors:
            # Paths that share a color also share every color that is on all of its links.
            graph = self._problem.graph
            links = graph.links_of[conflict.colors.bit_length() - 1]
            self._open(_Branch(paid | reduce(and_, (graph.mask[x] for x in links)), first, second))

    def _tell_apart(self, branch: _Branch, path: Detour) -> None:
        """Both took one path, and sharing it is allowed. One of them must leave it somewhere."""
        for hop in path.hops:
            self._split(branch, Bans(0, frozenset([hop.key])))
