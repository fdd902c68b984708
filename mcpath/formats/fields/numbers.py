"""Numbers as people write them: decimal commas, grouped digits and units."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from mcpath.formats.fields.fault_log import BadValueError
from mcpath.model.risks import HOURS_A_YEAR

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# Numbers with thousands separators, by decimal mark.
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([,' ]\d{3})+(\.\d+)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([.' ]\d{3})+(,\d+)?"),
}
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # such as 1,234
_WITH_UNIT = re.compile(r"(.*\d) ?([a-z%°/]+)", re.IGNORECASE)
# Special spaces, the curly apostrophe and the minus sign.
_TO_ASCII = str.maketrans("\u00a0\u202f\u2009\u2019\u2212", "   '-")
_TO_ASCII |= {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # full-width forms
_UNLIMITED = re.compile(r"\+?(\.?inf|infinity|infinite|∞)|unlimited", re.IGNORECASE)
_CURRENCY_SIGNS = "$€£¥₹"
_MAX_LENGTH = 400

SAME_UNIT_RULE = "capacities and bandwidths must all use the same unit"


@dataclass(frozen=True, slots=True, eq=False)
class Quantity:
    """A kind of number: the values it may take, and the units it may be given in."""

    expected: str  # describes a valid value in error messages
    is_valid: Callable[[float], bool]
    units: Mapping[str, float] = field(default_factory=dict)  # factors to the standard unit
    small: bool = False  # always below 1,000, so a comma or point in it is a decimal mark
    labels: Collection[str] = ()  # units that may follow the number and need no conversion

    def can_read(self, value: Any, unit: str = "", decimal: str = "") -> bool:
        """Whether `read` accepts the value."""
        try:
            self.read(value, unit, decimal)
        except BadValueError:
            return False
        return True

    def read(self, value: Any, unit: str = "", decimal: str = "") -> float:
        """The value in the standard unit. Raises BadValueError if it is not valid.

        `unit` is the unit in the value's key, and `decimal` is the decimal mark of its table.
        """
        if isinstance(value, str):
            return _read_text(self, value.strip()[:_MAX_LENGTH], unit, decimal)
        number = math.nan
        if not isinstance(value, bool):
            with suppress(TypeError, ValueError, OverflowError):
                number = float(value)
        return self.in_standard_unit(number, unit)

    def in_standard_unit(self, number: float, unit: str) -> float:
        """Convert a number from `unit`. Raises BadValueError if the result is not valid."""
        if unit and self.units:
            if unit not in self.units:
                raise BadValueError(f"in the unknown unit {unit!r}", f"give {self.expected}")
            if self.units[unit] != 1:
                number = float(f"{number * self.units[unit]:.15g}")
        if not (math.isfinite(number) and self.is_valid(number)):
            raise BadValueError("", f"give {self.expected}")
        return int(number) if number.is_integer() and abs(number) < 2**53 else number


@lru_cache(maxsize=4096)  # costs, capacities and probabilities repeat often
def _read_text(quantity: Quantity, text: str, unit: str, decimal: str) -> float:
    text = text.translate(_TO_ASCII)
    match = _WITH_UNIT.fullmatch(text)
    if match and match[2].lower() in (quantity.units or quantity.labels):
        text, unit = match[1], match[2].lower()
    elif match and quantity.labels:
        raise BadValueError("", f"give the number alone or in Gb/s: {SAME_UNIT_RULE}")
    if not quantity.small and (match := _AMBIGUOUS.fullmatch(text)):
        _reject_ambiguous(text, match[1], decimal)
    return quantity.in_standard_unit(_parse_number(text), unit)


def split_currency(value: Any) -> tuple[Any, str]:
    """An amount of money without its currency sign, and that sign if it has one.

    >>> split_currency("$1,250,000"), split_currency(7)
    (('1,250,000', '$'), (7, ''))
    """
    if not isinstance(value, str):
        return value, ""
    text = value.strip()
    amount = text.strip(_CURRENCY_SIGNS)
    return amount.strip(), text.replace(amount, "")


def _units(*factors: tuple[str, float]) -> dict[str, float]:
    """The factor for each unit, from pairs of space-separated names and their factor."""
    return {unit: factor for names, factor in factors for unit in names.split()}


_KM = _units(
    ("km kms kilometre kilometres kilometer kilometers", 1),
    ("m metre metres meter meters", 0.001),
    ("cm centimetres centimeters", 0.00001),
    ("mi mile miles", 1.609344),
    ("ft foot feet", 0.0003048),
    ("in inch inches", 0.0000254),
)
_HOURS = _units(
    ("h hr hrs hour hours", 1),
    ("min minutes", 1 / 60),
    ("d day days", 24),
    ("y yr year years", HOURS_A_YEAR),
)
_FRACTIONS = _units(("01 fraction", 1), ("% percent pct", 0.01), ("ppm", 1e-6))
_DEGREES = _units(("° deg degrees dd wgs84", 1))

AMOUNT = Quantity("a finite number, 0 or more", lambda amount: amount >= 0)
# Only Gb/s may follow a number, so that 100G and 500M are never compared as 100 and 500.
RATE = replace(AMOUNT, labels=("g", "gb/s", "gbps", "gbit/s", "ge", "gbe", "gige"))
LENGTH = Quantity("a length in km, 0 or more", lambda km: km >= 0, _KM)
COORDINATE = Quantity("a position in km", lambda km: abs(km) < 1e15, _KM)
LATITUDE = Quantity("degrees from -90 to 90", lambda lat: abs(lat) <= 90, _DEGREES, small=True)
LONGITUDE = Quantity("degrees from -180 to 180", lambda lon: abs(lon) <= 360, _DEGREES, small=True)
PROBABILITY = Quantity(
    "the fraction of time down, at least 0 and less than 1",
    lambda p: 0 <= p < 1,
    _FRACTIONS,
    small=True,
)
FREQUENCY = Quantity("a number of cuts a year, 0 or more", lambda cuts: cuts >= 0, small=True)
UPTIME = Quantity("a number of hours above 0", lambda hours: hours > 0, _HOURS)
DOWNTIME = Quantity("a number of hours, 0 or more", lambda hours: hours >= 0, _HOURS)


def is_unlimited(value: Any) -> bool:
    """Whether a capacity means "no limit", as `+INF` does in GML."""
    if isinstance(value, str):
        return _UNLIMITED.fullmatch(value.strip()) is not None
    return isinstance(value, float) and value == math.inf


def decimal_mark(texts: Iterable[str]) -> str:
    """The decimal mark that these numbers clearly use: "" if unknown, "?" if they use both.

    >>> decimal_mark(["1,234", "41,5"]), decimal_mark(["1,234", "7"])
    (',', '')
    """
    marks = {
        max(".,", key=text.rfind)
        for text in texts
        if text.count(".") == 1 or text.count(",") == 1
        if not _AMBIGUOUS.fullmatch(text) and not math.isnan(_parse_number(text))
    }
    return "?" if len(marks) > 1 else "".join(marks)


def with_decimal_point(text: str, decimal: str) -> str:
    """Rewrite a number that clearly has a decimal comma for `float`. Other text is unchanged."""
    if text.count(",") != 1 or decimal == "." or (decimal != "," and _AMBIGUOUS.fullmatch(text)):
        return text
    plain = _to_plain(text, ",")
    return plain if _PLAIN.fullmatch(plain) else text


def _reject_ambiguous(text: str, mark: str, decimal: str) -> None:
    """Reject a number such as `1,234`, unless its mark is known to be the decimal mark."""
    if mark != (decimal or "."):
        whole, fraction = text.replace(mark, ""), text.replace(mark, ".")
        problem = f"which may mean {whole} or {fraction}, because {mark!r} can separate thousands"
        raise BadValueError(problem, f"write {whole}, or {text}0 for the fraction")


def _parse_number(text: str) -> float:
    """The number in the text, with either decimal mark, or NaN if it is not a number."""
    if _PLAIN.fullmatch(text):
        return float(text)
    readings = (_to_plain(text, mark) for mark in ",.")
    return next((float(plain) for plain in readings if _PLAIN.fullmatch(plain)), math.nan)


def _to_plain(text: str, decimal: str) -> str:
    """The text without thousands separators, and with a point as its decimal mark."""
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^\d+\-{decimal}]", "", text)
    return text.replace(decimal, ".")
