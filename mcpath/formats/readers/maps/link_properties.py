"""What the properties of a map's lines mean: ids, ends, SRLGs and numbers."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mcpath.formats.fields.entry import RELIABILITY_FIELDS
from mcpath.formats.fields.fault_log import BadValueError, quote_value
from mcpath.formats.fields.numbers import is_unlimited
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.values import as_text, is_blank
from mcpath.formats.fields.vocabulary import RISK_FIELD, map_keys, normalize_key
from mcpath.formats.files import Source
from mcpath.formats.gis import Feature
from mcpath.formats.readers.maps.properties import FieldCollector
from mcpath.formats.tables.columns import ColumnMeanings
from mcpath.model.geography import line_km
from mcpath.model.names import normalize_name
from mcpath.model.read_only import EMPTY

_WORD_FIELDS = ("id", "source", "target", RISK_FIELD, "status")
_MAP_LINK = replace(LINK, words={field: LINK.words[field] for field in _WORD_FIELDS})
_FLAGS = ("unverified", "inactive", "aliases")
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}([T ].*)?")
_DEFAULT_NAME = re.compile(
    r"(untitled|unnamed|sans titre|unbenannter?|line measure|path measure)\b.*"
)
# Fewer words than for a status, because a folder can also be named after a place.
_NOT_BUILT = re.compile(
    r"\b(planned|proposed|future|under construction|decommissioned|abandoned)\b", re.IGNORECASE
)
# Lengths in metres, feet, miles or degrees are outside this ratio to the drawn length in km.
_LEAST_RATIO, _GREATEST_RATIO = 0.9, 100


def text_of(value: Any) -> str:
    """A single value as text. A missing value, a list or an object gives ""."""
    return "" if is_blank(value) or isinstance(value, dict | list) else as_text(value).strip()


def _status_of_folder(feature: Feature) -> str:
    """The word that marks a feature's folder or layer as not in service, or ""."""
    names = (text_of(feature.properties.get(key)) for key in ("folder", "folder_path", "layer"))
    match = _NOT_BUILT.search(" / ".join(names).replace("_", " "))
    return match[0] if match else ""


