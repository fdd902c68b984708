"""Finds the conflicts between the paths of a branch, and chooses the one to branch on."""

from collections.abc import Container, Iterator
from itertools import combinations
from typing import NamedTuple

from mcpath.solvers.graph.chains import Segment
from mcpath.solvers.search.branches import Branch, Brancher, Children


class Scope(NamedTuple):
    """The conflicts that a search resolves. If it ignores some, it gives only a lower bound."""

    colors: int = -1  # a mask; -1 has every color
    segments: Container[int] | None = None  # ids; None stands for all of them


class ConflictTree:
    """The search tree, in which each branch is divided on one of its conflicts."""

    def __init__(self, brancher: Brancher) -> None:
        self._brancher, self._problem = brancher, brancher.problem
        self._legs_with_waypoints = [n for n, leg in enumerate(self._problem.legs) if leg.via]
        # A conflict that often leaves a leg without a path is a bottleneck, so it goes first.
        self._color_failures: dict[int, int] = {}
        self._segment_failures: dict[int, int] = {}
        self.segment_conflicts = 0  # how many branches were divided on a segment or a node

    def children(self, branch: Branch, scope: Scope) -> list[Branch] | None:
        """The children of a branch, or None if its paths have no conflict in the scope."""
        if self._legs_with_waypoints and (children := self._on_second_visit(branch)):
            return _with_paths(children)
        colors = self._conflicting_colors(branch) & scope.colors
        color_failures, segment_failures = self._color_failures, self._segment_failures
        leg, segment, most_failures = -1, None, -1
        if segment_failures or not colors:
            for user, shared in self._conflicting_segments(branch, colors, scope):
                if segment_failures.get(shared.id, 0) > most_failures:
                    leg, segment, most_failures = user, shared, segment_failures.get(shared.id, 0)
                if not segment_failures:
                    break
        if colors:
            color, failures = self._first_color(branch, colors)
            if failures >= most_failures:
                return _with_paths(self._brancher.on_color(branch, color), color_failures, color)
        if segment:
            self.segment_conflicts += 1
            if self._problem.disjoint == "node" and self._meet_at(branch, leg, segment.end):
                children = self._brancher.on_node(branch, leg, segment.end)
            else:
                children = self._brancher.on_segment(branch, leg, segment)
            return _with_paths(children, segment_failures, segment.id)
        if scope.segments is None and (children := self._on_same_path(branch)):
            return _with_paths(children)
        return None

    def _first_color(self, branch: Branch, colors: int) -> tuple[int, int]:
        """The color to branch on, and how often it has failed."""
        most_failures, candidates = 0, colors
        for color, failures in self._color_failures.items():
            if colors >> color & 1 and failures >= most_failures:
                candidates = 1 << color | (candidates if failures == most_failures else 0)
                most_failures = failures
        # A path has the least choice at its ends.
        at_ends = 0
        for state in branch:
            at_ends |= state.path.segments[0].mask | state.path.segments[-1].mask
        candidates = candidates & at_ends or candidates
        # To avoid a color that is on many links changes a path most.
        for mask in self._problem.graph.masks_by_size:
            if mask & candidates:
                break
        return (mask & candidates).bit_length() - 1, most_failures

    def _conflicting_colors(self, branch: Branch) -> int:
        """The colors that a path shares, although its leg is not committed to them."""
        once, twice, uncommitted = self._brancher.held, 0, 0
        for state in branch:
            colors = state.committed | state.path.mask
            twice |= once & colors
            once |= colors
            uncommitted |= colors ^ state.committed
        return twice & uncommitted

    def _conflicting_segments(
        self, branch: Branch, colors: int, scope: Scope
    ) -> Iterator[tuple[int, Segment]]:
        """Each leg and segment that a later leg must not share or meet, nearest to the ends first.

        Segments with one of the conflicting `colors` are left out, because resolving the conflict
        on the color may resolve theirs too.
        """
        sharable, in_scope = self._problem.sharable, scope.segments
        later_ids: set[int] = set()
        later_nodes: set[int] = set()
        for leg in reversed(range(len(branch) - 1)):
            segments, later = branch[leg].path.segments, branch[leg + 1].path
            later_ids |= later.ids
            if self._problem.disjoint == "node":
                later_nodes.update(segment.end for segment in later.segments[:-1])
            elif later_ids.isdisjoint(branch[leg].path.ids):
                continue
            for index in range(len(segments)):
                position = -1 - index // 2 if index % 2 else index // 2  # 0, -1, 1, -2, ...
                segment = segments[position]
                is_shared = segment.id in later_ids and not sharable.issuperset(segment.links)
                if segment.mask & colors or not (is_shared or segment.end in later_nodes):
                    continue
                if in_scope is None or segment.id in in_scope:
                    yield leg, segment

    def _meet_at(self, branch: Branch, leg: int, node: int) -> bool:
        """Whether a later leg passes through a node."""
        later = branch[leg + 1 :]
        return any(segment.end == node for state in later for segment in state.path.segments[:-1])

    def _on_second_visit(self, branch: Branch) -> Children | None:
        """Divide a branch in which a path with waypoints comes to one node twice."""
        for leg in self._legs_with_waypoints:
            part, part_at = 0, dict[int, int]()
            for segment in branch[leg].path.segments:
                node = segment.end
                if node in part_at:
                    return self._brancher.on_second_visit(branch, leg, node, part_at[node], part)
                part_at[node] = part
                if node in self._problem.legs[leg].via:
                    part += 1
        return None

    def _on_same_path(self, branch: Branch) -> Children | None:
        """Divide a branch in which a path repeats a fixed path or the path of another leg."""
        if self._problem.taken:
            for leg, state in enumerate(branch):
                if frozenset(state.path.links()) in self._problem.taken:
                    return self._brancher.on_same_path(branch, leg)
        for leg, other in combinations(range(len(branch)), 2):
            if branch[leg].path.ids == branch[other].path.ids:
                return self._brancher.on_same_path(branch, leg, other)
        return None


def _with_paths(
    children: Children, failures: dict[int, int] | None = None, conflict: int = 0
) -> list[Branch]:
    """The children in which every leg has a path. The others count as failures of the conflict."""
    kept = []
    for child in children:
        if child:
            kept.append(child)
        elif failures is not None:
            failures[conflict] = failures.get(conflict, 0) + 1
    return kept
