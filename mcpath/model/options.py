"""The options that shape a route, named as on the command line."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, TypedDict, get_args

from mcpath.model.errors import Fault, InputError, did_you_mean, keyword
from mcpath.model.text import join_names
from mcpath.model.validation import invalid_option, real_or_nan

Protect = Literal["none", "total", "overlap"]
Disjoint = Literal["link", "node", "max", "none"]
Minimize = Literal["count", "probability"]
LinkRisk = Literal["uncolored", "all", "none"]

_CHOICES = {
    "protect": get_args(Protect),
    "disjoint": get_args(Disjoint),
    "minimize": get_args(Minimize),
    "link_risk": get_args(LinkRisk),
}
_NAME_LISTS = ("avoid_node", "avoid_link", "avoid_color")


class ProblemKeywords(TypedDict, total=False):
    """The keywords that say what to find; see `Options`."""

    protect: Protect | None
    disjoint: Disjoint
    minimize: Minimize
    weight: str | None
    link_risk: LinkRisk
    default_probability: float | None
    avoid_node: Iterable[str]
    avoid_link: Iterable[str]
    avoid_color: Iterable[str]
    max_cost: float | None
    max_hops: int | None
    time_limit: float


class RouteKeywords(ProblemKeywords, total=False):
    """The keywords of a public function that routes by one method."""

    method: str


@dataclass(frozen=True, slots=True)
class Options:
    """How to route. Each value is checked here; how they fit together is checked by the router."""

    protect: Protect | None = None  # None: what the method implies
    disjoint: Disjoint = "link"
    method: str = "auto"
    minimize: Minimize = "count"
    weight: str | None = None  # None: cost, else length, else hops
    link_risk: LinkRisk = "uncolored"
    default_probability: float | None = None
    avoid_node: tuple[str, ...] = ()
    avoid_link: tuple[str, ...] = ()
    avoid_color: tuple[str, ...] = ()
    max_cost: float | None = None
    max_hops: int | None = None
    time_limit: float = 30

    def __post_init__(self) -> None:
        if faults := [*self._bad_choices(), *self._bad_numbers()]:
            raise InputError(*faults)

    @classmethod
    def from_keywords(cls, keywords: RouteKeywords) -> "Options":
        """Options from a caller's keywords, where a lone name stands for a list of one."""
        given: dict[str, Any] = dict(keywords)
        for name, value in given.items():
            if name not in _KEYWORDS:
                fix = did_you_mean(name, _KEYWORDS) or f"use {join_names(sorted(_KEYWORDS), 'or')}"
                raise InputError(Fault(f"there is no routing option {name!r}", fix))
            if name in _NAME_LISTS:
                given[name] = (value,) if isinstance(value, str) else tuple(map(str, value or ()))
        return cls(**given)

    def within_limits(self, cost: float, hops: int) -> bool:
        """Whether a path keeps to `max_cost` and `max_hops`."""
        most_cost = math.inf if self.max_cost is None else self.max_cost
        return cost <= most_cost and hops <= (self.max_hops or math.inf)

    def _bad_choices(self) -> Iterator[Fault]:
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if value not in choices and (name, value) != ("protect", None):
                yield Fault(
                    f"{keyword(name)} cannot be {value!r}", f"use {join_names(choices, 'or')}"
                )

    def _bad_numbers(self) -> Iterator[Fault]:
        for name, holds, wanted in _NUMBERS:
            value = getattr(self, name)
            if value is None and name != "time_limit":
                continue
            if not holds(real_or_nan(value)):
                yield invalid_option(name, value, f"give {wanted}")


_KEYWORDS = frozenset(option.name for option in fields(Options))
_NUMBERS: list[tuple[str, Any, str]] = [
    (
        "default_probability",
        lambda p: 0 <= p < 1,
        "a probability that is at least 0 and less than 1",
    ),
    ("max_cost", lambda cost: 0 <= cost < math.inf, "a finite cost of 0 or more"),
    ("max_hops", lambda hops: hops >= 1 and hops % 1 == 0, "a whole number of 1 or more"),
    ("time_limit", lambda seconds: seconds > 0, "a number of seconds above 0"),
]


def resolve_names(
    option: str, names: Iterable[str], resolve: Callable[[str], str], faults: list[Fault]
) -> list[str]:
    """The sorted ids that an option's names stand for. Each unknown name adds to `faults`."""
    found = set()
    for name in [names] if isinstance(names, str) else names:
        try:
            found.add(resolve(str(name)))
        except InputError as error:
            faults += (replace(x, cause=f"{keyword(option)}: {x.cause}") for x in error.faults)
    return sorted(found)
