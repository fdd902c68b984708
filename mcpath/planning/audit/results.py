"""What an audit gives: a finding for each connection."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, Literal, get_args

from mcpath.model.errors import Note
from mcpath.model.route import JSON_SCHEMA, Path, Route

# Worst first.
Verdict = Literal["invalid", "unprotected", "improvable", "unproven", "best_possible", "diverse"]

_OF_THE_ROUTE = (
    *("disjoint", "minimize", "weight", "options"),
    *("cost", "paths", "shared_colors", "shared_links", "shared_nodes"),
    *("unavoidable_colors", "end_site_colors", "unplaced_links", "fully_diverse", "availability"),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """The verdict on one connection, whose paths in service `route` describes.

    `better` is the best pair found, and `better_backup` one as good that keeps the working path.
    `best_objective` is proven least if it equals `lower_bound`.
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

    @property
    def objective(self) -> float | None:
        """The overlap of the pair in service; None if there is no pair."""
        return self.route.objective if len(self.route.paths) == 2 else None

    @property
    def source(self) -> str | None:
        return self.route.source or None

    @property
    def target(self) -> str | None:
        return self.route.target or None

    @property
    def cost(self) -> float | None:
        return self.route.cost

    @property
    def paths(self) -> list[Path]:
        return self.route.paths

    @property
    def shared_colors(self) -> list[str]:
        return self.route.shared_colors

    @property
    def shared_links(self) -> list[str]:
        return self.route.shared_links

    @property
    def shared_nodes(self) -> list[str]:
        return self.route.shared_nodes

    def to_dict(self) -> dict[str, Any]:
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
            **{name: route[name] for name in _OF_THE_ROUTE},
            "better": self.better and self.better.to_dict(),
            "better_backup": self.better_backup and self.better_backup.to_dict(),
            "reason": self.reason,
        }


@dataclass(frozen=True, slots=True)
class Audit:
    """The findings in input order, and what was assumed on the way."""

    results: list[Finding]
    notes: list[Note]

    @property
    def summary(self) -> dict[Verdict, int]:
        """The number of connections with each verdict, the worst verdict first."""
        counts = Counter(finding.verdict for finding in self.results)
        return {verdict: counts[verdict] for verdict in get_args(Verdict)}

    def to_dict(self) -> dict[str, Any]:
        """The audit as `mcpath audit --json` prints it."""
        results = [finding.to_dict() for finding in self.results]
        return {"schema": JSON_SCHEMA, "results": results, "summary": self.summary}
