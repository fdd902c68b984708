"""Reading the fields of one record as checked values, and logging faults with their place."""

import math
import re
from collections.abc import Callable, Collection, Container, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypedDict, TypeVar

from mcpath.formats.fields.fault_log import BadValueError, FaultLog, quote_value
from mcpath.formats.fields.ignored_keys import ignored_key_warning
from mcpath.formats.fields.records import FormattedCell, LocatedDict, Record
from mcpath.formats.fields.values import (
    as_attribute,
    as_names,
    as_text,
    is_blank,
    is_null,
    is_plain_text,
    lists_null,
    parse_embedded_json,
    plain_names,
)
from mcpath.formats.fields.vocabulary import (
    Vocabulary,
    is_form_of,
    is_typo_of,
    map_keys,
    normalize_key,
)
from mcpath.model.errors import Fault, Place
from mcpath.model.risks import HOURS_A_YEAR

Value = TypeVar("Value")

NODE_RELIABILITY_FIELDS = ("probability", "mtbf", "mttr")
RELIABILITY_FIELDS = (*NODE_RELIABILITY_FIELDS, "cuts_per_year")
_DRAWING_COLOR = re.compile(r"#([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})|rgba?\([\d., %]+\)", re.I)


class SilentLog(FaultLog):
    """A log that only counts faults, for values that may be bad without stopping the reading."""

    count = 0

    def add(self, fault: Fault) -> None:
        """Count a fault."""
        self.count += 1

    def suggest(self, name: str, known: Iterable[str]) -> str:
        """Nobody sees the faults, so no time is spent on a suggestion."""
        return ""


class Reliability(TypedDict):
    """The reliability keywords that Link, Node and Color share."""

    probability: float | None
    mtbf: float | None
    mttr: float | None


NO_RELIABILITY: Reliability = {"probability": None, "mtbf": None, "mttr": None}


def reliability_from_cuts(cuts_per_year: float, mttr: float) -> Reliability:
    """The reliability of something that is cut this often, and takes `mttr` hours to repair."""
    mtbf = HOURS_A_YEAR / cuts_per_year if cuts_per_year else math.inf
    if mtbf == math.inf:
        return {"probability": 0.0, "mtbf": None, "mttr": None}
    return {"probability": mttr / (mtbf + mttr), "mtbf": mtbf, "mttr": mttr}


