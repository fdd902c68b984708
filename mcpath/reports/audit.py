"""The report on an audit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mcpath.formats.path_notation import path_text
from mcpath.model.network import LINK_COLOR_PREFIX, Network
from mcpath.model.route import JSON_SCHEMA, Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.audit.results import Audit, Finding
from mcpath.reports.output.formatting import format_number
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.route import paths_table
from mcpath.reports.sections.audit_verdict import (
    extra_cost,
    needs_only_a_backup,
    sentence,
    verdict_words,
    worst_first,
)
from mcpath.reports.sections.risk_tables import shared_tables
from mcpath.reports.sections.verdict import diverse_but_for_ends

_STYLES = {"diverse": "green", "best_possible": "yellow", "unproven": "yellow"}
_MOST_NAMED = 4  # of each kind, in a row of the overview


@dataclass(frozen=True)
class AuditReport(Report):
    """Every connection on a line, worst first; then each that needs attention; then the totals."""

    network: Network
    audit: Audit

    columns = (
        *("id", "bandwidth", "source", "target", "verdict"),
        *("objective", "best_objective", "lower_bound", "working", "backup", "cost"),
        *("shared_colors", "shared_links", "shared_nodes", "unavoidable_colors"),
        *("end_site_colors", "unplaced_links", "fully_diverse", "availability"),
        *("better_pair_working", "better_pair_backup", "better_pair_extra_cost"),
        *("better_backup", "better_backup_extra_cost", "reason"),
    )

    def blocks(self) -> Iterator[Block]:
        findings = sorted(self.audit.results, key=worst_first)
        headers = ["Connection", "From", "To", "Verdict", "Shared", "Remedy (cost)"]
        rows = [self._overview(finding) for finding in findings]
        yield Table(headers, rows, may_stack=True, spare=("From", "To"))
        for finding in filter(_needs_detail, findings):
            yield from self._detail(finding)
        yield wrapped_text(self._totals(), "bold")

    def document(self) -> Record:
        results = map(Finding.to_dict, self.audit.results)
        return {"schema": JSON_SCHEMA, "results": results, "summary": self.audit.summary}

    def rows(self) -> Iterator[Record]:
        for finding in self.audit.results:
            yield {
                **finding.to_dict(),
                "working": self._text(finding.route, 0),
                "backup": self._text(finding.route, 1),
                "better_pair_working": self._text(finding.better, 0),
                "better_pair_backup": self._text(finding.better, 1),
                "better_pair_extra_cost": extra_cost(finding, finding.better),
                "better_backup": self._text(finding.better_backup, 1),
                "better_backup_extra_cost": extra_cost(finding, finding.better_backup),
            }

    def _text(self, route: Route | None, index: int) -> str | None:
        if route is None or index >= len(route.paths):
            return None
        return path_text(self.network, route.paths[index])

    def _overview(self, finding: Finding) -> list[Value]:
        route = finding.route
        verdict = Cell([verdict_words(finding)], _STYLES.get(finding.verdict, "red"))
        ends = route.source, route.target
        return [finding.id, *ends, verdict, _shared(route), _remedy(finding)]

    def _detail(self, finding: Finding) -> Iterator[Block]:
        route = finding.route
        yield Cell(["==", f"{finding.id}:", verdict_words(finding)], "bold")
        yield wrapped_text(sentence(finding, self.network))
        if paths := dict(_labelled_paths(finding)):
            table = paths_table(self.network, replace(route, paths=list(paths.values())))
            rows = [[label, *row[1:]] for label, row in zip(paths, table.rows, strict=True)]
            yield replace(table, rows=rows)
        if len(route.paths) == 2:
            yield from shared_tables(self.network, route)

    def _totals(self) -> str:
        summary = self.audit.summary
        counts = [f"{n:,} {verdict.replace('_', ' ')}" for verdict, n in summary.items() if n]
        text = f"{count_noun(len(self.audit.results), 'connection')}: {join_names(counts)}."
        if not self.network.colors:
            text += " The network has no SRLGs to check the pairs against."
        return text


def _needs_detail(finding: Finding) -> bool:
    """The overview says all of a diverse pair, and of one that only its end sites keep from it."""
    if finding.verdict == "best_possible":
        return not diverse_but_for_ends(finding.route)
    return finding.verdict != "diverse"


def _shared(route: Route) -> Cell:
    """What a pair shares, kind by kind, with the risks at its end sites set apart."""
    risks = [color for color in route.shared_colors if not color.startswith(LINK_COLOR_PREFIX)]
    kinds = {
        "": [color for color in risks if color not in route.end_site_colors],
        "link": route.shared_links,
        "node": route.shared_nodes,
        "end site:": [color for color in risks if color in route.end_site_colors],
    }
    words: list[str] = []
    for label, ids in kinds.items():
        if ids:
            words[-1:] = [f"{word};" for word in words[-1:]]
            words += filter(None, [label + "s" * (label.isalpha() and len(ids) > 1)])
            # A pair that shares only nodes has no detail below, so those are all named.
            words += name_list(ids, most=None if label == "node" else _MOST_NAMED).words
    return Cell(words)


def _remedy(finding: Finding) -> Cell:
    """The least disturbing change that gives the best overlap, and what it adds to the cost."""
    if (extra := extra_cost(finding, finding.better_backup or finding.better)) is None:
        return Cell([])
    change = "new backup" if finding.better_backup else "new pair"
    return Cell([change, f"({'-' if extra < 0 else '+'}{format_number(abs(extra))})"])


def _labelled_paths(finding: Finding) -> Iterator[tuple[str, Path]]:
    """The paths in service, the new backup, and the better pair unless those make it up."""
    yield from ((path.role, path) for path in finding.route.paths)
    better, kept = finding.better, finding.better_backup
    if kept:
        yield "new backup", kept.paths[1]
    if better and not needs_only_a_backup(finding):
        yield from ((f"best {path.role}", path) for path in better.paths)
