"""The routing options. `mcpath.route` describes each of them."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, TypedDict, get_args

from mcpath.model.errors import Fault, InputError, did_you_mean, keyword
from mcpath.model.names import as_name_tuple
from mcpath.model.text import clean_number, join_names
from mcpath.model.validation import invalid_option, raise_faults, real_or_nan

Protect = Literal["none", "total", "overlap"]
Disjoint = Literal["link", "node", "max", "none"]
Minimize = Literal["count", "probability", "downtime"]
LinkRisk = Literal["uncolored", "all", "none"]
Cheapest = Literal["both", "working"]

MAX_PATHS = 8

_CHOICES = {
    "protect": get_args(Protect),
    "disjoint": get_args(Disjoint),
    "minimize": get_args(Minimize),
    "link_risk": get_args(LinkRisk),
    "cheapest": get_args(Cheapest),
}
_NAME_LISTS = (
    "avoid_node",
    "avoid_link",
    "avoid_color",
    "avoid_srlg",
    "where",
    "show",
    "diverse_from",
    "via",
)
_SWITCHES = ("node_risk", "diverse", "avoid_unverified", "avoid_inactive")


class ConstraintKeywords(TypedDict, total=False):
    """The keywords of every function that routes: the cost, what to avoid, and the limits."""

    weight: str | None
    avoid_node: Iterable[str]
    avoid_link: Iterable[str]
    avoid_color: Iterable[str]
    max_cost: float | None
    max_hops: int | None
    time_limit: float
    avoid_srlg: Iterable[str]
    avoid_unverified: bool
    avoid_inactive: bool
    where: Iterable[str]


class ProblemKeywords(ConstraintKeywords, total=False):
    """The routing keywords that define the problem: all except `method`."""

    protect: Protect | None
    disjoint: Disjoint | None
    minimize: Minimize
    link_risk: LinkRisk
    default_probability: float | None
    node_risk: bool
    diverse: bool
    show: Iterable[str]
    paths: int | None
    backup_source: str | None
    backup_target: str | None
    diverse_from: Iterable[str]
    via: Iterable[str]
    cheapest: Cheapest


class RouteKeywords(ProblemKeywords, total=False):
    """All routing keywords, for the public functions that use one method."""

    method: str


@dataclass(frozen=True, slots=True)
class Options:
    """How to route. Each value is checked here, and the router checks their combination."""

    protect: Protect | None = None  # by default, the one that the method is made for
    disjoint: Disjoint | None = None  # by default "link", or "none" with `diverse`
    method: str = "auto"
    minimize: Minimize = "count"
    weight: str | None = None  # by default cost, then length, then hops
    link_risk: LinkRisk = "uncolored"
    default_probability: float | None = None
    avoid_node: tuple[str, ...] = ()
    avoid_link: tuple[str, ...] = ()
    avoid_color: tuple[str, ...] = ()
    max_cost: float | None = None
    max_hops: int | None = None
    time_limit: float = 30
    node_risk: bool = False
    diverse: bool = False
    avoid_unverified: bool = False
    avoid_inactive: bool = False
    where: tuple[str, ...] = ()
    show: tuple[str, ...] = ()
    paths: int | None = None  # by default, as many as `protect` needs
    backup_source: str | None = None
    backup_target: str | None = None
    diverse_from: tuple[str, ...] = ()  # paths, as users write them
    via: tuple[str, ...] = ()
    cheapest: Cheapest = "both"

    def __post_init__(self) -> None:
        raise_faults(self._check_choices(), self._check_switches(), self._check_numbers())

    @classmethod
    def from_keywords(cls, keywords: RouteKeywords) -> "Options":
        """Make options from a caller's keywords. A single name counts as a list of one name."""
        given: dict[str, Any] = dict(keywords)
        for name, value in given.items():
            if name not in _KEYWORDS:
                fix = did_you_mean(name, _KEYWORDS) or f"use {join_names(sorted(_KEYWORDS), 'or')}"
                raise InputError(Fault(f"there is no routing option {name!r}", fix))
            if name in _NAME_LISTS:
                given[name] = as_name_tuple(value)
            elif name in ("backup_source", "backup_target") and value is not None:
                given[name] = str(value)
        if "avoid_srlg" in given:
            given["avoid_color"] = given.get("avoid_color", ()) + given.pop("avoid_srlg")
        options = cls(**given)
        if options.diverse and options.protect not in (None, "overlap"):
            protect = keyword("protect", options.protect)
            cause = f"`diverse=True` implies `protect='overlap'`, so it cannot go with {protect}"
            raise InputError(Fault(cause, "leave out one of the two"))
        return options

    @property
    def has_backup_ends(self) -> bool:
        """Whether the backup has a source or a target of its own."""
        return self.backup_source is not None or self.backup_target is not None

    @property
    def path_count(self) -> int:
        """The number of new paths, once `protect` is filled in."""
        if self.paths is not None:
            return int(self.paths)
        if self.has_backup_ends:
            return 2
        return 1 if self.protect == "none" or self.diverse_from else 2

    def with_implied_risks(self) -> "Options":
        """Fill in `disjoint`, `link_risk` and `node_risk` as the other options imply them."""
        disjoint = self.disjoint or "link"
        if self.diverse and self.disjoint in (None, "none"):
            # One demand of a batch may replace `protect`, and only "overlap" can share links.
            disjoint = "none" if self.protect in (None, "overlap") else "link"
        link_risk = "all" if disjoint == "none" else self.link_risk
        node_risk = bool(self.node_risk or self.diverse)
        if (disjoint, link_risk, node_risk) == (self.disjoint, self.link_risk, self.node_risk):
            return self
        return replace(self, disjoint=disjoint, link_risk=link_risk, node_risk=node_risk)

    def recorded(self, read_options: Mapping[str, Any], **own: Any) -> dict[str, Any]:
        """The `options` of a result in JSON: `link_risk`, and all that differs from its default.

        `read_options` are those of the network. `own` are the command's own options, which are
        left out if they are None, False or empty.
        """
        implied = replace(self.with_implied_risks(), disjoint=self.disjoint)
        values = {
            option.name: value
            for option in fields(self)
            if (value := getattr(implied, option.name)) not in (option.default, math.inf)
        }
        values |= {name: value for name, value in own.items() if _is_given(value)}
        changed = {name: _as_json(name, value) for name, value in values.items()}
        return {"link_risk": implied.link_risk, **read_options, **changed}

    def within_limits(self, cost: float, hops: int) -> bool:
        """Whether a path is within `max_cost` and `max_hops`."""
        max_cost = math.inf if self.max_cost is None else self.max_cost
        return cost <= max_cost and hops <= (self.max_hops or math.inf)

    def _check_choices(self) -> Iterator[Fault]:
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if value not in choices and not (value is None and name in ("protect", "disjoint")):
                yield invalid_option(name, value, f"use {join_names(choices, 'or')}")

    def _check_switches(self) -> Iterator[Fault]:
        for name in _SWITCHES:
            value = getattr(self, name)
            if value not in (True, False):
                yield invalid_option(name, value, "use True or False")

    def _check_numbers(self) -> Iterator[Fault]:
        for name, is_valid, wanted in _NUMBERS:
            value = getattr(self, name)
            if value is None and name != "time_limit":
                continue
            if not is_valid(real_or_nan(value)):
                yield invalid_option(name, value, f"give {wanted}")


