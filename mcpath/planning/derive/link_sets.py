"""Applies a rule to the geometry of the links, and locates each set that it finds."""

from typing import NamedTuple

import numpy as np

from mcpath.geo.arcs import Arcs
from mcpath.geo.surfaces import Floats, Globe, Plane, Surface
from mcpath.model.network import Point
from mcpath.planning.derive.disks import disk_sets
from mcpath.planning.derive.link_geometry import LinkGeometry
from mcpath.planning.derive.maximal_sets import members
from mcpath.planning.derive.rules import DiskRule, Rule


class LinkSet(NamedTuple):
    """Links that share a risk. The other fields are those of `DerivedGroup`."""

    links: list[str]
    point: Point
    near: str | None
    length: float | None


def find_link_sets(geometry: LinkGeometry, rule: Rule) -> list[LinkSet]:
    """The rule's sets of links: the largest first, and otherwise in the order of the file."""
    lines = geometry.lines.values()
    surface: Surface = Globe()
    if geometry.planar:
        surface = Plane([point for line in lines for point in line], rule.reach_km)
    arcs = Arcs.from_lines([surface.vectors(line) for line in lines])
    link_ids, node_ids = list(geometry.lines), list(geometry.sites)
    sites = surface.vectors(list(geometry.sites.values())) if node_ids else None
    places = _apply_rule(arcs, surface, rule)
    link_sets = []
    for mask in sorted(places, key=lambda mask: (-mask.bit_count(), list(members(mask)))):
        point, length = places[mask]
        near = None if sites is None else node_ids[np.linalg.norm(sites - point, axis=1).argmin()]
        links = [link_ids[link] for link in members(mask)]
        link_sets.append(LinkSet(links, surface.point(point), near, length))
    return link_sets


def _apply_rule(arcs: Arcs, surface: Surface, rule: Rule) -> dict[int, tuple[Floats, float | None]]:
    """Each set of links, with a point in it and, for a corridor, its length in km."""
    reach = surface.angle_at_least(rule.reach_km)
    if isinstance(rule, DiskRule):
        return {links: (center, None) for links, center in disk_sets(arcs, reach).items()}
    from mcpath.planning.derive.corridors import corridor_sets

    corridors = corridor_sets(arcs, reach, surface.angle_at_most(rule.min_length))
    return {
        links: (corridor.middle, round(surface.km(corridor.length), 3))
        for links, corridor in corridors.items()
    }
