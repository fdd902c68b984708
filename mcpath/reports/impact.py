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

_MOST_NAMED = 3  # connections in a row of the ranking


@dataclass(frozen=True)
class ImpactReport(Report):
    """A ranking of single failures; or, for a `what_if`, all that one joint failure hits."""

    impact: Impact
    what_if: bool

    columns = (*(part.name for part in fields(Failure)), "down_count", "degraded_count")

    def blocks(self) -> Iterator[Block]:
        yield from self._what_if(self.impact.results[0]) if self.what_if else self._ranking()
        if ids := [each.id for each in self.impact.invalid]:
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
        """Whether bandwidth says more than the number of connections does."""
        return self.impact.bandwidth != self.impact.connections or any(
            (x.down_bandwidth, x.degraded_bandwidth) != (len(x.down), len(x.degraded))
            for x in self.impact.results
        )

    def _ranking(self) -> Iterator[Block]:
        failures, has_bandwidth = self.impact.results, self._has_bandwidth

        def hit(ids: list[str], bandwidth: float) -> Cell:
            return right_aligned(
                f"{len(ids):,}" + f" ({format_number(bandwidth)})" * bool(has_bandwidth and ids)
            )

        severe = [failure for failure in failures if failure.down]
        mild = [failure for failure in failures if failure.degraded and not failure.down]
        yield Table(
            ["Risk", "Down", "Downtime", "Degraded", "Connections down"],
            [
                [
                    Cell(x.failed, "bold red"),
                    hit(x.down, x.down_bandwidth),
                    _time(x),
                    hit(x.degraded, x.degraded_bandwidth),
                    name_list(x.down, most=_MOST_NAMED),
                ]
                for x in severe
            ],
            "Risks that take connections down",
            may_stack=True,
        )
        yield Table(
            ["Risk", "Degraded", "Unprotected", "Connections"],
            [
                [
                    Cell(x.failed),
                    hit(x.degraded, x.degraded_bandwidth),
                    _time(x),
                    name_list(x.degraded, most=_MOST_NAMED),
                ]
                for x in mild
            ],
            "Risks that take down only one of the two paths",
            may_stack=True,
        )
        key = ["Bandwidth is in brackets."] * has_bandwidth
        if any(failure.probability is not None for failure in (*severe, *mild)):
            key.append("Times are the expected time per year for each connection.")
        yield wrapped_text(" ".join(key), "dim")
        exposed = len(set[str]().union(*(failure.down for failure in severe)))
        yield wrapped_text(
            f"One failure can take down {exposed:,} of "
            f"{count_noun(self.impact.connections, 'connection')}. "
            f"Risks that take a connection down: {len(severe):,} of {len(failures):,}.",
            "bold",
        )

    def _what_if(self, failure: Failure) -> Iterator[Block]:
        failed = [*failure.failed, *(f"node {node}" for node in failure.failed_nodes)]
        hit = {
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
            for state, (ids, bandwidth, style) in hit.items()
            if ids
        ]
        yield Table(["State", "Bandwidth", "Connections"], rows)
        if failure.probability is not None:
            how = "If they fail independently, they are down together" if failed[1:] else "It is down"
            share = format_number(failure.probability)
            yield wrapped_text(
                f"{how} for {format_downtime(failure.probability)} a year (probability {share})."
            )


def _time(failure: Failure) -> Value:
    return (
        None if failure.probability is None else right_aligned(format_downtime(failure.probability))
    )