class Entry:
    """One record, read by field. A bad value is logged as a fault and treated as missing.

    A *field* is mcpath's name for a value, such as `source`. A *key* is the file's name for it,
    such as `From site`. `color_keys` are the normalized attributes that are used as risks: the
    caller reads them, so they are never reported as typos or as ignored. `drawing_keys` are the
    keys that are known to hold drawing colors.
    """

    def __init__(
        self,
        record: Record,
        vocabulary: Vocabulary,
        log: FaultLog,
        color_keys: Collection[str] = (),
        drawing_keys: Collection[str] = (),
    ) -> None:
        self.record, self.log = record, log
        table_vocabulary = record.header.vocabulary if record.header else None
        if table_vocabulary and table_vocabulary.kind == vocabulary.kind:
            vocabulary = table_vocabulary
        self.vocabulary = vocabulary
        self._color_keys, self._drawing_keys = color_keys, drawing_keys
        self._values = record.fields
        self._key_map = map_keys(vocabulary, tuple(record.fields))
        self._keys = self._key_map.keys
        if record.fault:
            log.add(record.fault)
        for first, second in self._key_map.repeats:
            self.key_fault(second, f"{second!r} repeats {first!r}", "keep one of them")
        for key, meant in self._key_map.typos:
            if not self._is_color_attribute(key):
                fix = f"did you mean {meant!r}? If not, rename the key"
                self.key_fault(key, f"unknown key {key!r}", fix)

    def with_log(self, log: FaultLog) -> "Entry":
        """The same entry, with another log for its faults."""
        return Entry(self.record, self.vocabulary, log, self._color_keys, self._drawing_keys)

    def has_any(self, fields: Iterable[str]) -> bool:
        """Whether the record has a key for one of these fields. Its value may be blank."""
        return not self._keys.keys().isdisjoint(fields)

    def has_only(self, fields: frozenset[str]) -> bool:
        """Whether the record has no field but these, apart from its risks and attributes."""
        record = self.record
        return fields.issuperset(self._keys) and not (record.aliases or record.unverified_reasons)

    def has_value(self, field: str) -> bool:
        """Whether the record has a value for a field that is not blank."""
        return field in self._keys and not is_blank(self._values[self._keys[field]])

    def raw(self, field: str) -> Any:
        """The value as the file has it, or None."""
        key = self._keys.get(field)
        return None if key is None else self._values[key]

    def key(self, field: str) -> str | None:
        """The file's own key for a field."""
        return self._keys.get(field)

    def values(self, field: str) -> list[tuple[str, Any]]:
        """The keys and non-blank values of a field, including numbered keys such as `Link 2`."""
        if field not in self._keys:
            return []
        keys = (self._keys[field], *self._key_map.numbered.get(field, ()))
        return [(key, self._values[key]) for key in keys if key and not is_blank(self._values[key])]

    def read(self, field: str, converter: Callable[[Any], Value]) -> Value | None:
        """The converted value of a field, or None if it is missing, blank or bad."""
        key = self._keys.get(field)
        if key is None or is_blank(self._values[key]):
            return None
        return self.convert(key, self._values[key], converter)

    def convert(self, key: str, value: Any, converter: Callable[[Any], Value]) -> Value | None:
        """Convert the value under `key`. If it is bad, log a fault and return None."""
        try:
            return converter(value)
        except BadValueError as error:
            problem = f", {error.problem}" if error.problem else ""
            cause = f"{key} is {quote_value(value)}{problem}"
            self.log.add(Fault(cause, error.fix, self._place(key)))
            return None

    def text(self, field: str) -> str:
        """An optional text, without surrounding spaces."""
        if is_plain_text(value := self.raw(field)):
            return value.strip()
        return (self.read(field, as_text) or "").strip()

    def name(self, field: str) -> str:
        """A required name, as typed. If it is missing or bad, log a fault and return ""."""
        key = self._keys.get(field)
        if key is not None and is_plain_text(value := self._values[key]):
            return str(value)
        name = "" if key is None else self.convert(key, self._values[key], as_text)
        if name is not None and not name.strip():
            typos = [key for key in self._key_map.others if is_typo_of(normalize_key(key), field)]
            fix = f"did you mean {field!r} for {typos[0]!r}?" if typos else "give one"
            self.fault(f"the {self.vocabulary.kind} has no {field}", fix, field)
            return ""
        return name or ""

    def number(self, field: str) -> float | None:
        """An optional number, checked and converted to the field's standard unit."""
        if field not in self._keys:
            return None
        quantity, unit = self.vocabulary.quantities[field], self._key_map.units[field]
        decimal = self.record.header.decimal if self.record.header else ""
        return self.read(field, lambda value: quantity.read(value, unit, decimal))

    def reliability(self) -> Reliability:
        """The probability of being down, as given or computed from `mtbf` and `mttr`.

        `cuts_per_year` stands for `mtbf` if neither that nor a probability is given.
        """
        if not self.has_any(RELIABILITY_FIELDS):
            return NO_RELIABILITY
        given, mtbf, mttr = self.number("probability"), self.number("mtbf"), self.number("mttr")
        if self.has_value("cuts_per_year"):
            if mttr is not None and given is None and not self.has_value("mtbf"):
                return self._reliability_from_cuts(mttr)
            self._warn_about_unused_cuts(is_replaced=given is not None or mtbf is not None)
        computed = None
        if mtbf is not None and mttr is not None:
            computed = mttr / (mtbf + mttr)
            if computed >= 1 or (given is not None and abs(given - computed) > 0.01 * computed):
                fix = "check both" if given is None else f"fix or remove the stated {given}"
                self.fault(f"mtbf and mttr give the probability {computed:.3g}", fix, "mtbf")
        elif given is None and self.has_value("mtbf") != self.has_value("mttr"):
            fix = "give both, in hours, or give a probability"
            self.fault("only one of mtbf and mttr is given", fix, "mtbf")
        return {"probability": computed if given is None else given, "mtbf": mtbf, "mttr": mttr}

    def _reliability_from_cuts(self, mttr: float) -> Reliability:
        reliability = reliability_from_cuts(self.number("cuts_per_year") or 0, mttr)
        if reliability["probability"] == 1:
            self.fault("cuts_per_year and mttr give the probability 1", "check both", "mttr")
        return reliability

    def _warn_about_unused_cuts(self, is_replaced: bool) -> None:
        key, kind = self.key("cuts_per_year"), self.vocabulary.kind
        if is_replaced:
            self.log.note(f"{key!r} is not used where the {kind} also has a probability or mtbf")
        else:
            self.log.warn(
                f"{key!r} gives no probability without a time to repair; give each such {kind} "
                "its mttr in hours"
            )

    def risk_values(self) -> list[tuple[str, Any]]:
        """Each key that names risks, with its value."""
        keys, colors = self._key_map.risks, self._key_map.colors
        if colors:
            keys = [key for key in keys if not (key in colors and self._is_drawing_color(key))]
        return [(key, self._values[key]) for key in keys]

    def names(self, values: Iterable[tuple[str, Any]]) -> list[str]:
        """All the names listed in these (key, value) pairs."""
        names: list[str] = []
        for key, value in values:
            names += self.convert(key, value, as_names) or ()
        return names

    def risk_names(self, values: Sequence[tuple[str, Any]]) -> list[str]:
        """Like `names`, but a `null` is kept as a name, because it may stand for unknown risks."""
        if len(values) == 1 and (plain := plain_names(values[0][1])) is not None:
            return plain
        names = self.names(values)
        for _, value in values:
            # In other formats than JSON, None is what a reader gives for a missing value.
            is_json_null = value is None and isinstance(self._values, LocatedDict) and not names
            if is_json_null or is_null(value) or lists_null(value):
                names.append("null")
        return names

    def listed_names(self, field: str, known: Container[str]) -> list[str]:
        """The names listed in a field. Text that is exactly one `known` name is not split."""
        names = []
        for key, value in self.values(field):
            is_text = isinstance(value, str) and type(value) is not FormattedCell
            if is_text and as_text(value).strip() in known:
                names.append(as_text(value))
            else:
                names += self.convert(key, value, as_names) or ()
        return [name.strip() for name in names]

    def all_values(self) -> dict[str, Any]:
        """Every key and value, including those nested under `attributes`."""
        return {**self._values, **(self._nested_attributes() or {})}

    def attributes(self) -> dict[str, Any]:
        """The values that belong to no field. Warns about keys that may have been meant as one."""
        if not (self._key_map.others or self._key_map.colors or "attributes" in self._keys):
            return {}
        keys = [*self._key_map.others, *filter(self._is_drawing_color, self._key_map.colors)]
        values = {key: self._values[key] for key in keys}
        if (nested := self._nested_attributes()) is not None:
            values.update(nested)
        elif key := self.key("attributes"):
            values[key] = self._values[key]
        decimal = self.record.header.decimal if self.record.header else None
        is_column = self.record.header is not None
        attributes = {}
        for key, value in values.items():
            if is_blank(value):
                continue
            attributes[str(key)] = self.convert(key, value, lambda raw: as_attribute(raw, decimal))
            warning = ignored_key_warning(
                str(key), value, self.vocabulary, self._key_map, is_column
            )
            if warning and not self._is_color_attribute(str(key)):
                self.log.warn(warning)
        return attributes

    def typed_attributes(self) -> dict[str, Any]:
        """The values that belong to no field, with each single value as the text that was typed."""
        used = self._keys.values()
        values = {key: self._values[key] for key in self._key_map.others if key not in used}
        values.update(self._nested_attributes() or {})
        return {
            key: self.convert(
                key, value, as_attribute if isinstance(value, dict | list) else as_text
            )
            for key, value in values.items()
            if not is_blank(value)
        }

    def fault(self, cause: str, fix: str = "", field: str = "") -> None:
        """Log a fault in this record, on the line of `field` if that is known."""
        self.log.add(Fault(cause, fix, self._place(self.key(field))))

    def key_fault(self, key: str, cause: str, fix: str) -> None:
        """Log a fault in a key. In a table it is reported once, at the header."""
        header = self.record.header
        self.log.add(Fault(cause, fix, header.place if header else self._place(key)))

    def _nested_attributes(self) -> Mapping[str, Any] | None:
        nested = self.read("attributes", parse_embedded_json)
        return {str(key): nested[key] for key in nested} if isinstance(nested, Mapping) else None

    def _is_color_attribute(self, key: str) -> bool:
        return any(is_form_of(key, color_key) for color_key in self._color_keys)

    def _is_drawing_color(self, key: str) -> bool:
        """Whether this is a display color such as `color: "#ff0000"`. If so, a note says so."""
        value = self._values[key]
        if key in self._drawing_keys:
            if not self._is_color_attribute(key):
                self.log.warn(
                    f"the values under {key!r} look like drawing colors, and are not read as "
                    "SRLGs; if they are SRLGs, rename the key to 'srlgs'"
                )
            return True
        if not isinstance(value, str) or not _DRAWING_COLOR.fullmatch(value.strip()):
            return False
        self.log.note(f"drawing colors under the key {key!r} are not read as SRLGs")
        return True

    def _place(self, key: str | None) -> Place:
        place, name = self.record.place_of(key), self.raw("id")
        if isinstance(name, str | int) and not is_blank(name):
            element = f"{self.vocabulary.kind} {quote_value(str(name).strip())}"
            return replace(place, element=element)
        return place
