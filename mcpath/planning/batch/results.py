"""What a batch gives: a result for each demand, and a summary of them all."""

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

_MOST_RANKED = 5
_ROUTE_FIELDS = tuple(part.name for part in fields(Route))
_route_values = attrgetter(*_ROUTE_FIELDS)


@dataclass(frozen=True, slots=True, kw_only=True)
class DemandResult(Route):
    """The route of one demand. `bandwidth` is None where the row's could not be read."""

    id: str
    bandwidth: float | None

    @classmethod
    def of(cls, route: Route, id: str, bandwidth: float | None) -> Self:
        values = dict(zip(_ROUTE_FIELDS, _route_values(route), strict=True))
        return cls(id=id, bandwidth=bandwidth and clean_number(bandwidth), **values)

    def to_dict(self) -> dict[str, Any]:
        own = {"schema": JSON_SCHEMA, "id": self.id, "bandwidth": self.bandwidth}
        return own | Route.to_dict(self)


@dataclass(frozen=True, slots=True)
class ColorImpact:
    """A color, and how many connections have it on every path, and so go down with it."""

    color: str
    connections: int


@dataclass(frozen=True, slots=True)
class PlanSummary:
    """A plan in figures. `status` is "optimal" if no other plan can be better."""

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
        return asdict(self)


@dataclass(frozen=True, slots=True)
class Plan:
    """The results of a batch in input order, their summary, and what was assumed on the way."""

    results: list[DemandResult]
    summary: PlanSummary
    notes: list[Note]

    def to_dict(self) -> dict[str, Any]:
        """The plan as `mcpath batch --json` prints it."""
        results = [result.to_dict() for result in self.results]
        return {"schema": JSON_SCHEMA, "results": results, "summary": self.summary.to_dict()}


class Tally:
    """Sums up results as they pass, in memory that does not grow with their number."""

    def __init__(self, network: Network) -> None:
        self._ledger = LinkCapacities(network)
        self._statuses = Counter[Status]()
        self._risks = Counter[str]()
        self._unplaced: set[str] = set()
        self._objective = 0.0
        self._protected = self._fully_diverse = 0

    def add(self, result: DemandResult) -> None:
        self._statuses[result.status] += 1
        self._objective += result.objective or 0
        is_pair = len(result.paths) == 2
        self._protected += is_pair
        self._fully_diverse += result.fully_diverse
        for color in result.shared_colors if is_pair else result.colors:
            self._risks[color] += 1
        self._unplaced.update(result.unplaced_links)
        if self._ledger.capacity and result.bandwidth:
            self._ledger.take(result, result.bandwidth)

    def notes(self) -> list[Note]:
        return unplaced_notes(self._unplaced)

    def summary(self, *, proven: bool) -> PlanSummary:
        statuses = self._statuses
        routed = statuses["optimal"] + statuses["feasible"]
        worst = heapq.nsmallest(_MOST_RANKED, self._risks.items(), key=lambda x: (-x[1], x[0]))
        return PlanSummary(
            demands=statuses.total(),
            routed=routed,
            mean_objective=self._objective / routed if routed else None,
            status="optimal" if proven and not statuses["invalid"] else "feasible",
            statuses={status: statuses[status] for status in get_args(Status)},
            protected=self._protected,
            fully_diverse=self._fully_diverse,
            worst_colors=[ColorImpact(*risk) for risk in worst],
            fullest_links=self._ledger.fullest(_MOST_RANKED),
        )
