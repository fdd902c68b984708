"""The index of chords must find every pair that is within reach, anywhere on the globe."""

import numpy as np
import pytest

from mcpath.geo.arcs import Arcs
from mcpath.geo.chord_index import ChordIndex
from mcpath.geo.surfaces import unit


@pytest.mark.parametrize("seed", range(3))
def test_an_arc_is_found_at_its_middle_where_it_is_furthest_from_its_chord(seed):
    rng = np.random.default_rng(seed)
    count, reach = 300, 1e-12
    starts = unit(rng.normal(size=(count, 3)))
    long = Arcs(starts, unit(starts + rng.normal(0, 1e-3, (count, 3))), np.arange(count))
    batches = ChordIndex(long).near_points(long.middles, reach)
    assert sum(np.sum(point == arc) for point, arc in batches) == count


def test_an_arc_that_bulges_towards_another_is_near_it():
    """The arcs lie on the rim of the projection, where an arc leaves the box of its chord."""

    def on_equator(*angles):
        return np.column_stack([np.cos(angles), np.sin(angles), np.zeros(len(angles))])

    # The middle of the first arc touches the second. The plane faces the other three.
    others = [np.pi / 2] * 3
    starts, ends = on_equator(-1e-3, 0, *others), on_equator(1e-3, 0, *others)
    index = ChordIndex(Arcs(starts, ends, np.arange(5)))
    assert sorted(index.near_arcs(np.array([1]), 1e-12)[1]) == [0, 1]
