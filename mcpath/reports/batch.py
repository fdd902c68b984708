"""The report on a batch."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from mcpath.formats.path_notation import path_words
from mcpath.model.network import Network
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.text import count_noun, join_names
from mcpath.planning.batch.results import DemandResult, PlanSummary
from mcpath.reports.output.formatting import cost_header, format_number, format_percent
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
from mcpath.reports.route import ROUTE_COLUMNS, route_row
from mcpath.reports.sections.verdict import short_verdict

PAGE_ROWS = 500  # demands under one header, so that a table of any length takes flat memory
_MOST_RISKS = 5


@dataclass(frozen=True)
class BatchReport(Report):
    """`results` is gone through once, and `summary` is called only after that."""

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
        """The working path beside the verdict, then the backup beside what the two share."""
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
        heads: list[list[Value]] = [
            [result.id, wrapped_text(words, style)],
            [None, _shared(result)],
        ]
        for head, path in zip(heads, result.paths, strict=False):
            yield [*head, path.cost, Cell(path_words(self.network, path), "cyan")]


def _shared(pair: DemandResult) -> Cell:
    """Every shared link and node, and the first few shared risks."""
    risks = pair.shared_colors
    if len(risks) > _MOST_RISKS:
        risks = [*risks[: _MOST_RISKS - 1], f"{len(risks) - _MOST_RISKS + 1} more"]
    links = (f"link {link}" for link in pair.shared_links)
    return name_list([*risks, *links, *(f"node {node}" for node in pair.shared_nodes)])


def _unrouted_table(results: list[DemandResult]) -> Table:
    rows: list[list[Value]] = [
        [x.id, x.source, x.target, Cell([_spaced(x.status)], "red"), wrapped_text(x.reason or "")]
        for x in results
    ]
    return Table(["Demand", "From", "To", "Status", "Why"], rows, "Not routed", may_stack=True)


def _spaced(status: str) -> str:
    return status.replace("_", " ")


def _summary_blocks(summary: PlanSummary, network: Network) -> Iterator[Block]:
    """The worst risks and the fullest links; then the totals, where a long table ends."""
    yield Table(
        ["Risk", "Connections"],
        [[risk.color, risk.connections] for risk in summary.worst_colors],
        "Risks that take down the most connections",
    )
    yield Table(
        ["Link", "Load", "Capacity", "Used"],
        [
            [x.link, x.load, x.capacity, right_aligned(format_percent(x.load / x.capacity))]
            for x in summary.fullest_links
        ],
        "Fullest links",
    )
    yield wrapped_text(totals(summary, network), "bold")


def totals(summary: PlanSummary, network: Network) -> str:
    """The summary in a few sentences."""
    return " ".join(_sentences(summary, network))


def _sentences(summary: PlanSummary, network: Network) -> Iterator[str]:
    others = [
        f"{count:,} {_spaced(status)}"
        for status, count in summary.statuses.items()
        if count and status not in ("optimal", "feasible")
    ]
    rest = f" ({join_names(others)})" if others else ""
    yield f"Routed {summary.routed:,} of {count_noun(summary.demands, 'demand')}{rest}."
    if summary.protected and network.colors:
        yield f"Fully diverse: {summary.fully_diverse:,} of {count_noun(summary.protected, 'pair')}."
    elif summary.protected:
        yield "The network has no SRLGs to check the pairs against."
    if summary.mean_objective is not None:
        proof = "proven best" if summary.status == "optimal" else "not proven best"
        yield f"The mean objective is {format_number(summary.mean_objective)}; the plan is {proof}."
