"""The network as the page draws it: nodes and links on a grid of whole numbers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import shapely

from mcpath.formats.path_notation import parallel_links
from mcpath.geo.great_circles import along_great_circles
from mcpath.model.doubts import link_doubt
from mcpath.model.geography import EARTH_RADIUS_KM, length_km
from mcpath.model.network import Link, Network, Point
from mcpath.model.text import count_noun
from mcpath.reports.map.basemap import CREDIT, basemap
from mcpath.reports.map.node_layout import Positions, bounding_box, node_positions
from mcpath.reports.map.projection import Projection
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.formatting import format_number, printable
from mcpath.reports.output.json_csv import Record

_GRID_STEPS = 1_000_000  # steps along the longer side: 5 m on a continent
_FINEST_DEGREES = 1e-5  # about 1 m; a smaller bend in a line is not worth its bytes
_SHORT_LINE = 20  # points; simplifying so few would take longer than it saves
_ON_LINE_DISTANCE = 0.004  # as a share of a link's length; a nearer node seems to be on it


def drawing(network: Network, features: Sequence[MapFeature] = ()) -> Record:
    """Everything that has a place on the page.

    The `nodes` and `links` are in file order. `shapes` has the lines and the point of each feature.
    The `frame` maps the grid to coordinates, and `basemap` is the background.
    """
    projection = Projection.of(network, (p for feature in features for p in _points(feature)))
    positions = node_positions(projection) if network.nodes else {}
    lines = {name: _line(projection, link, positions) for name, link in network.links.items()}
    pieces = {name: projection.pieces(line) for name, line in lines.items()}
    feature_pieces = [_feature_pieces(projection, feature) for feature in features]
    markers = [projection.points([item.point] if item.point else []) for item in features]
    every_piece = chain(*pieces.values(), *feature_pieces, markers)
    low, high = bounding_box([*positions.values(), *chain.from_iterable(every_piece)])
    step = max((high - low).real, (high - low).imag) / _GRID_STEPS or 1

    def on_grid(point: complex) -> tuple[int, int]:
        return round((point - low).real / step), round((point - low).imag / step)

    tolerance = max(step, _FINEST_DEGREES) if projection.kind == "degrees" else step

    def lines_on_grid(some_pieces: list[list[complex]]) -> list[list[tuple[int, int]]]:
        return [list(map(on_grid, _simplified(piece, tolerance))) for piece in some_pieces]

    background = basemap(low, high, step) if projection.kind == "degrees" else None
    guessed = {name for name, node in network.nodes.items() if projection.position(node) is None}
    is_schematic = projection.kind == "drawing" and len(guessed) == len(positions)
    index = {name: position for position, name in enumerate(network.nodes)}
    lanes, parallel = _lanes(lines, positions), parallel_links(network)
    return {
        "frame": {
            "kind": projection.kind,
            "left": round(low.real, 6),
            "top": round(low.imag, 6),
            "step": float(f"{step:.7g}"),
            "earthRadius": EARTH_RADIUS_KM,
            "caption": _caption(projection, len(guessed), is_schematic),
            "credit": CREDIT if background else "",
        },
        "basemap": background,
        "shapes": [
            {"pieces": lines_on_grid(some_pieces), "at": on_grid(marker[0]) if marker else None}
            for some_pieces, marker in zip(feature_pieces, markers, strict=True)
        ],
        "nodes": [
            {
                "name": printable(name),
                "at": on_grid(positions[name]),
                "guessed": name in guessed and not is_schematic,
            }
            for name in network.nodes
        ],
        "links": [
            {
                "name": printable(name),
                "ends": [index[link.source], index[link.target]],
                "pieces": lines_on_grid(pieces[name]),
                "lane": lanes[name],
                "isParallel": name in parallel,
                "facts": _facts(network, link),
                "doubts": printable(link_doubt(network, name)),
            }
            for name, link in network.links.items()
        ],
    }


def _points(feature: MapFeature) -> Iterator[Point]:
    yield from chain.from_iterable(feature.lines)
    if feature.point:
        yield feature.point


def _feature_pieces(projection: Projection, feature: MapFeature) -> list[list[complex]]:
    is_on_globe = projection.kind == "degrees"
    lines = (along_great_circles(line) if is_on_globe else line for line in feature.lines)
    projected = (projection.points(line) for line in lines)
    return [piece for line in projected if line for piece in projection.pieces(line)]


def _simplified(line: list[complex], tolerance: float) -> list[complex]:
    """A long line without the points that change its course by less than `tolerance`."""
    if len(line) <= _SHORT_LINE:
        return line
    shape = shapely.LineString([(point.real, point.imag) for point in line])
    simple = shape.simplify(tolerance, preserve_topology=False)
    return [complex(*point) for point in shapely.get_coordinates(simple).tolist()] or line


def _line(projection: Projection, link: Link, positions: Positions) -> list[complex]:
    """The points of a link from source to target, even if its geometry runs the other way."""
    start, end = positions[link.source], positions[link.target]
    geometry = projection.geometry(link)
    if geometry:
        first, last = geometry[0], geometry[-1]
        if abs(start - last) + abs(end - first) < abs(start - first) + abs(end - last):
            geometry.reverse()
    return [start, *(point for point in geometry if point not in (start, end)), end]


def _lanes(lines: Mapping[str, list[complex]], positions: Positions) -> dict[str, float]:
    """How far each link curves to its right, to avoid parallel links and unrelated nodes."""
    links_by_line = defaultdict[tuple[complex, ...], list[tuple[str, int]]](list)
    for name, line in lines.items():
        direction = 1 if (line[0].real, line[0].imag) < (line[-1].real, line[-1].imag) else -1
        links_by_line[tuple(line[::direction])].append((name, direction))
    through_nodes = _lines_through_nodes(
        [line for line in links_by_line if len(line) == 2], positions
    )
    lanes: dict[str, float] = {}
    for geometry, parallel in links_by_line.items():
        first = 1.5 if geometry in through_nodes else (1 - len(parallel)) / 2
        for lane, (name, direction) in enumerate(parallel):
            lanes[name] = (first + lane) * direction or 0  # avoids -0.0 in the JSON
    return lanes


def _lines_through_nodes(
    lines: Sequence[tuple[complex, ...]], positions: Positions
) -> set[tuple[complex, ...]]:
    """The straight lines that run through a node between their ends."""
    if not lines:
        return set()
    points = [(point.real, point.imag) for point in positions.values()]
    nodes = shapely.STRtree(shapely.points(points))
    middles = [[start + (end - start) * share for share in (0.05, 0.95)] for start, end in lines]
    shapes = shapely.linestrings([[(point.real, point.imag) for point in line] for line in middles])
    reach = [abs(end - start) * _ON_LINE_DISTANCE for start, end in lines]
    line_indexes, _ = nodes.query(shapes, predicate="dwithin", distance=reach)
    return {lines[index] for index in set(line_indexes)}


def _facts(network: Network, link: Link) -> str:
    values = {"{} km": length_km(network, link), "cost {}": link.cost, "capacity {}": link.capacity}
    facts = [
        text.format(format_number(value)) for text, value in values.items() if value is not None
    ]
    return ", ".join(facts)


def _caption(projection: Projection, guessed: int, is_schematic: bool) -> str:
    if is_schematic:
        return "Schematic: the nodes have no coordinates"
    parts = ["As drawn, not to scale"] if projection.kind == "drawing" else []
    if guessed:
        parts.append(f"{count_noun(guessed, 'node')} without coordinates, placed near linked nodes")
    return "; ".join(parts)
