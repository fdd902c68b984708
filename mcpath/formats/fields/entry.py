"""A record seen through its vocabulary: checked values by field, and faults with their place."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypedDict, TypeVar

from mcpath.formats.fields.fault_log import BadValueError, FaultLog, quote_value
from mcpath.formats.fields.records import LocatedDict, Record
from mcpath.formats.fields.values import (
    MOST_DEPTH,
    as_attribute,
    as_names,
    as_text,
    is_blank,
    parse_embedded_json,
)
from mcpath.formats.fields.vocabulary import (
    Vocabulary,
    is_form_of,
    is_typo_of,
    looks_like_risk_key,
    map_keys,
    normalize_key,
    without_unit,
)
from mcpath.model.errors import Fault, Place

Value = TypeVar("Value")

_DRAWING_COLOR = re.compile(r"#([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})|rgba?\([\d., %]+\)", re.I)


class Reliability(TypedDict):
    probability: float | None
    mtbf: float | None
    mttr: float | None


class Entry:
    """The fields of one record. A value that cannot be read is logged, and reads as not given."""

    def __init__(
        self, record: Record, vocabulary: Vocabulary, log: FaultLog, spare: str = ""
    ) -> None:
        """`spare` is a squashed key that the caller reads itself, whatever it looks like."""
        self.record, self.log = record, log
        self._vocabulary, self._spare = vocabulary, spare
        self._fields = record.fields
        self._layout = map_keys(vocabulary, tuple(record.fields))
        if record.fault:
            log.add(record.fault)
        for first, second in self._layout.repeats:
            self.key_fault(second, f"{second!r} repeats {first!r}", "keep one of them")
        for key, meant in self._layout.slips:
            if not is_form_of(key, spare):
                fix = f"did you mean {meant!r}? If not, rename the key"
                self.key_fault(key, f"unknown key {key!r}", fix)

    def raw(self, field: str) -> Any:
        """The value as the file has it, or None."""
        key = self._layout.keys.get(field)
        return None if key is None else self._fields[key]

    def key(self, field: str) -> str | None:
        """The file's own key for a field."""
        return self._layout.keys.get(field)

    def values(self, field: str) -> list[tuple[str, Any]]:
        """Each key that gives something for a field, which may have numbered ones, with that."""
        keys = filter(None, (self.key(field), *self._layout.more.get(field, ())))
        return [(key, self._fields[key]) for key in keys if not is_blank(self._fields[key])]

    def read(self, field: str, convert: Callable[[Any], Value]) -> Value | None:
        """The converted value, if one is given."""
        key = self._layout.keys.get(field)
        if key is None or is_blank(self._fields[key]):
            return None
        return self.converted(key, self._fields[key], convert)

    def converted(self, key: str, value: Any, convert: Callable[[Any], Value]) -> Value | None:
        try:
            return convert(value)
        except BadValueError as bad:
            cause = ", ".join(filter(None, (f"{key} is {quote_value(value)}", bad.problem)))
            self.log.add(Fault(cause, bad.fix, self._place(key)))
            return None

    def text(self, field: str) -> str:
        """An optional text, without surrounding space."""
        return (self.read(field, as_text) or "").strip()

    def name(self, field: str) -> str:
        """A name that must be there, as typed."""
        key = self.key(field) or field
        name = self.converted(key, self.raw(field), as_text)
        if name is not None and not name.strip():
            meant = [
                other for other in self._layout.others if is_typo_of(normalize_key(other), field)
            ]
            fix = f"did you mean {field!r} for {meant[0]!r}?" if meant else "give one"
            self.fault(f"the {self._vocabulary.kind} has no {field}", fix, field)
        return name if name and name.strip() else ""

    def number(self, field: str) -> float | None:
        if field not in self._layout.keys:
            return None
        quantity, unit = self._vocabulary.quantities[field], self._layout.units[field]
        decimal = self.record.heading.decimal if self.record.heading else ""
        return self.read(field, lambda value: quantity.read(value, unit, decimal))

    def reliability(self) -> Reliability:
        """The probability of being down, as stated or from `mtbf` and `mttr`."""
        stated, mtbf, mttr = self.number("probability"), self.number("mtbf"), self.number("mttr")
        if mtbf is not None and mttr is not None:
            derived = mttr / (mtbf + mttr)
            if derived >= 1 or (stated is not None and abs(stated - derived) > 0.01 * derived):
                cause = f"mtbf and mttr give the probability {derived:.3g}"
                fix = "check both" if stated is None else f"fix or remove the stated {stated}"
                self.fault(cause, fix, "mtbf")
            stated = derived if stated is None else stated
        elif stated is None and is_blank(self.raw("mtbf")) != is_blank(self.raw("mttr")):
            fix = "give both, in hours, or give a probability"
            self.fault("only one of mtbf and mttr is given", fix, "mtbf")
        return {"probability": stated, "mtbf": mtbf, "mttr": mttr}

    def risk_values(self) -> Iterator[tuple[str, Any]]:
        """Each key that names risks, with its value."""
        return ((key, self._fields[key]) for key in self._layout.risks if not self._paints(key))

    def colors(self) -> list[str]:
        return self.names(self.risk_values())

    def names(self, values: Iterable[tuple[str, Any]]) -> list[str]:
        """All the names that these keys and values list."""
        found = (self.converted(key, value, as_names) for key, value in values)
        return [name for names in found for name in names or ()]

    def stated(self) -> dict[str, Any]:
        """Every key and value, those set apart under `attributes` included."""
        return {**self._fields, **(self._set_apart() or {})}

    def attributes(self) -> dict[str, Any]:
        """Whatever no field stands for."""
        keys = [*self._layout.others, *filter(self._paints, self._layout.risks)]
        found = {key: self._fields[key] for key in keys}
        if (apart := self._set_apart()) is not None:
            found.update(apart)
        elif key := self.key("attributes"):
            found[key] = self._fields[key]
        decimal = self.record.heading.decimal if self.record.heading else None
        kept = {}
        for key, value in found.items():
            if not is_blank(value):
                kept[str(key)] = self.converted(key, value, lambda v: as_attribute(v, decimal))
                self._mind_unused(str(key), value)
        return kept

    def fault(self, cause: str, fix: str = "", field: str = "") -> None:
        self.log.add(Fault(cause, fix, self._place(self.key(field))))

    def key_fault(self, key: str, cause: str, fix: str) -> None:
        """A fault of a key, which in a table is one of the header."""
        heading = self.record.heading
        self.log.add(Fault(cause, fix, heading.place if heading else self._place(key)))

    def _set_apart(self) -> Mapping[str, Any] | None:
        held = self.read("attributes", parse_embedded_json)
        return {str(key): held[key] for key in held} if isinstance(held, Mapping) else None

    def _paints(self, key: str) -> bool:
        value = self._fields[key]
        if not isinstance(value, str) or not _DRAWING_COLOR.fullmatch(value.strip()):
            return False
        if paints := normalize_key(key) in ("color", "colour"):
            self.log.note(f"drawing colors under the key {key!r} are not read as SRLGs")
        return paints

    def _mind_unused(self, key: str, value: Any) -> None:
        kind = self._vocabulary.kind
        if is_form_of(key, self._spare):
            return
        meant = _meant(self._vocabulary, key)
        if meant in ("links", "nodes") and kind == "network" and isinstance(value, list):
            self.log.warn(f"the list {key!r} is not read, because {self.key(meant)!r} is used")
        elif meant in _measures(self._vocabulary) and self.key(meant) is None:
            self.log.warn(f"the {kind} key {key!r} is not read; did you mean {meant!r}?")
        elif kind == "SRLG" and (looks_like_risk_key(key) or _holds_members(key, value)):
            self.log.warn(f"the SRLG key {key!r} is not read; members go under 'links' or 'nodes'")
        elif looks_like_risk_key(key) or _holds_risky_key(value):
            fix = f", or use --color-by {key!r}" if kind == "link" else ""
            self.log.warn(
                f"the {kind} key {key!r} is not read as SRLGs; if it lists SRLGs, "
                f"put them under 'srlgs'{fix}"
            )

    def _place(self, key: str | None) -> Place:
        place, name = self.record.place_of(key), self.raw("id")
        if isinstance(name, str | int) and not is_blank(name):
            return replace(
                place, element=f"{self._vocabulary.kind} {quote_value(str(name).strip())}"
            )
        return place


