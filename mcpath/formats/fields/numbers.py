"""Numbers as people write them: decimal commas, grouped digits and units."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from mcpath.formats.fields.fault_log import BadValueError
from mcpath.model.risks import HOURS_A_YEAR

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([,' ]\d{3})+(\.\d+)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([.' ]\d{3})+(,\d+)?"),
}
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_WITH_UNIT = re.compile(r"(.*\d) ?([a-z%°/]+)", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans("\u00a0\u202f\u2009\u2019\u2212", "   '-")
_TYPOGRAPHY |= {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # full-width forms
_LONGEST = 400

ONE_RATE = "capacities and bandwidths must all use the same unit"


@dataclass(frozen=True, slots=True)
class Quantity:
    """A kind of number: the values it may take, and the units it may be given in."""

    wanted: str
    holds: Callable[[float], bool]
    units: Mapping[str, float] = field(default_factory=dict)  # none: any unit is the user's own
    small: bool = False  # never in the thousands, so a mark in it is a decimal mark
    labels: Collection[str] = ()  # what may follow a number that has no `units`

    def read(self, value: Any, unit: str = "", decimal: str = "") -> float:
        """`value` in the standard unit; `unit` and `decimal` are what its table says of it."""
        number = math.nan
        if isinstance(value, str):
            text = value.strip().translate(_TYPOGRAPHY)[:_LONGEST]
            match = _WITH_UNIT.fullmatch(text)
            if match and match[2].lower() in (self.units or self.labels):
                text, unit = match[1], match[2].lower()
            elif match and self.labels:
                raise BadValueError("", f"give the number without a unit, or in Gb/s: {ONE_RATE}")
            if not self.small and (match := _TWO_WAYS.fullmatch(text)):
                _require_decimal(text, match[1], decimal)
            number = _number(text)
        elif not isinstance(value, bool):
            with suppress(TypeError, ValueError, OverflowError):
                number = float(value)
        if unit and self.units:
            if unit not in self.units:
                raise BadValueError(f"in the unknown unit {unit!r}", f"give {self.wanted}")
            if self.units[unit] != 1:
                number = float(f"{number * self.units[unit]:.15g}")
        if not (math.isfinite(number) and self.holds(number)):
            raise BadValueError("", f"give {self.wanted}")
        return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _units(*sizes: tuple[str, float]) -> dict[str, float]:
    return {unit: size for names, size in sizes for unit in names.split()}


_KM = _units(
    ("km kms kilometres kilometers", 1),
    ("m metres meters", 0.001),
    ("mi mile miles", 1.609344),
    ("ft feet", 0.0003048),
)
_HOURS = _units(
    ("h hr hrs hour hours", 1),
    ("min minutes", 1 / 60),
    ("d day days", 24),
    ("y yr year years", HOURS_A_YEAR),
)
_SHARES = _units(("01 fraction", 1), ("% percent pct", 0.01), ("ppm", 1e-6))
_DEGREES = _units(("° deg degrees dd wgs84", 1))

AMOUNT = Quantity("a finite number, 0 or more", lambda amount: amount >= 0)
# Only one unit may be spelled out, so that 100G is never set against 500M as 100 against 500.
RATE = replace(AMOUNT, labels=("g", "gb/s", "gbps", "gbit/s"))
LENGTH = Quantity("a length in km, 0 or more", lambda km: km >= 0, _KM)
COORDINATE = Quantity("a position in km", lambda km: abs(km) < 1e15, _KM)
LATITUDE = Quantity("degrees from -90 to 90", lambda lat: abs(lat) <= 90, _DEGREES, small=True)
LONGITUDE = Quantity("degrees from -180 to 180", lambda lon: abs(lon) <= 360, _DEGREES, small=True)
PROBABILITY = Quantity(
    "the fraction of time down, at least 0 and less than 1",
    lambda p: 0 <= p < 1,
    _SHARES,
    small=True,
)
UPTIME = Quantity("a number of hours above 0", lambda hours: hours > 0, _HOURS)
DOWNTIME = Quantity("a number of hours, 0 or more", lambda hours: hours >= 0, _HOURS)


def decimal_mark(texts: Iterable[str]) -> str:
    """The decimal mark that these numbers show beyond doubt, else "".

    >>> decimal_mark(["1,234", "41,5"]), decimal_mark(["1,234", "7"])
    (',', '')
    """
    marks = {
        max(".,", key=text.rfind)
        for text in texts
        if text.count(".") == 1 or text.count(",") == 1
        if not _TWO_WAYS.fullmatch(text) and not math.isnan(_number(text))
    }
    return marks.pop() if len(marks) == 1 else "?" if marks else ""


def with_decimal_point(text: str, decimal: str) -> str:
    """A cell that is surely a number with a decimal comma, as `float` reads it; else as it is."""
    if text.count(",") != 1 or decimal == "." or (decimal != "," and _TWO_WAYS.fullmatch(text)):
        return text
    plain = _ungrouped(text, ",")
    return plain if _PLAIN.fullmatch(plain) else text


def _require_decimal(text: str, mark: str, decimal: str) -> None:
    """Refuse `1,234` unless its mark is known to be the decimal one."""
    if mark != (decimal or "."):
        whole, fraction = text.replace(mark, ""), text.replace(mark, ".")
        doubt = f"which may mean {whole} or {fraction}, because {mark!r} can separate thousands"
        raise BadValueError(doubt, f"write {whole}, or {text}0 for the fraction")


def _number(text: str) -> float:
    if _PLAIN.fullmatch(text):
        return float(text)
    readings = (_ungrouped(text, mark) for mark in ",.")
    return next((float(plain) for plain in readings if _PLAIN.fullmatch(plain)), math.nan)


def _ungrouped(text: str, decimal: str) -> str:
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^\d+\-{decimal}]", "", text)
    return text.replace(decimal, ".")
