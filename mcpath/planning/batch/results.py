"""The result of a batch: a route for each demand, and a summary."""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from operator import attrgetter
from typing import Any, Literal, get_args

from mcpath.model.diversity import is_compared
from mcpath.model.doubts import inactive_notes, unverified_notes
from mcpath.model.errors import Fault, Note
from mcpath.model.network import Network
from mcpath.model.pickling import loads_older_pickles
from mcpath.model.read_only import EMPTY
from mcpath.model.risks import route_risks
from mcpath.model.route import JSON_SCHEMA, Route, Status
from mcpath.model.text import clean_number
from mcpath.planning.batch.capacity import LinkCapacities, LinkLoad
from mcpath.planning.diverse_groups import lone_row_notes

_TOP_COUNT = 5
_route_values = attrgetter(*(part.name for part in fields(Route)))


@loads_older_pickles
@dataclass(frozen=True, slots=True, kw_only=True)
class DemandResult(Route):
    """The route of one demand. It has every attribute of `Route`, and a few more.

    Attributes:
        id: The id of the demand. The default is its position in the input, starting at 1.
        bandwidth: The bandwidth of the demand, or None if its row could not be read.
        attributes: The other columns of the demand's row, such as the customer.
        diverse_group: The name of the demand's diverse group, or None.
        diverse_with: The ids of the other demands that it was routed together with. `status` and
            `objective` are those of the whole group, and the shared lists include what this
            demand shares with them.
        faults: What is wrong with an invalid row. `reason` says the same as one text.
    """

    id: str
    bandwidth: float | None
    attributes: Mapping[str, Any] = field(default_factory=dict)
    faults: tuple[Fault, ...] = field(default=(), repr=False)
    diverse_group: str | None = None
    diverse_with: list[str] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        demand = {"schema": JSON_SCHEMA, "id": self.id, "bandwidth": self.bandwidth}
        return {
            **demand,
            **Route.to_dict(self),
            "diverse_group": self.diverse_group,
            "diverse_with": list(self.diverse_with),
            "attributes": dict(self.attributes),
        }


_FIELD_SETTERS = [getattr(DemandResult, part.name).__set__ for part in fields(DemandResult)]


def result_from_route(
    route: Route,
    id: str,
    bandwidth: float | None,
    attributes: Mapping[str, Any] = EMPTY,
    faults: Sequence[Fault] = (),
    group: str | None = None,
) -> DemandResult:
    """The result for a demand that has this route."""
    values: tuple[Any, ...] = (
        *_route_values(route),
        id,
        clean_number(bandwidth) if bandwidth else bandwidth,
        dict(attributes),
        tuple(faults),
        group,
        [],
    )
    # This is three times faster than a call with forty keywords.
    result = object.__new__(DemandResult)
    for set_field, value in zip(_FIELD_SETTERS, values, strict=True):
        set_field(result, value)
    return result


@dataclass(frozen=True, slots=True)
class ColorImpact:
    """How many connections one risk takes down.

    Attributes:
        color: The id of the risk.
        connections: The number of connections that have this risk on all their paths.
    """

    color: str
    connections: int


@loads_older_pickles
@dataclass(frozen=True, slots=True)
class PlanSummary:
    """The totals of a plan.

    Attributes:
        demands: The number of demands, including invalid ones.
        routed: The number of demands that have a route.
        mean_objective: The mean objective of those routes, or None if there are none.
        status: "optimal" if the plan as a whole is proven best, otherwise "feasible".
        statuses: The number of results with each status.
        protected: The number of demands that have a backup, or that are compared with other paths.
        fully_diverse: The number of demands whose paths are fully diverse.
        worst_colors: The five risks that take down the most connections, worst first.
        fullest_links: The five links with the highest utilization, fullest first.
        unverified: The number of demands whose route has a link with unknown risks.
        inactive: The number of demands whose route has a link that is not in service.
        sharing_nodes: The number of demands whose paths cross the same node.
        diverse_without_srlgs: The number of fully diverse demands that use a link with no SRLG on
            record.
        protections: The number of routed demands with each value of `protect`.
        network_has_srlgs: False if no route could be checked against SRLGs.
        plain_pairs: The number of protected demands that have two paths, compared with no others.
        routed_bound: For a joint plan within capacities, a number of demands that no plan can
            exceed. Otherwise None.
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
    unverified: int = 0
    inactive: int = 0
    sharing_nodes: int = 0
    diverse_without_srlgs: int = 0
    protections: dict[str, int] = field(default_factory=dict)
    network_has_srlgs: bool = False
    plain_pairs: int | None = None
    routed_bound: int | None = None

    def to_dict(self) -> dict[str, Any]:
        """The summary as JSON data."""
        # These two fields only choose the words of a table.
        hidden = ("network_has_srlgs", "plain_pairs")
        return {name: value for name, value in asdict(self).items() if name not in hidden}


@loads_older_pickles
@dataclass(frozen=True, slots=True)
class Plan:
    """The result of `batch`.

    Attributes:
        results: One result for each demand, in input order.
        summary: The totals.
        notes: Assumptions and warnings.
        options: `link_risk`, and the other options that differ from their defaults.
    """

    results: list[DemandResult]
    summary: PlanSummary
    notes: list[Note]
    options: Mapping[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The plan as `mcpath batch --json` prints it."""
        return {
            "schema": JSON_SCHEMA,
            "results": [result.to_dict() for result in self.results],
            "summary": self.summary.to_dict(),
            "options": dict(self.options),
        }


