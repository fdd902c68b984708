"""What each failure takes down."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from typing import Any

from mcpath.formats.routes.connections import Connection, Inventory
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network, check_network
from mcpath.model.options import LinkRisk, Options, resolve_names
from mcpath.model.risks import MINUTES_A_YEAR, Risks, link_risks, unplaced_notes
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.text import clean_number, count_and_names
from mcpath.planning.routes_in_service import (
    READING_OPTIONS,
    Routes,
    inventory_of,
    other_options_notes,
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Failure:
    """Colors and nodes that fail together, and the ids of the connections that they hit.

    Those `down` have no path left, and those `degraded` have lost one of two.
    """

    failed: list[str]
    failed_nodes: list[str]
    down: list[str]
    degraded: list[str]
    down_bandwidth: float
    degraded_bandwidth: float
    probability: float | None  # the share of time that all these colors are down at once
    downtime_minutes: float | None  # that share of a year, for each connection in `down`

    def to_dict(self) -> dict[str, Any]:
        return {"schema": JSON_SCHEMA} | {x.name: getattr(self, x.name) for x in fields(self)}


@dataclass(frozen=True, slots=True)
class InvalidRoute:
    """A route that is bad input, so that nothing is known of what hits it."""

    id: str
    reason: str


@dataclass(frozen=True, slots=True)
class Impact:
    """The failures, worst first, with the number and the bandwidth of the connections tried."""

    results: list[Failure]
    connections: int
    bandwidth: float
    invalid: list[InvalidRoute]
    notes: list[Note]

    def to_dict(self) -> dict[str, Any]:
        """The impact as `mcpath impact --json` prints it."""
        return {
            "schema": JSON_SCHEMA,
            "results": [failure.to_dict() for failure in self.results],
            "connections": self.connections,
            "bandwidth": self.bandwidth,
            "invalid": [{"id": each.id, "reason": each.reason} for each in self.invalid],
        }


def impact(
    network: Network,
    routes: Routes,
    *,
    fail: Iterable[str] = (),
    fail_node: Iterable[str] = (),
    link_risk: LinkRisk = "uncolored",
    default_probability: float | None = None,
) -> Impact:
    """Fail each color in turn; or, together, the colors in `fail` and the nodes in `fail_node`.

    `routes` is a file, the plan of a batch, or Routes. A route that is bad input is listed in the
    answer's `invalid`; a bad file or bad options raise InputError.
    """
    check_network(network)
    Options(link_risk=link_risk, default_probability=default_probability)  # checks them
    risks = link_risks(network, link_risk, default_probability)
    faults: list[Fault] = []
    colors = resolve_names("fail", fail, network.color_id, faults)
    nodes = resolve_names("fail_node", fail_node, lambda name: network.node(name).id, faults)
    if faults:
        raise InputError(*faults)
    inventory = inventory_of(network, routes)
    traffic = _Traffic(network, risks, [each for each in inventory.connections if each.paths])
    if colors or nodes:
        failures = [traffic.fail_together(colors, nodes)]
    else:
        failures = sorted(traffic.fail_each(), key=_rank)
    invalid = [InvalidRoute(each.id, each.reason) for each in inventory.connections if each.faults]
    notes = list(_notes(network, inventory, link_risk))
    everyone = range(len(traffic.ids))
    return Impact(failures, len(everyone), traffic.bandwidth(everyone), invalid, notes)


class _Traffic:
    """The connections that have a path, known by their numbers."""

    def __init__(self, network: Network, risks: Risks, connections: list[Connection]) -> None:
        self._network, self._risks = network, risks
        self.ids = [each.id for each in connections]
        self._paths = [each.paths for each in connections]
        self._bandwidths = [each.bandwidth or 0 for each in connections]

    def fail_each(self) -> Iterator[Failure]:
        """One pass over the paths serves every color."""
        colors_of = self._risks.colors
        colors = colors_of(self._network.links).union(self._network.colors)
        down: dict[str, list[int]] = {color: [] for color in colors}
        degraded: dict[str, list[int]] = {color: [] for color in colors}
        for number, paths in enumerate(self._paths):
            first, last = colors_of(paths[0]), colors_of(paths[-1])
            for color in first & last:
                down[color].append(number)
            for color in first ^ last:
                degraded[color].append(number)
        return (self._failure([color], [], down[color], degraded[color]) for color in colors)

    def fail_together(self, colors: list[str], nodes: list[str]) -> Failure:
        colors_of = link_risks(self._network, "all", None).of_link  # any link can be made to fail
        cut = {
            x.id
            for x in self._network.links.values()
            if x.source in nodes or x.target in nodes or not colors_of[x.id].isdisjoint(colors)
        }
        down, degraded = [], []
        for number, paths in enumerate(self._paths):
            standing = sum(map(cut.isdisjoint, paths))
            if not standing:
                down.append(number)
            elif standing < len(paths):
                degraded.append(number)
        return self._failure(colors, nodes, down, degraded)

    def bandwidth(self, numbers: Iterable[int]) -> float:
        try:
            return clean_number(math.fsum(map(self._bandwidths.__getitem__, numbers)))
        except OverflowError:
            fault = Fault("bandwidth is too large to add up", "use a larger unit")
            raise InputError(fault) from None

    def _failure(
        self, colors: list[str], nodes: list[str], down: list[int], degraded: list[int]
    ) -> Failure:
        known = [chance for chance in map(self._risks.probability, colors) if chance is not None]
        chance = None if nodes or len(known) < len(colors) else math.prod(known)
        return Failure(
            failed=colors,
            failed_nodes=nodes,
            down=list(map(self.ids.__getitem__, down)),
            degraded=list(map(self.ids.__getitem__, degraded)),
            down_bandwidth=self.bandwidth(down),
            degraded_bandwidth=self.bandwidth(degraded),
            probability=chance,
            downtime_minutes=chance and clean_number(chance * MINUTES_A_YEAR if down else 0),
        )


def _rank(failure: Failure) -> tuple[Any, ...]:
    down = len(failure.down), failure.down_bandwidth, failure.downtime_minutes or 0
    degraded = len(failure.degraded), failure.degraded_bandwidth
    return *(-amount for amount in (*down, *degraded)), failure.failed


def _notes(network: Network, inventory: Inventory, link_risk: LinkRisk) -> Iterator[Note]:
    yield from inventory.notes
    reading = {name: network.read_options.get(name) for name in READING_OPTIONS}
    yield from other_options_notes(inventory, {**reading, "link_risk": link_risk})
    if unplaced := {link.id for link in network.links.values() if link.unplaced}:
        paths = (path for each in inventory.connections for path in each.paths)
        yield from unplaced_notes(link for path in paths for link in unplaced.intersection(path))
    if idle := [each.id for each in inventory.connections if not (each.paths or each.faults)]:
        names = count_and_names(idle, "connection")
        yield Note(f"no path is in service for {names}, so they are not counted in any failure")
