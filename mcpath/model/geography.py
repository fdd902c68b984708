"""The coordinates of nodes and links, and the lengths of links."""

import math
from collections.abc import Iterable
from itertools import pairwise

from mcpath.model.network import Link, Network, Node, Point, cache_per_network

EARTH_RADIUS_KM = 6371.0088
LOOSE_END_KM = 1


@cache_per_network
def is_planar(network: Network) -> bool:
    """Whether points are (x, y) in km rather than (lon, lat) in degrees."""
    nodes = network.nodes.values()
    return all(node.lat is None for node in nodes) and any(node.x is not None for node in nodes)


def position(network: Network, node: Node) -> Point | None:
    """Return a node's coordinates, of the kind that the network uses, if it has them."""
    first, second = (node.x, node.y) if is_planar(network) else (node.lon, node.lat)
    return None if first is None or second is None else (first, second)


def link_points(network: Network, link: Link) -> tuple[Point, ...]:
    """Return a link's geometry, or else the positions of its two ends, or else no points."""
    if link.geometry:
        return link.geometry
    start, end = (position(network, network.nodes[name]) for name in (link.source, link.target))
    return (start, end) if start and end else ()


def has_loose_end(network: Network, link: Link) -> bool:
    """Whether a node of the link is more than `LOOSE_END_KM` from both ends of its geometry."""
    ends, planar = link.geometry[:1] + link.geometry[-1:], is_planar(network)
    sites = (position(network, network.nodes[name]) for name in (link.source, link.target))
    return bool(ends) and any(
        all(line_km((site, end), planar) > LOOSE_END_KM for end in ends) for site in sites if site
    )


def length_km(network: Network, link: Link) -> float | None:
    """Return a link's stated length, or else the length along its points to the nearest metre."""
    if link.length is not None:
        return link.length
    points = link_points(network, link)
    if not points:
        return None
    return round(line_km(points, planar=is_planar(network)), 3)


def line_km(points: Iterable[Point], planar: bool = False) -> float:
    """Return the length of the line through these points."""
    distance = math.dist if planar else great_circle_km
    return sum(distance(start, end) for start, end in pairwise(points))


def great_circle_km(start: Point, end: Point) -> float:
    """Return the haversine distance between two (lon, lat) points.

    >>> round(great_circle_km((0, 0), (0, 90)))
    10008
    """
    lon1, lat1, lon2, lat2 = map(math.radians, (*start, *end))
    longitude_term = math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    half_chord = math.sqrt(math.sin((lat2 - lat1) / 2) ** 2 + longitude_term)
    return 2 * EARTH_RADIUS_KM * math.asin(min(1, half_chord))
