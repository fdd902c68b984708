"""Applies a rule to the geometry of the links, and locates each set that it finds."""

from typing import NamedTuple

from mcpath.geo.arcs import Arcs, circle
from mcpath.geo.stretches import CloseStretches
from mcpath.geo.surfaces import GLOBE, Floats, Plane, Surface, chords
from mcpath.model.errors import Note
from mcpath.model.network import Point
from mcpath.planning.derive.disks import disk_sets
from mcpath.planning.derive.link_geometry import LinkGeometry
from mcpath.planning.derive.maximal_sets import members
from mcpath.planning.derive.rules import DiskRule, Rule
from mcpath.planning.derive.short_stretches import short_stretch_warnings


class LinkSet(NamedTuple):
    """Links that share a risk. The other fields are those of `DerivedGroup`."""

    links: list[str]
    point: Point
    near: str | None
    length: float | None
    geometry: tuple[tuple[Point, ...], ...]


class _Place(NamedTuple):
    """Where a set of links is: a point in it, its lines, and for a corridor its length in km."""

    point: Floats
    lines: list[Floats]
    length: float | None = None


def find_link_sets(geometry: LinkGeometry, rule: Rule) -> tuple[list[LinkSet], list[Note]]:
    """The rule's sets of links, and warnings about what it left out.

    The largest set comes first. Sets of one size are in the order of the file.
    """
    lines = geometry.lines.values()
    surface: Surface = GLOBE
    if geometry.planar:
        surface = Plane([point for line in lines for point in line], rule.reach_km)
    arcs = Arcs.from_lines([surface.vectors(line) for line in lines])
    link_ids, node_ids = list(geometry.lines), list(geometry.sites)
    sites = surface.vectors(list(geometry.sites.values())) if node_ids else None
    reach = surface.angle_at_least(rule.reach_km)
    warnings: list[Note] = []
    if isinstance(rule, DiskRule):
        disks = disk_sets(arcs, reach)
        places = {links: _Place(center, [circle(center, reach)]) for links, center in disks.items()}
    else:
        close = CloseStretches(arcs, reach)
        places = _corridor_places(close, surface, rule.min_length)
        warnings += short_stretch_warnings(close, places, link_ids, surface, rule)
    link_sets = []
    for mask in sorted(places, key=lambda mask: (-mask.bit_count(), list(members(mask)))):
        point, place_lines, length = places[mask]
        near = None if sites is None else node_ids[chords(sites, point).argmin()]
        links = [link_ids[link] for link in members(mask)]
        points = tuple(map(surface.points, place_lines))
        link_sets.append(LinkSet(links, surface.point(point), near, length, points))
    return link_sets, warnings


def _corridor_places(
    close: CloseStretches, surface: Surface, min_length: float
) -> dict[int, _Place]:
    from mcpath.planning.derive.corridors import corridor_sets  # loads NetworkX

    return {
        links: _Place(corridor.middle, corridor.lines, round(surface.km(corridor.length), 3))
        for links, corridor in corridor_sets(close, surface.angle_at_most(min_length)).items()
    }