class LinkProperties:
    """Reads the properties of the lines of one map as the columns of a table are read."""

    def __init__(self, features: Sequence[Feature], source: Source) -> None:
        self._source = source
        self._values: dict[str, list[str]] = {}
        for feature in features:
            for key, value in feature.properties.items():
                texts = self._values.setdefault(key, [])
                if not is_blank(value):
                    texts.append(text_of(value) or str(value))
        keys = list(self._values)
        self._chosen = source.columns.fields_for(keys, _MAP_LINK) if source.columns else {}
        if source.columns:
            source.columns.record_table(keys, _MAP_LINK)
        meanings = ColumnMeanings(keys, _MAP_LINK, self._chosen, self._values.__getitem__)
        source.notes += meanings.notes
        self._vocabulary = meanings.vocabulary
        self._end_keys = self._choose_end_keys()
        self._id_counts = Counter(text_of(self._value(feature, "id")) for feature in features)
        self._ids = self._choose_ids(features)
        self._drawn_km = {feature: sum(map(line_km, feature.lines)) for feature in features}
        self._lengths_are_km = self._check_lengths(features)

    @property
    def columns(self) -> dict[str, str | None]:
        """The field that each property is read as, or None."""
        columns: dict[str, str | None] = dict.fromkeys(self._values)
        for key in columns:
            field = self._field(key)
            if key in self._end_keys or field not in ("", "source", "target", "geometry"):
                columns[key] = field
        return columns

    def ends(self, feature: Feature) -> tuple[str, str] | None:
        """The names of a feature's two ends, if it gives both."""
        names = [text_of(feature.properties.get(key)) for key in self._end_keys]
        return (names[0], names[1]) if names and all(names) else None

    def id_of(self, feature: Feature) -> str:
        """The feature's id, or else its name, if no other feature has it. Otherwise ""."""
        return self._ids[feature]

    def collect(
        self,
        features: Sequence[Feature],
        km: float | None = None,
        prices: Mapping[Feature, Mapping[str, float]] = EMPTY,
    ) -> FieldCollector:
        """The fields of a link that these features draw.

        If it is only a part, it is `km` long, and `prices` has its share of each feature's price.
        """
        collector = FieldCollector(LINK, self._source)
        for feature in features:
            self.add_risks(feature, collector)
            collector.add_attribute("name", feature.name)
            collector.add_flag("inactive", _status_of_folder(feature))
            for key, value in {**feature.properties, **prices.get(feature, {})}.items():
                self._add_property(key, value, collector)
            total = self._drawn_km[feature]
            numbers = self._numbers(feature, min(km / total, 1) if km is not None and total else 1)
            if any(field in collector.fields for field in RELIABILITY_FIELDS):
                numbers = {key: numbers[key] for key in numbers if key not in RELIABILITY_FIELDS}
            collector.fields = numbers | collector.fields
        return collector

    def add_risks(self, feature: Feature, collector: FieldCollector) -> None:
        """Add a feature's SRLGs, and any doubt about them."""
        collector.add_risks(feature, self._vocabulary)
        for key, value in feature.properties.items():
            if self._field(key) == "unverified":
                collector.add_flag("unverified", value)

    def _add_property(self, key: str, value: Any, collector: FieldCollector) -> None:
        field = self._field(key)
        if field in _FLAGS:
            collector.add_flag(field, value)
        elif field in ("underlay", "unplaced"):
            if not is_blank(value):
                collector.fields.setdefault(field, value)
        elif self._chosen.get(key) == "status":
            collector.add_attribute("status", value)
        elif field != RISK_FIELD and key not in self._end_keys and not self._is_read(key, value):
            collector.add_attribute(key, value)

    def _is_read(self, key: str, value: Any) -> bool:
        """Whether a value is a field under its standard name, so that it needs no attribute."""
        field = self._field(key)
        if key != field or (field == "length" and not self._lengths_are_km):
            return False
        if field == "id":
            return self._id_counts[text_of(value)] == 1
        return field in LINK.quantities and LINK.quantities[field].can_read(value)

    def _field(self, key: str) -> str:
        meaning = self._vocabulary.meaning(key)
        return meaning.field if meaning else ""

    def _choose_end_keys(self) -> tuple[str, ...]:
        """The keys for the two ends. `Source` may be the origin of the data, and `Start` a date."""
        usable = [
            key for key, texts in self._values.items() if not all(map(_DATE.fullmatch, texts))
        ]
        has_target = "target" in map(normalize_key, usable)
        sources, targets = (
            sorted(
                (key for key in usable if self._field(key) == end),
                key=lambda key: (normalize_key(key) in ("source", "target")) != has_target,
            )
            for end in ("source", "target")
        )
        if not (sources and targets):
            return ()
        if (sources[0], targets[0]) != ("source", "target"):
            self._source.note(
                f"the ends of lines are read from {sources[0]!r} and {targets[0]!r}; to join the "
                f"lines by position only, use --column 'attribute={sources[0]}'"
            )
        return sources[0], targets[0]

    def _choose_ids(self, features: Sequence[Feature]) -> dict[Feature, str]:
        stated = [text_of(self._value(feature, "id")) for feature in features]
        names = [feature.name for feature in features]
        name_counts = Counter(map(normalize_name, names))
        ids = {}
        for feature, own_id, name in zip(features, stated, names, strict=True):
            is_unique = name_counts[normalize_name(name)] == 1 and name not in self._id_counts
            if own_id and self._id_counts[own_id] == 1:
                ids[feature] = own_id
            else:
                ids[feature] = name if is_unique and not _DEFAULT_NAME.match(name.lower()) else ""
        return ids

    def _value(self, feature: Feature, field: str) -> Any:
        key = map_keys(self._vocabulary, tuple(feature.properties)).keys.get(field)
        return None if key is None else feature.properties[key]

    def _stated_numbers(self, feature: Feature) -> dict[str, float]:
        """The numbers of a feature. A map is hard to edit, so a bad one is only a warning."""
        layout = map_keys(self._vocabulary, tuple(feature.properties))
        numbers = {}
        for field, quantity in LINK.quantities.items():
            value = self._value(feature, field)
            if is_blank(value) or (field == "capacity" and is_unlimited(value)):
                continue
            try:
                numbers[field] = quantity.read(value, layout.units[field])
            except BadValueError:
                key = quote_value(layout.keys[field])
                self._source.warn(
                    f"some values of {key} are not {quantity.expected}, and are not used"
                )
        return numbers

    def _check_lengths(self, features: Sequence[Feature]) -> bool:
        """Whether the stated lengths fit the lines. GIS programs store them in any unit."""
        stated = drawn = 0.0
        for feature in features:
            length = self._stated_numbers(feature).get("length")
            if length is not None and feature.lines:
                stated, drawn = stated + length, drawn + self._drawn_km[feature]
        keys = [key for key in self._values if self._field(key) == "length"]
        has_unit = all(re.search("km|kilomet", key.lower()) for key in keys)
        if has_unit or _LEAST_RATIO * drawn <= stated <= _GREATEST_RATIO * drawn:
            return True
        self._source.note(
            f"the values of {keys[0]!r} do not fit the lines as km, so the lines are measured"
        )
        return False

    def _numbers(self, feature: Feature, share: float) -> dict[str, float]:
        """The numbers for a link that is this share of the feature's length."""
        numbers = self._stated_numbers(feature)
        if not self._lengths_are_km:
            numbers.pop("length", None)
        if share > 1 - 1e-6:
            return numbers
        for field in numbers.keys() & {"cost", "length", "cuts_per_year"}:
            numbers[field] = float(f"{numbers[field] * share:.6g}")
        if "mtbf" in numbers:
            numbers["mtbf"] /= max(share, 1e-9)
            if "mttr" in numbers:
                numbers.pop("probability", None)
        if "probability" in numbers:
            numbers["probability"] = 1 - (1 - numbers["probability"]) ** share
        return numbers
