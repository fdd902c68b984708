"""A bounding volume hierarchy of arcs, and the search for close pairs in two of them.

Each node is bounded by a capsule: a straight segment in space, with a radius. A capsule fits a
piece of a route closely in any direction. So parallel routes give few pairs, however many points
they have and however far apart they are.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from mcpath.geo.arcs import Arcs
from mcpath.geo.surfaces import Booleans, Floats, Integers

T = TypeVar("T", bound=np.generic)
# From pairs of nodes and a lower bound of the angle between them: which pairs to search further.
PairFilter = Callable[[Integers, Integers, Floats], Booleans]

_PAIRS_PER_BATCH = 30_000
_FIRST_LEVEL = 4  # starting below the root saves steps, which matters for short routes
_SLACK = 1e-13  # covers the rounding errors of a bound
_TINY = 1e-300  # prevents a division by zero
_PAIRS_OF_FOUR = np.array(list(combinations(range(4), 2)))


class ArcTree:
    """A complete binary tree. The root is node 1, and the children of `n` are `2n` and `2n + 1`.

    A node's capsule runs from `tails[:, node]` to `heads[:, node]`. Both are ends of arcs in the
    node, and `tail_arc` has the arc of the tail. Arcs are repeated to fill the last level.
    """

    def __init__(self, arcs: Arcs) -> None:
        self.arcs = arcs
        count = len(arcs.line)
        self.depth = (count - 1).bit_length()
        self.first_leaf = 1 << self.depth
        self.leaf_arcs = _spatial_order(arcs.middles, self.depth)
        is_original = np.zeros(self.first_leaf, bool)
        is_original[np.unique(self.leaf_arcs, return_index=True)[1]] = True
        self.is_needed = self._from_leaves(is_original, np.logical_or)

        # Point 2i is the start of arc i, and point 2i + 1 is its end.
        points = np.stack([arcs.starts.T, arcs.ends.T], axis=2).reshape(3, -1).copy()
        tips = np.tile([2 * self.leaf_arcs, 2 * self.leaf_arcs + 1], 2)
        self.radius: Floats = np.tile(arcs.half_length[self.leaf_arcs] ** 2 / 2, 2)
        for level in reversed(range(self.depth)):
            self._fit_capsules(np.arange(1 << level, 2 << level), points, tips)
        self.tails, self.heads = points.take(tips[0], axis=1), points.take(tips[1], axis=1)
        self.tail_arc: Integers = tips[0] // 2
        self.size = norms(self.heads - self.tails) + 2 * self.radius
        self.size[self.first_leaf :] = -1  # so that a leaf is never the one to be split

    def largest(self, values: NDArray[T]) -> NDArray[T]:
        """For each node, the largest of the values of its arcs."""
        return self._from_leaves(values[self.leaf_arcs], np.maximum)

    def greatest_angles(self, nodes: Integers, points: Floats) -> Floats:
        """For each node, an upper bound of the angle from its arcs to a column of `points`."""
        to_tips = [norms(tips.take(nodes, axis=1) - points) for tips in (self.tails, self.heads)]
        return angles_of(np.maximum(*to_tips) + self.radius[nodes])

    def first_nodes(self) -> Integers:
        """The nodes that a search starts from."""
        level = min(self.depth, _FIRST_LEVEL)
        return np.arange(1 << level, 2 << level)

    def _from_leaves(self, leaves: NDArray[T], combine: np.ufunc) -> NDArray[T]:
        levels = [leaves]
        while len(levels[-1]) > 1:
            levels.append(combine(levels[-1][::2], levels[-1][1::2]))
        return np.concatenate([levels[-1], *reversed(levels)])  # there is no node 0

    def _fit_capsules(self, nodes: Integers, points: Floats, tips: Integers) -> None:
        """Give each node the capsule between the two tips of its children that are most apart."""
        children = np.array([2 * nodes, 2 * nodes + 1])
        choices = tips[:, children].reshape(4, -1)
        corners = points.take(choices, axis=1)
        spans = norms(corners[:, _PAIRS_OF_FOUR[:, 0]] - corners[:, _PAIRS_OF_FOUR[:, 1]])
        tips[:, nodes] = np.take_along_axis(choices, _PAIRS_OF_FOUR[spans.argmax(axis=0)].T, 0)
        tails, heads = (points.take(tip[None], axis=1) for tip in tips[:, nodes])
        offsets, axes = corners - tails, heads - tails
        distances = norms(offsets - _nearest_share(offsets, axes) * axes).reshape(2, 2, -1)
        self.radius[nodes] = (distances + self.radius[children]).max(axis=(0, 1))


def close_pairs(
    first: ArcTree, second: ArcTree, keep: PairFilter
) -> Iterator[tuple[Integers, Integers]]:
    """Batches of pairs of arcs, one from each tree, whose nodes pass `keep` at every level.

    The search is depth first, so its memory is bounded however many pairs there are.
    """
    grid = np.meshgrid(first.first_nodes(), second.first_nodes(), indexing="ij")
    stack = [np.reshape(grid, (2, -1))]
    while stack:
        pairs = stack.pop()
        own, other = pairs[:, first.is_needed[pairs[0]] & second.is_needed[pairs[1]]]
        kept = keep(own, other, _least_angles(first, own, second, other))
        own, other = own[kept], other[kept]
        is_done = (own >= first.first_leaf) & (other >= second.first_leaf)
        if is_done.any():
            yield first.tail_arc[own[is_done]], second.tail_arc[other[is_done]]
        own, other = own[~is_done], other[~is_done]
        splits_own = first.size[own] >= second.size[other]
        halves = [
            np.where(splits_own, [2 * own + side, other], [own, 2 * other + side])
            for side in (0, 1)
        ]
        pairs = np.stack(halves, axis=2).reshape(2, -1)
        for start in range(0, pairs.shape[1], _PAIRS_PER_BATCH):
            stack.append(pairs[:, start : start + _PAIRS_PER_BATCH])


def norms(vectors: Floats) -> Floats:
    """The lengths of vectors whose coordinates are along the first axis."""
    return np.sqrt(_dot(vectors, vectors))


def angles_of(chords: Floats) -> Floats:
    """The angles between points on the unit sphere that are this far apart in space."""
    angles: Floats = 2 * np.arcsin(np.clip(chords / 2, 0, 1))
    return angles


def _spatial_order(points: Floats, depth: int) -> Integers:
    """The numbers of the points as the leaves of a k-d tree of this depth, some of them twice."""
    order = np.arange(1 << depth) * len(points) >> depth
    coordinates = np.ascontiguousarray(points.T)
    for level in range(depth - 1):
        rows = order.reshape(1 << level, -1)
        values = coordinates.take(rows, axis=1)
        widest = np.ptp(values, axis=2).argmax(axis=0)
        halves = values[widest, np.arange(len(rows))].argpartition(rows.shape[1] // 2, axis=1)
        order = np.take_along_axis(rows, halves, axis=1).ravel()
    return order


def _least_angles(first: ArcTree, own: Integers, second: ArcTree, other: Integers) -> Floats:
    """For each pair of nodes, a lower bound of the angle between their arcs."""
    own_tails, other_tails = first.tails.take(own, axis=1), second.tails.take(other, axis=1)
    own_axes = first.heads.take(own, axis=1) - own_tails
    other_axes = second.heads.take(other, axis=1) - other_tails
    offsets = other_tails - own_tails
    # Start where the two infinite lines are closest, then move to each segment in turn.
    normals = _cross(own_axes, other_axes)
    own_share = _nearest_share(_cross(offsets, other_axes), normals)
    offsets += _nearest_share(own_share * own_axes - offsets, other_axes) * other_axes
    chords = norms(offsets - _nearest_share(offsets, own_axes) * own_axes)
    return angles_of(chords - first.radius[own] - second.radius[other] - _SLACK)


def _nearest_share(offsets: Floats, axes: Floats) -> Floats:
    """How far along each segment, from 0 to 1, the point nearest to an offset from its tail is."""
    shares: Floats = np.clip(_dot(offsets, axes) / (_dot(axes, axes) + _TINY), 0, 1)
    return shares


def _dot(first: Floats, second: Floats) -> Floats:
    products: Floats = first[0] * second[0] + first[1] * second[1] + first[2] * second[2]
    return products


def _cross(first: Floats, second: Floats) -> Floats:
    (x1, y1, z1), (x2, y2, z2) = first, second
    return np.array([y1 * z2 - z1 * y2, z1 * x2 - x1 * z2, x1 * y2 - y1 * x2])
