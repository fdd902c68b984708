"""The result of a batch: a route for each demand, and a summary."""

import heapq
from collections import Counter
from dataclasses import asdict, dataclass, fields
from operator import attrgetter
from typing import Any, Literal, Self, get_args

from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.risks import unplaced_notes
from mcpath.model.route import JSON_SCHEMA, Route, Status
from mcpath.model.text import clean_number
from mcpath.planning.batch.capacity import LinkCapacities, LinkLoad

_TOP_COUNT = 5
_ROUTE_FIELDS = tuple(field.name for field in fields(Route))
_route_values = attrgetter(*_ROUTE_FIELDS)


@dataclass(frozen=True, slots=True, kw_only=True)
class DemandResult(Route):
    """The route of one demand. It has every attribute of `Route`, and two more.

    Attributes:
        id: The id of the demand. The default is its position in the input, starting at 1.
        bandwidth: The bandwidth of the demand, or None if its row could not be read.
    """

    id: str
    bandwidth: float | None

    @classmethod
    def of(cls, route: Route, id: str, bandwidth: float | None) -> Self:
        """The result for a demand that has this route."""
        values = dict(zip(_ROUTE_FIELDS, _route_values(route), strict=True))
        return cls(id=id, bandwidth=clean_number(bandwidth) if bandwidth else bandwidth, **values)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        demand = {"schema": JSON_SCHEMA, "id": self.id, "bandwidth": self.bandwidth}
        return demand | Route.to_dict(self)


@dataclass(frozen=True, slots=True)
class ColorImpact:
    """How many connections one risk takes down.

    Attributes:
        color: The id of the risk.
        connections: The number of connections that have this risk on all their paths.
    """

    color: str
    connections: int


@dataclass(frozen=True, slots=True)
class PlanSummary:
    """The totals of a plan.

    Attributes:
        demands: The number of demands, including invalid ones.
        routed: The number of demands that have a route.
        mean_objective: The mean objective of those routes, or None if there are none.
        status: "optimal" if the plan as a whole is proven best, otherwise "feasible".
        statuses: The number of results with each status.
        protected: The number of demands that have two paths.
        fully_diverse: The number of demands whose two paths are fully diverse.
        worst_colors: The five risks that take down the most connections, worst first.
        fullest_links: The five links with the highest utilization, fullest first.
    """

    demands: int
    routed: int
    mean_objective: float | None
    status: Literal["optimal", "feasible"]
    statuses: dict[Status, int]
    protected: int
    fully_diverse: int
    worst_colors: list[ColorImpact]
    fullest_links: list[LinkLoad]

    def to_dict(self) -> dict[str, Any]:
        """The summary as JSON data."""
        return asdict(self)


@dataclass(frozen=True, slots=True)
class Plan:
    """The result of `batch`.

    Attributes:
        results: One result for each demand, in input order.
        summary: The totals.
        notes: Assumptions and warnings.
    """

    results: list[DemandResult]
    summary: PlanSummary
    notes: list[Note]

    def to_dict(self) -> dict[str, Any]:
        """The plan as `mcpath batch --json` prints it."""
        results = [result.to_dict() for result in self.results]
        return {"schema": JSON_SCHEMA, "results": results, "summary": self.summary.to_dict()}


class SummaryBuilder:
    """Adds up results one at a time, without keeping them in memory."""

    def __init__(self, network: Network) -> None:
        self._capacities = LinkCapacities(network)
        self._statuses = Counter[Status]()
        self._down_with = Counter[str]()
        self._unplaced: set[str] = set()
        self._total_objective = 0.0
        self._protected = self._fully_diverse = 0

    def add(self, result: DemandResult) -> None:
        """Count one more result."""
        self._statuses[result.status] += 1
        self._total_objective += result.objective or 0
        is_pair = len(result.paths) == 2
        self._protected += is_pair
        self._fully_diverse += result.fully_diverse
        for color in result.shared_colors if is_pair else result.colors:
            self._down_with[color] += 1
        self._unplaced.update(result.unplaced_links)
        if self._capacities.capacity and result.bandwidth:
            self._capacities.take(result, result.bandwidth)

    def notes(self) -> list[Note]:
        """A warning if any route so far uses a link whose risks are unknown."""
        return unplaced_notes(self._unplaced)

    def summary(self, *, proven: bool) -> PlanSummary:
        """The totals so far. `proven` says whether the plan as a whole is proven best."""
        statuses = self._statuses
        routed = statuses["optimal"] + statuses["feasible"]
        worst = heapq.nsmallest(
            _TOP_COUNT, self._down_with.items(), key=lambda item: (-item[1], item[0])
        )
        return PlanSummary(
            demands=statuses.total(),
            routed=routed,
            mean_objective=self._total_objective / routed if routed else None,
            status="optimal" if proven and not statuses["invalid"] else "feasible",
            statuses={status: statuses[status] for status in get_args(Status)},
            protected=self._protected,
            fully_diverse=self._fully_diverse,
            worst_colors=[ColorImpact(color, count) for color, count in worst],
            fullest_links=self._capacities.fullest(_TOP_COUNT),
        )
