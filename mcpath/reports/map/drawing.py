"""The network as the page draws it: nodes and links on a grid of whole numbers."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import shapely

from mcpath.formats.path_notation import parallel_links
from mcpath.model.geography import EARTH_RADIUS_KM, length_km
from mcpath.model.network import Link, Network
from mcpath.model.text import count_noun
from mcpath.reports.map.node_layout import Places, corners, place_nodes
from mcpath.reports.map.projection import Projection
from mcpath.reports.output.formatting import format_number, printable
from mcpath.reports.output.json_csv import Record

_GRID = 1_000_000  # steps along the longer side: 5 m on a continent
_GRAZING = 0.004  # of a link's length: a node as near as this seems to lie on it


def drawing(network: Network) -> Record:
    """The `nodes` and `links` in file order, and the `frame` that ties the grid to the world."""
    projection = Projection.of(network)
    places = place_nodes(projection)
    lines = {name: _line(projection, link, places) for name, link in network.links.items()}
    pieces = {name: projection.pieces(line) for name, line in lines.items()}
    bends = (point for link in pieces.values() for piece in link for point in piece)
    low, high = corners([*places.values(), *bends])
    step = max((high - low).real, (high - low).imag) / _GRID or 1

    def on_grid(point: complex) -> tuple[int, int]:
        return round((point - low).real / step), round((point - low).imag / step)

    guessed = {name for name, node in network.nodes.items() if projection.place(node) is None}
    is_schematic = projection.kind == "drawing" and len(guessed) == len(places)
    index = {name: position for position, name in enumerate(network.nodes)}
    lanes, parallel = _lanes(lines, places), parallel_links(network)
    return {
        "frame": {
            "kind": projection.kind,
            "left": round(low.real, 6),
            "top": round(low.imag, 6),
            "step": float(f"{step:.7g}"),
            "earthRadius": EARTH_RADIUS_KM,
            "caption": _caption(projection, len(guessed), is_schematic),
        },
        "nodes": [
            {
                "name": printable(name),
                "at": on_grid(places[name]),
                "guessed": name in guessed and not is_schematic,
            }
            for name in network.nodes
        ],
        "links": [
            {
                "name": printable(name),
                "ends": [index[link.source], index[link.target]],
                "pieces": [[on_grid(point) for point in piece] for piece in pieces[name]],
                "lane": lanes[name],
                "isParallel": name in parallel,
                "facts": _facts(network, link),
            }
            for name, link in network.links.items()
        ],
    }


def _line(projection: Projection, link: Link, places: Places) -> list[complex]:
    """From the source to the target, whichever way round the geometry was written."""
    start, end = places[link.source], places[link.target]
    course = projection.course(link)
    if course:
        first, last = course[0], course[-1]
        if abs(start - last) + abs(end - first) < abs(start - first) + abs(end - last):
            course.reverse()
    return [start, *(point for point in course if point not in (start, end)), end]


def _lanes(lines: Mapping[str, list[complex]], places: Places) -> dict[str, float]:
    """How far each link bows to its right, to clear parallel links and nodes that are not its."""
    bundles = defaultdict[tuple[complex, ...], list[tuple[str, int]]](list)
    for name, line in lines.items():
        way = 1 if (line[0].real, line[0].imag) < (line[-1].real, line[-1].imag) else -1
        bundles[tuple(line[::way])].append((name, way))
    grazing = _grazing([line for line in bundles if len(line) == 2], places)
    lanes: dict[str, float] = {}
    for course, bundle in bundles.items():
        first = 1.5 if course in grazing else (1 - len(bundle)) / 2
        lanes |= {name: (first + lane) * way or 0 for lane, (name, way) in enumerate(bundle)}
    return lanes


def _grazing(lines: Sequence[tuple[complex, ...]], places: Places) -> set[tuple[complex, ...]]:
    """The straight lines that run through a node on their way."""
    if not lines:
        return set()
    nodes = shapely.STRtree(shapely.points([(at.real, at.imag) for at in places.values()]))
    middles = [[start + (end - start) * share for share in (0.05, 0.95)] for start, end in lines]
    shapes = shapely.linestrings([[(at.real, at.imag) for at in line] for line in middles])
    reach = [abs(end - start) * _GRAZING for start, end in lines]
    found, _ = nodes.query(shapes, predicate="dwithin", distance=reach)
    return {lines[index] for index in set(found)}


def _facts(network: Network, link: Link) -> str:
    figures = {
        "{} km": length_km(network, link),
        "cost {}": link.cost,
        "capacity {}": link.capacity,
    }
    facts = [form.format(format_number(x)) for form, x in figures.items() if x is not None]
    return ", ".join(facts + ["risks unknown"] * link.unplaced)


def _caption(projection: Projection, guessed: int, is_schematic: bool) -> str:
    if is_schematic:
        return "Schematic: the nodes have no coordinates"
    parts = ["As drawn, not to scale"] * (projection.kind == "drawing")
    if guessed:
        parts.append(f"{count_noun(guessed, 'node')} without coordinates, placed near linked nodes")
    return "; ".join(parts)
