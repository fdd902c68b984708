"""The lines and points of a comparison of routes, for the map and for GIS files."""

from collections.abc import Iterator

from mcpath.model.text import join_names
from mcpath.planning.separation import RoutePair, Separation
from mcpath.reports.output.features import MapFeature
from mcpath.reports.separation.verdict import (
    NumberedStretch,
    describe_stretch,
    format_km,
)


def route_features(result: Separation) -> Iterator[MapFeature]:
    """The routes themselves."""
    from mcpath.geo.great_circles import along_great_circles  # numpy is slow to import

    for route in result.routes:
        lines = [along_great_circles(line) for line in route.lines]
        yield MapFeature(route.name, "route", lines, properties={"length_km": route.length})


def stretch_feature(pair: RoutePair, numbered: NumberedStretch) -> MapFeature:
    """A stretch, with a marker at its middle."""
    number, stretch, _ = numbered
    facts = {"routes": list(pair.routes), **numbered.measurements()}
    name = f"{number}: {describe_stretch(stretch)}, {format_km(stretch.length)}"
    group = join_names(pair.routes)
    return MapFeature(name, stretch.kind, stretch.lines, stretch.point, facts, group)


def closest_features(pair: RoutePair) -> list[MapFeature]:
    """The point of the closest approach, if the pair has one."""
    closest = pair.closest_approach
    if closest is None:
        return []
    facts = {"routes": list(pair.routes), "min_distance_m": closest.distance}
    name = f"closest approach, {format_km(closest.distance / 1000)}"
    return [MapFeature(name, "end", (), closest.point, facts, join_names(pair.routes))]
