"""The features of a map file, and the checks that all map formats share."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.values import as_text, is_blank
from mcpath.formats.fields.vocabulary import normalize_key
from mcpath.formats.files import Source
from mcpath.model.errors import Fault, InputError, Note, Place
from mcpath.model.network import Point
from mcpath.model.text import count_and_names, count_noun

Line = tuple[Point, ...]

_NAME_KEYS = ("name", "title", "label", "sitename", "nodename", "routename", "cablename", "site")


@dataclass(frozen=True, slots=True, eq=False)
class Feature:
    """One named thing on a map. Its points are (longitude, latitude) in WGS 84 degrees.

    Each of its `lines` has at least two points. `name` is "" if the file gives none.
    """

    name: str
    lines: tuple[Line, ...]
    points: tuple[Point, ...]
    properties: Mapping[str, Any]
    place: Place


@dataclass(frozen=True, slots=True)
class FeatureFile:
    """The features of a file. `is_complete` is false if lines may be missing; `notes` say why."""

    features: tuple[Feature, ...]
    notes: tuple[Note, ...]
    name: str = ""
    is_complete: bool = True


def add_property(properties: dict[str, Any], key: str, value: Any) -> None:
    """Add a property. A key that is repeated with another value is numbered, so both are kept."""
    same_key = [known for known in properties if known.casefold() == key.casefold()]
    if not same_key:
        properties[key] = value
    elif is_blank(properties[same_key[0]]) and not is_blank(value):
        properties[same_key[0]] = value
    elif properties[same_key[0]] != value and not is_blank(value):
        properties[f"{key} 00{len(properties)}"] = value


def name_in(properties: Mapping[str, Any]) -> str:
    """The name that the properties give to a feature, or ""."""
    values = {normalize_key(key): value for key, value in properties.items()}
    for value in map(values.get, _NAME_KEYS):
        if isinstance(value, str | int | float) and not is_blank(value):
            return as_text(value).strip()
    return ""


class FeatureCollector:
    """Checks and collects the features of one file, or of all the files in an archive."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.name = ""
        self.outside_links: list[str] = []  # the addresses of KML NetworkLinks
        self._features: list[Feature] = []
        self._left_out: Counter[str] = Counter()
        self._value_count = 0

    def count_values(self, count: int) -> None:
        """Count values against the limit, before memory is spent on them."""
        self._value_count += count
        limits.check_values(self._value_count, self.source.name)

    def expect(self, count: int) -> None:
        """Check that this many more features are within the limit, before the slow parsing."""
        limits.check_items(len(self._features) + count, self.source.name)

    def leave_out(self, kind: str, count: int = 1) -> None:
        """Record shapes that are not read. `kind` is a noun such as "polygon"."""
        if count:
            self._left_out[kind] += count

    def add(
        self,
        name: str,
        lines: Iterable[Sequence[Point]],
        points: Sequence[Point],
        properties: Mapping[str, Any],
        place: Place,
    ) -> None:
        """Add a feature. Raise InputError if a point is not a longitude and a latitude."""
        usable = []
        for line in lines:
            _check_degrees(line, place)
            if len(line) > 1:
                usable.append(tuple(line))
            else:
                self.leave_out("incomplete line")
        _check_degrees(points, place)
        self._features.append(Feature(name, tuple(usable), tuple(points), properties, place))
        limits.check_items(len(self._features), self.source.name)

    def finish(self) -> FeatureFile:
        """The features, with warnings about what was not read. Raise InputError if none is left."""
        source = self.source
        has_lines = any(feature.lines for feature in self._features)
        if self.outside_links:
            addresses = list(dict.fromkeys(map(repr, self.outside_links)))
            listing = count_and_names(addresses, "NetworkLink", most=2)
            fix = "open the file in Google Earth, and save the linked content as KMZ"
            if not has_lines:
                cause = f"the file has no lines of its own, and mcpath never fetches its {listing}"
                raise source.error(cause, fix)
            source.warn(f"lines may be missing: {source.name} has {listing}, not fetched; {fix}")
        for kind, count in self._left_out.items():
            source.warn(f"left out {count_noun(count, kind)} of {source.name}")
        if not self._features:
            raise source.error("the file has no lines or points", "check that it is the right file")
        is_complete = not (self.outside_links or self._left_out)
        return FeatureFile(tuple(self._features), tuple(source.notes), self.name, is_complete)


def _check_degrees(points: Iterable[Point], place: Place) -> None:
    for lon, lat in points:
        if not (abs(lon) <= 360 and abs(lat) <= 90):  # written so that NaN fails too
            cause = f"the point ({lon:g}, {lat:g}) is not a longitude and a latitude"
            fix = "give degrees with the longitude first, or export the file with its projection"
            raise InputError(Fault(cause, fix, place))
