"""The index of arcs must find what a comparison of all pairs finds, with far fewer pairs."""

import numpy as np
import pytest

from mcpath.geo import arc_tree
from mcpath.geo.arcs import Arcs, parts_within
from mcpath.geo.polylines import union
from mcpath.geo.proximity import IndexedLines, nearest, within_reach
from mcpath.geo.surfaces import GLOBE

KM = 1 / 6371


def indexed(lines):
    return IndexedLines(Arcs.from_lines([GLOBE.vectors(line) for line in lines]).subdivided())


@pytest.mark.parametrize("seed", range(12))
def test_the_close_parts_are_those_of_all_pairs(seed, monkeypatch):
    monkeypatch.setattr(arc_tree, "_PAIRS_PER_BATCH", 200)
    rng = np.random.default_rng(seed)
    walks = rng.normal(0, 0.02, (2, 3, 40 + seed, 2)).cumsum(axis=2) + np.array([180, 60])
    first, second = map(indexed, walks)
    reach = rng.choice([0.05, 1, 5]) * KM
    arc, other = np.indices([len(first.offsets), len(second.offsets)]).reshape(2, -1)
    starts, ends = first.offsets[arc] + parts_within(first.arcs, arc, second.arcs, other, reach)
    expected = union(starts[starts <= ends], ends[starts <= ends])
    found = within_reach(first, second.tree, np.full(len(first.offsets), reach))
    np.testing.assert_allclose(found, expected, atol=1e-11)


@pytest.mark.parametrize(("apart", "reach"), [(0, 0.1), (0.0003, 0.1), (0.1, 50), (0.1, 0.1)])
def test_parallel_routes_need_few_pairs(apart, reach, monkeypatch):
    pairs = []
    bound = arc_tree._least_angles

    def counted(first, own, second, other):
        pairs.append(len(own))
        return bound(first, own, second, other)

    monkeypatch.setattr(arc_tree, "_least_angles", counted)
    steps = np.linspace(0, 0.1, 5000)
    line = np.column_stack([steps, steps])
    first, second = indexed([line]), indexed([line + np.array([apart, -apart])])
    within_reach(first, second.tree, np.full(len(first.offsets), reach * KM))
    nearest(first.tree, second.tree, first.arcs.line)
    assert sum(pairs) < 10 * len(steps)
