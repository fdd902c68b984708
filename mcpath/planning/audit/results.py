"""The result of an audit: a finding for each connection."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from mcpath.model.diversity import is_compared
from mcpath.model.errors import Fault, Note
from mcpath.model.pickling import loads_older_pickles
from mcpath.model.route import JSON_SCHEMA, Path, Route

# Worst first.
Verdict = Literal["invalid", "unprotected", "improvable", "unproven", "best_possible", "diverse"]
Change = Literal["worse", "new", "better", "same"]

_ROUTE_FIELDS = (
    *("disjoint", "minimize", "weight", "options"),
    *("cost", "paths", "shared_colors", "shared_links", "shared_nodes"),
    *("unavoidable_colors", "end_site_colors", "unplaced_links", "fully_diverse", "availability"),
    *("unverified_links", "inactive_links", "uncolored_links", "shared_ignored_colors"),
    *("totals", "existing_paths"),
)


@loads_older_pickles
@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """The verdict of an audit on one connection.

    Attributes:
        id: The id of the connection.
        bandwidth: Its bandwidth, or None if that could not be read.
        verdict: One of these, worst first.

            - "invalid": the route could not be read.
            - "unprotected": the connection has no real backup path, or it or its diverse group
              lacks a path that is asked for.
            - "improvable": a better pair exists.
            - "unproven": no better pair was found, but this one is not proven best, or it uses a
              link that is unverified or not in service.
            - "best_possible": the paths share something, but no pair is better.
            - "diverse": the paths share no risk and no link. They may still share a node.
        route: The paths in service and their risks.
        best_objective: The overlap of the best pair known. It is proven best if it equals
            `lower_bound`.
        lower_bound: No pair has less overlap than this. None if no bound is known.
        better: The best pair found, if it is better than the paths in service. It has no
            unverified or inactive link that the connection does not have already.
        better_backup: A pair as good as `better` that keeps the working path, if one was found.
        reason: More about the verdict, where it needs an explanation.
        links_needed: If there is no `better` only because it would add unverified or
            inactive links, the links that one such pair would add.
        attributes: The other columns of the connection's row, such as the customer.
        change: How the connection differs from the baseline: "worse", "new", "better" or "same".
            None without a baseline.
        change_reason: What became worse or better.
        diverse_group: The name of the connection's diverse group, or None.
        diverse_with: The ids of the other connections that it was judged together with. The
            verdict and the objectives are those of the whole group. `better` and `better_backup`
            are this connection's part of a change to the whole group.
        missing_paths: How many paths the connection, or its group, lacks.
        faults: What is wrong with an invalid row. `reason` says the same as one text.
    """

    id: str
    bandwidth: float | None
    verdict: Verdict
    route: Route
    best_objective: float | None = None
    lower_bound: float | None = None
    better: Route | None = None
    better_backup: Route | None = None
    reason: str | None = None
    links_needed: list[str] = field(default_factory=list)
    attributes: Mapping[str, Any] = field(default_factory=dict)
    change: Change | None = None
    change_reason: str | None = None
    faults: tuple[Fault, ...] = field(default=(), repr=False)
    diverse_group: str | None = None
    diverse_with: list[str] = field(default_factory=list)
    missing_paths: int = 0

    @property
    def objective(self) -> float | None:
        """The overlap of the paths in service; None if there is nothing to compare."""
        return self.route.objective if is_compared(self.route) else None

    @property
    def remedy(self) -> Route | None:
        """The smallest change that reaches the best overlap: a new backup, or else a new pair."""
        return self.better_backup or self.better

    @property
    def source(self) -> str | None:
        """The source node, or None if it is unknown."""
        return self.route.source or None

    @property
    def target(self) -> str | None:
        """The target node, or None if it is unknown."""
        return self.route.target or None

    @property
    def cost(self) -> float | None:
        """The total cost of the paths in service."""
        return self.route.cost

    @property
    def paths(self) -> list[Path]:
        """The paths in service, working path first."""
        return self.route.paths

    @property
    def shared_colors(self) -> list[str]:
        """The risks that one of its paths shares with another path."""
        return self.route.shared_colors

    @property
    def shared_links(self) -> list[str]:
        """The links that one of its paths shares with another path."""
        return self.route.shared_links

    @property
    def shared_nodes(self) -> list[str]:
        """The nodes that one path passes through and another touches."""
        return self.route.shared_nodes

    def to_dict(self) -> dict[str, Any]:
        """The finding as JSON data."""
        route = self.route.to_dict()
        return {
            "schema": JSON_SCHEMA,
            "id": self.id,
            "bandwidth": self.bandwidth,
            "source": self.source,
            "target": self.target,
            "verdict": self.verdict,
            "objective": self.objective,
            "best_objective": self.best_objective,
            "lower_bound": self.lower_bound,
            **{name: route[name] for name in _ROUTE_FIELDS},
            "better": self.better.to_dict() if self.better else None,
            "better_backup": self.better_backup.to_dict() if self.better_backup else None,
            "reason": self.reason,
            "links_needed": list(self.links_needed),
            "change": self.change,
            "change_reason": self.change_reason,
            "diverse_group": self.diverse_group,
            "diverse_with": list(self.diverse_with),
            "attributes": dict(self.attributes),
        }


@loads_older_pickles
@dataclass(frozen=True, slots=True)
class Audit:
    """The result of `audit`.

    Attributes:
        results: One finding for each connection, in input order.
        notes: Assumptions and warnings.
        gone: The ids of the connections that only the baseline has.
        options: `link_risk`, and the other options that differ from their defaults.
    """

    results: list[Finding]
    notes: list[Note]
    gone: list[str] = field(default_factory=list)
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def summary(self) -> dict[Verdict, int]:
        """The number of connections with each verdict, the worst verdict first."""
        counts = Counter(finding.verdict for finding in self.results)
        return {verdict: counts[verdict] for verdict in get_args(Verdict)}

    def to_dict(self) -> dict[str, Any]:
        """The audit as `mcpath audit --json` prints it."""
        results = [finding.to_dict() for finding in self.results]
        return {
            "schema": JSON_SCHEMA,
            "results": results,
            "summary": self.summary,
            "gone": list(self.gone),
            "options": dict(self.options),
        }


def group_lacks_path(finding: Finding) -> bool:
    """Whether a connection is in a diverse group that lacks a path, and so is not diverse."""
    return bool(finding.missing_paths and finding.diverse_with)
