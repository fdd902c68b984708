"""Constraints that tighten the LP relaxation, found by maximum flows.

A route without some color must cross every cut between its ends on arcs without that color. So if
the color's variable is x, those arcs carry at least 1 - x for each path. An arc on which only one
path fits may be left out of the sum, together with one path.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from ortools.graph.python import max_flow

from mcpath.solvers.search.color_groups import ColorGroup
from mcpath.solvers.search.region import Region

_UNIT = 100_000  # the integer capacity that stands for one unit of flow
_ARC_PENALTY = 0.001  # added to capacities, so that a cut with few arcs is preferred
_MIN_VIOLATION = 0.05
_MAX_ARCS = 6  # a longer cut slows the relaxation more than it raises the bound
_MAX_CUTS = 100  # in one round


class Cut(NamedTuple):
    """The constraint: the flow on `arcs` is at least `paths` * (1 - the variable of `group`)."""

    group: int
    arcs: list[int]
    paths: int


class CutFinder:
    """Finds the cuts that a solution of the relaxation violates. Arcs are numbered as it has them.

    Attributes:
        work: The work done in the last call of `violated`.
    """

    def __init__(self, region: Region, groups: list[ColorGroup]) -> None:
        self._region, self._groups = region, groups
        number = {node: position for position, node in enumerate(region.edges_at)}
        ends = np.array([(number[edge.start], number[edge.end]) for edge in region.edges])
        self._tails, self._heads = ends.ravel(), ends[:, ::-1].ravel()
        self._source, self._target = (number[end] for end in region.ends)
        self._fits_one_path = np.repeat(region.capacity, 2) == 1
        self._edges_of = [
            frozenset().union(*(element.edges for element in group.elements)) for group in groups
        ]
        self._all_arcs = _FlowNetwork(self._tails, self._heads, self._source, self._target)
        self.work = 0

    def violated(self, flows: list[float], group_values: list[float]) -> list[Cut]:
        """At most one cut for each group. Those that may raise the bound most come first."""
        self.work = 0
        flow, unpaid = np.array(flows), 1 - np.array(group_values)
        ranked = sorted(self._violations(flow, unpaid), reverse=True)[:_MAX_CUTS]
        cuts = (self._smallest_cut(group, flow, unpaid[group]) for _, group in ranked)
        return [
            cut
            for cut in cuts
            if len(cut.arcs) <= _MAX_ARCS
            and flow[cut.arcs].sum() < cut.paths * (unpaid[cut.group] - _MIN_VIOLATION / 2)
        ]

    def _violations(self, flow: np.ndarray, unpaid: np.ndarray) -> Iterator[tuple[float, int]]:
        """The groups that too little flow can avoid, each after its weight times the shortfall.

        Only the arcs that carry flow matter here, and many groups are the same on those arcs.
        """
        arcs = np.flatnonzero(flow * _UNIT > 1)
        network = _FlowNetwork(self._tails[arcs], self._heads[arcs], self._source, self._target)
        used_edges = frozenset((arcs // 2).tolist())
        shortfalls: dict[tuple[frozenset[int], float], float] = {}
        is_fractional = (unpaid > _MIN_VIOLATION) & (unpaid < 1 - _MIN_VIOLATION)
        for group in np.flatnonzero(is_fractional).tolist():
            share = float(unpaid[group])
            key = self._edges_of[group] & used_edges, round(share, 4)
            if key not in shortfalls:
                capacity = self._capacity(flow, share) * self._arcs_without(group)
                shortfalls[key] = self._region.units * share - network.solve(capacity[arcs])
                self.work += 20 + len(arcs) // 5
            if shortfalls[key] > _MIN_VIOLATION:
                yield shortfalls[key] * self._groups[group].weight, group

    def _smallest_cut(self, group: int, flow: np.ndarray, unpaid: float) -> Cut:
        """The cut with the least flow that avoids the group."""
        avoids_group = self._arcs_without(group)
        self._all_arcs.solve((self._capacity(flow, unpaid) + _ARC_PENALTY) * avoids_group)
        self.work += 40 + len(flow) // 5
        near_source = np.zeros(len(self._region.edges_at), dtype=bool)
        near_source[self._all_arcs.source_side()] = True
        crossing = near_source[self._tails] & ~near_source[self._heads] & avoids_group
        left_out = crossing & self._fits_one_path & (flow >= unpaid)
        paths = max(0, self._region.units - int(left_out.sum()))
        return Cut(group, np.flatnonzero(crossing & ~left_out).tolist(), paths)

    def _capacity(self, flow: np.ndarray, unpaid: float) -> np.ndarray:
        """The flow on each arc, but at most `unpaid` if the arc can be left out of a cut."""
        return np.where(self._fits_one_path, np.minimum(flow, unpaid), flow)

    def _arcs_without(self, group: int) -> np.ndarray:
        lacks_group = np.ones(len(self._region.edges), dtype=bool)
        lacks_group[list(self._edges_of[group])] = False
        return lacks_group.repeat(2)


class _FlowNetwork:
    """A maximum flow problem that is solved many times, with different fractional capacities."""

    def __init__(self, tails: np.ndarray, heads: np.ndarray, source: int, target: int) -> None:
        self._solver, self._ends = max_flow.SimpleMaxFlow(), (source, target)
        self._arcs = self._solver.add_arcs_with_capacity(tails, heads, np.zeros_like(tails))

    def solve(self, capacity: np.ndarray) -> float:
        """The value of the maximum flow."""
        self._solver.set_arcs_capacity(self._arcs, np.rint(capacity * _UNIT).astype(np.int64))
        self._solver.solve(*self._ends)
        return float(self._solver.optimal_flow() / _UNIT)

    def source_side(self) -> list[int]:
        """The nodes on the source's side of a minimum cut of the last flow."""
        return list(self._solver.get_source_side_min_cut())