_KEYWORDS = RouteKeywords.__optional_keys__
_NUMBERS: list[tuple[str, Callable[[float], bool], str]] = [
    (
        "default_probability",
        lambda p: 0 <= p < 1,
        "a probability that is at least 0 and less than 1",
    ),
    ("max_cost", lambda cost: 0 <= cost < math.inf, "a finite cost of 0 or more"),
    ("max_hops", lambda hops: hops >= 1 and hops % 1 == 0, "a whole number of 1 or more"),
    (
        "paths",
        lambda count: count in range(2, MAX_PATHS + 1),
        f"a whole number from 2 to {MAX_PATHS}",
    ),
    ("time_limit", lambda seconds: seconds > 0, "a number of seconds above 0"),
]


def _is_given(value: Any) -> bool:
    return value is not None and value is not False and value != ()


def _as_json(name: str, value: Any) -> Any:
    if name in _SWITCHES:
        return bool(value)
    if isinstance(value, tuple | list):
        return list(value)
    return value if isinstance(value, str | bool) else clean_number(value)


def resolve_names(
    option: str, names: Iterable[str], resolve: Callable[[str], str], faults: list[Fault]
) -> list[str]:
    """Return the sorted ids for the names in an option. Add a fault for each unknown name."""
    ids = set()
    for name in as_name_tuple(names):
        try:
            ids.add(resolve(name))
        except InputError as error:
            for fault in error.faults:
                faults.append(replace(fault, cause=f"{keyword(option)}: {fault.cause}"))
    return sorted(ids)
