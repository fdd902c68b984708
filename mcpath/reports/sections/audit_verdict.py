"""An audit's finding in words, and the order in which findings are shown."""

from collections.abc import Iterator
from typing import get_args

from mcpath.model.diversity import (
    Diversity,
    diversity_of,
    doubtful_links,
    doubtful_risks,
    is_compared,
)
from mcpath.model.network import Network
from mcpath.model.route import Path, Route
from mcpath.model.text import capitalized, clean_number, count_noun, join_names
from mcpath.planning.audit.doubts import GROUP_USES, why_not_verified
from mcpath.planning.audit.results import Finding, Verdict, group_lacks_path
from mcpath.reports.output.formatting import (
    format_cost,
    format_downtime,
    format_percent,
    with_spaces,
)
from mcpath.reports.output.report import Tone
from mcpath.reports.sections.path_labels import route_noun
from mcpath.reports.sections.verdict import exposure, short_verdict

NO_CHANGE = "no change"  # the remedy of a row whose group is improved by moving other rows
LABEL_MEANINGS = {
    "invalid": "the row cannot be read",
    "unprotected": "a backup is missing",
    "improvable": "another pair shares less",
    "unproven": "the pair may share more than is known, or may not be the best",
    "best possible": "the paths share something, but no pair shares less",
    "diverse except at a node": "the paths share no risk on record, but they meet at a node",
    "diverse": "the paths share no risk on record, no link and no node",
}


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


def verdict_tone(finding: Finding, network: Network) -> Tone:
    """How a verdict is colored. Only a fully diverse pair is shown as good."""
    if finding.verdict in ("invalid", "unprotected", "improvable"):
        return "bad"
    return "good" if verdict_label(finding, network) == "diverse" else "warn"


def finding_text(finding: Finding, network: Network) -> str:
    """Sentences on the route in service, and on a better route or why there is none."""
    if finding.verdict == "invalid":
        return finding.reason or ""
    return " ".join([_in_service(finding, network), *_advice(finding, network)])


def remedy_name(finding: Finding) -> str | None:
    """What has to change, in two words. None if there is no remedy."""
    if finding.remedy is None:
        return None
    if _is_unchanged(finding, finding.remedy):
        return NO_CHANGE
    count = len(finding.remedy.paths)
    if finding.better_backup:
        new_paths = sum(is_new(finding, path) for path in finding.remedy.paths)
        return "new backups" if new_paths > 1 else "new backup"
    return {1: "new path", 2: "new pair"}.get(count, "new paths")


def is_new(finding: Finding, path: Path) -> bool:
    """Whether a path of a remedy is not among the connection's paths in service."""
    return all(path.links != own.links for own in finding.paths)


def short_explanation(finding: Finding, network: Network) -> str | None:
    """What a row of a workbook does not already say in its other columns."""
    if finding.verdict == "invalid":
        return finding.reason
    sentences = []
    if finding.reason and not _only_repeats_doubts(finding, network):
        sentences.append(f"{capitalized(finding.reason)}.")
    elif finding.verdict == "unproven":
        sentences.append("It relies on the links to check.")
    if finding.remedy:
        sentences.append(f"After the remedy: {short_verdict(finding.remedy, network)}.")
    elif finding.verdict == "best_possible" and not finding.reason:
        sentences.append(_nothing_is_better(finding))
    elif finding.verdict == "diverse":
        text = short_verdict(finding.route, network)
        sentences.append(f"{capitalized(text)}.")
    return " ".join(sentences) or None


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


def _is_unchanged(finding: Finding, other: Route) -> bool:
    has_new_path = any(is_new(finding, path) for path in other.paths)
    return len(other.paths) == len(finding.paths) and not has_new_path


def _noun(finding: Finding) -> str:
    """What is judged as a whole: a pair, or for example a diverse group."""
    if finding.diverse_with:
        return "routing of the group"
    route = finding.better or finding.route
    return route_noun(route) if is_compared(route) else "pair"


def _in_service(finding: Finding, network: Network) -> str:
    route = finding.route
    if group_lacks_path(finding):
        return "Its diverse group lacks a path, so it cannot be called diverse."
    if not route.paths:
        return "No path is in service."
    if not is_compared(route):
        return f"There is no backup, and the path {exposure(route, network)}."
    if len(route.paths) > 1 and len({tuple(path.links) for path in route.paths}) == 1:
        return "The backup is the same as the working path."
    compared_with = list(finding.diverse_with)
    if route.existing_paths:
        compared_with.append(count_noun(len(route.existing_paths), "existing path"))
    text = f"{route_noun(route)} {exposure(route, network)}."
    if finding.missing_paths:
        text += f" It lacks {count_noun(finding.missing_paths, 'backup')}."
    if compared_with:
        return f"Checked against {join_names(compared_with, most=5)}, the {text}"
    return f"The {text}"


