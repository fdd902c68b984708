"""Positions for all nodes. A node without coordinates is placed near its neighbours."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from statistics import median

from mcpath.model.network import Network
from mcpath.reports.map.projection import Projection
from mcpath.reports.map.stress_layout import GOLDEN_ANGLE, stress_layout

Positions = dict[str, complex]
Graph = Mapping[str, list[str]]

_SMOOTHING_ROUNDS = 30
_PAGE_ASPECT = 1.4


def node_positions(projection: Projection) -> Positions:
    """Every node's point. No two are the same."""
    network = projection.network
    graph = _graph(network)
    given = {name: projection.position(node) for name, node in network.nodes.items()}
    positions = {name: point for name, point in given.items() if point is not None}
    _place_at_geometry_ends(projection, positions)
    spacing = _typical_link_length(graph, positions)
    layout = cache(stress_layout)  # many small clusters have the same structure
    known, islands = dict(positions), []
    for cluster in _clusters(graph, known):
        anchors = {end: known[end] for node in cluster for end in graph[node] if end in known}
        adjacency = _adjacency(graph, cluster, anchors)
        sketch = dict(zip([*cluster, *anchors], layout(adjacency), strict=True))
        if anchors:
            positions |= _fit_to_anchors(graph, sketch, known, spacing)
        else:
            islands.append({node: point * spacing for node, point in sketch.items()})
    positions |= _pack_in_rows(islands, positions, spacing)
    return _spread_duplicates(positions, spacing)


def bounding_box(points: Iterable[complex]) -> tuple[complex, complex]:
    """The top left and bottom right of the box around some points."""
    xs, ys = zip(*((point.real, point.imag) for point in list(points) or [0j]), strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _graph(network: Network) -> Graph:
    neighbours: dict[str, dict[str, None]] = {node: {} for node in network.nodes}
    for link in network.links.values():
        neighbours[link.source][link.target] = neighbours[link.target][link.source] = None
    return {node: list(others) for node, others in neighbours.items()}


def _place_at_geometry_ends(projection: Projection, positions: Positions) -> None:
    """Put a node without a position where the geometries of its links meet."""
    ends: dict[str, list[tuple[complex, complex, str]]] = {}  # likely end, other end, other node
    for link in projection.network.links.values():
        if geometry := projection.geometry(link):
            ends.setdefault(link.source, []).append((geometry[0], geometry[-1], link.target))
            ends.setdefault(link.target, []).append((geometry[-1], geometry[0], link.source))

    def mismatch(node: str, point: complex) -> float:
        return sum(
            min(
                abs(point - here) + abs(positions.get(other, there) - there)
                for here, there in ((first, last), (last, first))
            )
            for first, last, other in ends[node]
        )

    for node in sorted(ends, key=lambda node: -len(ends[node])):
        if node not in positions:
            first, last, _ = ends[node][0]
            positions[node] = last if mismatch(node, last) < mismatch(node, first) else first


def _typical_link_length(graph: Graph, positions: Positions) -> float:
    lengths = [
        abs(point - positions.get(other, point))
        for node, point in positions.items()
        for other in graph[node]
    ]
    if any(lengths):
        return median(filter(None, lengths))
    low, high = bounding_box(positions.values())
    return abs(high - low) / math.sqrt(len(graph) or 1) or 1


def _clusters(graph: Graph, known: Positions) -> Iterator[list[str]]:
    """The connected sets of nodes that have no position."""
    seen = set(known)
    for start in graph:
        if start not in seen:
            seen.add(start)
            cluster = [start]
            for node in cluster:
                unseen = [other for other in graph[node] if other not in seen]
                seen.update(unseen)
                cluster += unseen
            yield cluster


def _adjacency(graph: Graph, cluster: list[str], anchors: Positions) -> tuple[tuple[int, ...], ...]:
    """The neighbours of each node of a cluster and of its anchors, by index."""
    index = {node: number for number, node in enumerate([*cluster, *anchors])}
    return tuple(tuple(index[other] for other in graph[node] if other in index) for node in index)


def _fit_to_anchors(graph: Graph, sketch: Positions, known: Positions, spacing: float) -> Positions:
    """Rotate, scale and bend a layout so that its anchors move to their known positions."""
    anchors = [node for node in sketch if node in known]
    free = [node for node in sketch if node not in known]
    centre = _mean(known[node] for node in anchors)

    def fitted(points: Positions) -> Positions:
        middle = _mean(points[node] for node in anchors)
        transform = sum(
            (known[node] - centre) * (points[node] - middle).conjugate() for node in anchors
        )
        if transform:
            transform /= sum(abs(points[node] - middle) ** 2 for node in anchors)
        else:  # there is only one anchor point, so face away from its placed neighbours
            around = _mean(known.get(other, centre) for other in graph[anchors[0]])
            outward = _mean(points[node] for node in free) - middle
            transform = cmath.rect(
                spacing * 0.7, cmath.phase(centre - around) - cmath.phase(outward)
            )
        return {node: centre + (point - middle) * transform for node, point in points.items()}

    mirrored = {node: point.conjugate() for node, point in sketch.items()}
    best = min(
        fitted(sketch),
        fitted(mirrored),
        key=lambda points: sum(abs(points[node] - known[node]) for node in anchors),
    )
    shift = dict.fromkeys(free, 0j) | {node: known[node] - best[node] for node in anchors}
    for _ in range(_SMOOTHING_ROUNDS):
        for node in free:
            shift[node] = _mean(shift[other] for other in graph[node])
    return {node: best[node] + shift[node] for node in free}


def _pack_in_rows(islands: list[Positions], positions: Positions, spacing: float) -> Positions:
    """Put the components that have no anchor in rows below the rest, the largest first."""
    low, high = bounding_box(positions.values())
    margin = complex(spacing, spacing)
    islands = sorted(islands, key=len, reverse=True)
    boxes = [(island, *bounding_box(island.values())) for island in islands]
    sizes = [last - first + margin for _, first, last in boxes]
    area = sum(size.real * size.imag for size in sizes)
    width = max((high - low).real, math.sqrt(area * _PAGE_ASPECT))
    packed: Positions = {}
    x, y, row_height = 0.0, high.imag + spacing, 0.0
    for (island, first, _), size in zip(boxes, sizes, strict=True):
        if x > 0 and x + size.real > width:
            x, y, row_height = 0, y + row_height, 0
        packed |= {node: point - first + complex(low.real + x, y) for node, point in island.items()}
        x, row_height = x + size.real, max(row_height, size.imag)
    return packed


def _spread_duplicates(positions: Positions, spacing: float) -> Positions:
    """Spread nodes with the same position in a small spiral, so that each can be seen."""
    counts = Counter[tuple[int, int]]()
    apart = {}
    for node, point in positions.items():
        cell = round(point.real / spacing * 1e4), round(point.imag / spacing * 1e4)
        rank = counts[cell]
        apart[node] = point + cmath.rect(spacing * math.sqrt(rank) / 8, rank * GOLDEN_ANGLE)
        counts[cell] += 1
    return apart


def _mean(points: Iterable[complex]) -> complex:
    listed = list(points)
    return sum(listed) / len(listed)
