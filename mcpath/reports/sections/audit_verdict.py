"""An audit's finding in words, and the order in which findings are shown."""

from collections.abc import Iterator
from typing import get_args

from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import clean_number
from mcpath.planning.audit.results import Finding, Verdict
from mcpath.reports.output.formatting import format_downtime, format_number, format_percent
from mcpath.reports.sections.verdict import exposure


def worst_first(finding: Finding) -> tuple[float, ...]:
    """A sort key: by verdict, then by how much the pair shares, then by bandwidth."""
    overlap = finding.objective or 0
    avoidable = overlap - (finding.best_objective or 0)
    shares_link, shared_nodes = bool(finding.shared_links), len(finding.shared_nodes)
    amounts = shares_link, avoidable, overlap, shared_nodes, finding.bandwidth or 0
    return get_args(Verdict).index(finding.verdict), *(-amount for amount in amounts)


def finding_text(finding: Finding, network: Network) -> str:
    """Sentences on the route in service, and on a better route or why there is none."""
    if finding.verdict == "invalid":
        return finding.reason or ""
    return " ".join([_in_service(finding.route, network), *_advice(finding, network)])


def extra_cost(finding: Finding, other: Route | None) -> float | None:
    """How much more another route costs than the one in service. Negative if it costs less."""
    if other is None or other.cost is None:
        return None
    return clean_number(round(other.cost - (finding.route.cost or 0), 9))


def only_backup_changes(finding: Finding) -> bool:
    """Whether the better pair is the working path in service plus the better backup."""
    if finding.better is None or finding.better_backup is None:
        return False
    best_links = sorted(path.links for path in finding.better.paths)
    return best_links == sorted(path.links for path in finding.better_backup.paths)


def _in_service(route: Route, network: Network) -> str:
    if not route.paths:
        return "No path is in service."
    if len(route.paths) == 1:
        return f"There is no backup, and the path {exposure(route, network)}."
    if route.paths[0].links == route.paths[1].links:
        return "The backup is the same as the working path."
    return f"The pair {exposure(route, network)}."


def _advice(finding: Finding, network: Network) -> Iterator[str]:
    route = finding.route
    if finding.verdict == "unproven":
        yield f"It is not known whether a better pair exists: {finding.reason}."
    elif finding.reason:
        yield f"No pair that meets the request was found: {finding.reason}."
    if finding.verdict == "best_possible":
        is_limited = any(name.startswith(("avoid_", "max_")) for name in route.options)
        subject = "No pair within the limits" if is_limited else "No pair"
        less = "fewer" if route.minimize == "count" else "less likely"
        yield f"{subject} shares {less} risks."
    if finding.better:
        yield from _improvements(finding, finding.better, network)


def _improvements(finding: Finding, better: Route, network: Network) -> Iterator[str]:
    route, with_new_backup = finding.route, finding.better_backup
    best = "best pair" if better.status == "optimal" else "best pair found"
    change = "Adding a backup" if len(route.paths) == 1 else "Moving only the backup"

    def describe(pair: Route) -> str:
        return f"{exposure(pair, network)}{_cost_change(finding, pair)}."

    if only_backup_changes(finding):
        yield f"{change} gives the {best}, which {describe(better)}"
    else:
        yield f"The {best} {describe(better)}"
        if with_new_backup:
            yield f"{change} reaches the same overlap: that pair {describe(with_new_backup)}"
        elif route.paths:
            yield "It moves the working path too."
    if route.minimize == "probability" and finding.objective is not None:
        after, now = format_downtime(better.objective or 0), format_downtime(finding.objective)
        yield f"Shared risks would be down for {after} a year, compared with {now} now."


def _cost_change(finding: Finding, other: Route) -> str:
    extra, now = extra_cost(finding, other) or 0, finding.route.cost
    if now is None:
        return f", at a cost of {format_number(other.cost or 0)}"
    if not extra:
        return ", at the same cost"
    share = f" ({format_percent(abs(extra) / now)})" if now else ""
    change = "an extra cost" if extra > 0 else "a saving"
    return f", at {change} of {format_number(abs(extra))}{share}"
