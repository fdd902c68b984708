"""The branches of the conflict-based search, and the ways to divide one.

A branch stands for the solutions in which each leg obeys its constraints and has all the colors
that it is committed to. It holds the cheapest path of each leg under the constraints alone.
Each way to divide a branch keeps every solution, or the same solution with equal legs exchanged.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from mcpath.solvers.graph.chains import Segment, ids_with_links
from mcpath.solvers.graph.masks import mask_of
from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.search.cheapest_paths import CheapestPaths, Constraints, SegmentPath
from mcpath.solvers.search.state import SearchState


@dataclass(slots=True)
class LegState:
    """What a branch says about one leg. Branches share it, so it is never changed."""

    constraints: Constraints
    committed: int  # the mask of the colors that the leg has in every solution of the branch
    path: SegmentPath


Branch = list[LegState]  # in the order of the legs; never changed once it is made
Children = Iterator[Branch | None]  # None is a child in which some leg has no path


def paths_of(branch: Branch) -> Paths:
    """The links of each leg's path."""
    return [state.path.links() for state in branch]


class Brancher:
    """Makes the branches of one problem. A child above the cost limit of the search is None."""

    def __init__(self, problem: Problem, state: SearchState) -> None:
        self.problem, self._state = problem, state
        legs = problem.legs
        self.held = mask_of(problem.held) if problem.held else 0
        terminals = frozenset([stop for leg in legs for stop in leg.stops])
        self.segments = problem.graph.chains.segments_for(*terminals)
        # Equal legs share one cache of paths.
        self._cheapest: list[CheapestPaths] = []
        for position, leg in enumerate(legs):
            if legs.index(leg) < position:
                self._cheapest.append(self._cheapest[legs.index(leg)])
            else:
                self._cheapest.append(CheapestPaths(problem, leg, terminals, self.segments))
        self._work = 0

    def take_work(self) -> int:
        """The work done since the last call."""
        work, self._work = self._work, 0
        for cheapest in self._cheapest:
            work += cheapest.work
            cheapest.work = 0
        return work

    def root(self) -> Branch | None:
        """The branch of all solutions, or None if some leg has no path."""
        branch: Branch = []
        color_cuts = self.problem.graph.color_cuts
        for leg, cheapest in zip(self.problem.legs, self._cheapest, strict=True):
            if branch and cheapest is self._cheapest[0]:
                branch.append(branch[0])
                continue
            constraints = Constraints(0, ids_with_links(self.segments, leg.closed))
            path = cheapest.under(constraints)
            if path is None:
                return None
            branch.append(LegState(constraints, color_cuts.between(leg.source, leg.target), path))
        return branch

    def on_color(self, branch: Branch, color: int) -> Children:
        """Each leg that has the color in turn avoids it, while the legs before it commit to it."""
        graph, bit = self.problem.graph, 1 << color
        implied = -1  # a path that has a color also has those that are on all its links
        for link in graph.links_of[color]:
            implied &= graph.mask[link]
        for leg in range(len(branch)):
            state = branch[leg]
            if state.path.mask & bit and not state.committed & bit:
                colors, segments, visits = state.constraints
                yield self._constrained(branch, leg, Constraints(colors | bit, segments, visits))
                # If a twin avoided the color, the last child would have the exchanged solution.
                branch = _committed(branch, [leg, *self._twins(branch, leg)], implied)
        yield branch

    def on_segment(self, branch: Branch, leg: int, segment: Segment) -> Children:
        """The leg avoids a segment that cannot be shared, or else only this leg uses it."""
        ids = frozenset([segment.id])
        yield self._avoiding(branch, leg, ids)
        if not self._twins(branch, leg):
            child = self._others_avoiding(_committed(branch, [leg], segment.mask), leg, ids)
            for end in self.problem.legs[leg].ends:
                at_end = self._ids_at(end)
                if child and segment.id in at_end:  # a path has only one segment at each end
                    child = self._avoiding(child, leg, at_end - ids)
            yield child

    def on_node(self, branch: Branch, leg: int, node: int) -> Children:
        """The leg avoids a node that cannot be shared, or else all the other legs do."""
        ids = self._ids_at(node)
        yield self._avoiding(branch, leg, ids)
        if not self._twins(branch, leg):
            yield self._others_avoiding(branch, leg, ids)

    def on_second_visit(self, branch: Branch, leg: int, node: int, *parts: int) -> Children:
        """One of the two parts of a leg that meet at a node avoids that node."""
        colors, segments, visits = branch[leg].constraints
        for part in parts:
            constraints = Constraints(colors, segments, visits | {(part, node)})
            yield self._constrained(branch, leg, constraints)

    def on_same_path(self, branch: Branch, leg: int, other: int | None = None) -> Children:
        """The leg leaves its path somewhere, or else it stays and the other leg leaves that path.

        There is one child for each segment at which the path can first be left (Lawler, 1972).
        """
        node, following = self.problem.legs[leg].source, branch
        for segment in branch[leg].path.segments:
            yield self._avoiding(following, leg, frozenset([segment.id]))
            detours = self._ids_at(node) - branch[leg].path.ids
            state = following[leg]
            following = following.copy()
            following[leg] = LegState(
                state.constraints.avoiding(detours), state.committed | segment.mask, state.path
            )
            node = segment.end
        if other is not None and other not in self._twins(branch, leg):
            yield from self.on_same_path(following, other)

    def _twins(self, branch: Branch, leg: int) -> list[int]:
        """The later legs that can be exchanged with this one in any solution of the branch."""
        cheapest, state, twins = self._cheapest, branch[leg], []
        for other in range(leg + 1, len(branch)):
            if (
                branch[other].committed == state.committed
                and branch[other].constraints == state.constraints
                and cheapest[other] is cheapest[leg]
            ):
                twins.append(other)
        return twins

    def _ids_at(self, node: int) -> frozenset[int]:
        return frozenset([segment.id for segment in self.segments[node]])

    def _others_avoiding(self, branch: Branch, leg: int, ids: frozenset[int]) -> Branch | None:
        for other in range(len(branch)):
            if other != leg:
                child = self._avoiding(branch, other, ids)
                if child is None:
                    return None
                branch = child
        return branch

    def _avoiding(self, branch: Branch, leg: int, ids: frozenset[int]) -> Branch | None:
        state = branch[leg]
        constraints = state.constraints.avoiding(ids)
        self._work += len(constraints.segments)  # this bounds the memory of the sets
        if not ids.isdisjoint(state.path.ids):
            return self._constrained(branch, leg, constraints)
        child = branch.copy()
        child[leg] = LegState(constraints, state.committed, state.path)
        return child

    def _constrained(self, branch: Branch, leg: int, constraints: Constraints) -> Branch | None:
        self._work += len(constraints.visits)
        path = self._cheapest[leg].under(constraints)
        if path is None:
            return None
        child = branch.copy()
        child[leg] = LegState(constraints, branch[leg].committed, path)
        limit = self._state.cost_limit
        if limit < math.inf and sum(state.path.cost for state in child) > limit:
            return None
        return child


def _committed(branch: Branch, legs: list[int], colors: int) -> Branch:
    child = branch.copy()
    for leg in legs:
        state = branch[leg]
        child[leg] = LegState(state.constraints, state.committed | colors, state.path)
    return child
