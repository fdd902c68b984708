"""The report on one route."""

from collections.abc import Iterator
from dataclasses import dataclass

from mcpath.formats.path_notation import path_text, path_words
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.risks import Risks, link_risks
from mcpath.model.route import Route
from mcpath.reports.output.formatting import cost_header
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, wrapped_text
from mcpath.reports.sections.availability import availability_blocks, availability_notes
from mcpath.reports.sections.risk_tables import risk_tables
from mcpath.reports.sections.shortest_comparison import comparison
from mcpath.reports.sections.verdict import verdict

_REQUEST = ("source", "target", "protect", "disjoint", "method", "minimize", "weight")
_RESULT = ("status", "objective", "lower_bound", "cost", "cost_optimal")
_PATHS = ("working", "backup", "working_links", "backup_links", "working_cost", "backup_cost")
_RISKS = ("colors", "shared_colors", "unavoidable_colors", "end_site_colors")
_REST = (
    "shared_links",
    "shared_nodes",
    "unplaced_links",
    "fully_diverse",
    "availability",
    "reason",
)
ROUTE_COLUMNS = (*_REQUEST, *_RESULT, *_PATHS, *_RISKS, *_REST)


@dataclass(frozen=True)
class RouteReport(Report):
    """The verdict, the paths, the risks, the availability, and the gain over `shortest`."""

    network: Network
    route: Route
    options: Options
    shortest: Route | None = None  # the route to compare with

    @property
    def _risks(self) -> Risks:
        return link_risks(self.network, self.options.link_risk, self.options.default_probability)

    def notes(self) -> list[Note]:
        return [*self.route.notes, *availability_notes(self.network, self._risks, self.route)]

    def blocks(self) -> Iterator[Block]:
        network, route = self.network, self.route
        yield wrapped_text(verdict(route, network), _verdict_style(route))
        if not route.paths:
            return
        yield paths_table(network, route)
        yield from risk_tables(network, route)
        yield from availability_blocks(self._risks, route)
        if self.shortest and self.shortest.paths:
            yield wrapped_text(comparison(route, self.shortest, self.options))

    def document(self) -> Record:
        return self.route.to_dict()

    def rows(self) -> list[Record]:
        return [route_row(self.network, self.route)]


def paths_table(network: Network, route: Route) -> Table:
    """Each path with its cost, hops, number of risks and nodes."""
    rows: list[list[Value]] = [
        [
            path.role if len(route.paths) > 1 else None,
            None if route.weight == "hops" else path.cost,
            path.hops,
            len(path.colors),
            Cell(path_words(network, path), "cyan"),
        ]
        for path in route.paths
    ]
    return Table(["Path", cost_header(route.weight), "Hops", "Risks", "Route"], rows)


def route_row(network: Network, route: Route) -> Record:
    """A route as a CSV row with the `ROUTE_COLUMNS`."""
    fields = route.to_dict()
    for path in route.paths:
        fields[path.role] = path_text(network, path)
        fields[f"{path.role}_links"] = path.links
        fields[f"{path.role}_cost"] = path.cost
    return {column: fields.get(column) for column in ROUTE_COLUMNS}


def _verdict_style(route: Route) -> str:
    if not route.paths:
        return "bold red"
    if len(route.paths) == 1:
        return "bold"
    return "bold green" if route.fully_diverse else "bold yellow"
