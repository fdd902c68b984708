"""Projects coordinates onto the page. A point is a complex number x + yj, with y downward."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from mcpath.geo.great_circles import drawn_points, follows_great_circles
from mcpath.model.geography import is_planar, position
from mcpath.model.network import Link, Network, Node, Point

FULL_TURN = 360
_MAX_LATITUDE = 85  # Mercator puts the poles at infinity


@dataclass(frozen=True)
class Projection:
    """How a network's coordinates are drawn.

    Degrees use the Mercator projection, cut open at the longitude `seam`. Planar km and the
    positions of a drawing keep their shape.
    """

    network: Network
    kind: Literal["degrees", "km", "drawing"]
    seam: float = 0

    @classmethod
    def of(cls, network: Network, other_points: Iterable[Point] = ()) -> "Projection":
        """Use the coordinates, unless there are none or more nodes have a drawing position.

        `other_points` are drawn too, and are in the same coordinates as the network.
        """
        nodes = network.nodes.values()
        points = [point for node in nodes if (point := position(network, node))]
        bends = [point for link in network.links.values() for point in link.geometry]
        bends += other_points
        drawn = sum(node.drawing is not None for node in nodes)
        if not (points or bends) or len(points) < drawn:
            return cls(network, "drawing")
        if is_planar(network):
            return cls(network, "km")
        return cls(network, "degrees", _emptiest_longitude(lon for lon, _ in points + bends))

    def position(self, node: Node) -> complex | None:
        """The point of a node, or None if it has no coordinates."""
        if self.kind == "drawing":
            return None if node.drawing is None else complex(*node.drawing)
        point = position(self.network, node)
        return None if point is None else self._project(point)

    def geometry(self, link: Link) -> list[complex]:
        """The points that a link runs through. A straight link may have none."""
        if follows_great_circles(self.network, link):
            return self.points(drawn_points(self.network, link))
        return self.points(link.geometry)

    def points(self, line: Iterable[Point]) -> list[complex]:
        """Some coordinates on the page. A drawing has no place for them."""
        return [] if self.kind == "drawing" else list(map(self._project, line))

    def pieces(self, points: Sequence[complex]) -> list[list[complex]]:
        """The line, taking the short way around the globe, split wherever it crosses the seam."""
        pieces = [[points[0]]]
        for start, end in pairwise(points):
            step = end.real - start.real
            if self.kind == "degrees" and FULL_TURN / 2 < abs(step) < FULL_TURN:
                turn = math.copysign(FULL_TURN, step)
                edge = self.seam if step > 0 else self.seam + FULL_TURN
                exit_point = start + (end - turn - start) * (edge - start.real) / (step - turn)
                pieces[-1].append(exit_point)
                pieces.append([exit_point + turn])
            pieces[-1].append(end)
        return pieces

    def _project(self, point: Point) -> complex:
        if self.kind == "km":
            return complex(point[0], -point[1])
        east = self.seam + (point[0] - self.seam) % FULL_TURN
        return complex(east, mercator_y(point[1]))


def mercator_y(latitude: float) -> float:
    """How far down the page a latitude is, in degrees of longitude."""
    angle = math.radians(max(-_MAX_LATITUDE, min(_MAX_LATITUDE, latitude)))
    return -math.degrees(math.asinh(math.tan(angle)))


def _emptiest_longitude(longitudes: Iterable[float]) -> float:
    """The middle of the widest span without a point.

    >>> _emptiest_longitude([170, -170]), _emptiest_longitude([-10, 10])
    (360.0, 180.0)
    """
    ordered = sorted({longitude % FULL_TURN for longitude in longitudes})
    spans = pairwise([*ordered, ordered[0] + FULL_TURN])
    return sum(max(spans, key=lambda span: span[1] - span[0])) / 2