@lru_cache(maxsize=64)
def _measures(vocabulary: Vocabulary) -> tuple[str, ...]:
    """The fields, other than risks, that change a result if they go unread."""
    return (*vocabulary.quantities, *(x for x in ("geometry", "unplaced") if x in vocabulary.names))


@lru_cache(maxsize=1024)
def _meant(vocabulary: Vocabulary, key: str) -> str:
    """The list that an unused key names, or the measure whose name it misses by a slip."""
    if meaning := vocabulary.meaning(key):
        return "" if meaning.field in _measures(vocabulary) else meaning.field
    word = normalize_key(without_unit(key))
    # Short names are one slip from too many words: `host` is no `cost`, though `cots` is.
    close = (x for x in _measures(vocabulary) if len(x) > 4 or sorted(x) == sorted(word))
    return next((field for field in close if is_typo_of(word, field)), "")


def _holds_members(key: str, value: Any) -> bool:
    return isinstance(value, list) or bool(re.search("link|span|fib|member", key, re.IGNORECASE))


def _holds_risky_key(value: Any, depth: int = 0) -> bool:
    if depth > MOST_DEPTH or (isinstance(value, LocatedDict) and value.is_template):
        return False
    if isinstance(value, dict):
        return any(map(looks_like_risk_key, map(str, value))) or _holds_risky_key(
            [*value.values()], depth
        )
    return isinstance(value, list) and any(_holds_risky_key(item, depth + 1) for item in value)
