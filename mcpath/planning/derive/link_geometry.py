"""Where a network's links run, and warnings about missing or suspect geometry."""

import math
from collections.abc import Iterator
from itertools import pairwise

from mcpath.model.errors import Fault, Note, Place
from mcpath.model.geography import (
    EARTH_RADIUS_KM,
    LOOSE_END_KM,
    great_circle_km,
    has_loose_end,
    is_planar,
    line_km,
    link_points,
    position,
)
from mcpath.model.network import Network
from mcpath.model.text import count_and_names
from mcpath.model.validation import raise_faults
from mcpath.planning.derive.rules import CorridorRule

_ANTIPODAL_KM = math.pi * EARTH_RADIUS_KM - 1


class LinkGeometry:
    """The points of each link (`lines`) and of each node (`sites`) that has coordinates."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self.planar = is_planar(network)
        links, nodes = network.links.values(), network.nodes.values()
        self.lines = {link.id: points for link in links if (points := link_points(network, link))}
        self.sites = {node.id: point for node in nodes if (point := position(network, node))}
        raise_faults(self._faults())

    def notes(self) -> Iterator[Note]:
        """Notes about coordinates that are missing or look wrong."""
        links = self._network.links.values()
        if missing := [link.id for link in links if link.id not in self.lines]:
            yield Note(
                f"there are no coordinates for {count_and_names(missing, 'link', most=10)}; "
                "each is marked as unplaced, since its risks are unknown",
                warning=True,
            )
        if loose := [link.id for link in links if has_loose_end(self._network, link)]:
            yield Note(
                f"the geometry of {count_and_names(loose, 'link', most=10)} "
                f"ends more than {LOOSE_END_KM} km from a node, and risks in the gap are missed; "
                f"its points should be {'[x, y]' if self.planar else '[lon, lat]'}",
                warning=True,
            )
        if not self.sites:
            yield Note("no node has coordinates, so geometry is read as [lon, lat] in degrees")

    def corridor_notes(self, rule: CorridorRule) -> Iterator[Note]:
        """Notes for a minimum length that includes mere crossings, or excludes short links."""
        width = 2 * rule.reach_km
        if 0 < rule.min_length <= width:
            yield Note(
                f"links that only meet or cross may stay within {rule.metres} m for {width:g} "
                "km; a --min-length well above that leaves them out"
            )
        short = [
            name
            for name, points in self.lines.items()
            if line_km(points, self.planar) < rule.min_length
        ]
        if short:
            yield Note(
                f"a shared trench may go unnoticed on {count_and_names(short, 'link', most=10)}, "
                f"because each is shorter than the --min-length of {rule.min_length} km",
                warning=True,
            )

    def _faults(self) -> Iterator[Fault]:
        if not self.lines:
            cause = "no link has coordinates"
            if any(node.drawing for node in self._network.nodes.values()):
                cause += " (positions in a drawing are not geographic)"
            yield Fault(cause, "give nodes lat and lon, or x and y in km, or give links a geometry")
        if self.planar:
            return
        for name, points in self.lines.items():
            place = Place(element=f"link {name!r}")
            if any(abs(lat) > 90 for _, lat in points):
                fix = "give [lon, lat] in degrees, since some nodes have lat and lon"
                yield Fault("the geometry has a point that is not on the globe", fix, place)
            elif any(great_circle_km(*step) > _ANTIPODAL_KM for step in pairwise(points)):
                cause = "it joins opposite points of the globe, so its direction is not defined"
                yield Fault(cause, "give it a geometry with a point in between", place)
