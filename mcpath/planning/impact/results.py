"""The results of `impact`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from mcpath.model.errors import Fault, Note
from mcpath.model.pickling import loads_older_pickles
from mcpath.model.route import JSON_SCHEMA, Path, Route

State = Literal["down", "degraded"]


@dataclass(frozen=True, kw_only=True)
class AffectedConnection:
    """A connection that loses a path in a named failure.

    Attributes:
        id: The id of the connection.
        state: "down" if it has no path left, and otherwise "degraded".
        failed_paths: The roles of the paths that fail: "working" or "backup".
        failed_positions: Their positions in `route.paths`.
        path_count: The number of its paths in service.
        source: The node where its working path starts.
        target: The node where its working path ends.
        bandwidth: Its bandwidth.
        totals: For each attribute in `show`, its sum over all the paths in service.
        attributes: The columns of its row that mcpath does not use.
        diverse_group: The name of its diverse group, or None.
        unverified_links: The links with unknown risks on the paths that it has left. With any, it
            may be down and not only degraded.
        inactive_links: The links on those paths that are not in service.
        reroute: With `reroute`, a route that avoids the failure, with the paths that are left
            first. None if there is none. Its `existing_paths` are those of the rest of the
            connection's diverse group.
        reroute_reason: With `reroute`, why there is no such route.
    """

    id: str
    state: State
    failed_paths: list[str]
    failed_positions: list[int]
    path_count: int
    source: str
    target: str
    bandwidth: float
    totals: Mapping[str, float | None]
    attributes: Mapping[str, Any]
    _describe: Callable[[], Route] = field(repr=False, compare=False)
    diverse_group: str | None = None
    unverified_links: list[str] = field(default_factory=list)
    inactive_links: list[str] = field(default_factory=list)
    reroute: Route | None = None
    reroute_reason: str | None = None

    @cached_property
    def route(self) -> Route:
        """Its paths in service. Most reports do not need them, so they are built on first use."""
        return self._describe()

    @property
    def new_paths(self) -> list[Path]:
        """The paths of `reroute` that are not in service yet."""
        if self.reroute is None:
            return []
        in_service = [path.links for path in self.route.paths]
        return [path for path in self.reroute.paths if path.links not in in_service]

    def to_dict(self) -> dict[str, Any]:
        """The connection as JSON data. It has `reroute` only if a new route was looked for."""
        values = {
            "id": self.id,
            "state": self.state,
            "failed_paths": list(self.failed_paths),
            "source": self.source,
            "target": self.target,
            "bandwidth": self.bandwidth,
            "unverified_links": list(self.unverified_links),
            "inactive_links": list(self.inactive_links),
            "totals": dict(self.totals),
            "diverse_group": self.diverse_group,
            "attributes": dict(self.attributes),
        }
        if self.reroute or self.reroute_reason:
            values["reroute"] = self.reroute.to_dict() if self.reroute else None
            values["reroute_reason"] = self.reroute_reason
        return values


@loads_older_pickles
@dataclass(frozen=True, slots=True, kw_only=True)
class Failure:
    """Risks and nodes that fail together, and the connections that they affect.

    Attributes:
        failed: The ids of the risks that fail.
        failed_nodes: The ids of the nodes that fail.
        down: The ids of the connections that have no path left.
        degraded: The ids of the connections that lose a path, but still have one.
        down_bandwidth: The total bandwidth of the connections in `down`.
        degraded_bandwidth: The total bandwidth of the connections in `degraded`.
        probability: The fraction of time that all these risks are down together. None if a risk
            has no probability, or if `failed_nodes` is not empty.
        downtime_minutes: The minutes a year that this failure takes from each connection in
            `down`. None if `probability` is None.
        down_at_end: Those of `down` whose paths all start or end at a failed node. No route can
            help them.
        affected: For a named failure, each connection in `down` or `degraded`, in input order.
            None for a failure in the ranking.
    """

    failed: list[str]
    failed_nodes: list[str]
    down: list[str]
    degraded: list[str]
    down_bandwidth: float
    degraded_bandwidth: float
    probability: float | None
    downtime_minutes: float | None
    down_at_end: list[str] = field(default_factory=list)
    affected: list[AffectedConnection] | None = None

    def to_dict(self) -> dict[str, Any]:
        """The failure as JSON data."""
        values = {
            "schema": JSON_SCHEMA,
            "failed": self.failed,
            "failed_nodes": self.failed_nodes,
            "down": self.down,
            "degraded": self.degraded,
            "down_bandwidth": self.down_bandwidth,
            "degraded_bandwidth": self.degraded_bandwidth,
            "probability": self.probability,
            "downtime_minutes": self.downtime_minutes,
            "down_at_end": self.down_at_end,
        }
        if self.affected is not None:
            values["affected"] = [connection.to_dict() for connection in self.affected]
        return values


@loads_older_pickles
@dataclass(frozen=True, slots=True)
class InvalidRoute:
    """A route that could not be read, so the effect of a failure on it is unknown.

    Attributes:
        id: The id of the route.
        reason: What is wrong with it, and where.
        faults: The same, as one `Fault` for each cause.
    """

    id: str
    reason: str
    faults: tuple[Fault, ...] = field(default=(), repr=False, compare=False)


@loads_older_pickles
@dataclass(frozen=True, slots=True)
class Impact:
    """The result of `impact`.

    Attributes:
        results: The failures, worst first.
        connections: The number of connections that have a path and were checked.
        bandwidth: The total bandwidth of those connections.
        invalid: The routes that could not be read. No failure counts them.
        notes: Assumptions and warnings.
        unverified_connections: The ids of the connections that use a link whose risks are not
            known. A failure may affect them although it does not list them.
        options: `link_risk`, and the other options that differ from their defaults.
    """

    results: list[Failure]
    connections: int
    bandwidth: float
    invalid: list[InvalidRoute]
    notes: list[Note]
    unverified_connections: list[str] = field(default_factory=list)
    options: Mapping[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The impact as `mcpath impact --json` prints it."""
        return {
            "schema": JSON_SCHEMA,
            "results": [failure.to_dict() for failure in self.results],
            "connections": self.connections,
            "bandwidth": self.bandwidth,
            "invalid": [{"id": route.id, "reason": route.reason} for route in self.invalid],
            "unverified_connections": list(self.unverified_connections),
            "options": dict(self.options),
        }
