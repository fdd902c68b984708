"""The summary of an audit, and the explanations that hold for several connections."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple, get_args

from mcpath.model.diversity import doubtful_links, is_compared
from mcpath.model.doubts import link_doubt
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.audit.results import Audit, Change, Finding
from mcpath.reports.sections.audit_verdict import verdict_label, worst_first
from mcpath.reports.sections.connection_lists import reason_without_ends, shared_risks


class CommonRisk(NamedTuple):
    """A risk, the number of pairs that share it, and the number whose remedy does not."""

    color: str
    pairs: int
    removable: int


def verdict_counts(audit: Audit, network: Network) -> Counter[str]:
    """The number of connections under each verdict label, the worst first."""
    findings = sorted(audit.results, key=worst_first)
    return Counter(verdict_label(finding, network) for finding in findings)


def change_counts(audit: Audit) -> dict[str, int]:
    """The number of connections with each change, or nothing if there is no baseline."""
    counts = Counter(finding.change for finding in audit.results)
    by_name: dict[str, int] = {change: counts[change] for change in get_args(Change)}
    return {name: count for name, count in {**by_name, "gone": len(audit.gone)}.items() if count}


def headline(audit: Audit, network: Network) -> str:
    """The counts of the verdicts, and of the changes since the baseline."""
    verdicts = _counts_in_words(verdict_counts(audit, network).items())
    text = f"{count_noun(len(audit.results), 'connection')}: {verdicts}."
    if changes := change_counts(audit):
        text += f" Compared with the baseline: {_counts_in_words(changes.items())}."
    return text


def caveats(audit: Audit) -> Iterator[str]:
    """Sentences on what the verdicts could not be checked against."""
    routes = [finding.route for finding in audit.results if is_compared(finding.route)]
    if not any(route.network_has_srlgs for route in routes):
        if routes:
            yield "The network has no SRLGs to check the pairs against."
        return
    passed = (finding.route for finding in audit.results if finding.verdict == "diverse")
    if count := sum(bool(route.uncolored_links) for route in passed):
        noun = "pair" if all(_is_plain_pair(route) for route in routes) else "connection"
        subject = f"1 diverse {noun} uses" if count == 1 else f"{count:,} diverse {noun}s use"
        yield f"{subject} links with no SRLG on record; see --require-srlgs."


def common_risks(findings: Iterable[Finding]) -> list[CommonRisk]:
    """The risks that at least two pairs share, the most common first."""
    pairs, removable = Counter[str](), Counter[str]()
    for finding in findings:
        shared = shared_risks(finding.route)
        pairs.update(shared)
        if remedy := finding.remedy:
            removable.update(set(shared) - {*remedy.shared_colors, *remedy.shared_ignored_colors})
    risks = [CommonRisk(color, count, removable[color]) for color, count in pairs.items()]
    return sorted((risk for risk in risks if risk.pairs > 1), key=lambda r: (-r.pairs, r.color))


def links_to_check(
    findings: Iterable[Finding], network: Network
) -> list[tuple[str, list[str], int]]:
    """Each doubt about links in service, with those links and the number of connections."""
    links, connections = defaultdict[str, Counter[str]](Counter), Counter[str]()
    for finding in findings:
        doubts = {link: link_doubt(network, link) for link in doubtful_links(finding.route)}
        connections.update(dict.fromkeys(doubts.values(), 1))
        for link, doubt in doubts.items():
            links[doubt][link] += 1
    return [
        (doubt, [link for link, _ in links[doubt].most_common()], count)
        for doubt, count in connections.most_common()
    ]


def ids_by_reason(findings: Iterable[Finding]) -> dict[str, list[str]]:
    """The connections without a remedy, by reason. `links_to_check` explains those with doubts."""
    ids = defaultdict[str, list[str]](list)
    for finding in findings:
        has_doubts = finding.verdict == "unproven" and doubtful_links(finding.route)
        if finding.reason and not (finding.remedy or finding.faults or has_doubts):
            ids[reason_without_ends(finding.route, finding.reason)].append(finding.id)
    return dict(sorted(ids.items(), key=lambda item: -len(item[1])))


def _is_plain_pair(route: Route) -> bool:
    return len(route.paths) == 2 and not (route.existing_paths or route.other_paths)


def _counts_in_words(counts: Iterable[tuple[str, int]]) -> str:
    return join_names([f"{count:,} {name}" for name, count in counts]) or "none"
