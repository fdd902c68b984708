"""The report on a batch."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from mcpath.model.network import Network
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.text import count_noun
from mcpath.planning.batch.results import DemandResult
from mcpath.planning.batch.run import Batch
from mcpath.reports.output.formatting import cost_header, format_number
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.route import ROUTE_COLUMNS, path_cell, route_row
from mcpath.reports.sections import batch_summary, batch_workbook
from mcpath.reports.sections.connection_lists import breakable, shared_risks
from mcpath.reports.sections.unrouted_demands import UnroutedDemands
from mcpath.reports.sections.verdict import short_verdict, tone
from mcpath.reports.sections.workbook_sheets import note_rows, option_rows

PAGE_ROWS = 500  # demands under one header; this limits the memory that a long table needs
_MAX_RISKS = 5
_LONGEST_NAME = 14  # that stays on one line; the paths need most of the page
_STYLES = {"good": "green", "warn": "yellow"}


@dataclass(frozen=True)
class BatchReport(Report):
    """The demands and a summary. `results` is read once, and the batch's summary after that."""

    batch: Batch
    results: Iterable[DemandResult]

    columns = ("id", "bandwidth", *ROUTE_COLUMNS)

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
        }

    def rows(self) -> Iterator[Record]:
        for result in self.results:
            demand = {"id": result.id, "bandwidth": result.bandwidth}
            yield {
                **demand,
                **route_row(self.batch.network, result),
                "attributes": result.attributes,
            }

    @property
    def attribute_columns(self) -> Sequence[str]:
        return self.batch.attribute_columns

    @property
    def total_columns(self) -> Sequence[str]:
        return list(self.batch.options.get("show", ()))

    @property
    def workbook_columns(self) -> Sequence[str]:
        return batch_workbook.workbook_columns(self.batch.options["weight"])

    def workbook_rows(self) -> Iterator[Record]:
        return (batch_workbook.workbook_row(row, self.batch.network) for row in self.results)

    def summary_rows(self) -> Iterator[LabelledValue]:
        yield from batch_summary.summary_rows(self.batch.summary, self.batch.options)
        yield from note_rows([*self.batch.network.notes, *self.batch.notes])

    def option_rows(self) -> Iterable[LabelledValue]:
        return option_rows(self.batch.network, self.batch.options)

    def _routed_table(self, results: list[DemandResult]) -> Table:
        shown = self.total_columns
        rows = [row for result in results for row in self._routed_rows(result, shown)]
        return Table(["Demand", "Result", cost_header(results[0].weight), *shown, "Route"], rows)

    def _routed_rows(self, result: DemandResult, shown: Sequence[str]) -> Iterator[list[Value]]:
        """One row for each path. The first has the verdict, and the second what is shared."""
        first_cells: list[list[Value]] = [
            [Cell(breakable([result.id])), _result_cell(result, self.batch.network)],
            [None, _shared_cell(result)],
        ]
        for index, path in enumerate(result.paths):
            cells = first_cells[index] if index < len(first_cells) else [None, None]
            totals = (path.totals.get(name) for name in shown)
            yield [*cells, path.cost, *totals, path_cell(self.batch.network, path)]


def _result_cell(result: DemandResult, network: Network) -> Cell:
    words = short_verdict(result, network)
    if result.protect == "total":
        words += f", {count_noun(len(result.colors), 'risk')} in total"
    if result.minimize == "probability" and result.objective:
        words += f", probability {format_number(result.objective)}"
    if result.status == "feasible" and result.lower_bound is not None:
        words += ", not proven best"
    return wrapped_text(words, _STYLES.get(tone(result), ""))


def _shared_cell(pair: DemandResult) -> Cell:
    """Every shared link and node, and the first few shared risks."""
    risks = shared_risks(pair)
    if len(risks) > _MAX_RISKS:
        risks = [*risks[: _MAX_RISKS - 1], f"{len(risks) - _MAX_RISKS + 1} more"]
    links = (f"link {link}" for link in pair.shared_links)
    nodes = (f"node {node}" for node in pair.shared_nodes)
    return Cell(breakable(name_list([*risks, *links, *nodes]).words, _LONGEST_NAME))
