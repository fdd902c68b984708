"""Explaining a route: where its risks are, why it goes down, and what other options give."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from mcpath.model.diversity import doubtful_links
from mcpath.model.errors import InputError
from mcpath.model.network import NODE_COLOR_PREFIX, Link, Network, Node
from mcpath.model.options import Options
from mcpath.model.risks import Risks
from mcpath.model.route import Path, Route
from mcpath.planning.route import make_router
from mcpath.solvers.methods import METHODS
from mcpath.solvers.router import Router

RiskKind = Literal["end site", "unavoidable", "avoidable"]
Weakness = Literal[
    "shared sites", "unverified links", "inactive links", "links in doubt", "downtime"
]

_MUCH_LESS_DOWNTIME = 0.8  # a pair is worth a hint if it has at most this share of the downtime
_DOWNTIME_HINT_SECONDS = 5  # the answer is already known, and should not wait longer for a hint


@dataclass(frozen=True, slots=True)
class RiskLocation:
    """A link or node that gives a path one of its colors."""

    kind: Literal["link", "node"]
    id: str


@dataclass(frozen=True, slots=True)
class Outage:
    """A fraction of the time that a route is down, and its cause.

    Attributes:
        colors: Either one color that takes down the whole route, or several. Several colors mean
            that the paths fail for separate reasons, and are the most likely such combination.
        unavailability: The fraction of time.
    """

    colors: tuple[str, ...]
    unavailability: float


@dataclass(frozen=True, slots=True)
class Hint:
    """A route that another option finds, and that has less of some weakness.

    Attributes:
        weakness: What is wrong with the route that was asked for.
        removed: The sites or links that no longer have that weakness.
        add_flag: The option to add to the command line.
        drop_flags: The options on the command line that conflict with it.
        route: The answer with those changes.
    """

    weakness: Weakness
    removed: list[str]
    add_flag: str
    drop_flags: list[str]
    route: Route


@dataclass(frozen=True, slots=True)
class _Change:
    """Changed options, and how a user writes the change."""

    options: Options
    add_flag: str
    drop_flags: tuple[str, ...] = ()


def risk_kind(route: Route, color: str) -> RiskKind:
    """Whether a color is at an end site, is on every path between the ends, or is neither."""
    if color in route.end_site_colors:
        return "end site"
    return "unavoidable" if color in route.unavoidable_colors else "avoidable"


def risk_locations(network: Network, path: Path) -> dict[str, list[RiskLocation]]:
    """The links and nodes that give a path each of its colors, in order along the path.

    The SRLGs that `color_by` set aside are included.
    """
    locations: dict[str, list[RiskLocation]] = {}
    counted = set(path.colors)

    def add(location: RiskLocation, item: Link | Node) -> None:
        colors = [color for color in (*item.colors, item.own_color) if color in counted]
        for color in dict.fromkeys([*colors, *item.ignored_colors]):
            locations.setdefault(color, []).append(location)

    add(RiskLocation("node", path.nodes[0]), network.nodes[path.nodes[0]])
    for link_id, node_id in zip(path.links, path.nodes[1:], strict=True):
        add(RiskLocation("link", link_id), network.links[link_id])
        add(RiskLocation("node", node_id), network.nodes[node_id])
    return locations


def outages(risks: Risks, route: Route) -> list[Outage]:
    """The unavailability of a route, split by cause, largest first. Empty if it is unknown.

    The parts add up to the total. Time in which several colors are down is divided among them in
    proportion to their probabilities.
    """
    if route.availability is None:
        return []
    events = [risks.events(path.links) for path in route.paths]
    chance = {color: risks.probability(color) or 0 for color in set().union(*events)}
    on_every_path = set.intersection(*events)
    shared = [color for color in sorted(on_every_path) if chance[color]]
    shared_down = risks.chance_down(shared) or 0
    total = sum(chance[color] for color in shared)
    causes = [Outage((color,), shared_down * (chance[color] / total)) for color in shared]

    others = [{color for color in path - on_every_path if chance[color]} for path in events]
    if all(others):
        all_down = risks.unavailability([path.links for path in route.paths]) or 0
        causes.append(Outage(_most_likely_cut(others, chance), max(0, all_down - shared_down)))
    causes = [outage for outage in causes if outage.unavailability]  # a tiny one may round to 0
    return sorted(causes, key=lambda outage: -outage.unavailability)


def _most_likely_cut(paths: Sequence[set[str]], chance: Mapping[str, float]) -> tuple[str, ...]:
    """The colors that are most likely to take down all the paths together, in path order."""

    @cache
    def best_for(remaining: tuple[int, ...]) -> tuple[float, tuple[str, ...]]:
        """The log of the highest chance that these paths are cut, and the colors that do it."""
        if not remaining:
            return 0, ()
        choices = []
        for color in sorted(paths[remaining[0]]):
            log_chance, rest = best_for(tuple(n for n in remaining if color not in paths[n]))
            choices.append((math.log(chance[color]) + log_chance, (color, *rest)))
        return max(choices, key=lambda choice: choice[0])

    return best_for(tuple(range(len(paths))))[1]


def shortest_route(router: Router, route: Route, seconds: float = math.inf) -> Route | None:
    """The cheapest route for the same request, whatever its risks.

    For a plain path or pair, this is the answer of the method `shortest`. That method supports
    neither shared links nor limits on cost and hops. Those options are dropped, so its answer may
    exceed the limits or have no paths. Any other request needs a search, which gets `seconds`.
    The result is None if that search does not end in time.
    """
    request = router.request(route.source, route.target)
    if not request.is_plain:
        if seconds <= 0:
            return None
        deadline = time.monotonic() + seconds
        hurried = make_router(router.network, replace(router.options, time_limit=seconds))
        cheapest = hurried.cheapest(request)
        return cheapest if time.monotonic() < deadline else None
    options = replace(
        router.options,
        method="shortest",
        disjoint="node" if route.disjoint == "node" else "link",
        max_cost=None,
        max_hops=None,
        cheapest="both",
    )
    return make_router(router.network, options).route(route.source, route.target)


def hints(router: Router, route: Route, requested: Options, seconds: float) -> list[Hint]:
    """For each weakness of a route, find a route with the option that removes that weakness.

    Args:
        router: The router that found the route.
        route: The route.
        requested: The options as the user gave them, before any defaults were filled in.
        seconds: The time for all the searches together. No search starts after it has run out.
    """
    deadline = time.monotonic() + seconds

    def best_hint(
        weakness: Weakness, affected: Callable[[Route], Iterable[str]], changes: Iterable[_Change]
    ) -> Hint | None:
        """The first change that leaves the fewest of the affected sites or links, and adds none."""
        hint, remaining = None, set(affected(route))
        for change in changes:
            if not remaining:
                break
            other = _answer_before(deadline, router.network, route, change.options)
            if other and set(affected(other)) < remaining:
                remaining = set(affected(other))
                removed = sorted(set(affected(route)) - remaining)
                hint = Hint(weakness, removed, change.add_flag, list(change.drop_flags), other)
        return hint

    verified = _Change(replace(requested, avoid_unverified=True), "--avoid-unverified")
    in_service = _Change(replace(requested, avoid_inactive=True), "--avoid-inactive")
    candidates = [
        best_hint("unverified links", lambda other: other.unverified_links, [verified]),
        best_hint("inactive links", lambda other: other.inactive_links, [in_service]),
    ]
    if any(hint and doubtful_links(hint.route) for hint in candidates):
        # One option leads to a route that has the other weakness, so try them together.
        options = replace(requested, avoid_unverified=True, avoid_inactive=True)
        both = _Change(options, f"{verified.add_flag} {in_service.add_flag}")
        if hint := best_hint("links in doubt", doubtful_links, [both]):
            candidates = [hint]
    candidates += [
        best_hint("shared sites", shared_sites, _changes_for_sites(requested)),
        _downtime_hint(router, route, requested, deadline),
    ]
    return [hint for hint in candidates if hint]


def _downtime_hint(
    router: Router, route: Route, requested: Options, deadline: float
) -> Hint | None:
    """The most available pair, if it is much better than a pair that was chosen by probability."""
    if route.minimize != "probability" or len(route.paths) != 2 or route.existing_paths:
        return None
    options = replace(requested, minimize="downtime", protect="overlap", method="auto")
    dropped = ["--protect total"] if requested.protect == "total" else []
    if requested.method != "auto":
        dropped.append(f"--method {requested.method}")
    flag = "--minimize downtime"
    if route.protect != "overlap" or (requested.protect is None and dropped):
        flag += " --protect overlap"
    deadline = min(deadline, time.monotonic() + _DOWNTIME_HINT_SECONDS)
    other = _answer_before(deadline, router.network, route, options)
    now = router.risks.unavailability([path.links for path in route.paths])
    if not other or not now or (other.objective or 0) > _MUCH_LESS_DOWNTIME * now:
        return None
    return Hint("downtime", [], flag, dropped, other)


def shared_sites(route: Route) -> set[str]:
    """The nodes that two paths cross, in this network or in a layer below."""
    colors = [color for color in route.shared_colors if color.startswith(NODE_COLOR_PREFIX)]
    return {*route.shared_nodes, *(color.removeprefix(NODE_COLOR_PREFIX) for color in colors)}


def _changes_for_sites(requested: Options) -> Iterator[_Change]:
    """`--diverse`, and then `--disjoint node`, which avoids a site even at the price of SRLGs."""
    if not requested.diverse:
        options, dropped = replace(requested, diverse=True), []
        if requested.protect in ("none", "total"):
            options = replace(options, protect=None)
            dropped.append(f"--protect {requested.protect}")
        if not METHODS[requested.method].proves:
            options = replace(options, method="auto")
            dropped.append(f"--method {requested.method}")
        yield _Change(options, "--diverse", tuple(dropped))
    if requested.disjoint != "node":
        other_kind = (f"--disjoint {requested.disjoint}",) if requested.disjoint else ()
        yield _Change(replace(requested, disjoint="node"), "--disjoint node", other_kind)


def _answer_before(
    deadline: float, network: Network, route: Route, options: Options
) -> Route | None:
    """The route between the same ends under other options, if one is found in time."""
    seconds = deadline - time.monotonic()
    if seconds <= 0:
        return None
    try:
        router = make_router(network, replace(options, time_limit=seconds))
        other = router.route(route.source, route.target)
    except InputError:  # for example, counting nodes needs probabilities that are not given
        return None
    return other if other.paths else None
