"""The report on one route."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mcpath.formats.path_notation import path_words
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Path, Route
from mcpath.planning.explain import Hint
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.formatting import cost_header
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, right_aligned, wrapped_text
from mcpath.reports.sections.availability import (
    availability_blocks,
    availability_notes,
    availability_text,
    minimized_probability_text,
)
from mcpath.reports.sections.comparison import comparison
from mcpath.reports.sections.hints import hint_text
from mcpath.reports.sections.path_labels import has_other_ends, labelled_paths, path_count
from mcpath.reports.sections.risk_tables import risk_tables
from mcpath.reports.sections.route_columns import ROUTE_COLUMNS, RowShape, group_columns, route_row
from mcpath.reports.sections.verdict import tone, verdict
from mcpath.reports.sections.workbook_sheets import option_rows, route_options

_BATCH_ONLY_COLUMNS = ("Connection", "Bandwidth")
_VERDICT_STYLES = {"good": "bold green", "warn": "bold yellow", "bad": "bold red", "plain": "bold"}


@dataclass(frozen=True)
class RouteReport(Report):
    """The verdict, the paths, the risks, the availability, and what other options would give."""

    network: Network
    route: Route
    options: Options
    shortest: Route | None = None  # the shortest route, ignoring risks
    hints: Sequence[Hint] = ()

    @property
    def columns(self) -> Sequence[str]:
        return [*ROUTE_COLUMNS, *group_columns(self._shape)]

    @property
    def path_count(self) -> int:
        return max(2, path_count(self.route))

    @property
    def total_columns(self) -> Sequence[str]:
        return self.options.show

    def notes(self) -> list[Note]:
        """The assumptions behind the route and its availability."""
        return [*self.route.notes, *availability_notes(self.network, self.route)]

    def blocks(self) -> Iterator[Block]:
        network, route = self.network, self.route
        yield wrapped_text(verdict(route, network), _VERDICT_STYLES[tone(route)])
        if not route.paths:
            return
        yield paths_table(network, route)
        yield from risk_tables(network, route)
        yield from availability_blocks(network, route)
        if route.minimize == "probability" and route.method != "shortest":
            yield wrapped_text(minimized_probability_text(route))
        yield from map(wrapped_text, self.alternatives())

    def alternatives(self) -> Iterator[str]:
        """How the route compares with the shortest one, and what other options would give."""
        if self.shortest and self.shortest.paths:
            yield comparison(self.route, self.shortest, self.options)
        for hint in self.hints:
            yield hint_text(hint, self.route, self.network)

    def document(self) -> Record:
        return self.route.to_dict()

    def rows(self) -> list[Record]:
        return [route_row(self.network, self.route)]

    def features(self) -> Iterator[MapFeature]:
        from mcpath.reports.sections.route_features import route_features  # imports NumPy

        return route_features(self.network, self.route)

    def workbook_rows(self) -> list[Record]:
        from mcpath.planning.batch.results import result_from_route
        from mcpath.reports.sections.batch_workbook import workbook_row

        return [workbook_row(result_from_route(self.route, "", 1), self.network)]

    @property
    def workbook_columns(self) -> list[str]:
        """Those of a batch. They are imported only here, so that other runs start quickly."""
        from mcpath.reports.sections.batch_workbook import workbook_columns

        columns = workbook_columns(self.route.weight, self._shape)
        return [column for column in columns if column not in _BATCH_ONLY_COLUMNS]

    def all_notes(self) -> list[Note]:
        return [*self.network.notes, *self.notes()]

    def summary_rows(self) -> Iterator[LabelledValue]:
        yield "Verdict", self.headline()
        if self.route.availability is not None:
            yield "Availability", availability_text(1 - self.route.availability, self.route)

    def option_rows(self) -> Iterator[LabelledValue]:
        return option_rows(self.network, route_options(self.route))

    def headline(self) -> str:
        return verdict(self.route, self.network)

    @property
    def _shape(self) -> RowShape:
        return RowShape(self.path_count, has_other_ends(self.route), len(self.options.diverse_from))


def paths_table(network: Network, route: Route) -> Table:
    """Each path with its cost, hops, sums of `--show`, number of risks and nodes."""
    paths = labelled_paths(route)
    shown = list(dict.fromkeys(name for path in route.paths for name in path.totals))
    rows: list[list[Value]] = [
        [
            label if len(paths) > 1 else None,
            None if route.weight == "hops" else path.cost,
            path.hops,
            *(total_cell(path, name) for name in shown),
            len(path.colors),
            path_cell(network, path),
        ]
        for label, path in paths.items()
    ]
    headers = ["Path", cost_header(route.weight), "Hops", *map(cost_header, shown)]
    return Table([*headers, "Risks", "Route"], rows)


def total_cell(path: Path, attribute: str) -> Value:
    """A path's sum of an attribute, or "unknown" if one of its links has no value."""
    total = path.totals.get(attribute)
    return right_aligned("unknown") if total is None else total


def path_cell(network: Network, path: Path) -> Cell:
    """A path in path notation, as a table cell."""
    return Cell(path_words(network, path), "cyan")
