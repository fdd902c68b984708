"""The report on one route."""

from collections.abc import Iterator
from dataclasses import dataclass

from mcpath.formats.path_notation import path_text, path_words
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.risks import Risks, link_risks
from mcpath.model.route import Path, Route
from mcpath.model.text import count_and_names, count_noun
from mcpath.reports.output.formatting import (
    cost_header,
    format_downtime,
    format_number,
    format_percent,
)
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, wrapped_text
from mcpath.reports.sections.availability import availability_blocks, availability_notes
from mcpath.reports.sections.risk_tables import risk_tables
from mcpath.reports.sections.verdict import verdict

ROUTE_COLUMNS = (
    *("source", "target", "protect", "disjoint", "method", "minimize", "weight"),
    *("status", "objective", "lower_bound", "cost", "cost_optimal"),
    *("working", "backup", "working_links", "backup_links", "working_cost", "backup_cost"),
    *("colors", "shared_colors", "unavoidable_colors", "end_site_colors"),
    *("shared_links", "shared_nodes", "unplaced_links", "fully_diverse", "availability", "reason"),
)


@dataclass(frozen=True)
class RouteReport(Report):
    """The verdict, the paths, the risks, the availability, and a comparison with `shortest`."""

    network: Network
    route: Route
    options: Options
    shortest: Route | None = None  # the shortest route, ignoring risks

    @property
    def _risks(self) -> Risks:
        return link_risks(self.network, self.options.link_risk, self.options.default_probability)

    def notes(self) -> list[Note]:
        """The assumptions behind the route and its availability."""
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
            yield wrapped_text(_comparison(route, self.shortest, self.options))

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
            path_cell(network, path),
        ]
        for path in route.paths
    ]
    return Table(["Path", cost_header(route.weight), "Hops", "Risks", "Route"], rows)


def path_cell(network: Network, path: Path) -> Cell:
    """A path in path notation, as a table cell."""
    return Cell(path_words(network, path), "cyan")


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


def _comparison(route: Route, shortest: Route, options: Options) -> str:
    """The risks of the shortest route, and how `route` differs in risks and cost."""
    pair = "pair" if route.disjoint == shortest.disjoint else "link-disjoint pair"
    subject = f"The shortest {'path' if route.protect == 'none' else pair}, ignoring risks,"
    links = sorted(path.links for path in route.paths)
    if links == sorted(path.links for path in shortest.paths):
        return f"{subject} is the same."
    if not all(options.within_limits(path.cost, path.hops) for path in shortest.paths):
        subject += " breaks the limits,"
    if shortest.protect != "overlap":
        exposure = f"is exposed to {count_noun(len(shortest.colors), 'risk')}"
    elif shortest.shared_colors:
        exposure = f"shares {count_and_names(shortest.shared_colors, 'risk', most=3)}"
    else:
        exposure = "shares no known risk"
    return (
        f"{subject} costs {format_number(shortest.cost or 0)} and {exposure}. "
        f"This one has {_risk_change(route, shortest)}, {_cost_change(route, shortest)}."
    )


def _risk_change(route: Route, shortest: Route) -> str:
    risk = "shared risk" if route.protect == "overlap" else "risk"
    new, old = route.objective or 0, shortest.objective or 0
    if route.minimize == "probability":
        return f"a {risk} down for {format_downtime(new)} a year instead of {format_downtime(old)}"
    if new == old:
        return f"as many {risk}s"
    return f"{count_noun(round(abs(new - old)), risk)} {'fewer' if new < old else 'more'}"


def _cost_change(route: Route, shortest: Route) -> str:
    new, old = route.cost or 0, shortest.cost or 0
    if new == old:
        return "at the same cost"
    if old == 0:
        return f"at a cost of {format_number(new)}"
    return f"for {format_percent(abs(new - old) / old)} {'more' if new > old else 'less'} cost"
