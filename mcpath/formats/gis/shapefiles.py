"""Shapefiles: the shapes in .shp, their attributes in .dbf, and the projection in .prj."""

import codecs
import io
import logging
import re
import struct
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.records import Unquoted
from mcpath.formats.files import Source
from mcpath.formats.gis.features import FeatureCollector, add_property, name_in
from mcpath.formats.gis.projections import Converter, converter_from, unchanged
from mcpath.model.errors import Fault, InputError, Place

SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")

_POINT_TYPES = (1, 8, 11, 18, 21, 28)
_LINE_TYPES = (3, 13, 23)
_HEADER_BYTES = 100
# A field's name is cut to ten characters.
_FULL_NAMES = {
    "shared_ris": "shared_risk",
    "probabilit": "probability",
    "cuts_per_y": "cuts_per_year",
}


def parts_on_disk(source: Source) -> dict[str, bytes]:
    """The content of a .shp file and of the files that belong to it, by their extension."""
    files = {".shp": source}
    if source.suffix:
        for suffix in SUFFIXES[1:]:
            for path in map(Path(source.name).with_suffix, (suffix, suffix.upper())):
                if path.is_file():
                    files[suffix] = Source(path)
    parts = {}
    for suffix, part in files.items():
        with part.open() as file:
            parts[suffix] = file.read()
    limits.check_bytes(sum(map(len, parts.values())), source.name)
    return parts


def read_layer(file: str, parts: Mapping[str, bytes], collector: FeatureCollector) -> None:
    """Add the features of one shapefile, whose `parts` are given by extension, to the collector."""
    if ".dbf" not in parts:
        # The attributes may have SRLGs, so the shapes alone are not enough.
        cause, fix = "the shapefile has no .dbf file", "keep all its files together, or zip them"
        raise InputError(Fault(cause, fix, Place(file)))
    convert = _converter(file, parts, collector.source)
    collector.count_values(len(parts[".shp"]) // 16)  # a point has 16 bytes
    with _shapefile_errors(file):
        shapes, rows = _read_shapes(file, parts), _read_rows(file, parts, collector)
    if len(shapes) != len(rows):
        cause = f"the .shp file has {len(shapes):,} shapes, but the .dbf file {len(rows):,} rows"
        raise InputError(Fault(cause, "export the layer again", Place(file)))
    for number, (shape, properties) in enumerate(zip(shapes, rows, strict=True), 1):
        if properties is None:  # the row is marked as deleted
            continue
        add_property(properties, "layer", Path(file).stem)
        points = convert([(point[0], point[1]) for point in shape.points])
        lines = []
        if shape.shapeType in _LINE_TYPES:
            lines = [points[start:end] for start, end in pairwise([*shape.parts, len(points)])]
        elif points and shape.shapeType not in _POINT_TYPES:
            collector.leave_out("polygon")
        sites = points if shape.shapeType in _POINT_TYPES else ()
        place = Place(file, element=f"shape number {number}")
        collector.add(name_in(properties), lines, sites, properties, place)


def _converter(file: str, parts: Mapping[str, bytes], source: Source) -> Converter:
    if system := parts.get(".prj", b"").decode("utf-8-sig", "replace").strip():
        return converter_from(system, Place(f"{file[:-4]}.prj"))
    source.warn(f"{file} has no .prj file, so its coordinates are read as WGS 84 degrees")
    return unchanged


@contextmanager
def _shapefile_errors(file: str) -> Iterator[None]:
    """Turn the many errors that pyshp raises on a damaged file into one InputError."""
    import shapefile

    logging.getLogger(shapefile.__name__).setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:
        cause = "the shapefile is damaged or incomplete"
        raise InputError(Fault(cause, "export the layer again", Place(file))) from None


def _read_shapes(file: str, parts: Mapping[str, bytes]) -> list[Any]:
    import shapefile

    _check_records(file, parts[".shp"])
    return list(shapefile.Reader(shp=io.BytesIO(parts[".shp"])).iterShapes())


def _check_records(file: str, data: bytes) -> None:
    """Check the sizes that a .shp file declares. pyshp trusts them, and could loop or run out."""
    position, count = _HEADER_BYTES, 0
    while position < len(data):
        (words,) = struct.unpack_from(">i", data, position + 4)
        (shape_type,) = struct.unpack_from("<i", data, position + 8)
        if words < 2 or position + 8 + 2 * words > len(data):
            raise ValueError("a record has an impossible length")
        if shape_type in _LINE_TYPES:
            part_count, point_count = struct.unpack_from("<2i", data, position + 44)
            if min(part_count, point_count) < 0 or 2 * part_count + 8 * point_count > words:
                raise ValueError("a line has an impossible number of points")
        position, count = position + 8 + 2 * words, count + 1
        limits.check_items(count, file)


def _read_rows(
    file: str, parts: Mapping[str, bytes], collector: FeatureCollector
) -> list[dict[str, Any] | None]:
    """The properties in each row of the .dbf file, or None for a deleted row."""
    import shapefile

    # Latin-1 keeps every byte, so the text can be decoded after its encoding is known.
    table = shapefile.Reader(dbf=io.BytesIO(parts[".dbf"]), encoding="latin-1")
    keys = [field[0] for field in table.fields[1:]]
    limits.check_items(len(table), file)
    collector.count_values(len(table) * len(keys))
    records = [table.record(number) for number in range(len(table))]
    texts = [value for record in records for value in record or () if isinstance(value, str)]
    encoding = _encoding(file, parts.get(".cpg", b""), [*keys, *texts], collector.source)

    def decode(value: Any) -> Any:
        if value is None or isinstance(value, int | float):
            return value
        return Unquoted(str(value).encode("latin-1").decode(encoding, "replace").strip())

    names = [str(_FULL_NAMES.get(key.lower()) or decode(key)) for key in keys]
    are_distinct = len({name.casefold() for name in names}) == len(names)
    rows: list[dict[str, Any] | None] = []
    for record in records:
        properties = dict(zip(names, map(decode, record or ()), strict=False))
        if record is not None and not are_distinct:
            properties = {}
            for name, value in zip(names, record, strict=True):
                add_property(properties, name, decode(value))
        rows.append(None if record is None else properties)
    return rows


def _encoding(file: str, cpg: bytes, texts: list[str], source: Source) -> str:
    """The encoding that the .cpg file names, or else UTF-8 if that fits, or else a guess."""
    declared = re.sub(r"^(ANSI|OEM) *", "", cpg.decode("ascii", "ignore").strip().upper())
    declared = re.sub(r"^8859-?", "iso8859-", declared)
    with suppress(LookupError, ValueError):
        name = codecs.lookup(f"cp{declared}" if declared.isdigit() else declared).name
        if b"a\xff".decode(name, "replace").startswith("a"):
            return name
    data = "\n".join(text for text in texts if not text.isascii()).encode("latin-1")
    with suppress(UnicodeError):
        data.decode("utf-8")
        return "utf-8"
    from mcpath.formats.syntax import code_pages  # chardet is slow to import

    code_page, label = code_pages.guess(data[: 1 << 16])
    source.warn(f"the text of {file} is read as {label}; if names look wrong, add a .cpg file")
    return code_page
