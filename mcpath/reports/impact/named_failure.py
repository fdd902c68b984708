"""The report on one named failure, such as planned works."""

from collections.abc import Iterator
from functools import cached_property

from mcpath.formats.path_notation import path_words
from mcpath.model.diversity import is_compared
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import count_and_names, count_noun, join_names
from mcpath.planning.impact.outage import other_names
from mcpath.planning.impact.results import AffectedConnection, Failure
from mcpath.reports.impact.base import ImpactReport
from mcpath.reports.output.formatting import cost_header, format_downtime, format_number
from mcpath.reports.output.grid import unique_headers
from mcpath.reports.output.json_csv import plain_text
from mcpath.reports.output.report import LabelledValue
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.sections.path_labels import path_label
from mcpath.reports.sections.verdict import exposure, short_verdict

_STYLES = {"down": "bold red", "degraded": "yellow"}
_ATTRIBUTES_ALWAYS_SHOWN = 1  # the others are left out of a table that would be too wide


class NamedFailureReport(ImpactReport):
    """The effect of one failure. Its tables have a row for each affected connection."""

    def blocks(self) -> Iterator[Block]:
        yield wrapped_text(self.headline(), "bold")
        yield self._affected_table()
        yield from self._doubts()
        yield self._reroute_table("down", "New paths for the connections that are down")
        yield self._reroute_table("degraded", "New backups for the connections that are degraded")
        yield from self._against_groups()
        yield from self._without_reroute()
        if (probability := self._failure.probability) is not None:
            subject = "It is down"
            if len(self._failed_names) > 1:
                subject = "If they fail independently, they are down together"
            time, chance = format_downtime(probability), format_number(probability)
            yield wrapped_text(f"{subject} for {time} a year (probability {chance}).")
        yield from self._caveats()

    def headline(self) -> str:
        text = f"Without {join_names(self._failed_names)}, {self._outcome()}."
        if not (self._affected and self.impact.options.get("reroute")):
            return text
        rerouted, count = sum(bool(row.reroute) for row in self._affected), len(self._affected)
        if count == 1:
            return f"{text} There is {'a' if rerouted else 'no'} new route for it."
        share = {0: "none", count: "each"}.get(rerouted, f"{rerouted:,}")
        return f"{text} There is a new route for {share} of them."

    def _outcome(self) -> str:
        down, degraded = len(self._failure.down), len(self._failure.degraded)
        connections = count_noun(self.impact.connections, "connection")
        are_pairs = all(row.path_count <= 2 for row in self._affected)
        loss = f"would lose {'one path of two' if are_pairs else 'some paths'}"
        if down:
            text = f"{down:,} of {connections} would be down"
            return f"{text}, and {degraded:,} {loss}" if degraded else text
        if degraded:
            return f"no connection would be down, but {degraded:,} of {connections} {loss}"
        return "no connection is affected"

    def _figures(self) -> Iterator[LabelledValue]:
        failure = self._failure
        for state, ids, bandwidth in (
            ("down", failure.down, failure.down_bandwidth),
            ("degraded", failure.degraded, failure.degraded_bandwidth),
        ):
            yield f"Connections {state}", len(ids)
            if self._has_bandwidth:
                yield f"Bandwidth {state}", bandwidth

    @property
    def _failure(self) -> Failure:
        return self.impact.results[0]

    @property
    def _failed_names(self) -> list[str]:
        """What fails, with the user's own name for it if that is not its id."""
        options, failure = self.impact.options, self._failure
        given = other_names(self.network, options.get("fail", ()), options.get("fail_link", ()))
        names = [
            f"{color} ({given[color]})" if color in given else color for color in failure.failed
        ]
        return [*names, *(f"node {node}" for node in failure.failed_nodes)]

    @cached_property
    def _affected(self) -> list[AffectedConnection]:
        """The affected connections, with those that are down first."""
        return sorted(self._failure.affected or (), key=lambda row: row.state != "down")

    @cached_property
    def _attribute_names(self) -> list[str]:
        return list(dict.fromkeys(name for row in self._affected for name in row.attributes))

    @cached_property
    def _total_names(self) -> list[str]:
        return list(self._affected[0].totals) if self._affected else []

    def _affected_table(self) -> Table:
        has_bandwidth = self._has_bandwidth
        rows: list[list[Value]] = [
            [
                connection.id,
                Cell([connection.state], _STYLES[connection.state]),
                name_list(lost_paths(connection)),
                connection.source,
                connection.target,
                connection.bandwidth if has_bandwidth else None,
                *(connection.totals[name] for name in self._total_names),
                *(
                    wrapped_text(" ".join(plain_text(connection.attributes.get(name)).split()))
                    for name in self._attribute_names
                ),
            ]
            for connection in self._affected
        ]
        own = ["Connection", "State", "Paths lost", "From", "To", "Bandwidth", *self._total_names]
        carried = unique_headers(own, self._attribute_names)[len(own) :]
        optional = ["From", "To", *carried[_ATTRIBUTES_ALWAYS_SHOWN:]]
        return Table([*own, *carried], rows, may_stack=True, optional_columns=optional)

    def _doubts(self) -> Iterator[Block]:
        """The degraded connections that may really be down."""
        if doubtful := list(filter(links_to_check, self._affected)):
            links = sorted({link for connection in doubtful for link in links_to_check(connection)})
            connections = count_and_names([connection.id for connection in doubtful], "connection")
            yield wrapped_text(
                f"{connections} may be down, not only degraded: the path that is left uses "
                f"{join_names([doubt_text(self.network, link) for link in links], 'or', most=5)}.",
                "yellow",
            )

    def _reroute_table(self, state: str, title: str) -> Table:
        rows: list[list[Value]] = []
        weight, subject = "", "New pair"
        for connection in self._affected:
            if connection.reroute and connection.state == state:
                rows += self._reroute_rows(connection, connection.reroute)
                weight = connection.reroute.weight
                if len(connection.reroute.paths) != 2:
                    subject = "New route"
        headers = ["Connection", "Path", cost_header(weight), *self._total_names, subject]
        return Table(headers, rows, title, may_stack=True)

    def _reroute_rows(self, connection: AffectedConnection, route: Route) -> Iterator[list[Value]]:
        """One row for each new path. The first has the id and the verdict."""
        verdict = wrapped_text(short_verdict(route, self.network)) if is_compared(route) else None
        for index, path in enumerate(connection.new_paths):
            yield [
                None if index else connection.id,
                Cell(path_words(self.network, path)),
                path.cost,
                *(path.totals[name] for name in self._total_names),
                None if index else verdict,
            ]

    def _against_groups(self) -> Iterator[Block]:
        """What each new route shares with the paths that it should be diverse from."""
        for connection in self._affected:
            if text := group_text(connection, self.network):
                yield wrapped_text(f"{connection.id}: {text}")

    def _without_reroute(self) -> Iterator[Block]:
        """Each reason why there is no new route, once, with its connections."""
        ids_by_reason: dict[str, list[str]] = {}
        for connection in self._affected:
            if connection.reroute_reason:
                ids_by_reason.setdefault(connection.reroute_reason, []).append(connection.id)
        for reason, ids in ids_by_reason.items():
            yield wrapped_text(f"No new route for {join_names(ids, most=20)}: {reason}.", "red")


def lost_paths(connection: AffectedConnection) -> list[str]:
    """The names of the paths that fail, such as "working" and "backup 2"."""
    return [path_label(position) for position in connection.failed_positions]


def group_text(connection: AffectedConnection, network: Network) -> str | None:
    """The verdict on a new route, if it was compared with other paths."""
    route = connection.reroute
    if route is None or not route.existing_paths:
        return None
    others = "the rest of its diverse group" if connection.diverse_group else "its existing paths"
    return f"Checked against {others}, the new route {exposure(route, network)}."


def links_to_check(connection: AffectedConnection) -> list[str]:
    """The unverified and inactive links on the paths that are left."""
    return sorted({*connection.unverified_links, *connection.inactive_links})


def doubt_text(network: Network, link: str) -> str:
    """An unverified or inactive link, with its status."""
    return f"link {link} ({network.links[link].inactive or 'unverified'})"
