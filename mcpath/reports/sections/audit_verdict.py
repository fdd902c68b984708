"""An audit's finding in words, and the order in which findings are shown."""

from collections.abc import Iterator
from typing import get_args

from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import clean_number
from mcpath.planning.audit.results import Finding, Verdict
from mcpath.reports.output.formatting import format_downtime, format_number, format_percent
from mcpath.reports.sections.verdict import exposure


def verdict_words(finding: Finding) -> str:
    return finding.verdict.replace("_", " ")


def worst_first(finding: Finding) -> tuple[float, ...]:
    """A sort key: by verdict, then by what is shared needlessly, shared at all, and carried."""
    overlap = finding.objective or 0
    needless = overlap - (finding.best_objective or 0)
    amounts = bool(finding.shared_links), needless, overlap, len(finding.shared_nodes)
    return get_args(Verdict).index(finding.verdict), *(
        -x for x in (*amounts, finding.bandwidth or 0)
    )


def sentence(finding: Finding, network: Network) -> str:
    """What is in service, and what would be better or why nothing is."""
    if finding.verdict == "invalid":
        return finding.reason or ""
    return " ".join([_in_service(finding.route, network), *_outlook(finding, network)])


def extra_cost(finding: Finding, other: Route | None) -> float | None:
    """How much more another route costs than what is in service; negative if less."""
    if other is None or other.cost is None:
        return None
    return clean_number(round(other.cost - (finding.route.cost or 0), 9))


def needs_only_a_backup(finding: Finding) -> bool:
    """Whether the better pair is the working path in service with its better backup."""
    better, kept = finding.better, finding.better_backup
    if better is None or kept is None:
        return False
    return sorted(x.links for x in better.paths) == sorted(x.links for x in kept.paths)


def _in_service(route: Route, network: Network) -> str:
    if not route.paths:
        return "No path is in service."
    if len(route.paths) == 1:
        return f"There is no backup, and the path {exposure(route, network)}."
    if route.paths[0].links == route.paths[1].links:
        return "The backup is the same as the working path."
    return f"The pair {exposure(route, network)}."


def _outlook(finding: Finding, network: Network) -> Iterator[str]:
    route = finding.route
    if finding.verdict == "unproven":
        yield f"It is not known whether a better pair exists: {finding.reason}."
    elif finding.reason:
        yield f"No pair that meets the request was found: {finding.reason}."
    if finding.verdict == "best_possible":
        is_limited = any(name.startswith(("avoid_", "max_")) for name in route.options)
        less = "fewer" if route.minimize == "count" else "less likely"
        yield f"No pair{' within the limits' * is_limited} shares {less} risks."
    if finding.better:
        yield from _improvements(finding, finding.better, network)


def _improvements(finding: Finding, better: Route, network: Network) -> Iterator[str]:
    route, kept = finding.route, finding.better_backup
    best = "best pair" if better.status == "optimal" else "best pair found"
    change = "Adding a backup" if len(route.paths) == 1 else "Moving only the backup"

    def offer(pair: Route) -> str:
        return f"{exposure(pair, network)}{_price(finding, pair)}."

    if needs_only_a_backup(finding):
        yield f"{change} gives the {best}, which {offer(better)}"
    else:
        yield f"The {best} {offer(better)}"
        if kept:
            yield f"{change} reaches the same overlap: that pair {offer(kept)}"
        elif route.paths:
            yield "It moves the working path too."
    if route.minimize == "probability" and finding.objective is not None:
        times = format_downtime(better.objective or 0), format_downtime(finding.objective)
        yield f"Shared risks would be down for {times[0]} a year, compared with {times[1]} now."


def _price(finding: Finding, other: Route) -> str:
    extra, now = extra_cost(finding, other) or 0, finding.route.cost
    if now is None:
        return f", at a cost of {format_number(other.cost or 0)}"
    if not extra:
        return ", at the same cost"
    share = f" ({format_percent(abs(extra) / now)})" if now else ""
    return (
        f", at {'an extra cost' if extra > 0 else 'a saving'} of {format_number(abs(extra))}{share}"
    )
