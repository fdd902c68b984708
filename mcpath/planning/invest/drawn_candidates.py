"""Finding the candidates that are drawn along an existing link, and so may be in its trench."""

from collections.abc import Sequence

from mcpath.formats.builder.unverified import with_reasons
from mcpath.model.geography import is_planar
from mcpath.model.network import Link, Network

_END_ZONE_KM = 0.5  # lines that leave one site are always close for a short way
_MOST_OF_A_LINE = 0.9


def mark_side_by_side(new: Sequence[Link], network: Network, metres: float) -> list[Link]:
    """The new links. Those that run within `metres` of a link of the network are unverified.

    Two links that already have a risk in common are not compared.
    """
    drawn = [link for link in new if link.geometry]
    existing = [link for link in network.links.values() if link.geometry]
    if not (drawn and existing):
        return list(new)
    from mcpath.geo.arcs import Arcs  # these import NumPy and Shapely, which is slow
    from mcpath.geo.stretches import CloseStretches
    from mcpath.geo.surfaces import Globe, Plane

    links = [*drawn, *existing]
    points = [point for link in links for point in link.geometry]
    reach_km = max(metres, 1) / 1000
    surface = Plane(points, reach_km) if is_planar(network) else Globe()
    arcs = Arcs.from_lines([surface.vectors(link.geometry) for link in links])
    close = CloseStretches(arcs, surface.angle_at_least(reach_km))
    reasons: dict[str, list[str]] = {}
    for number, link in enumerate(drawn):
        limit = min(_END_ZONE_KM, _MOST_OF_A_LINE * surface.km(close.length(number)))
        for index, stretches in close.along[number].items():
            other, km = links[index], surface.km(max(end - start for start, end in stretches))
            if index >= len(drawn) and km > limit and set(link.colors).isdisjoint(other.colors):
                reason = f"it is drawn along the link {other.id!r} for {km:.1f} km"
                reasons.setdefault(link.id, []).append(reason)
    return [with_reasons(link, reasons.get(link.id, ())) for link in new]
