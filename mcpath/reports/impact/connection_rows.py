"""The report on a named failure, with a row for each affected connection in CSV and XLSX."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from mcpath.formats.path_notation import path_text
from mcpath.model.route import Route
from mcpath.model.text import clean_number
from mcpath.planning.impact.results import AffectedConnection
from mcpath.reports.impact.named_failure import NamedFailureReport, doubt_text
from mcpath.reports.output.json_csv import Record
from mcpath.reports.sections.verdict import short_verdict
from mcpath.reports.sections.workbook_cells import cost_name

_COLUMNS = (
    *("id", "state", "failed_paths", "source", "target", "bandwidth", "working", "backup"),
    *("cost", "doubtful_links"),
)
_REROUTE_COLUMNS = (
    *("reroute_path", "reroute_cost", "reroute_extra_cost", "reroute_verdict"),
    *("reroute_shared_colors", "reroute_reason"),
)


class ConnectionRowsReport(NamedFailureReport):
    """The same report, but its rows are the affected connections and not the failure."""

    @property
    def columns(self) -> tuple[str, ...]:
        if not self.options.get("reroute"):
            return _COLUMNS
        return *_COLUMNS, *_REROUTE_COLUMNS, *map(_reroute_total, self._total_names)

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
            row |= {path.role: path_text(self.network, path) for path in route.paths}
            if connection.reroute:
                row |= self._reroute_cells_by_column(connection, connection.reroute)
            yield row

    @property
    def workbook_columns(self) -> Sequence[str]:
        return [header for column, header in self._headers.items() if column in self.columns]

    def workbook_rows(self) -> Iterator[Record]:
        for connection, row in zip(self._affected, self.rows(), strict=True):
            cells = {self._headers.get(column, column): value for column, value in row.items()}
            doubts = [doubt_text(self.network, link) for link in connection.doubtful_links]
            yield cells | {"Links to check": doubts}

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
            "bandwidth": "Bandwidth",
            "doubtful_links": "Links to check",
            "reroute_path": "New path",
            "reroute_verdict": "Verdict",
            "reroute_shared_colors": "Shared risks",
            "reroute_cost": f"New {cost}",
            "reroute_extra_cost": f"Extra {cost}",
            "reroute_reason": "Explanation",
            "working": "Working path",
            "backup": "Backup path",
        }
        return headers | {name: name for name in map(_reroute_total, self._total_names)}

    def _reroute_cells_by_column(self, connection: AffectedConnection, reroute: Route) -> Record:
        """The new path, and how much more it costs than the first of the paths that fail."""
        new_path = reroute.paths[-1]  # a path that is kept comes before it
        lost = next(path for path in connection.route.paths if path.role in connection.failed_paths)
        return {
            "reroute_path": path_text(self.network, new_path),
            "reroute_cost": new_path.cost,
            "reroute_extra_cost": clean_number(round(new_path.cost - lost.cost, 9)),
            "reroute_verdict": short_verdict(reroute, self.network),
            "reroute_shared_colors": reroute.shared_colors,
            **{_reroute_total(name): total for name, total in new_path.totals.items()},
        }


def _reroute_total(attribute: str) -> str:
    return f"reroute_total_{attribute}"
