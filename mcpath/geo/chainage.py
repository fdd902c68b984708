"""Distances along a route from its start, which surveyors call chainage."""

import networkx as nx
import numpy as np

from mcpath.geo.pieces import JoinedPieces
from mcpath.geo.polylines import ROUNDING
from mcpath.geo.surfaces import Floats, chords

_SAME_PLACE = 1e-9


class Chainage:
    """The shortest distance along a route from its `start`, a unit vector, to any position on it.

    If the route has parts that are not connected, they follow each other in the order of their
    distance from the start. The gaps between them are not counted.
    """

    def __init__(self, route: JoinedPieces, first_drawn: Floats) -> None:
        self._positions = np.sort(list(route.graph))
        points = route.lines.points(self._positions)
        self.part_count = nx.number_connected_components(route.graph)
        ends = route.lines.points(route.free_ends) if len(route.free_ends) else points
        self.start = self._choose_start(ends, first_drawn)

        distances: dict[float, float] = {}
        so_far = 0.0
        is_inner = ~np.isin(self._positions, route.free_ends)
        entries = self._positions[np.lexsort((chords(points, self.start), is_inner))]
        for entry in entries.tolist():
            if entry not in distances:
                part = nx.single_source_dijkstra_path_length(route.graph, entry)
                distances |= {position: so_far + along for position, along in part.items()}
                so_far += max(part.values())
        self._distances = np.array([distances[position] for position in self._positions.tolist()])

    def at(self, positions: Floats) -> Floats:
        """The distance to each position, as an angle."""
        before = np.searchsorted(self._positions, positions + ROUNDING, side="right") - 1
        after = np.searchsorted(self._positions, positions - ROUNDING)
        from_before, from_after = (
            self._distances[node] + np.abs(positions - self._positions[node])
            for node in (before, after)
        )
        distances: Floats = np.minimum(from_before, from_after)
        return distances

    def _choose_start(self, ends: Floats, first_drawn: Floats) -> Floats:
        """The first point drawn if the route ends there, or else the nearer of its outer ends."""
        if self.part_count > 1 or chords(ends, first_drawn).min() > _SAME_PLACE:
            far_end = ends[chords(ends, first_drawn).argmax()]
            ends = np.array([far_end, ends[chords(ends, far_end).argmax()]])
        start: Floats = ends[chords(ends, first_drawn).argmin()]
        return start
