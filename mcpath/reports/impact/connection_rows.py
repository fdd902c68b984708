"""The report on a named failure, with a row for each affected connection in CSV and XLSX."""

from collections.abc import Iterator, Sequence

from mcpath.formats.path_notation import path_text
from mcpath.model.route import Route
from mcpath.model.text import clean_number
from mcpath.planning.impact.results import AffectedConnection
from mcpath.reports.impact.named_failure import NamedFailureReport
from mcpath.reports.output.json_csv import Record
from mcpath.reports.sections.verdict import short_verdict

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
