"""The map of where routes run together."""

from collections.abc import Iterator, Sequence

from mcpath.model.text import count_noun, join_names
from mcpath.planning.separation import RoutePair, Separation
from mcpath.reports.map.scenes.scene import Scene, SceneEntry
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.report import Tone
from mcpath.reports.separation.features import (
    closest_features,
    route_features,
    stretch_feature,
)
from mcpath.reports.separation.verdict import (
    describe_closest,
    describe_stretch,
    format_km,
    format_point,
    numbered_stretches,
    overall_verdict,
    pair_verdict,
    ranked_pairs,
)

_TONES: dict[str, Tone] = {"shared": "bad", "unproven": "warn", "apart": "good"}


def separation_scene(result: Separation) -> Scene:
    """The routes, with an entry for each pair and for each of its places."""
    lengths = [f"{route.name} is {format_km(route.length)} long" for route in result.routes]
    sentence = f"As drawn, {join_names(lengths, most=5)}."
    entries = [SceneEntry("Whole routes", sentence, summary=count_noun(len(lengths), "route"))]
    all_places: list[MapFeature] = []
    for pair in ranked_pairs(result):
        places = [stretch_feature(pair, numbered) for numbered in numbered_stretches(pair)]
        all_places += places
        entries += _entries(pair, places, result)
    all_places.sort(key=lambda place: -place.properties["length_km"])  # only the first get a sign
    return Scene(
        title=join_names([route.name for route in result.routes], most=3),
        summary=overall_verdict(result),
        entries=entries,
        features=[*route_features(result), *all_places],
        noun="view",
        notes=result.notes,
    )


def _entries(
    pair: RoutePair, features: Sequence[MapFeature], result: Separation
) -> Iterator[SceneEntry]:
    """The entries of a pair. `features` has one for each of its stretches."""
    stretches, names = numbered_stretches(pair), join_names(pair.routes)
    is_only_pair = len(result.results) == 1
    if not is_only_pair:
        yield SceneEntry(
            names,
            pair_verdict(pair, result),
            features=[*features, *closest_features(pair)],
            summary=pair.verdict,
            tone=_TONES[pair.verdict],
        )
    suffix = "" if is_only_pair else f" of {names}"
    for (number, stretch, along), feature in zip(stretches, features, strict=True):
        length, distance = format_km(stretch.length), format_km(stretch.min_distance / 1000)
        yield SceneEntry(
            f"Place {number}{suffix}",
            f"The routes run together for {length}, and their least distance is {distance}.",
            features=[feature],
            summary=f"{describe_stretch(stretch)}, {length}",
            tone="bad" if stretch.kind == "shared" else "plain",
            attributes={
                "Middle (lat, lon)": format_point(stretch.point),
                f"Along {along}": f"{stretch.start_km:,.1f} to {stretch.end_km:,.1f} km",
            },
        )
    if pair.closest_approach:
        yield SceneEntry(
            f"Closest approach{suffix}",
            describe_closest(pair),
            features=closest_features(pair),
            summary=format_km(pair.closest_approach.distance / 1000),
        )
