"""A drawing of a connected graph in which distance follows the number of hops.

It starts from pivot MDS and is refined by sparse stress majorization. Both measure hops from a few
pivot nodes only, so time and memory grow about linearly. The force-directed layouts of networkx
need SciPy from 500 nodes on.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Neighbours = Sequence[Sequence[int]]
Points = NDArray[np.complex128]
Reals = NDArray[np.float64]

GOLDEN_ANGLE = 2.399963229728653  # its multiples never repeat a direction
_MAX_PAIRS = 250_000  # pairs of a node and a pivot; up to 500 nodes, every node is a pivot
_MIN_PIVOTS = 40
_SIBLING_STRIDES = (1, 4, 11, 29)  # a sample of the pairs around a hub, which has too many
_ROUNDS = 120
_DAMPING = 0.85  # all nodes move at once, and would overshoot
_TOLERANCE = 1e-3


def stress_layout(neighbours: Neighbours) -> list[complex]:
    """A point for each node, with links about 1 long and the longest extent along x."""
    count = len(neighbours)
    if count < 3:
        return [complex(node) for node in range(count)]
    pivots, hops = _pivots(neighbours, min(count, max(_MIN_PIVOTS, _MAX_PAIRS // count)))
    # The small offsets separate nodes that have the same distance to every pivot.
    points = _pivot_mds(hops) + 0.1 * np.exp(1j * GOLDEN_ANGLE * np.arange(count))
    moved, other, length, weight = _springs(neighbours, pivots, hops)
    weight /= np.bincount(moved, weight)[moved]
    for _ in range(_ROUNDS):
        apart = points[moved] - points[other]
        pull = apart * (weight * (length / np.maximum(np.abs(apart), 1e-9) - 1))
        step = np.bincount(moved, pull.real) + 1j * np.bincount(moved, pull.imag)
        points += _DAMPING * step
        if np.abs(step).max() < _TOLERANCE:
            break
    return [complex(point) for point in points]


def _pivots(neighbours: Neighbours, count: int) -> tuple[list[int], Reals]:
    """Nodes far from each other, and the hops from each of them to every node."""
    pivots, rows = [], []
    nearest = np.full(len(neighbours), np.inf)
    for _ in range(count):
        pivots.append(int(nearest.argmax()))
        rows.append(np.array(_hops_from(pivots[-1], neighbours), dtype=float))
        nearest = np.minimum(nearest, rows[-1])
    return pivots, np.array(rows)


def _hops_from(start: int, neighbours: Neighbours) -> list[int]:
    hops = [-1] * len(neighbours)
    hops[start] = 0
    queue = [start]
    for node in queue:
        for other in neighbours[node]:
            if hops[other] < 0:
                hops[other] = hops[node] + 1
                queue.append(other)
    return hops


def _pivot_mds(hops: Reals) -> Points:
    """Starting positions, by multidimensional scaling of the distances to the pivots."""
    first = hops[:_MIN_PIVOTS]
    centred = first**2 - (first**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    # Unlike `@`, einsum adds in the same order for any number of threads.
    values, vectors = np.linalg.eigh(np.einsum("in,jn->ij", centred, centred))
    axes = vectors[:, -2:] / np.maximum(values[-2:], 1e-9) ** 0.25
    y, x = np.einsum("in,ik->kn", centred, axes)
    points: Points = (-x if x[0] > 0 else x) + 1j * (-y if y[0] > 0 else y)
    scale = float(hops[0].sum() / np.abs(points - points[0]).sum())
    return points * scale


def _springs(
    neighbours: Neighbours, pivots: list[int], hops: Reals
) -> tuple[NDArray[np.intp], NDArray[np.intp], Reals, Reals]:
    """For each spring: the node it moves, the node at its other end, its length and its weight."""
    near = [(node, other, 1) for node, others in enumerate(neighbours) for other in others]
    if len(pivots) < len(neighbours):  # two siblings may have the same distance to every pivot
        siblings = (
            pair
            for others in neighbours
            for stride in _SIBLING_STRIDES
            for pair in zip(others, others[stride:], strict=False)
        )
        near += [(*pair, 2) for a, b in siblings for pair in ((a, b), (b, a))]
    near_moved, near_other, near_length = np.array(near).T
    row, far_moved = np.nonzero(hops > 1)
    far_length = hops[row, far_moved]
    # A pivot's weight counts the nodes around it that are nearer to it than to the moved node.
    nearest_pivot = hops.argmin(axis=0)
    represented = np.concatenate(
        [
            np.searchsorted(
                np.sort(row_hops[nearest_pivot == pivot]), row_hops[row_hops > 1] / 2, side="right"
            )
            for pivot, row_hops in enumerate(hops)
        ]
    )
    return (
        np.concatenate([near_moved, far_moved]),
        np.concatenate([near_other, np.array(pivots)[row]]),
        np.concatenate([near_length, far_length]),
        np.concatenate([1 / near_length**2, represented / far_length**2]),
    )
