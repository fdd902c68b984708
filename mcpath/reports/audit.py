"""The report on an audit."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from mcpath.formats.path_notation import path_text
from mcpath.model.diversity import Diversity, diversity_of, is_compared
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.route import JSON_SCHEMA, Path
from mcpath.model.text import capitalized
from mcpath.planning.audit.hints import Hint
from mcpath.planning.audit.results import Audit, Finding
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.grid import path_column
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Table, Value, name_list, wrapped_text
from mcpath.reports.route import paths_table
from mcpath.reports.sections import audit_summary, audit_workbook
from mcpath.reports.sections.audit_overview import SHORT_LIST, Overview, changes_table
from mcpath.reports.sections.audit_verdict import (
    extra_cost,
    finding_text,
    is_new,
    only_backup_changes,
    verdict_label,
    worst_first,
)
from mcpath.reports.sections.invalid_rows import invalid_causes_table
from mcpath.reports.sections.path_labels import labelled_paths, path_label
from mcpath.reports.sections.risk_tables import shared_tables
from mcpath.reports.sections.route_columns import RowShape, group_columns, route_row
from mcpath.reports.sections.workbook_sheets import option_rows, route_options

_MAX_RISKS = 10
_MAX_NAMES = 6
_COLUMNS = (
    *("id", "bandwidth", "source", "target", "verdict"),
    *("objective", "best_objective", "lower_bound", "working", "backup", "cost"),
    *("shared_colors", "shared_links", "shared_nodes", "unavoidable_colors"),
    *("end_site_colors", "unplaced_links", "fully_diverse", "availability"),
    *("better_pair_working", "better_pair_backup", "better_pair_extra_cost"),
    *("better_backup", "better_backup_extra_cost", "reason"),
    *("unverified_links", "inactive_links", "uncolored_links", "shared_ignored_colors"),
    *("links_needed", "change", "change_reason"),
)


@dataclass(frozen=True)
class AuditReport(Report):
    """The summary, an overview with the worst connections first, and details of the problems.

    Attributes:
        carried_over: The columns of the table of routes that the findings have as attributes.
        hints: By connection id, what another option would find.
        all_details: Whether a long list also has the details of each problem.
        baseline: The name of the baseline's file, if there is one.
        has_bandwidth: Whether the routes state their bandwidth.
    """

    network: Network
    audit: Audit
    carried_over: Sequence[str] = ()
    hints: Mapping[str, Hint] = field(default_factory=dict)
    all_details: bool = False
    baseline: str | None = None
    has_bandwidth: bool = True

    @property
    def columns(self) -> Sequence[str]:
        backups = [path_column(index) for index in range(2, self.path_count)]
        return [
            *_COLUMNS,
            *group_columns(self._shape),
            *(prefix + name for prefix in ("better_pair_", "better_") for name in backups),
            *(["diverse_group"] if self._shape.has_groups else []),
        ]

    @property
    def path_count(self) -> int:
        return self._shape.paths

    @cached_property
    def _shape(self) -> RowShape:
        findings = self.audit.results
        routes = (route for row in findings for route in (row.route, row.better) if route)
        return RowShape.of(routes, has_groups=any(row.diverse_group for row in findings))

    def blocks(self) -> Iterator[Block]:
        findings = self.audit.results
        is_long = len(findings) > SHORT_LIST
        yield wrapped_text(self.headline(), "bold")
        yield wrapped_text(" ".join(audit_summary.caveats(self.audit)))
        yield changes_table(findings)
        if is_long:
            yield _common_risks_table(findings)
        yield from Overview(self.network, findings, self.hints).tables()
        yield invalid_causes_table(fault for finding in findings for fault in finding.faults)
        if is_long:
            yield _links_to_check_table(findings, self.network)
            yield _reasons_table(findings)
        problems = sorted(filter(_needs_detail, findings), key=worst_first)
        if self.all_details or not is_long:
            for finding in problems:
                yield from self._detail(finding)
        elif problems:
            yield wrapped_text("For each problem's paths, add --details, or -o audit.xlsx.")
        if is_long:  # the first lines have left the screen by now
            yield wrapped_text(self.headline(), "bold")

    def headline(self) -> str:
        return audit_summary.headline(self.audit, self.network)

    def document(self) -> Record:
        return {
            "schema": JSON_SCHEMA,
            "results": map(Finding.to_dict, self.audit.results),
            "summary": self.audit.summary,
            "gone": self.audit.gone,
            "options": self.audit.options,
        }

    def all_notes(self) -> list[Note]:
        return [*self.network.notes, *self.audit.notes]

    def rows(self) -> Iterator[Record]:
        network = self.network
        for finding in self.audit.results:
            row = {**route_row(network, finding.route), **finding.to_dict()}
            for prefix, route in (
                ("better_pair", finding.better),
                ("better", finding.better_backup),
            ):
                for index, path in enumerate(route.paths if route else ()):
                    row[f"{prefix}_{path_column(index)}"] = path_text(network, path)
            row["better_pair_extra_cost"] = extra_cost(finding, finding.better)
            row["better_backup_extra_cost"] = extra_cost(finding, finding.better_backup)
            yield row

    def features(self) -> Iterator[MapFeature]:
        from mcpath.reports.sections.route_features import route_features

        for finding in self.audit.results:
            label, text = verdict_label(finding, self.network), finding_text(finding, self.network)
            group = {"diverse_group": finding.diverse_group} if finding.diverse_group else {}
            yield from route_features(
                self.network,
                finding.route,
                name=finding.id,
                verdict_text=f"{capitalized(label)}. {text}",
                attributes={**group, **finding.attributes},
            )

    @property
    def attribute_columns(self) -> Sequence[str]:
        return self.carried_over

    @property
    def total_columns(self) -> Sequence[str]:
        return list(dict.fromkeys(name for row in self.audit.results for name in row.route.totals))

    @property
    def workbook_columns(self) -> Sequence[str]:
        return audit_workbook.workbook_columns(self.audit, self._shape, self.has_bandwidth)

    def workbook_rows(self) -> list[Record]:
        return [
            audit_workbook.workbook_row(finding, self.network, self.hints.get(finding.id))
            for finding in self.audit.results
        ]

    def summary_rows(self) -> Iterable[LabelledValue]:
        return audit_workbook.summary_rows(self.audit, self.network)

    def option_rows(self) -> Iterable[LabelledValue]:
        options = route_options(self.audit.results[0].route) if self.audit.results else {}
        return option_rows(self.network, {**options, "baseline": self.baseline})

    def _detail(self, finding: Finding) -> Iterator[Block]:
        route = finding.route
        yield wrapped_text(f"== {finding.id}: {verdict_label(finding, self.network)}", "bold")
        yield wrapped_text(finding_text(finding, self.network))
        if paths := list(_labelled_paths(finding)):
            shown = replace(
                route, paths=[path for _, path in paths], existing_paths=[], other_paths=[]
            )
            table = paths_table(self.network, shown)
            rows = [[label, *row[1:]] for (label, _), row in zip(paths, table.rows, strict=True)]
            yield replace(table, rows=rows)
        if is_compared(route):
            yield from shared_tables(self.network, route)


def _needs_detail(finding: Finding) -> bool:
    """The overview is enough for a pair that is diverse, or diverse except at its end sites."""
    if finding.verdict == "best_possible":
        is_at_ends = diversity_of(finding.route) is Diversity.SHARED_AT_END_SITES
        return not is_at_ends or bool(finding.links_needed)
    return finding.verdict not in ("diverse", "invalid")


def _common_risks_table(findings: Sequence[Finding]) -> Table:
    rows: list[list[Value]] = [
        [wrapped_text(risk.color), risk.pairs, risk.removable]
        for risk in audit_summary.common_risks(findings)[:_MAX_RISKS]
    ]
    return Table(["Risk", "Pairs", "Fixed by a remedy"], rows, "Risks that the most pairs share")


def _links_to_check_table(findings: Sequence[Finding], network: Network) -> Table:
    rows: list[list[Value]] = [
        [name_list(links, most=_MAX_NAMES), count, wrapped_text(doubt)]
        for doubt, links, count in audit_summary.links_to_check(findings, network)
    ]
    return Table(["Links", "Connections", "Why"], rows, "Links to check", may_stack=True)


def _reasons_table(findings: Sequence[Finding]) -> Table:
    rows: list[list[Value]] = [
        [name_list(ids, most=_MAX_NAMES), wrapped_text(reason)]
        for reason, ids in audit_summary.ids_by_reason(findings).items()
    ]
    return Table(["Connections", "Why"], rows, "Why there is no better pair", may_stack=True)


def _labelled_paths(finding: Finding) -> Iterator[tuple[str, Path]]:
    """The paths in service, the new backups, and the best paths if they differ from those."""
    yield from labelled_paths(finding.route).items()
    if finding.better_backup:
        for index, path in enumerate(finding.better_backup.paths[1:], start=1):
            yield f"{'new' if is_new(finding, path) else 'kept as'} {path_label(index)}", path
    is_part_of_other_remedy = finding.diverse_with and finding.better_backup
    if finding.better and not (only_backup_changes(finding) or is_part_of_other_remedy):
        paths = enumerate(finding.better.paths)
        yield from ((f"best {path_label(index)}", path) for index, path in paths)
