"""Turning the properties of one or more features into the fields of one node or link."""

import re
from collections.abc import Mapping
from typing import Any

from mcpath.formats.fields.records import LocatedDict, Record, Unquoted
from mcpath.formats.fields.values import is_blank, is_null
from mcpath.formats.fields.vocabulary import RISK_FIELD, Vocabulary, is_color_key
from mcpath.formats.files import Source
from mcpath.formats.gis import Feature
from mcpath.model.errors import Place

_CODED_COLOR = re.compile(r"(#|0x)[0-9a-f]{3,8}|(rgb|hsl)a?\(.*\)", re.IGNORECASE)
# These could also be SRLGs: a name, bare hexadecimal, "R,G,B", or the color number of a CAD file.
_PLAIN_COLOR = re.compile(
    r"((light|dark|pale|deep|medium|sky|royal|forest)[ _-]?)?(red|orange|yellow|green|blue|purple"
    "|violet|pink|brown|black|white|gr[ae]y|cyan|magenta|aqua|teal|lime|navy|maroon|olive|gold"
    "|silver|slate|rose|indigo|turquoise|crimson|fuchsia|beige|coral|salmon)"
    r"|[0-9a-f]{6}|[0-9a-f]{8}|\d{1,3}([, ]+\d{1,3}){2,3}|1?\d?\d|2[0-5]\d",
    re.IGNORECASE,
)
_SRLG_IN_TEXT = re.compile(r"\b(?<!no )(srlgs?|shared[ -]risks?|risk groups?)\b", re.IGNORECASE)


class FieldCollector:
    """The fields of a node or link. Features that describe the same one are added in turn."""

    def __init__(self, vocabulary: Vocabulary, source: Source) -> None:
        self._vocabulary, self._source = vocabulary, source
        self.fields: dict[str, Any] = {}
        self._risks: list[Any] = []
        self._attributes: dict[str, Any] = {}

    def add_risks(self, feature: Feature, vocabulary: Vocabulary) -> None:
        """Add the SRLGs of a feature, whose keys have their meaning in `vocabulary`."""
        values = {
            key: value
            for key, value in feature.properties.items()
            if (meaning := vocabulary.meaning(key)) and meaning.field == RISK_FIELD
        }
        for key, value in list(values.items()):
            if is_color_key(key) and (is_blank(value) or self._is_drawing_color(key, value)):
                self.add_attribute(key, values.pop(key))
        risks = [value for value in values.values() if not is_blank(value) or is_null(value)]
        # As in any JSON, null says that the SRLGs are not known.
        if not risks and None in values.values() and isinstance(feature.properties, LocatedDict):
            risks.append(Unquoted("null"))
        self._risks += [value for value in risks if value not in self._risks]
        if _SRLG_IN_TEXT.search(str(feature.properties.get("description", ""))):
            self.add_flag("unverified", "its description mentions SRLGs, and is not read")

    def add_srlg(self, name: str) -> None:
        """Add an SRLG that the file does not state."""
        self._risks.append([name])

    def add_flag(self, field: str, value: Any) -> None:
        """Add to a field that can have several values, such as the reasons in `unverified`."""
        if not is_blank(value) and str(value).lower() not in ("false", "no", "n", "0"):
            known = self.fields.setdefault(field, [])
            known += [item for item in _items(value) if item not in known]

    def add_attribute(self, key: str, value: Any) -> None:
        """Add an attribute. If it has another value already, it becomes a list of both."""
        if key == "attributes" and isinstance(value, Mapping):
            for inner_key, item in value.items():
                self.add_attribute(inner_key, item)
        elif not is_blank(value) and (known := self._attributes.setdefault(key, value)) != value:
            new_items = [item for item in _items(value) if item not in _items(known)]
            self._attributes[key] = [*_items(known), *new_items]

    @property
    def has_risks(self) -> bool:
        """Whether the features have SRLGs, or say that they are not known."""
        return bool(self._risks) or "unverified" in self.fields

    def record(self, place: Place) -> Record:
        """The record for the builder."""
        fields = dict(self.fields)
        for number, value in enumerate(self._risks, 1):
            fields[RISK_FIELD if number == 1 else f"{RISK_FIELD} {number}"] = value
        # The builder checks the spelling of ordinary keys, but would read these as fields.
        nested = {key: value for key, value in self._attributes.items() if self._is_field(key)}
        fields |= {key: value for key, value in self._attributes.items() if key not in nested}
        return Record({**fields, "attributes": nested}, place)

    def _is_field(self, key: str) -> bool:
        return key == "ignored_colors" or self._vocabulary.meaning(key) is not None

    def _is_drawing_color(self, key: str, value: Any) -> bool:
        text = str(value).strip()
        if _CODED_COLOR.fullmatch(text):
            self._source.note(f"drawing colors under the key {key!r} are not read as SRLGs")
        elif _PLAIN_COLOR.fullmatch(text):
            self._source.warn(
                f"values under {key!r} that look like drawing colors are not read as SRLGs; if "
                f"they are SRLGs, rename the key to 'srlgs', or use --also-color-by {key}"
            )
        else:
            return False
        return True


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
