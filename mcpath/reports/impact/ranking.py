"""The report that ranks single failures."""

from collections.abc import Iterator, Sequence

from mcpath.model.network import LINK_COLOR_PREFIX
from mcpath.model.text import count_and_names, count_noun
from mcpath.planning.impact.results import Failure
from mcpath.reports.impact.base import ImpactReport
from mcpath.reports.output.formatting import format_downtime, format_number
from mcpath.reports.output.terminal import (
    Block,
    Cell,
    Table,
    Value,
    name_list,
    right_aligned,
    wrapped_text,
)

_MAX_NAMES = 3  # connections in a row


class RankingReport(ImpactReport):
    """Each risk with the connections that its failure takes down, worst first."""

    def blocks(self) -> Iterator[Block]:
        harmful = [failure for failure in self.impact.results if failure.down or failure.degraded]
        listed, folded = self._fold_own_links(harmful)
        yield self._down_table([failure for failure in listed if failure.down])
        yield self._degraded_table([failure for failure in listed if not failure.down])
        if folded:
            yield wrapped_text(_own_links_text(folded))
        legend = ["Bandwidth is in brackets."] if self._has_bandwidth else []
        if any(failure.probability is not None for failure in listed):
            legend.append("Times are the expected time per year for each connection.")
        if any(failure.down_at_end for failure in listed):
            legend.append('"End there" counts those that start or end at the failed node.')
        yield wrapped_text(" ".join(legend), "dim")
        yield wrapped_text(self.headline(), "bold")
        yield from self._caveats()

    def headline(self) -> str:
        failures = self.impact.results
        exposed = set[str]().union(*map(_down_on_the_way, failures))
        severe = sum(bool(failure.down) for failure in failures)
        subject = "One failure"
        if any(failure.down_at_end for failure in failures):
            subject = "Apart from their own end nodes, one failure"
        return (
            f"{subject} can take down {len(exposed):,} of "
            f"{count_noun(self.impact.connections, 'connection')}. "
            f"Risks that take a connection down: {severe:,} of {len(failures):,}."
        )

    def _fold_own_links(self, failures: list[Failure]) -> tuple[list[Failure], list[Failure]]:
        """The failures that get a row, and those of single links, which share one line.

        Links keep their rows if the user asked to rank them all, or if there is no other risk.
        """
        own_links = [failure for failure in failures if _is_own_link(failure)]
        options = self.impact.options
        # --diverse implies a risk for each link, but does not ask for a row for each.
        lists_all = options.get("link_risk") == "all" and not options.get("diverse")
        if lists_all or len(own_links) in (1, len(failures)):
            return failures, []
        return [failure for failure in failures if not _is_own_link(failure)], own_links

    def _down_table(self, failures: Sequence[Failure]) -> Table:
        rows: list[list[Value]] = [
            [
                Cell(failure.failed, "bold red"),
                self._count_cell(failure.down, failure.down_bandwidth),
                len(failure.down_at_end) or None,
                _time(failure),
                self._count_cell(failure.degraded, failure.degraded_bandwidth),
                name_list([*_down_on_the_way(failure), *failure.down_at_end], most=_MAX_NAMES),
            ]
            for failure in failures
        ]
        headers = ["Risk", "Down", "End there", "Downtime", "Degraded", "Connections down"]
        return Table(headers, rows, "Risks that take connections down", may_stack=True)

    def _degraded_table(self, failures: Sequence[Failure]) -> Table:
        rows: list[list[Value]] = [
            [
                Cell(failure.failed),
                self._count_cell(failure.degraded, failure.degraded_bandwidth),
                _time(failure),
                name_list(failure.degraded, most=_MAX_NAMES),
            ]
            for failure in failures
        ]
        headers = ["Risk", "Degraded", "Unprotected", "Connections"]
        title = "Risks that take down a path, but no connection"
        return Table(headers, rows, title, may_stack=True)

    def _count_cell(self, ids: list[str], bandwidth: float) -> Cell:
        suffix = f" ({format_number(bandwidth)})" if ids and self._has_bandwidth else ""
        return right_aligned(f"{len(ids):,}{suffix}")


def _is_own_link(failure: Failure) -> bool:
    return failure.failed[0].startswith(LINK_COLOR_PREFIX)


def _down_on_the_way(failure: Failure) -> list[str]:
    """The connections that are down although their end nodes are up."""
    at_end = set(failure.down_at_end)
    return [name for name in failure.down if name not in at_end]


def _own_links_text(failures: Sequence[Failure]) -> str:
    """One line for the links that are risks of their own."""

    def links_of(failures: Sequence[Failure]) -> str:
        links = [failure.failed[0].removeprefix(LINK_COLOR_PREFIX) for failure in failures]
        return count_and_names(links, "link", most=_MAX_NAMES)

    effects = []
    if severe := [failure for failure in failures if failure.down]:
        down = list(dict.fromkeys(name for failure in severe for name in failure.down))
        connections = count_and_names(down, "connection", most=_MAX_NAMES)
        effects.append(f"{links_of(severe)} can take down {connections}")
    if mild := [failure for failure in failures if not failure.down]:
        effects.append(f"{links_of(mild)} can take down a path, but no connection")
    return f"Links that fail on their own: {'; '.join(effects)}. --link-risk all lists each link."


def _time(failure: Failure) -> Value:
    if failure.probability is None:
        return None
    return right_aligned(format_downtime(failure.probability))
