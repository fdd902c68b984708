"""What the reports of `impact` have in common."""

from collections.abc import Iterator
from dataclasses import dataclass

from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.text import count_and_names
from mcpath.planning.impact.results import Impact
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, wrapped_text
from mcpath.reports.sections.workbook_sheets import option_rows

FAILURE_COLUMNS = (
    *("failed", "failed_nodes", "down", "degraded", "down_bandwidth", "degraded_bandwidth"),
    *("probability", "downtime_minutes", "down_count", "degraded_count", "down_at_end"),
)


@dataclass(frozen=True)
class ImpactReport(Report):
    """A report whose rows are failures."""

    network: Network
    impact: Impact

    def document(self) -> Record:
        return self.impact.to_dict()

    @property
    def columns(self) -> tuple[str, ...]:
        return FAILURE_COLUMNS

    def rows(self) -> Iterator[Record]:
        for failure in self.impact.results:
            counts = {"down_count": len(failure.down), "degraded_count": len(failure.degraded)}
            yield failure.to_dict() | counts

    def all_notes(self) -> list[Note]:
        return [*self.network.notes, *self.impact.notes]

    def summary_rows(self) -> Iterator[LabelledValue]:
        yield "Result", self.headline()
        yield "Connections in service", self.impact.connections
        if self._has_bandwidth:
            yield "Bandwidth in service", self.impact.bandwidth
        yield from self._figures()
        if self.impact.unverified_connections:
            yield "Warning", self._unverified_text()
        for route in self.impact.invalid:
            yield "Not read", route.reason

    def option_rows(self) -> Iterator[LabelledValue]:
        return option_rows(self.network, self.impact.options)

    def _figures(self) -> Iterator[LabelledValue]:
        """More rows for the workbook's summary."""
        yield from ()

    def _caveats(self) -> Iterator[Block]:
        """The connections for which the figures may be wrong."""
        if self.impact.unverified_connections:
            yield wrapped_text(self._unverified_text(), "yellow")
        if ids := [route.id for route in self.impact.invalid]:
            left_out = count_and_names(ids, "route")
            yield wrapped_text(
                f"These figures leave out {left_out} that could not be read.", "bold red"
            )

    def _unverified_text(self) -> str:
        connections = count_and_names(self.impact.unverified_connections, "connection")
        return f"The damage may be greater: not all risks are known for {connections}."

    @property
    def _has_bandwidth(self) -> bool:
        """Whether any bandwidth differs from the number of connections, and so is worth showing."""
        return self.impact.bandwidth != self.impact.connections or any(
            failure.down_bandwidth != len(failure.down)
            or failure.degraded_bandwidth != len(failure.degraded)
            for failure in self.impact.results
        )
