"""The two rules for grouping links: by disk and by corridor."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from mcpath.model.errors import Fault
from mcpath.model.text import clean_number
from mcpath.model.validation import invalid_option, raise_faults, real_or_nan

Kind = Literal["disk", "corridor"]

DEFAULT_MIN_LENGTH = 1
_MAXIMUM = 1_000_000
_MINIMUM_AND_MEANING = {
    "disk": (0.001, "a radius in km"),
    "corridor": (0.001, "a distance in metres"),
    "min_length": (0, "a length in km"),
}


@dataclass(frozen=True, slots=True)
class DiskRule:
    """Groups the links that one disk of radius `reach_km` can touch."""

    kind: ClassVar[Kind] = "disk"
    reach_km: float

    @property
    def options(self) -> dict[str, float]:
        """The keywords of `derive` that select this rule."""
        return {"disk": self.reach_km}

    @property
    def name_prefix(self) -> str:
        """The start of the names of this rule's SRLGs."""
        return f"disk-{self.reach_km}km-"

    @property
    def wording(self) -> str:
        """The words that follow "links that" in a description of this rule."""
        return f"one disk of radius {self.reach_km} km can touch"


@dataclass(frozen=True, slots=True)
class CorridorRule:
    """Groups the links that run within `metres` of each other for `min_length` km."""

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
    def name_prefix(self) -> str:
        return f"corridor-{self.metres}m-"

    @property
    def wording(self) -> str:
        return f"run within {self.metres} m of each other for at least {self.min_length} km"


Rule = DiskRule | CorridorRule


def as_flags(rule: Rule) -> str:
    """A rule written as flags. Network files store this text, so it must not change.

    >>> as_flags(CorridorRule(50, 1))
    '--corridor 50 --min-length 1'
    """
    return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in rule.options.items())


def rules_for(disk: float | None, corridor: float | None, min_length: float | None) -> list[Rule]:
    """The rules that the options select. Raise InputError with every fault in the options."""
    raise_faults(_faults({"disk": disk, "corridor": corridor, "min_length": min_length}))
    rules: list[Rule] = [] if disk is None else [DiskRule(clean_number(disk))]
    if corridor is not None:
        length = DEFAULT_MIN_LENGTH if min_length is None else clean_number(min_length)
        rules.append(CorridorRule(clean_number(corridor), length))
    return rules


def _faults(options: dict[str, Any]) -> Iterator[Fault]:
    given = {name: value for name, value in options.items() if value is not None}
    for name, value in given.items():
        minimum, meaning = _MINIMUM_AND_MEANING[name]
        if not minimum <= real_or_nan(value) <= _MAXIMUM:
            yield invalid_option(name, value, f"give {meaning}, from {minimum} to {_MAXIMUM:,}")
    if "min_length" in given and "corridor" not in given:
        yield Fault("`min_length` applies only to corridors", "add `corridor`, or leave it out")
    elif not given:
        yield Fault(
            "there is nothing to derive",
            "give `disk` (a radius in km), `corridor` (a distance in metres) or both",
        )
