"""The results of `invest`."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from mcpath.model.errors import Fault, Note, join_faults
from mcpath.model.network import Network
from mcpath.model.route import JSON_SCHEMA


@dataclass(frozen=True, slots=True, kw_only=True)
class Improvement:
    """What new links do for one demand.

    Attributes:
        id: The id of the demand.
        source: The id of the node where it starts.
        target: The id of the node where it ends.
        bandwidth: Its bandwidth.
        before: Its single points of failure today, or None if it has no path.
        after: Its single points of failure with the new links.
        new_links: The candidates that its paths use.
        paths: The link ids of a best pair of paths, or of its only path. Cost is not minimized.
        unverified_links: The links on these paths whose risks are not known.
        inactive_links: The links on these paths that are not in service. A candidate is listed
            only if it rides such a link.
        uncolored_links: The links on these paths that have no SRLG on record.
        shared_ignored_colors: The SRLGs that the paths share, but that `color_by` set aside.
        attributes: The other columns of the table of demands.
    """

    id: str
    source: str
    target: str
    bandwidth: float
    before: list[str] | None
    after: list[str]
    new_links: list[str]
    paths: list[list[str]]
    unverified_links: list[str]
    inactive_links: list[str]
    uncolored_links: list[str]
    shared_ignored_colors: list[str]
    attributes: dict[str, Any]

    @property
    def removed_colors(self) -> list[str]:
        """The risks that are single points of failure today, but not with the new links."""
        return [risk for risk in self.before or () if risk not in self.after]

    @property
    def verified(self) -> bool:
        """Whether the gain is sure.

        It is not if the paths use an unverified link, an inactive link or a candidate with no
        SRLG, or if they share an SRLG that was set aside.
        """
        has_doubts = self.unverified_links or self.inactive_links or self.shared_ignored_colors
        return not has_doubts and set(self.new_links).isdisjoint(self.uncolored_links)

    def to_dict(self) -> dict[str, Any]:
        """Return the improvement as it appears in JSON output."""
        return {**asdict(self), "verified": self.verified}


@dataclass(frozen=True, slots=True, kw_only=True)
class Benefit:
    """The fields that `CandidateResult` and `InvestmentPlan` have in common."""

    price: float
    exposure: float
    unreachable: int
    status: Literal["optimal", "feasible"]
    improvements: list[Improvement] = field(repr=False)

    @property
    def improved(self) -> list[str]:
        """The ids of the demands that get a path, or get fewer single points of failure."""
        return [improvement.id for improvement in self.improvements]

    @property
    def removed_colors(self) -> list[str]:
        """The single points of failure that are removed, those of the most bandwidth first."""
        bandwidth: dict[str, float] = {}
        for improvement in self.improvements:
            for risk in improvement.removed_colors:
                bandwidth[risk] = bandwidth.get(risk, 0) + improvement.bandwidth
        return sorted(bandwidth, key=lambda risk: -bandwidth[risk])

    @property
    def verified(self) -> bool:
        """False if an improvement rests on a link whose risks or service are in doubt."""
        return all(improvement.verified for improvement in self.improvements)

    @property
    def unverified_links(self) -> list[str]:
        """The links with unknown risks that the improvements rest on."""
        return sorted({link for item in self.improvements for link in item.unverified_links})

    @property
    def inactive_links(self) -> list[str]:
        """The links that are not in service that the improvements rest on."""
        return sorted({link for item in self.improvements for link in item.inactive_links})

    @property
    def uncolored_links(self) -> list[str]:
        """The links with no SRLG on record that the improvements rest on."""
        return sorted({link for item in self.improvements for link in item.uncolored_links})

    def _fields(self) -> dict[str, Any]:
        return {
            "price": self.price,
            "exposure": self.exposure,
            "unreachable": self.unreachable,
            "improved": self.improved,
            "status": self.status,
            "removed_colors": self.removed_colors,
            "verified": self.verified,
            "unverified_links": self.unverified_links,
            "inactive_links": self.inactive_links,
            "uncolored_links": self.uncolored_links,
            "improvements": [improvement.to_dict() for improvement in self.improvements],
        }


@dataclass(frozen=True, slots=True, kw_only=True)
class CandidateResult(Benefit):
    """What one candidate does if only it is built.

    Attributes:
        link: The id of the candidate.
        source: The id of the node at one end.
        target: The id of the node at the other end.
        price: Its price.
        exposure: The exposure of all the demands that then have a path.
        unreachable: The number of demands that then have no path.
        status: "optimal" if these figures are proven, or "feasible" if they may be too high.
        improvements: What changes for each demand that it helps.
    """

    link: str
    source: str
    target: str

    def to_dict(self) -> dict[str, Any]:
        """Return the result as it appears in JSON output."""
        return {"link": self.link, "source": self.source, "target": self.target, **self._fields()}


@dataclass(frozen=True, slots=True, kw_only=True)
class InvestmentPlan(Benefit):
    """The best set of candidates within the budget.

    Attributes:
        links: The ids of the candidates to build, in file order.
        price: Their summed price.
        exposure: The exposure of all the demands that then have a path.
        unreachable: The number of demands that then have no path.
        status: "optimal" if it is proven that no set is better, or as good and cheaper.
            Otherwise "feasible".
        improvements: What changes for each demand that the plan helps.
    """

    links: list[str]

    def to_dict(self) -> dict[str, Any]:
        """Return the plan as it appears in JSON output."""
        return {"links": list(self.links), **self._fields()}


@dataclass(frozen=True, slots=True, kw_only=True)
class Investment:
    """What each candidate link does for the demands, and which ones to build.

    A demand's exposure is its bandwidth times the number of its single points of failure.

    Attributes:
        exposure: The exposure today, summed over the demands that have a path.
        unreachable: The number of demands that have no path today.
        results: One result for each candidate alone, the best first.
        plan: The best set within the budget, or None if no budget was given.
        budget: The budget, or None.
        demands: The number of valid demands.
        exposure_with_all: The exposure if all the candidates are built.
        unreachable_with_all: The number of demands that have no path even then.
        complete: False if the time limit cut into the ranking or the greedy plan.
        unverified_demands: The ids of the demands whose exposure today may be higher than it is
            counted, because their best routes use a link whose risks are not known.
        inactive_demands: The same, for links that are not in service.
        invalid: The faults of each row of demands that was left out, by its id.
        options: `link_risk`, and the other options that differ from their defaults.
        network: The network with all the candidates in it.
        notes: The assumptions that were made.
    """

    exposure: float
    unreachable: int
    results: list[CandidateResult]
    plan: InvestmentPlan | None
    budget: float | None
    demands: int
    exposure_with_all: float
    unreachable_with_all: int
    complete: bool
    unverified_demands: list[str]
    inactive_demands: list[str]
    invalid: list[tuple[str, tuple[Fault, ...]]]
    options: Mapping[str, Any]
    network: Network = field(repr=False, compare=False)
    notes: tuple[Note, ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Return the result as `mcpath invest --json` prints it."""
        return {
            "schema": JSON_SCHEMA,
            "options": dict(self.options),
            "demands": self.demands,
            "exposure": self.exposure,
            "unreachable": self.unreachable,
            "exposure_with_all": self.exposure_with_all,
            "unreachable_with_all": self.unreachable_with_all,
            "complete": self.complete,
            "unverified_demands": list(self.unverified_demands),
            "inactive_demands": list(self.inactive_demands),
            "budget": self.budget,
            "plan": None if self.plan is None else self.plan.to_dict(),
            "results": [result.to_dict() for result in self.results],
            "invalid": [
                {"id": name, "reason": join_faults(faults, faults[0].place)}
                for name, faults in self.invalid
            ],
        }
