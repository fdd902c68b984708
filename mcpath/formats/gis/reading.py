"""Choosing the reader for a map file, or for each file in an archive."""

import re
import zipfile

from mcpath.formats import limits
from mcpath.formats.files import FilePath, Source, as_source
from mcpath.formats.gis import geojson, kml, shapefiles
from mcpath.formats.gis.features import FeatureCollector, FeatureFile
from mcpath.formats.syntax.archive import MAP_SUFFIXES, suffix_of, unzip

# Files that may hold more lines of the same map.
_UNREAD_SUFFIXES = (".json", ".gpkg", ".gpx", ".gml", ".dxf", ".dwg", ".dgn", ".tab", ".mif")


def read_features(file: FilePath | Source) -> FeatureFile:
    """Read a KML, KMZ, GeoJSON or .shp file, or a ZIP archive of any of them.

    Nothing is fetched. Raises InputError if the file is not valid, or has no features.
    """
    source = as_source(file)
    collector = FeatureCollector(source)
    with limits.garbage_collection_paused():
        if source.is_zip:
            _read_archive(source, collector)
        elif source.is_shapefile or source.suffix == ".shp":
            shapefiles.read_layer(source.name, shapefiles.parts_on_disk(source), collector)
        elif re.match(r"\s*<", source.text):
            collector.outside_links += kml.read(source, collector)
        elif re.match(r"\s*[{\[]", source.text):
            geojson.read(source, collector)
        else:
            raise source.error("this is not a map", "give a KML, KMZ, GeoJSON or shapefile")
    return collector.finish()


def _read_archive(source: Source, collector: FeatureCollector) -> None:
    with source.open() as file:
        files = unzip(file.read(), source.name, {*MAP_SUFFIXES, *shapefiles.SUFFIXES})
        suffixes = list(map(suffix_of, zipfile.ZipFile(file).namelist()))
    maps = [name for name in files if suffix_of(name) in MAP_SUFFIXES]
    if not maps:
        fix = "check that it is the right file, or unzip it first"
        raise source.error("the archive has no .kml, .shp or .geojson file", fix)
    by_lower_name = {name.lower(): content for name, content in files.items()}
    for suffix in _UNREAD_SUFFIXES:
        collector.leave_out(f"{suffix} file", suffixes.count(suffix))
    for name in by_lower_name:
        if name.endswith(".shx") and f"{name[:-4]}.shp" not in by_lower_name:
            collector.leave_out("incomplete shapefile")
    for name in maps:
        member = Source(f"{source.name}/{name}", content=files[name])
        if member.suffix == ".shp":
            paths = {suffix: name.lower()[:-4] + suffix for suffix in shapefiles.SUFFIXES}
            parts = {
                key: by_lower_name[path] for key, path in paths.items() if path in by_lower_name
            }
            shapefiles.read_layer(member.name, parts | {".shp": files[name]}, collector)
        elif member.suffix == ".kml":
            addresses = kml.read(member, collector)
            collector.outside_links += kml.outside_addresses(addresses, name, maps)
        else:
            geojson.read(member, collector)
        source.notes += member.notes
    if len(maps) > 1:
        collector.name = ""
        source.note(f"the {len(maps)} layers of {source.name} are read as one")
