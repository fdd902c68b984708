"""The tables of an audit that have one row for each connection."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from mcpath.model.network import Network
from mcpath.model.text import capitalized, count_noun
from mcpath.planning.audit.hints import Hint
from mcpath.planning.audit.results import Finding
from mcpath.reports.output.formatting import format_cost, format_number
from mcpath.reports.output.terminal import Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.sections.audit_verdict import (
    LABEL_MEANINGS,
    NO_CHANGE,
    extra_cost,
    remedy_name,
    verdict_label,
    verdict_tone,
    worst_first,
)
from mcpath.reports.sections.connection_lists import breakable, shared_risks
from mcpath.reports.sections.path_labels import backup_ends, has_other_ends

SHORT_LIST = 20  # up to this many connections are shown in one table

_MAX_NAMES = 4  # of each kind, in a row
_WEIGHTS_WITH_UNITS = ("length", "hops")
_STYLES = {"good": "green", "warn": "yellow", "bad": "red"}


class Overview:
    """The findings by verdict, the worst first. Those that share the same risk are together."""

    def __init__(
        self, network: Network, findings: Sequence[Finding], hints: Mapping[str, Hint]
    ) -> None:
        self._network, self._hints = network, hints
        by_label: dict[str, list[Finding]] = {}
        for finding in sorted(findings, key=worst_first):
            by_label.setdefault(verdict_label(finding, network), []).append(finding)
        self._pairs_with = Counter(name for finding in findings for name in _shared(finding))
        self._by_label = {label: self._by_risk(group) for label, group in by_label.items()}
        self._is_short = len(findings) <= SHORT_LIST

    def tables(self) -> Iterator[Table]:
        """One table for a short list. A long list has one for each verdict."""
        if self._is_short and self._by_label:
            yield self._table([finding for group in self._by_label.values() for finding in group])
            return
        for label, findings in self._by_label.items():
            title = f"{capitalized(label)} ({len(findings):,})"
            if label in LABEL_MEANINGS and findings[0].verdict != "diverse":
                title += f": {LABEL_MEANINGS[label]}"
            if label == "invalid":
                yield Table([""], [[name_list([finding.id for finding in findings])]], title)
            else:
                yield self._table(findings, title)

    def _by_risk(self, findings: list[Finding]) -> list[Finding]:
        """The findings grouped by their most common risk. Each group stays worst first."""
        groups: dict[str | None, list[Finding]] = {}
        for finding in findings:
            names = self._common_first(_shared(finding))
            groups.setdefault(names[0] if names else None, []).append(finding)
        largest_first = sorted(groups.values(), key=len, reverse=True)
        return [finding for group in largest_first for finding in group]

    def _common_first(self, names: Sequence[str]) -> list[str]:
        return sorted(names, key=lambda name: (-self._pairs_with[name], name))

    def _table(self, findings: Sequence[Finding], title: str = "") -> Table:
        shown = dict.fromkeys(name for finding in findings for name in finding.route.totals)
        has_doubts = any(map(_has_doubts, findings))
        headers = [
            *("Connection", "Group", "From", "To", "Verdict"),
            "Shared or unknown" if has_doubts else "Shared",
            _remedy_header(findings[0].route.weight),
            *shown,
        ]
        rows: list[list[Value]] = [
            [
                Cell(breakable([finding.id])),
                Cell(breakable([finding.diverse_group])) if finding.diverse_group else None,
                *_end_cells(finding),
                self._verdict_cell(finding) if self._is_short else None,
                self._weakness_cell(finding),
                self._remedy_cell(finding),
                *(_totals_cell(finding, name) for name in shown),
            ]
            for finding in findings
        ]
        return Table(headers, rows, title, may_stack=True, optional_columns=("From", "To"))

    def _verdict_cell(self, finding: Finding) -> Cell:
        label = verdict_label(finding, self._network)
        style = _STYLES[verdict_tone(finding, self._network)]
        if finding.verdict != "diverse":
            return Cell([label], style)
        # The first line must not read as plain "diverse" when the cell is wrapped.
        words = label.split()
        return Cell([" ".join(words[:2]), *words[2:]], style)

    def _weakness_cell(self, finding: Finding) -> Cell:
        """What a pair shares, with risks at its end sites last, and then what is in doubt."""
        route = finding.route
        risks = self._common_first(shared_risks(route))
        groups = {
            "": [color for color in risks if color not in route.end_site_colors],
            "links" if len(route.shared_links) > 1 else "link": route.shared_links,
            "nodes" if len(route.shared_nodes) > 1 else "node": route.shared_nodes,
            "end site:": [color for color in risks if color in route.end_site_colors],
            "unverified:": route.unverified_links,
            "not in service:": route.inactive_links,
        }
        parts = []
        for label, ids in groups.items():
            if ids:
                # A pair that shares only nodes has no details below, so all nodes are named.
                names = name_list(ids, most=None if label == "nodes" else _MAX_NAMES).words
                words = breakable(names)
                if label.endswith(":"):
                    words.insert(0, label)
                elif label:
                    words[0] = f"{label} {words[0]}"
                parts.append(words)
        if count := _links_without_srlgs(finding):
            parts.append([count_noun(count, "link"), "without", "SRLGs"])
        for part in parts[:-1]:
            part[-1] += ";"
        return Cell([word for part in parts for word in part])

    def _remedy_cell(self, finding: Finding) -> Cell:
        """The smallest change that gives the best overlap, and what it adds to the cost."""
        hint = self._hints.get(finding.id)
        if hint is None:
            return Cell(_remedy_words(finding))
        return Cell([*f"{hint.flags}:".split(), *_remedy_words(hint.finding)])


def changes_table(findings: Sequence[Finding]) -> Table:
    """The connections that are worse or better than in the baseline, and why."""
    rows: list[list[Value]] = [
        [
            Cell(breakable([finding.id])),
            Cell([change], style),
            wrapped_text(finding.change_reason or ""),
        ]
        for change, style in (("worse", "red"), ("new", ""), ("better", "green"))
        for finding in findings
        if finding.change == change
    ]
    return Table(
        ["Connection", "Change", "Why"], rows, "Changes since the baseline", may_stack=True
    )


def _end_cells(finding: Finding) -> list[Value]:
    """The source and the target, each followed by that of the backup if it is another node."""
    ends = zip((finding.source, finding.target), backup_ends(finding.route), strict=True)
    if not (finding.paths and has_other_ends(finding.route)):
        return [finding.source, finding.target]
    return [name_list(list(dict.fromkeys(filter(None, nodes)))) for nodes in ends]


def _shared(finding: Finding) -> list[str]:
    """What to group a pair by: risks along the way, or else links, nodes or end-site risks."""
    route = finding.route
    risks = shared_risks(route)
    on_the_way = [color for color in risks if color not in route.end_site_colors]
    doubtful = [*route.unverified_links, *route.inactive_links]
    return on_the_way or route.shared_links or route.shared_nodes or risks or doubtful


def _has_doubts(finding: Finding) -> bool:
    route = finding.route
    return bool(route.unverified_links or route.inactive_links or _links_without_srlgs(finding))


def _links_without_srlgs(finding: Finding) -> int:
    """How many links have no SRLG on record, if the verdict claims diversity."""
    route = finding.route
    is_claimed = finding.verdict == "diverse" and route.network_has_srlgs
    return len(route.uncolored_links) if is_claimed else 0


def _remedy_header(weight: str) -> str:
    """Lengths and hops have their unit in each cell. Any other cost is named in the header."""
    return "Remedy" if weight in _WEIGHTS_WITH_UNITS else f"Remedy (extra {weight})"


def _remedy_words(finding: Finding) -> list[str]:
    """The change and its extra cost, and what the paths would share after it."""
    remedy, name = finding.remedy, remedy_name(finding)
    if remedy is None or name is None:
        return []
    extra = extra_cost(finding, remedy) or 0
    has_unit = remedy.weight in _WEIGHTS_WITH_UNITS
    amount = format_cost(abs(extra), remedy.weight) if has_unit else format_number(abs(extra))
    words = [name] if name == NO_CHANGE else [name, f"({'-' if extra < 0 else '+'}{amount})"]
    left = {"risk": shared_risks(remedy), "link": remedy.shared_links, "node": remedy.shared_nodes}
    if counts := [count_noun(len(ids), noun) for noun, ids in left.items() if ids]:
        # A pair with less downtime may share a risk, even if today's pair shares none.
        verb = "shares" if finding.route.fully_diverse else "still shares"
        words += [verb, *name_list(counts).words]
    return words


def _totals_cell(finding: Finding, attribute: str) -> Cell:
    """Each path's sum of an attribute, as "working / backup"."""
    sums = [path.totals.get(attribute) for path in finding.paths]
    texts = ["?" if value is None else format_number(value) for value in sums]
    return Cell([" / ".join(texts)] if texts else [], right=True)
