"""From a rule and the links' courses to sets of links, with a place for each."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mcpath.geo.arcs import Arcs
from mcpath.geo.surfaces import Floats, Globe, Plane, Surface
from mcpath.model.network import Point
from mcpath.planning.derive.disks import disk_sets
from mcpath.planning.derive.link_geometry import Placement
from mcpath.planning.derive.maximal_sets import members
from mcpath.planning.derive.rules import DiskRule, Rule


class LinkSet(NamedTuple):
    links: list[str]
    point: Point
    near: str | None
    length: float | None


def link_sets(placement: Placement, rule: Rule) -> list[LinkSet]:
    """The rule's sets of links: the largest first, and otherwise in the order of the file."""
    surface: Surface = Globe()
    if placement.planar:
        surface = Plane([x for course in placement.courses.values() for x in course], rule.reach_km)
    arcs = Arcs.along([surface.vectors(course) for course in placement.courses.values()])
    names, sites = list(placement.courses), _Sites(placement.sites, surface)
    found = {tuple(members(links)): place for links, place in _sets(arcs, surface, rule).items()}
    return [
        LinkSet([names[link] for link in links], surface.point(point), sites.nearest(point), km)
        for links, (point, km) in sorted(found.items(), key=lambda item: (-len(item[0]), item[0]))
    ]


def _sets(arcs: Arcs, surface: Surface, rule: Rule) -> Mapping[int, tuple[Floats, float | None]]:
    reach = surface.angle_over(rule.reach_km)
    if isinstance(rule, DiskRule):
        return {links: (center, None) for links, center in disk_sets(arcs, reach).items()}
    from mcpath.planning.derive.corridors import corridor_sets

    corridors = corridor_sets(arcs, reach, surface.angle_under(rule.min_length))
    return {links: (x.middle, round(surface.km(x.length), 3)) for links, x in corridors.items()}


class _Sites:
    def __init__(self, sites: Mapping[str, Point], surface: Surface) -> None:
        self._names = list(sites)
        self._vectors = surface.vectors(list(sites.values())) if sites else None

    def nearest(self, point: Floats) -> str | None:
        if self._vectors is None:
            return None
        return self._names[int(np.linalg.norm(self._vectors - point, axis=1).argmin())]