class SummaryBuilder:
    """Adds up results one at a time, without keeping them in memory."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._capacities = LinkCapacities(network)
        self._statuses = Counter[Status]()
        self._down_with, self._protections = Counter[str](), Counter[str]()
        self._has_srlgs = False
        self.links_in_unknown_totals: set[str] = set()
        self._unverified_links, self._inactive_links = set[str](), set[str]()
        self._total_objective = 0.0
        self._protected = self._fully_diverse = self._diverse_without_srlgs = 0
        self._unverified = self._inactive = self._sharing_nodes = self._plain_pairs = 0
        self._lone_groups: list[str] = []

    def add(self, result: DemandResult) -> None:
        """Count one more result."""
        self._statuses[result.status] += 1
        self._total_objective += result.objective or 0
        if result.paths:
            self._protections[result.protect] += 1
            self._has_srlgs |= result.network_has_srlgs
        is_protected = is_compared(result)
        is_pair = len(result.paths) == 2 and not (result.existing_paths or result.diverse_with)
        self._plain_pairs += is_pair
        self._protected += is_protected
        if result.fully_diverse:
            self._fully_diverse += 1
            self._diverse_without_srlgs += bool(result.uncolored_links)
        self._unverified += bool(result.unverified_links)
        self._inactive += bool(result.inactive_links)
        self._sharing_nodes += bool(result.shared_nodes)
        self._down_with.update(result.shared_colors if is_pair else self._on_all_paths(result))
        if result.diverse_group and not result.diverse_with and result.status != "invalid":
            self._lone_groups.append(result.diverse_group)
        self._unverified_links.update(result.unverified_links)
        self._inactive_links.update(result.inactive_links)
        if None in result.totals.values():
            self.links_in_unknown_totals.update(
                link for path in result.paths for link in path.links
            )
        if self._capacities.capacity and result.bandwidth:
            self._capacities.take(result, result.bandwidth)

    def notes(self) -> list[Note]:
        """Warnings about the unverified and inactive links of the routes so far, and lone rows."""
        unverified = unverified_notes(self._network, self._unverified_links)
        inactive = inactive_notes(self._network, self._inactive_links)
        return [*unverified, *inactive, *lone_row_notes(self._lone_groups)]

    def summary(self, *, proven: bool, routed_bound: int | None = None) -> PlanSummary:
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
            unverified=self._unverified,
            inactive=self._inactive,
            sharing_nodes=self._sharing_nodes,
            diverse_without_srlgs=self._diverse_without_srlgs,
            protections=dict(self._protections),
            network_has_srlgs=self._has_srlgs,
            plain_pairs=self._plain_pairs,
            routed_bound=routed_bound,
        )

    def _on_all_paths(self, result: DemandResult) -> list[str]:
        """The risks that take down all of a demand's own paths."""
        if len(result.paths) < 2:
            return result.colors
        # A path also fails with its own end nodes, which are not among its colors.
        of_link = route_risks(self._network, result).of_link
        of_paths = [
            set[str]().union(*map(of_link.__getitem__, path.links)) for path in result.paths
        ]
        return [color for color in result.colors if all(color in colors for colors in of_paths)]
