"""The report on a batch."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.text import count_noun
from mcpath.planning.batch.results import DemandResult
from mcpath.planning.batch.run import Batch
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.formatting import cost_header, format_number
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.route import path_cell
from mcpath.reports.sections import batch_summary, batch_workbook
from mcpath.reports.sections.connection_lists import breakable, shared_risks
from mcpath.reports.sections.route_columns import ROUTE_COLUMNS, RowShape, group_columns, route_row
from mcpath.reports.sections.unrouted_demands import UnroutedDemands
from mcpath.reports.sections.verdict import short_verdict, tone
from mcpath.reports.sections.workbook_sheets import option_rows

PAGE_ROWS = 500  # demands under one header; this limits the memory that a long table needs
_MAX_RISKS = 5
_LONGEST_NAME = 14  # that stays on one line; the paths need most of the page
_STYLES = {"good": "green", "warn": "yellow"}


@dataclass(frozen=True)
class BatchReport(Report):
    """The demands and a summary. `results` is read once, and the batch's summary after that."""

    batch: Batch
    results: Iterable[DemandResult]

    @property
    def columns(self) -> Sequence[str]:
        group = ["diverse_group"] if self._shape.has_groups else []
        return ["id", "bandwidth", *ROUTE_COLUMNS, *group_columns(self._shape), *group]

    @property
    def path_count(self) -> int:
        return self._shape.paths

    @property
    def _shape(self) -> RowShape:
        """The columns are written before any result is known, so they follow from the input."""
        options, fields = self.batch.options, self.batch.group_fields
        return RowShape(
            options.get("paths", 2),
            any(name in options or name in fields for name in ("backup_source", "backup_target")),
            len(options.get("diverse_from", ())),
            "diverse_group" in fields,
        )

    def blocks(self) -> Iterator[Block]:
        routed: list[DemandResult] = []
        unrouted = UnroutedDemands()
        for result in self.results:
            if result.paths:
                routed.append(result)
            else:
                unrouted.add(result)
            if len(routed) == PAGE_ROWS:
                yield self._routed_table(routed)
                routed = []
            if unrouted.is_full:
                yield from unrouted.blocks()
                unrouted = UnroutedDemands()
        if routed:
            yield self._routed_table(routed)
        yield from unrouted.blocks()
        yield from batch_summary.summary_blocks(self.batch.summary, self.batch.options)

    def headline(self) -> str:
        return batch_summary.totals(self.batch.summary, self.batch.options)

    def document(self) -> Record:
        return {
            "schema": JSON_SCHEMA,
            "results": map(DemandResult.to_dict, self.results),
            "summary": lambda: self.batch.summary.to_dict(),
            "options": self.batch.changed_options,
        }

    def rows(self) -> Iterator[Record]:
        for result in self.results:
            demand = {"id": result.id, "bandwidth": result.bandwidth}
            yield {
                **demand,
                **route_row(self.batch.network, result),
                "diverse_group": result.diverse_group,
                "attributes": result.attributes,
            }

    def features(self) -> Iterator[MapFeature]:
        from mcpath.reports.sections.route_features import route_features

        for result in self.results:
            group = {"diverse_group": result.diverse_group} if result.diverse_group else {}
            attributes = {**group, **result.attributes}
            yield from route_features(
                self.batch.network, result, name=result.id, attributes=attributes
            )

    @property
    def attribute_columns(self) -> Sequence[str]:
        return self.batch.attribute_columns

    @property
    def total_columns(self) -> Sequence[str]:
        return list(self.batch.options.get("show", ()))

    @property
    def workbook_columns(self) -> Sequence[str]:
        return batch_workbook.workbook_columns(self.batch.options["weight"], self._shape)

    def workbook_rows(self) -> Iterator[Record]:
        return (batch_workbook.workbook_row(row, self.batch.network) for row in self.results)

    def all_notes(self) -> list[Note]:
        return [*self.batch.network.notes, *self.batch.notes]

    def summary_rows(self) -> Iterator[LabelledValue]:
        yield from batch_summary.summary_rows(self.batch.summary, self.batch.options)

    def option_rows(self) -> Iterable[LabelledValue]:
        return option_rows(self.batch.network, self.batch.options)

    def _routed_table(self, results: list[DemandResult]) -> Table:
        shown = self.total_columns
        rows = [row for result in results for row in self._routed_rows(result, shown)]
        headers = ["Demand", "Group", "Result", cost_header(results[0].weight), *shown, "Route"]
        return Table(headers, rows, may_stack=True)

    def _routed_rows(self, result: DemandResult, shown: Sequence[str]) -> Iterator[list[Value]]:
        """One row for each path. The first has the verdict, and the second what is shared."""
        group = (
            Cell(breakable([result.diverse_group], _LONGEST_NAME)) if result.diverse_group else None
        )
        network, shared = self.batch.network, _shared_cell(result)
        first_cells: list[list[Value]] = [
            [Cell(breakable([result.id])), group, _result_cell(result, network)]
        ]
        if shared.words:
            first_cells.append([None, None, shared])
        path_cells: list[list[Value]] = [
            [path.cost, *map(path.totals.get, shown), path_cell(network, path)]
            for path in result.paths
        ]
        for first, rest in zip_longest(first_cells, path_cells):
            yield [*(first or [None] * 3), *(rest or [None] * (len(shown) + 2))]


def _result_cell(result: DemandResult, network: Network) -> Cell:
    words = short_verdict(result, network)
    if result.protect == "total":
        words += f", {count_noun(len(result.colors), 'risk')} in total"
    if result.minimize == "probability" and result.objective:
        words += f", probability {format_number(result.objective)}"
    if result.status == "feasible" and result.lower_bound is not None:
        words += ", not proven best"
    return wrapped_text(words, _STYLES.get(tone(result), ""))


def _shared_cell(result: DemandResult) -> Cell:
    """Every shared link and node, and the first few shared risks."""
    risks = shared_risks(result)
    if len(risks) > _MAX_RISKS:
        risks = [*risks[: _MAX_RISKS - 1], f"{len(risks) - _MAX_RISKS + 1} more"]
    links = (f"link {link}" for link in result.shared_links)
    nodes = (f"node {node}" for node in result.shared_nodes)
    return Cell(breakable(name_list([*risks, *links, *nodes]).words, _LONGEST_NAME))
