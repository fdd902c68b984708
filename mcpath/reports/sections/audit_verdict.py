"""An audit's finding in words, and the order in which findings are shown."""

from collections.abc import Iterator
from typing import get_args

from mcpath.model.diversity import Diversity, diversity_of, doubtful_links
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import clean_number
from mcpath.planning.audit.results import Finding, Verdict
from mcpath.reports.output.formatting import (
    format_cost,
    format_downtime,
    format_percent,
    with_spaces,
)
from mcpath.reports.sections.verdict import exposure


def worst_first(finding: Finding) -> tuple[float, ...]:
    """A sort key: by verdict, then by how much the pair shares, then by bandwidth."""
    overlap = finding.objective or 0
    avoidable = overlap - (finding.best_objective or 0)
    amounts = (
        bool(finding.shared_links),
        avoidable,
        overlap,
        len(finding.route.shared_ignored_colors),
        len(finding.shared_nodes),
        finding.bandwidth or 0,
    )
    return get_args(Verdict).index(finding.verdict), *(-amount for amount in amounts)


def verdict_label(finding: Finding, network: Network) -> str:
    """The verdict in a few words. It is plain "diverse" only for a fully diverse pair."""
    route = finding.route
    if finding.verdict != "diverse" or diversity_of(route) is Diversity.FULLY_DIVERSE:
        return with_spaces(finding.verdict)
    if attribute := network.read_options.get("color_by"):
        label = f"diverse by {attribute}"
    elif route.network_has_srlgs:
        label = "diverse"
    elif route.shared_nodes:
        label = "disjoint"
    else:
        return "disjoint with no SRLGs known"
    if route.shared_ignored_colors:
        return f"{label} but sharing an SRLG"
    return f"{label} except at a node" if route.shared_nodes else label


def finding_text(finding: Finding, network: Network) -> str:
    """Sentences on the route in service, and on a better route or why there is none."""
    if finding.verdict == "invalid":
        return finding.reason or ""
    return " ".join([_in_service(finding.route, network), *_advice(finding, network)])


def remedy_name(finding: Finding) -> str | None:
    """What has to change, in two words. None if there is no remedy."""
    if finding.remedy is None:
        return None
    return "new backup" if finding.better_backup else "new pair"


def extra_cost(finding: Finding, other: Route | None) -> float | None:
    """How much more another route costs than the one in service. Negative if it costs less."""
    if other is None or other.cost is None:
        return None
    return clean_number(round(other.cost - (finding.route.cost or 0), 9))


def only_backup_changes(finding: Finding) -> bool:
    """Whether the better pair offers nothing that the better backup does not."""
    if finding.better is None or finding.better_backup is None:
        return False
    return _qualities(finding.better) == _qualities(finding.better_backup)


def _qualities(route: Route) -> tuple[object, ...]:
    shared = route.shared_colors, route.shared_links, route.shared_nodes
    return route.cost, *shared, route.shared_ignored_colors, doubtful_links(route)


def _in_service(route: Route, network: Network) -> str:
    if not route.paths:
        return "No path is in service."
    if len(route.paths) == 1:
        return f"There is no backup, and the path {exposure(route, network)}."
    if len({tuple(path.links) for path in route.paths}) == 1:
        return "The backup is the same as the working path."
    return f"The pair {exposure(route, network)}."


def _advice(finding: Finding, network: Network) -> Iterator[str]:
    route = finding.route
    if finding.verdict == "best_possible":
        is_limited = any(name.startswith(("avoid_", "max_", "where")) for name in route.options)
        subject = "No pair within the limits" if is_limited else "No pair"
        if finding.doubtful_links_needed:
            subject += " of verified links in service"
        less = "fewer" if route.minimize == "count" else "less likely"
        yield f"{subject} shares {less} risks."
    if finding.reason:
        yield _reason_sentence(finding, finding.reason)
    if finding.better:
        yield from _improvements(finding, finding.better, network)


def _reason_sentence(finding: Finding, reason: str) -> str:
    if finding.doubtful_links_needed:
        return f"{reason[0].upper()}{reason[1:]}."
    if finding.verdict != "unproven":
        return f"No pair that meets the request was found: {reason}."
    if doubtful_links(finding.route):
        return f"It does not pass, because {reason}."
    return f"It is not known whether a better pair exists: {reason}."


def _improvements(finding: Finding, better: Route, network: Network) -> Iterator[str]:
    route, with_new_backup = finding.route, finding.better_backup
    best = "best pair" if better.status == "optimal" else "best pair found"
    change = "Adding a backup" if len(route.paths) == 1 else "Moving only the backup"

    def describe(pair: Route) -> str:
        return f"{exposure(pair, network)}. {_cost_change(finding, pair)}."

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
    if not extra:
        return "It costs the same"
    share = f" ({format_percent(abs(extra) / now)})" if now else ""
    amount = f"{format_cost(abs(extra), other.weight)}{share}"
    if other.weight == "cost":  # the file gives no unit
        return f"It costs {amount} {'more' if extra > 0 else 'less'}"
    return f"It {'adds' if extra > 0 else 'saves'} {amount}"
