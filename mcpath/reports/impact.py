"""The report on what failures take down."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

from mcpath.model.text import count_and_names, count_noun, join_names
from mcpath.planning.impact import Failure, Impact
from mcpath.reports.output.formatting import format_downtime, format_number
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

_MAX_NAMES = 3  # connections in a row of the ranking


@dataclass(frozen=True)
class ImpactReport(Report):
    """A ranking of single failures or, with `what_if`, the effect of one combined failure."""

    impact: Impact
    what_if: bool

    columns = (*(field.name for field in fields(Failure)), "down_count", "degraded_count")

    def blocks(self) -> Iterator[Block]:
        yield from self._what_if(self.impact.results[0]) if self.what_if else self._ranking()
        if ids := [route.id for route in self.impact.invalid]:
            left_out = count_and_names(ids, "route")
            yield wrapped_text(
                f"These figures leave out {left_out} that could not be read.", "bold red"
            )

    def document(self) -> Record:
        return self.impact.to_dict()

    def rows(self) -> Iterator[Record]:
        for failure in self.impact.results:
            counts = {"down_count": len(failure.down), "degraded_count": len(failure.degraded)}
            yield failure.to_dict() | counts

    @property
    def _has_bandwidth(self) -> bool:
        """Whether any bandwidth differs from the number of connections, and so is worth showing."""
        return self.impact.bandwidth != self.impact.connections or any(
            failure.down_bandwidth != len(failure.down)
            or failure.degraded_bandwidth != len(failure.degraded)
            for failure in self.impact.results
        )

    def _ranking(self) -> Iterator[Block]:
        failures, has_bandwidth = self.impact.results, self._has_bandwidth

        def count_cell(ids: list[str], bandwidth: float) -> Cell:
            suffix = f" ({format_number(bandwidth)})" if has_bandwidth and ids else ""
            return right_aligned(f"{len(ids):,}{suffix}")

        severe = [failure for failure in failures if failure.down]
        rows: list[list[Value]] = []
        for failure in severe:
            down = count_cell(failure.down, failure.down_bandwidth)
            degraded = count_cell(failure.degraded, failure.degraded_bandwidth)
            names = name_list(failure.down, most=_MAX_NAMES)
            rows.append([Cell(failure.failed, "bold red"), down, _time(failure), degraded, names])
        headers = ["Risk", "Down", "Downtime", "Degraded", "Connections down"]
        yield Table(headers, rows, "Risks that take connections down", may_stack=True)

        mild = [failure for failure in failures if failure.degraded and not failure.down]
        rows = []
        for failure in mild:
            degraded = count_cell(failure.degraded, failure.degraded_bandwidth)
            names = name_list(failure.degraded, most=_MAX_NAMES)
            rows.append([Cell(failure.failed), degraded, _time(failure), names])
        headers = ["Risk", "Degraded", "Unprotected", "Connections"]
        yield Table(headers, rows, "Risks that take down only one of the two paths", may_stack=True)

        legend = ["Bandwidth is in brackets."] if has_bandwidth else []
        if any(failure.probability is not None for failure in (*severe, *mild)):
            legend.append("Times are the expected time per year for each connection.")
        yield wrapped_text(" ".join(legend), "dim")
        exposed = len(set[str]().union(*(failure.down for failure in severe)))
        yield wrapped_text(
            f"One failure can take down {exposed:,} of "
            f"{count_noun(self.impact.connections, 'connection')}. "
            f"Risks that take a connection down: {len(severe):,} of {len(failures):,}.",
            "bold",
        )

    def _what_if(self, failure: Failure) -> Iterator[Block]:
        failed = [*failure.failed, *(f"node {node}" for node in failure.failed_nodes)]
        states = {
            "down": (failure.down, failure.down_bandwidth, "bold red"),
            "degraded": (failure.degraded, failure.degraded_bandwidth, "yellow"),
        }
        outcome = "no connection is affected"
        if failure.down or failure.degraded:
            outcome = (
                f"{len(failure.down):,} of {count_noun(self.impact.connections, 'connection')} "
                f"would be down, and {len(failure.degraded):,} would lose one of their two paths"
            )
        yield wrapped_text(f"Without {join_names(failed)}, {outcome}.", "bold")
        rows: list[list[Value]] = [
            [Cell([state], style), bandwidth if self._has_bandwidth else None, name_list(ids)]
            for state, (ids, bandwidth, style) in states.items()
            if ids
        ]
        yield Table(["State", "Bandwidth", "Connections"], rows)
        if failure.probability is not None:
            subject = "It is down"
            if len(failed) > 1:
                subject = "If they fail independently, they are down together"
            time, chance = format_downtime(failure.probability), format_number(failure.probability)
            yield wrapped_text(f"{subject} for {time} a year (probability {chance}).")


def _time(failure: Failure) -> Value:
    if failure.probability is None:
        return None
    return right_aligned(format_downtime(failure.probability))
