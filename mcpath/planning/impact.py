"""Failure analysis: which connections go down when a color or a node fails."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, fields
from typing import Any

from mcpath.formats.routes.connections import Connection, Inventory
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network, check_network
from mcpath.model.options import LinkRisk, Options, resolve_names
from mcpath.model.risks import MINUTES_A_YEAR, Risks, link_risks, unplaced_notes
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.text import clean_number, count_and_names
from mcpath.planning.routes_in_service import Routes, changed_option_notes, read_inventory


@dataclass(frozen=True, slots=True, kw_only=True)
class Failure:
    """Risks and nodes that fail together, and the connections that they affect.

    Attributes:
        failed: The ids of the risks that fail.
        failed_nodes: The ids of the nodes that fail.
        down: The ids of the connections that have no path left.
        degraded: The ids of the connections that lose one of their two paths.
        down_bandwidth: The total bandwidth of the connections in `down`.
        degraded_bandwidth: The total bandwidth of the connections in `degraded`.
        probability: The fraction of time that all these risks are down together. None if a risk
            has no probability, or if a node fails.
        downtime_minutes: The minutes a year that this failure takes from each connection in
            `down`. None if `probability` is None.
    """

    failed: list[str]
    failed_nodes: list[str]
    down: list[str]
    degraded: list[str]
    down_bandwidth: float
    degraded_bandwidth: float
    probability: float | None
    downtime_minutes: float | None

    def to_dict(self) -> dict[str, Any]:
        """The failure as JSON data."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {"schema": JSON_SCHEMA, **values}


@dataclass(frozen=True, slots=True)
class InvalidRoute:
    """A route that could not be read, so the effect of a failure on it is unknown.

    Attributes:
        id: The id of the route.
        reason: What is wrong with it, and where.
    """

    id: str
    reason: str


@dataclass(frozen=True, slots=True)
class Impact:
    """The result of `impact`.

    Attributes:
        results: The failures, worst first.
        connections: The number of connections that have a path and were checked.
        bandwidth: The total bandwidth of those connections.
        invalid: The routes that could not be read. No failure counts them.
        notes: Assumptions and warnings.
    """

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
            "invalid": [asdict(route) for route in self.invalid],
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
    """Find the connections that each failure takes down.

    By default, each risk fails in turn. With `fail` or `fail_node`, there is one failure, in which
    everything named fails together. Connections are not rerouted.

    Args:
        network: The network that the routes run on.
        routes: The routes in service. Give the path of a table or of saved JSON results, a
            `Plan`, one `Route`, or several routes. A route may also be a mapping such as
            `{"working": "A > C > B", "backup": "A > D > B"}`.
        fail: The risks that fail: SRLG ids, or `link:ID` for one link.
        fail_node: The nodes that fail.
        link_risk: Which links count as a risk of their own: "uncolored" (links without an SRLG),
            "all" or "none".
        default_probability: The probability of each risk that has none.

    Returns:
        The failures, worst first. A route that cannot be read is listed in `invalid`.

    Raises:
        InputError: The file cannot be read, an option is invalid, or a name is unknown.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> failure = mcpath.impact(network, "routes.csv", fail=["railway"]).results[0]
        >>> failure.down, failure.degraded
        (['university'], ['customs', 'exchange'])
    """
    check_network(network)
    Options(link_risk=link_risk, default_probability=default_probability)  # checks the values
    risks = link_risks(network, link_risk, default_probability)
    faults: list[Fault] = []
    colors = resolve_names("fail", fail, network.color_id, faults)
    nodes = resolve_names("fail_node", fail_node, lambda name: network.node(name).id, faults)
    if faults:
        raise InputError(*faults)
    inventory = read_inventory(network, routes)
    in_service = [connection for connection in inventory.connections if connection.paths]
    if colors or nodes:
        down, degraded = _fail_together(network, in_service, colors, nodes)
        failures = [_failure(risks, colors, nodes, down, degraded)]
    else:
        failures = sorted(_fail_each(network, risks, in_service), key=_worst_first)
    invalid = [InvalidRoute(row.id, row.reason) for row in inventory.connections if row.faults]
    notes = list(_notes(network, inventory, link_risk))
    return Impact(failures, len(in_service), _total_bandwidth(in_service), invalid, notes)


def _fail_each(network: Network, risks: Risks, connections: list[Connection]) -> list[Failure]:
    """The failure of each color, from a single pass over the paths."""
    colors = risks.colors(network.links).union(network.colors)
    down: dict[str, list[Connection]] = {color: [] for color in colors}
    degraded: dict[str, list[Connection]] = {color: [] for color in colors}
    for connection in connections:
        working, backup = risks.colors(connection.paths[0]), risks.colors(connection.paths[-1])
        for color in working & backup:
            down[color].append(connection)
        for color in working ^ backup:
            degraded[color].append(connection)
    return [_failure(risks, [color], [], down[color], degraded[color]) for color in colors]


def _fail_together(
    network: Network, connections: list[Connection], colors: list[str], nodes: list[str]
) -> tuple[list[Connection], list[Connection]]:
    """The connections that are down, and those that are degraded, when all these fail at once."""
    colors_of = link_risks(network, "all", None).of_link  # the user may fail any single link
    cut_links = {
        link.id
        for link in network.links.values()
        if link.source in nodes or link.target in nodes or not colors_of[link.id].isdisjoint(colors)
    }
    down, degraded = [], []
    for connection in connections:
        paths_up = sum(map(cut_links.isdisjoint, connection.paths))
        if paths_up == 0:
            down.append(connection)
        elif paths_up < len(connection.paths):
            degraded.append(connection)
    return down, degraded


def _failure(
    risks: Risks,
    colors: list[str],
    nodes: list[str],
    down: list[Connection],
    degraded: list[Connection],
) -> Failure:
    known = [chance for chance in map(risks.probability, colors) if chance is not None]
    probability = minutes = None if nodes or len(known) < len(colors) else math.prod(known)
    if probability:
        minutes = clean_number(probability * MINUTES_A_YEAR) if down else 0
    return Failure(
        failed=colors,
        failed_nodes=nodes,
        down=[connection.id for connection in down],
        degraded=[connection.id for connection in degraded],
        down_bandwidth=_total_bandwidth(down),
        degraded_bandwidth=_total_bandwidth(degraded),
        probability=probability,
        downtime_minutes=minutes,
    )


def _total_bandwidth(connections: list[Connection]) -> float:
    try:
        return clean_number(math.fsum([connection.bandwidth or 0 for connection in connections]))
    except OverflowError:
        raise InputError(Fault("bandwidth is too large to add up", "use a larger unit")) from None


def _worst_first(failure: Failure) -> tuple[Any, ...]:
    down = -len(failure.down), -failure.down_bandwidth, -(failure.downtime_minutes or 0)
    return *down, -len(failure.degraded), -failure.degraded_bandwidth, failure.failed


def _notes(network: Network, inventory: Inventory, link_risk: LinkRisk) -> Iterator[Note]:
    yield from inventory.notes
    yield from changed_option_notes(network, inventory, {"link_risk": link_risk})
    if unplaced := {link.id for link in network.links.values() if link.unplaced}:
        paths = (path for connection in inventory.connections for path in connection.paths)
        yield from unplaced_notes(link for path in paths for link in unplaced.intersection(path))
    if unrouted := [row.id for row in inventory.connections if not (row.paths or row.faults)]:
        names = count_and_names(unrouted, "connection")
        yield Note(f"no path is in service for {names}, so they are not counted in any failure")
