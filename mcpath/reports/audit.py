"""The report on an audit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mcpath.formats.path_notation import path_text
from mcpath.model.network import LINK_COLOR_PREFIX, Network
from mcpath.model.route import JSON_SCHEMA, Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.audit.results import Audit, Finding
from mcpath.reports.output.formatting import format_number, with_spaces
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.route import paths_table
from mcpath.reports.sections.audit_verdict import (
    extra_cost,
    finding_text,
    only_backup_changes,
    worst_first,
)
from mcpath.reports.sections.risk_tables import shared_tables
from mcpath.reports.sections.verdict import is_diverse_except_at_ends

_STYLES = {"diverse": "green", "best_possible": "yellow", "unproven": "yellow"}
_MAX_NAMES = 4  # of each kind, in a row of the overview


@dataclass(frozen=True)
class AuditReport(Report):
    """An overview with the worst connections first, details of the problems, and the totals."""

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
        rows = [self._overview_row(finding) for finding in findings]
        yield Table(headers, rows, may_stack=True, optional_columns=("From", "To"))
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
                "working": self._path_text(finding.route, 0),
                "backup": self._path_text(finding.route, 1),
                "better_pair_working": self._path_text(finding.better, 0),
                "better_pair_backup": self._path_text(finding.better, 1),
                "better_pair_extra_cost": extra_cost(finding, finding.better),
                "better_backup": self._path_text(finding.better_backup, 1),
                "better_backup_extra_cost": extra_cost(finding, finding.better_backup),
            }

    def _path_text(self, route: Route | None, index: int) -> str | None:
        if route is None or index >= len(route.paths):
            return None
        return path_text(self.network, route.paths[index])

    def _overview_row(self, finding: Finding) -> list[Value]:
        route = finding.route
        verdict = Cell([with_spaces(finding.verdict)], _STYLES.get(finding.verdict, "red"))
        ends = route.source, route.target
        return [finding.id, *ends, verdict, _shared_cell(route), _remedy_cell(finding)]

    def _detail(self, finding: Finding) -> Iterator[Block]:
        route = finding.route
        yield Cell(["==", f"{finding.id}:", with_spaces(finding.verdict)], "bold")
        yield wrapped_text(finding_text(finding, self.network))
        if paths := dict(_labelled_paths(finding)):
            table = paths_table(self.network, replace(route, paths=list(paths.values())))
            rows = [[label, *row[1:]] for label, row in zip(paths, table.rows, strict=True)]
            yield replace(table, rows=rows)
        if len(route.paths) == 2:
            yield from shared_tables(self.network, route)

    def _totals(self) -> str:
        summary = self.audit.summary
        counts = [f"{count:,} {with_spaces(name)}" for name, count in summary.items() if count]
        text = f"{count_noun(len(self.audit.results), 'connection')}: {join_names(counts)}."
        if not self.network.colors:
            text += " The network has no SRLGs to check the pairs against."
        return text


def _needs_detail(finding: Finding) -> bool:
    """The overview is enough for a pair that is diverse, or diverse except at its end sites."""
    if finding.verdict == "best_possible":
        return not is_diverse_except_at_ends(finding.route)
    return finding.verdict != "diverse"


def _shared_cell(route: Route) -> Cell:
    """The risks, links and nodes that a pair shares. Risks at its end sites come last."""
    risks = [color for color in route.shared_colors if not color.startswith(LINK_COLOR_PREFIX)]
    groups = {
        "": [color for color in risks if color not in route.end_site_colors],
        "links" if len(route.shared_links) > 1 else "link": route.shared_links,
        "nodes" if len(route.shared_nodes) > 1 else "node": route.shared_nodes,
        "end site:": [color for color in risks if color in route.end_site_colors],
    }
    words: list[str] = []
    for label, ids in groups.items():
        if not ids:
            continue
        if words:
            words[-1] += ";"
        if label:
            words.append(label)
        # A pair that shares only nodes has no details below, so all nodes are named.
        words += name_list(ids, most=None if label == "nodes" else _MAX_NAMES).words
    return Cell(words)


def _remedy_cell(finding: Finding) -> Cell:
    """The smallest change that gives the best overlap, and what it adds to the cost."""
    if (extra := extra_cost(finding, finding.better_backup or finding.better)) is None:
        return Cell([])
    change = "new backup" if finding.better_backup else "new pair"
    return Cell([change, f"({'-' if extra < 0 else '+'}{format_number(abs(extra))})"])


def _labelled_paths(finding: Finding) -> Iterator[tuple[str, Path]]:
    """The paths in service, the new backup, and the better pair if it differs from those."""
    yield from ((path.role, path) for path in finding.route.paths)
    if finding.better_backup:
        yield "new backup", finding.better_backup.paths[1]
    if finding.better and not only_backup_changes(finding):
        yield from ((f"best {path.role}", path) for path in finding.better.paths)
