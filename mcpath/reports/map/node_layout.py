"""A place for every node: its own where it has one, else one that suits its links."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from statistics import median

from mcpath.model.network import Network
from mcpath.reports.map.projection import Projection
from mcpath.reports.map.stress_layout import GOLDEN_ANGLE, stress_layout

Places = dict[str, complex]
Graph = Mapping[str, list[str]]

_SMOOTHING_ROUNDS = 30
_PAGE_ASPECT = 1.4


def place_nodes(projection: Projection) -> Places:
    """Every node's point. No two are the same."""
    network = projection.network
    graph = _graph(network)
    places = {x.id: at for x in network.nodes.values() if (at := projection.place(x)) is not None}
    _place_at_course_ends(projection, places)
    spacing = _usual_length(graph, places)
    layout = cache(stress_layout)  # small clusters come in few shapes
    known, islands = dict(places), []
    for cluster in _clusters(graph, known):
        anchors = {x: known[x] for node in cluster for x in graph[node] if x in known}
        shape = _shape(graph, cluster, anchors)
        sketch = dict(zip([*cluster, *anchors], layout(shape), strict=True))
        if anchors:
            places |= _attached(graph, sketch, known, spacing)
        else:
            islands.append({node: point * spacing for node, point in sketch.items()})
    places |= _shelved(islands, places, spacing)
    return _separated(places, spacing)


def corners(points: Iterable[complex]) -> tuple[complex, complex]:
    """The top left and bottom right of the box around some points."""
    xs, ys = zip(*((point.real, point.imag) for point in list(points) or [0j]), strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _graph(network: Network) -> Graph:
    neighbours: dict[str, dict[str, None]] = {node: {} for node in network.nodes}
    for link in network.links.values():
        neighbours[link.source][link.target] = neighbours[link.target][link.source] = None
    return {node: list(others) for node, others in neighbours.items()}


def _place_at_course_ends(projection: Projection, places: Places) -> None:
    """Put a node without a position where the geometries of its links meet."""
    ends: dict[str, list[tuple[complex, complex, str]]] = {}  # likely end, other end, other node
    for link in projection.network.links.values():
        if course := projection.course(link):
            ends.setdefault(link.source, []).append((course[0], course[-1], link.target))
            ends.setdefault(link.target, []).append((course[-1], course[0], link.source))

    def misfit(node: str, point: complex) -> float:
        return sum(
            min(
                abs(point - here) + abs(places.get(other, there) - there)
                for here, there in ((first, last), (last, first))
            )
            for first, last, other in ends[node]
        )

    for node in sorted(ends, key=lambda node: -len(ends[node])):
        if node not in places:
            first, last, _ = ends[node][0]
            places[node] = last if misfit(node, last) < misfit(node, first) else first


def _usual_length(graph: Graph, places: Places) -> float:
    lengths = [abs(at - places.get(other, at)) for x, at in places.items() for other in graph[x]]
    if any(lengths):
        return median(filter(None, lengths))
    low, high = corners(places.values())
    return abs(high - low) / math.sqrt(len(graph) or 1) or 1


def _clusters(graph: Graph, known: Places) -> Iterator[list[str]]:
    """The connected sets of nodes that have no place."""
    seen = set(known)
    for start in graph:
        if start not in seen:
            seen.add(start)
            cluster = [start]
            for node in cluster:
                fresh = [other for other in graph[node] if other not in seen]
                seen.update(fresh)
                cluster += fresh
            yield cluster


def _shape(graph: Graph, cluster: list[str], anchors: Places) -> tuple[tuple[int, ...], ...]:
    index = {node: number for number, node in enumerate([*cluster, *anchors])}
    return tuple(tuple(index[x] for x in graph[node] if x in index) for node in index)


def _attached(graph: Graph, sketch: Places, known: Places, spacing: float) -> Places:
    """A sketch turned, scaled and bent so that its nodes with a known place come to lie there."""
    anchors = [node for node in sketch if node in known]
    free = [node for node in sketch if node not in known]
    goal = _mean(known[node] for node in anchors)

    def fitted(points: Places) -> Places:
        middle = _mean(points[node] for node in anchors)
        turn = sum((known[x] - goal) * (points[x] - middle).conjugate() for x in anchors)
        if turn:
            turn /= sum(abs(points[node] - middle) ** 2 for node in anchors)
        else:  # it hangs from one spot, so it points away from what is there already
            around = _mean(known.get(other, goal) for other in graph[anchors[0]])
            outward = _mean(points[node] for node in free) - middle
            turn = cmath.rect(spacing * 0.7, cmath.phase(goal - around) - cmath.phase(outward))
        return {node: goal + (point - middle) * turn for node, point in points.items()}

    mirrored = {node: point.conjugate() for node, point in sketch.items()}
    best = min(
        fitted(sketch), fitted(mirrored), key=lambda x: sum(abs(x[a] - known[a]) for a in anchors)
    )
    shift = dict.fromkeys(free, 0j) | {node: known[node] - best[node] for node in anchors}
    for _ in range(_SMOOTHING_ROUNDS):
        for node in free:
            shift[node] = _mean(shift[other] for other in graph[node])
    return {node: best[node] + shift[node] for node in free}


def _shelved(islands: list[Places], places: Places, spacing: float) -> Places:
    """Parts that hang from nothing, in rows below the rest, the largest first."""
    low, high = corners(places.values())
    margin = complex(spacing, spacing)
    boxes = [(x, *corners(x.values())) for x in sorted(islands, key=len, reverse=True)]
    sizes = [last - first + margin for _, first, last in boxes]
    area = sum(size.real * size.imag for size in sizes)
    width = max((high - low).real, math.sqrt(area * _PAGE_ASPECT))
    shelved: Places = {}
    x, y, bottom = 0.0, high.imag + spacing, 0.0
    for (island, first, _), size in zip(boxes, sizes, strict=True):
        if x and x + size.real > width:
            x, y, bottom = 0, y + bottom, 0
        shelved |= {node: at - first + complex(low.real + x, y) for node, at in island.items()}
        x, bottom = x + size.real, max(bottom, size.imag)
    return shelved


def _separated(places: Places, spacing: float) -> Places:
    """Nodes on one spot set out in a small spiral, where zooming in tells them apart."""
    taken = Counter[tuple[int, int]]()
    apart = {}
    for node, point in places.items():
        spot = round(point.real / spacing * 1e4), round(point.imag / spacing * 1e4)
        earlier = taken[spot]
        apart[node] = point + cmath.rect(spacing * math.sqrt(earlier) / 8, earlier * GOLDEN_ANGLE)
        taken[spot] += 1
    return apart


def _mean(points: Iterable[complex]) -> complex:
    listed = list(points)
    return sum(listed) / len(listed)
