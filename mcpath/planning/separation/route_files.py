"""Reads the routes to compare from map files and network files."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from mcpath.formats import load
from mcpath.formats.detection import detect_format
from mcpath.formats.files import FilePath, Source
from mcpath.formats.gis import Feature, FeatureFile, read_features
from mcpath.model.errors import Fault, InputError, Note, Place
from mcpath.model.geography import LOOSE_END_KM, has_loose_end, is_planar, link_points
from mcpath.model.text import count_and_names, count_noun
from mcpath.planning.separation.results import Lines

_MAP_FORMATS = ("kml", "geojson", "shapefile")
_MAP_SUFFIXES = (".kml", ".kmz", ".geojson", ".shp", ".zip")
_MAX_ROUTES = 500


@dataclass(frozen=True, slots=True)
class RouteLines:
    """The lines of one route. `complete` is false if some of them could not be read."""

    name: str
    lines: Lines
    place: Place
    complete: bool


def read_routes(files: Sequence[FilePath]) -> tuple[list[RouteLines], list[Note]]:
    """A route for each file, or for each feature of a single file. Their names are unique."""
    contents, faults = [], list[Fault]()
    for file in files:
        try:
            contents.append(_read_lines(Source(file)))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    notes = [note for content in contents for note in content.notes]
    if len(files) == 1:
        routes = _feature_routes(contents[0], Place(str(files[0])))
    else:
        routes = [
            RouteLines(
                name,
                [line for feature in content.features for line in feature.lines],
                Place(str(file)),
                content.is_complete,
            )
            for name, file, content in zip(_file_names(files), files, contents, strict=True)
        ]
    return list(_with_unique_names(routes)), notes


def _read_lines(source: Source) -> FeatureFile:
    """The features that have a length. Raise InputError if there are none."""
    content = _map_features(source) if _is_map(source) else _link_features(source)
    features = []
    for feature in content.features:
        lines = tuple(line for line in feature.lines if any(point != line[0] for point in line))
        if lines:
            features.append(replace(feature, lines=lines))
    if not features:
        fix = "a route must be drawn as lines or paths; points and polygons are not compared"
        raise source.error("the file has no lines", fix)
    return replace(content, features=tuple(features))


def _is_map(source: Source) -> bool:
    if source.suffix in _MAP_SUFFIXES or source.is_map_archive or source.is_shapefile:
        return True
    return detect_format(source) in _MAP_FORMATS


def _map_features(source: Source) -> FeatureFile:
    """The features of a map. One without a geometry may be a part of the route."""
    content = read_features(source)
    if undrawn := [item for item in content.features if not (item.lines or item.points)]:
        names = [feature.name or "no name" for feature in undrawn]
        return _lacking(content, source, f"no line for {count_and_names(names, 'feature')}")
    return content


def _lacking(content: FeatureFile, source: Source, problem: str) -> FeatureFile:
    """The same features, marked as incomplete and with a warning."""
    note = Note(f"{source.name} has {problem}, so the true route is not known there", warning=True)
    return replace(content, notes=(*content.notes, note), is_complete=False)


def _link_features(source: Source) -> FeatureFile:
    """A feature for each link of a network file."""
    network = load(source)
    links = network.links.values()
    if is_planar(network):
        raise source.error("the network has x and y coordinates", "give longitudes and latitudes")
    if not any(link.geometry for link in links):
        fix = "give each link a geometry, or give a KML, KMZ, GeoJSON or shapefile"
        raise source.error("the file has no lines, since no link has a geometry", fix)
    features = [
        Feature(link.id, (link_points(network, link),), (), {}, source.place(element=link.id))
        for link in links
    ]
    content = FeatureFile(tuple(features), tuple(note for note in network.notes if note.warning))
    if undrawn := [link.id for link in links if not link.geometry]:
        content = _lacking(content, source, f"no geometry for {count_and_names(undrawn, 'link')}")
    if loose := [link.id for link in links if has_loose_end(network, link)]:
        gap = f"a gap of more than {LOOSE_END_KM} km between a node and the geometry"
        content = _lacking(content, source, f"{gap} of {count_and_names(loose, 'link')}")
    return content


def _feature_routes(content: FeatureFile, place: Place) -> list[RouteLines]:
    count = len(content.features)
    if not 2 <= count <= _MAX_ROUTES:
        cause = f"the file has {count_noun(count, 'feature')} with lines, and each is one route"
        fix = f"give a file for each route, or one file with 2 to {_MAX_ROUTES} features"
        raise InputError(Fault(cause, fix, place))
    return [
        RouteLines(
            feature.name or f"route {number}", feature.lines, feature.place, content.is_complete
        )
        for number, feature in enumerate(content.features, 1)
    ]


def _file_names(files: Sequence[FilePath]) -> list[str]:
    """The stem of each file, or its whole path if another file has the same stem."""
    stems = [Path(file).stem for file in files]
    return [
        stem if stems.count(stem) == 1 else str(file)
        for stem, file in zip(stems, files, strict=True)
    ]


def _with_unique_names(routes: Sequence[RouteLines]) -> Iterator[RouteLines]:
    """The routes, with a number after each name that an earlier route has."""
    taken = {route.name for route in routes}
    uses: Counter[str] = Counter()
    for route in routes:
        uses[route.name] += 1
        if uses[route.name] == 1:
            yield route
            continue
        while (name := f"{route.name} {uses[route.name]}") in taken:
            uses[route.name] += 1
        taken.add(name)
        yield replace(route, name=name)
