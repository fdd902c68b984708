"""The two ways of grouping links, as asked for, and the words for each."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from mcpath.model.errors import Fault, InputError
from mcpath.model.text import clean_number
from mcpath.model.validation import flag_name, invalid_option, real_or_nan

Kind = Literal["disk", "corridor"]

DEFAULT_MIN_LENGTH = 1
_LARGEST = 1_000_000
_RANGES = {
    "disk": (0.001, "a radius in km"),
    "corridor": (0.001, "a distance in metres"),
    "min_length": (0, "a length in km"),
}


@dataclass(frozen=True, slots=True)
class DiskRule:
    kind: ClassVar[Kind] = "disk"
    reach_km: float

    @property
    def options(self) -> dict[str, float]:
        return {"disk": self.reach_km}

    @property
    def stem(self) -> str:
        """What the names of its groups begin with."""
        return f"disk-{self.reach_km}km-"

    @property
    def wording(self) -> str:
        return f"one disk of radius {self.reach_km} km can touch"


@dataclass(frozen=True, slots=True)
class CorridorRule:
    kind: ClassVar[Kind] = "corridor"
    metres: float
    min_length: float

    @property
    def reach_km(self) -> float:
        return self.metres / 1000

    @property
    def options(self) -> dict[str, float]:
        return {"corridor": self.metres, "min_length": self.min_length}

    @property
    def stem(self) -> str:
        return f"corridor-{self.metres}m-"

    @property
    def wording(self) -> str:
        return f"run within {self.metres} m of each other for at least {self.min_length} km"


Rule = DiskRule | CorridorRule


def as_flags(rule: Rule) -> str:
    """A rule as the command line asks for it.

    >>> as_flags(CorridorRule(50, 1))
    '--corridor 50 --min-length 1'
    """
    return " ".join(f"{flag_name(name)} {value}" for name, value in rule.options.items())


def rules_for(disk: float | None, corridor: float | None, min_length: float | None) -> list[Rule]:
    """The rules that the options ask for; InputError with all that is wrong with them."""
    if faults := list(_faults({"disk": disk, "corridor": corridor, "min_length": min_length})):
        raise InputError(*faults)
    rules: list[Rule] = [] if disk is None else [DiskRule(clean_number(disk))]
    if corridor is not None:
        length = DEFAULT_MIN_LENGTH if min_length is None else clean_number(min_length)
        rules.append(CorridorRule(clean_number(corridor), length))
    return rules


def _faults(options: dict[str, Any]) -> Iterator[Fault]:
    given = {name: value for name, value in options.items() if value is not None}
    for name, value in given.items():
        least, wanted = _RANGES[name]
        if not least <= real_or_nan(value) <= _LARGEST:
            yield invalid_option(name, value, f"give {wanted}, from {least} to {_LARGEST:,}")
    if "min_length" in given and "corridor" not in given:
        yield Fault("`min_length` applies only to corridors", "add `corridor`, or leave it out")
    elif not given:
        yield Fault(
            "there is nothing to derive",
            "give `disk` (a radius in km), `corridor` (a distance in metres) or both",
        )
