"""The report on a batch."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from mcpath.model.network import Network
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.text import count_noun, join_names
from mcpath.planning.batch.results import DemandResult, PlanSummary
from mcpath.reports.output.formatting import cost_header, format_number, format_percent, with_spaces
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import (
    Block,
    Cell,
    Table,
    Value,
    name_list,
    right_aligned,
    wrapped_text,
)
from mcpath.reports.route import ROUTE_COLUMNS, path_cell, route_row
from mcpath.reports.sections.verdict import short_verdict

PAGE_ROWS = 500  # demands under one header; this limits the memory that a long table needs
_MAX_RISKS = 5


@dataclass(frozen=True)
class BatchReport(Report):
    """The demands and a summary. `results` is read once, and `summary` is called after that."""

    network: Network
    results: Iterable[DemandResult]
    summary: Callable[[], PlanSummary]

    columns = ("id", "bandwidth", *ROUTE_COLUMNS)

    def blocks(self) -> Iterator[Block]:
        routed: list[DemandResult] = []
        unrouted: list[DemandResult] = []
        for result in self.results:
            (routed if result.paths else unrouted).append(result)
            if len(routed) == PAGE_ROWS:
                yield self._routed_table(routed)
                routed = []
            if len(unrouted) == PAGE_ROWS:
                yield _unrouted_table(unrouted)
                unrouted = []
        if routed:
            yield self._routed_table(routed)
        yield _unrouted_table(unrouted)
        yield from _summary_blocks(self.summary(), self.network)

    def document(self) -> Record:
        return {
            "schema": JSON_SCHEMA,
            "results": map(DemandResult.to_dict, self.results),
            "summary": lambda: self.summary().to_dict(),
        }

    def rows(self) -> Iterator[Record]:
        for result in self.results:
            row = route_row(self.network, result)
            yield {"id": result.id, "bandwidth": result.bandwidth, **row}

    def _routed_table(self, results: list[DemandResult]) -> Table:
        rows = [row for result in results for row in self._routed_rows(result)]
        return Table(["Demand", "Result", cost_header(results[0].weight), "Route"], rows)

    def _routed_rows(self, result: DemandResult) -> Iterator[list[Value]]:
        """One row with the verdict and the working path, and one with the overlap and backup."""
        words = short_verdict(result)
        if result.protect == "total":
            words += f", {count_noun(len(result.colors), 'risk')} in total"
        if result.minimize == "probability" and result.objective:
            words += f", probability {format_number(result.objective)}"
        if result.status == "feasible" and result.lower_bound is not None:
            words += ", not proven best"
        style = ""
        if len(result.paths) == 2:
            style = "green" if result.fully_diverse else "yellow"
        first_cells: list[list[Value]] = [
            [result.id, wrapped_text(words, style)],
            [None, _shared_cell(result)],
        ]
        for cells, path in zip(first_cells, result.paths, strict=False):
            yield [*cells, path.cost, path_cell(self.network, path)]


def _shared_cell(pair: DemandResult) -> Cell:
    """Every shared link and node, and the first few shared risks."""
    risks = pair.shared_colors
    if len(risks) > _MAX_RISKS:
        risks = [*risks[: _MAX_RISKS - 1], f"{len(risks) - _MAX_RISKS + 1} more"]
    links = (f"link {link}" for link in pair.shared_links)
    return name_list([*risks, *links, *(f"node {node}" for node in pair.shared_nodes)])


def _unrouted_table(results: list[DemandResult]) -> Table:
    rows: list[list[Value]] = []
    for result in results:
        status, reason = Cell([with_spaces(result.status)], "red"), result.reason or ""
        rows.append([result.id, result.source, result.target, status, wrapped_text(reason)])
    return Table(["Demand", "From", "To", "Status", "Why"], rows, "Not routed", may_stack=True)


def _summary_blocks(summary: PlanSummary, network: Network) -> Iterator[Block]:
    """The worst risks, the fullest links and the totals. The totals come last, to stay visible."""
    yield Table(
        ["Risk", "Connections"],
        [[risk.color, risk.connections] for risk in summary.worst_colors],
        "Risks that take down the most connections",
    )
    rows: list[list[Value]] = []
    for usage in summary.fullest_links:
        share = right_aligned(format_percent(usage.load / usage.capacity))
        rows.append([usage.link, usage.load, usage.capacity, share])
    yield Table(["Link", "Load", "Capacity", "Used"], rows, "Fullest links")
    yield wrapped_text(totals(summary, network), "bold")


def totals(summary: PlanSummary, network: Network) -> str:
    """The summary in a few sentences."""
    return " ".join(_summary_sentences(summary, network))


def _summary_sentences(summary: PlanSummary, network: Network) -> Iterator[str]:
    others = [
        f"{count:,} {with_spaces(status)}"
        for status, count in summary.statuses.items()
        if count and status not in ("optimal", "feasible")
    ]
    rest = f" ({join_names(others)})" if others else ""
    yield f"Routed {summary.routed:,} of {count_noun(summary.demands, 'demand')}{rest}."
    if summary.protected and network.colors:
        pairs = count_noun(summary.protected, "pair")
        yield f"Fully diverse: {summary.fully_diverse:,} of {pairs}."
    elif summary.protected:
        yield "The network has no SRLGs to check the pairs against."
    if summary.mean_objective is not None:
        proof = "proven best" if summary.status == "optimal" else "not proven best"
        yield f"The mean objective is {format_number(summary.mean_objective)}; the plan is {proof}."
