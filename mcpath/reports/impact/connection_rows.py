"""The report on a named failure, with a row for each affected connection in CSV and XLSX."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from mcpath.formats.path_notation import path_text
from mcpath.model.diversity import is_compared
from mcpath.model.route import Path, Route
from mcpath.model.text import clean_number
from mcpath.planning.impact.results import AffectedConnection
from mcpath.reports.impact.named_failure import (
    NamedFailureReport,
    doubt_text,
    group_text,
    links_to_check,
    lost_paths,
)
from mcpath.reports.output.grid import path_column
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Highlighted, Tone
from mcpath.reports.sections.path_labels import backup_ends, has_other_ends
from mcpath.reports.sections.route_columns import RowShape
from mcpath.reports.sections.verdict import short_verdict
from mcpath.reports.sections.workbook_cells import cost_name

_COLUMNS = (
    *("id", "state", "failed_paths", "source", "target", "bandwidth", "working", "backup"),
    *("cost", "unverified_links", "inactive_links"),
)
_REROUTE_COLUMNS = (
    *("reroute_path", "reroute_cost", "reroute_extra_cost", "reroute_verdict"),
    *("reroute_shared_colors", "reroute_reason"),
)
_STATE_TONES: dict[str, Tone] = {"down": "bad", "degraded": "warn"}


class ConnectionRowsReport(NamedFailureReport):
    """The same report, but its rows are the affected connections and not the failure."""

    @property
    def columns(self) -> tuple[str, ...]:
        columns = [*_COLUMNS]
        if self.impact.options.get("reroute"):
            columns += [*_REROUTE_COLUMNS, *map(_reroute_total, self._total_names)]
            columns += map(_reroute_path, range(1, self._most_new_paths))
        paths, other_ends, _, has_groups = self._shape
        columns += map(path_column, range(2, paths))
        columns += ["backup_source", "backup_target"] if other_ends else []
        return (*columns, "diverse_group") if has_groups else tuple(columns)

    @property
    def path_count(self) -> int:
        return self._shape.paths

    @cached_property
    def _shape(self) -> RowShape:
        has_groups = any(row.diverse_group for row in self._affected)
        return RowShape.of((row.route for row in self._affected), has_groups=has_groups)

    @cached_property
    def _most_new_paths(self) -> int:
        return max((len(row.new_paths) for row in self._affected), default=0)

    @property
    def total_columns(self) -> Sequence[str]:
        return self._total_names

    @property
    def attribute_columns(self) -> Sequence[str]:
        return self._attribute_names

    def rows(self) -> Iterator[Record]:
        for connection in self._affected:
            route = connection.route
            row = connection.to_dict() | {"cost": route.cost}
            row["paths"] = [{"totals": path.totals} for path in route.paths]
            for index, path in enumerate(route.paths):
                row[path_column(index)] = path_text(self.network, path)
            if has_other_ends(route):
                row["backup_source"], row["backup_target"] = backup_ends(route)
            if connection.reroute:
                row |= self._reroute_cells_by_column(connection, connection.reroute)
            yield row

    @property
    def workbook_columns(self) -> Sequence[str]:
        columns = set(self.columns) - (set() if self._has_bandwidth else {"bandwidth"})
        return [header for column, header in self._headers.items() if column in columns]

    def workbook_rows(self) -> Iterator[Record]:
        for connection, row in zip(self._affected, self.rows(), strict=True):
            cells = {self._headers.get(column, column): value for column, value in row.items()}
            doubts = [doubt_text(self.network, link) for link in links_to_check(connection)]
            if connection.reroute and not is_compared(connection.reroute):
                cells["Verdict"] = f"single path, exposed to {cells['Verdict']}"
            yield cells | {
                "State": Highlighted(connection.state, _STATE_TONES[connection.state]),
                "Links to check": doubts,
                "Paths lost": lost_paths(connection),
                "Explanation": connection.reroute_reason or group_text(connection, self.network),
            }

    @cached_property
    def _headers(self) -> dict[str, str]:
        """The workbook's header for each CSV column, in the workbook's order."""
        cost = cost_name(self._affected[0].route.weight if self._affected else "cost")
        headers = {
            "id": "Connection",
            "state": "State",
            "failed_paths": "Paths lost",
            "source": "From",
            "target": "To",
            "backup_source": "Backup from",
            "backup_target": "Backup to",
            "diverse_group": "Diverse group",
            "bandwidth": "Bandwidth",
            "unverified_links": "Links to check",
            "reroute_path": "New path",
            **{_reroute_path(n): f"New path {n + 1}" for n in range(1, self._most_new_paths)},
            "reroute_verdict": "Verdict",
            "reroute_shared_colors": "Shared risks",
            "reroute_cost": f"New {cost}",
            "reroute_extra_cost": f"Extra {cost}",
            "reroute_reason": "Explanation",
            "working": "Working path",
            "backup": "Backup path",
            **{path_column(n): f"Backup path {n}" for n in range(2, self._shape.paths)},
        }
        return headers | {name: name for name in map(_reroute_total, self._total_names)}

    def _reroute_cells_by_column(self, connection: AffectedConnection, reroute: Route) -> Record:
        """The new paths, and how much more they cost than as many of the paths that fail."""
        new_paths = connection.new_paths
        lost = [connection.route.paths[position] for position in connection.failed_positions]
        cost = sum(path.cost for path in new_paths)
        extra = cost - sum(path.cost for path in lost[: len(new_paths)])
        return {
            **{_reroute_path(n): path_text(self.network, path) for n, path in enumerate(new_paths)},
            "reroute_cost": clean_number(round(cost, 9)),
            "reroute_extra_cost": clean_number(round(extra, 9)),
            "reroute_verdict": short_verdict(reroute, self.network),
            "reroute_shared_colors": reroute.shared_colors,
            **{_reroute_total(name): _total(new_paths, name) for name in self._total_names},
        }


def _total(paths: Sequence[Path], attribute: str) -> float | None:
    """The sum of an attribute over the paths, or None if it is unknown for one of them."""
    known = [total for path in paths if (total := path.totals[attribute]) is not None]
    return clean_number(round(sum(known), 9)) if len(known) == len(paths) else None


def _reroute_path(index: int) -> str:
    return f"reroute_path_{index + 1}" if index else "reroute_path"


def _reroute_total(attribute: str) -> str:
    return f"reroute_total_{attribute}"
