"""The result of one routing request."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from mcpath.model.errors import Note
from mcpath.model.options import Disjoint, Minimize, Protect
from mcpath.model.pickling import loads_older_pickles

JSON_SCHEMA = 1

Status = Literal["optimal", "feasible", "infeasible", "not_found", "blocked", "invalid"]
Role = Literal["working", "backup", "existing"]


@loads_older_pickles
@dataclass(frozen=True, slots=True)
class Path:
    """A path from the source to the target that visits no node twice.

    Attributes:
        role: "working" or "backup", or "existing" for a path of `diverse_from`.
        nodes: The node ids, in order.
        links: The link ids, in order.
        colors: The risks that the path is exposed to, sorted.
        cost: The sum of the costs of its links.
        totals: For each attribute in `show`, its sum over the links. None if a link lacks it.
    """

    role: Role
    nodes: list[str]
    links: list[str]
    colors: list[str]
    cost: float
    totals: dict[str, float | None] = field(default_factory=dict)

    @property
    def hops(self) -> int:
        """The number of links."""
        return len(self.links)

    @property
    def ends(self) -> frozenset[str]:
        """The two end nodes, in no order."""
        return frozenset((self.nodes[0], self.nodes[-1]))

    def to_dict(self) -> dict[str, Any]:
        """Return the path as it appears in JSON output."""
        return {
            "role": self.role,
            "nodes": list(self.nodes),
            "links": list(self.links),
            "colors": list(self.colors),
            "cost": self.cost,
            "hops": self.hops,
            "totals": dict(self.totals),
        }


@loads_older_pickles
@dataclass(frozen=True, slots=True, kw_only=True)
class Route:
    """One path, a working path and its backups, or the reason why there is no route.

    All attributes except `notes`, `network_has_srlgs` and `other_paths` are also fields of the JSON
    output. The lists belong to this route alone, so changing them has no effect on later answers.

    Attributes:
        source: The id of the node where the route starts.
        target: The id of the node where it ends.
        protect: The problem that was solved: "none", "total" or "overlap".
        disjoint: What any two paths were not allowed to share.
        method: The method that was used.
        minimize: "count", "probability" or "downtime".
        weight: The link attribute that was used as the cost.
        options: `link_risk`, and the other options that differ from their defaults.
        status: "optimal" (proven best), "feasible" (not proven best), "infeasible" (no route
            exists), "not_found" (none was found, but one may exist), "blocked" (not enough
            capacity is left) or "invalid" (the demand has an error).
        objective: The number of risks that was minimized, or the probability that one is down.
            With `minimize="downtime"`, the probability that all the paths are down.
        lower_bound: A value that no route's objective can be below, if one is known.
        cost: The total cost of the paths.
        cost_optimal: True if it is proven that no route with this objective is cheaper.
        paths: The working path and then its backups. Empty if there is no route.
        colors: The risks of all the paths.
        shared_colors: The risks that two or more paths are exposed to.
        unavoidable_colors: The risks whose failure alone disconnects the ends of every path.
        end_site_colors: The risks that take down an end node, or all of its links.
        shared_links: The links that two or more paths use.
        shared_nodes: The nodes that one path passes through and another path touches.
        unplaced_links: The links on the route whose risks are unknown: they have no coordinates.
        fully_diverse: True for paths that are known to share nothing, in a network with SRLGs.
            Their links need not be in service: see `inactive_links`.
        availability: The share of time that at least one path is up, if all probabilities are
            known.
        reason: Why there are no paths.
        notes: The assumptions that were made.
        unverified_links: The links whose risks are not known, for any reason: on the route, and
            on the paths that it should be diverse from.
        inactive_links: The links on the route that are not in service.
        uncolored_links: The links on the route that have no SRLG on record.
        shared_ignored_colors: The shared cables, and the shared SRLGs that `color_by` set aside.
        totals: For each attribute in `show`, its sum over all the paths. None if a link lacks it.
        network_has_srlgs: False if the network has no SRLGs to check the paths against.
        existing_paths: The paths of `diverse_from`, which the new paths were compared with.
        other_paths: For one row of a diverse group, the paths of the other rows.
    """

    source: str
    target: str
    protect: Protect
    disjoint: Disjoint
    method: str
    minimize: Minimize
    weight: str
    options: Mapping[str, Any]
    status: Status
    objective: float | None = None
    lower_bound: float | None = None
    cost: float | None = None
    cost_optimal: bool = False
    paths: list[Path] = field(default_factory=list)
    colors: list[str] = field(default_factory=list)
    shared_colors: list[str] = field(default_factory=list)
    unavoidable_colors: list[str] = field(default_factory=list)
    end_site_colors: list[str] = field(default_factory=list)
    shared_links: list[str] = field(default_factory=list)
    shared_nodes: list[str] = field(default_factory=list)
    unplaced_links: list[str] = field(default_factory=list)
    fully_diverse: bool = False
    availability: float | None = None
    reason: str | None = None
    notes: tuple[Note, ...] = field(default=(), repr=False)
    unverified_links: list[str] = field(default_factory=list)
    inactive_links: list[str] = field(default_factory=list)
    uncolored_links: list[str] = field(default_factory=list)
    shared_ignored_colors: list[str] = field(default_factory=list)
    totals: dict[str, float | None] = field(default_factory=dict)
    network_has_srlgs: bool = field(default=False, repr=False)
    existing_paths: list[Path] = field(default_factory=list)
    other_paths: list[Path] = field(default_factory=list, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Return the route as `mcpath route --json` prints it."""
        return {
            "schema": JSON_SCHEMA,
            "source": self.source,
            "target": self.target,
            "protect": self.protect,
            "disjoint": self.disjoint,
            "method": self.method,
            "minimize": self.minimize,
            "weight": self.weight,
            "options": dict(self.options),
            "status": self.status,
            "objective": self.objective,
            "lower_bound": self.lower_bound,
            "cost": self.cost,
            "cost_optimal": self.cost_optimal,
            "paths": [path.to_dict() for path in self.paths],
            "colors": list(self.colors),
            "shared_colors": list(self.shared_colors),
            "unavoidable_colors": list(self.unavoidable_colors),
            "end_site_colors": list(self.end_site_colors),
            "shared_links": list(self.shared_links),
            "shared_nodes": list(self.shared_nodes),
            "unplaced_links": list(self.unplaced_links),
            "fully_diverse": self.fully_diverse,
            "availability": self.availability,
            "reason": self.reason,
            "unverified_links": list(self.unverified_links),
            "inactive_links": list(self.inactive_links),
            "uncolored_links": list(self.uncolored_links),
            "shared_ignored_colors": list(self.shared_ignored_colors),
            "totals": dict(self.totals),
            "existing_paths": [path.to_dict() for path in self.existing_paths],
        }