def _advice(finding: Finding, network: Network) -> Iterator[str]:
    if finding.verdict == "best_possible":
        yield _nothing_is_better(finding)
    if finding.reason:
        yield _reason_sentence(finding, finding.reason, network)
    if finding.better:
        yield from _improvements(finding, finding.better, network)


def _nothing_is_better(finding: Finding) -> str:
    route, subject = finding.route, f"No {_noun(finding)}"
    if any(name.startswith(("avoid_", "max_", "where", "via")) for name in route.options):
        subject += " within the limits"
    if finding.links_needed:
        subject += " of verified links in service"
    if route.minimize == "downtime":
        return f"{subject} has less downtime."
    return f"{subject} shares {'fewer' if route.minimize == 'count' else 'less likely'} risks."


def _only_repeats_doubts(finding: Finding, network: Network) -> bool:
    """Whether the reason only names the unverified and inactive links of the route."""
    return bool(doubtful_links(finding.route)) and (
        finding.reason == why_not_verified(network, finding.route)
    )


def _reason_sentence(finding: Finding, reason: str, network: Network) -> str:
    if finding.links_needed or group_lacks_path(finding):
        return f"{capitalized(reason)}."
    if finding.verdict != "unproven":
        return f"No {_noun(finding)} that meets the request was found: {reason}."
    if _only_repeats_doubts(finding, network):
        links = finding.route.unverified_links
        causes = list(dict.fromkeys(map(network.unverified_reason, links)))
        if not causes:
            return "So it does not pass."
        return f"So it does not pass ({join_names(causes, most=3)})."
    if (
        doubtful_links(finding.route)
        or doubtful_risks(finding.route)
        or reason.startswith(GROUP_USES)
    ):
        return f"It does not pass, because {reason}."
    return f"It is not known whether a better {_noun(finding)} exists: {reason}."


def _improvements(finding: Finding, better: Route, network: Network) -> Iterator[str]:
    route, with_new_backup, noun = finding.route, finding.better_backup, _noun(finding)
    best = f"best {noun}" if better.status == "optimal" else f"best {noun} found"
    has_one_backup = len(better.paths) == 2 and not finding.diverse_with
    change = "Moving only the backup" if has_one_backup else "Moving only the backups"
    if len(route.paths) == 1 and not finding.diverse_with:
        change = "Adding a backup" if has_one_backup else "Adding backups"

    def describe(other: Route) -> str:
        if finding.diverse_with and _is_unchanged(finding, other):
            return f"stays as it is, and {exposure(other, network)}."
        return f"{exposure(other, network)}. {_cost_change(finding, other)}."

    if finding.diverse_with:
        opening = f"{change} gives the {best}. There," if with_new_backup else f"In the {best},"
        yield f"{opening} this connection {describe(with_new_backup or better)}"
    elif only_backup_changes(finding):
        yield f"{change} gives the {best}, which {describe(better)}"
    else:
        yield f"The {best} {describe(better)}"
        if with_new_backup:
            goal = "downtime" if route.minimize == "downtime" else "overlap"
            yield f"{change} reaches the same {goal}: that {noun} {describe(with_new_backup)}"
        elif route.paths and len(better.paths) > 1:
            yield "It moves the working path too."
    if route.minimize != "count" and finding.objective is not None:
        after, now = format_downtime(better.objective or 0), format_downtime(finding.objective)
        subject = "The connection" if route.minimize == "downtime" else "Shared risks"
        yield f"{subject} would be down for {after} a year, compared with {now} now."


def _cost_change(finding: Finding, other: Route) -> str:
    extra, now = extra_cost(finding, other) or 0, finding.route.cost
    if not extra:
        return "It costs the same"
    share = f" ({format_percent(abs(extra) / now)})" if now else ""
    amount = f"{format_cost(abs(extra), other.weight)}{share}"
    if other.weight == "cost":  # the file gives no unit
        return f"It costs {amount} {'more' if extra > 0 else 'less'}"
    return f"It {'adds' if extra > 0 else 'saves'} {amount}"
