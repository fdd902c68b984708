"""The report on one route."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mcpath.formats.path_notation import path_text, path_words
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Path, Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.explain import Hint
from mcpath.reports.output.formatting import (
    cost_header,
    format_cost,
    format_downtime,
    format_percent,
)
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, right_aligned, wrapped_text
from mcpath.reports.sections.availability import (
    availability_blocks,
    availability_notes,
    availability_text,
)
from mcpath.reports.sections.hints import hint_text
from mcpath.reports.sections.risk_tables import risk_tables
from mcpath.reports.sections.verdict import count_risks, tone, verdict
from mcpath.reports.sections.workbook_sheets import note_rows, option_rows, route_options

ROUTE_COLUMNS = (
    *("source", "target", "protect", "disjoint", "method", "minimize", "weight"),
    *("status", "objective", "lower_bound", "cost", "cost_optimal"),
    *("working", "backup", "working_links", "backup_links", "working_cost", "backup_cost"),
    *("colors", "shared_colors", "unavoidable_colors", "end_site_colors"),
    *("shared_links", "shared_nodes", "unplaced_links", "fully_diverse", "availability", "reason"),
    *("unverified_links", "inactive_links", "links_without_srlgs", "shared_ignored_colors"),
)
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

    columns = ROUTE_COLUMNS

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
        if self.shortest and self.shortest.paths:
            yield wrapped_text(_comparison(route, self.shortest, self.options))
        for hint in self.hints:
            yield wrapped_text(hint_text(hint, route, network))

    def document(self) -> Record:
        return self.route.to_dict()

    def rows(self) -> list[Record]:
        return [route_row(self.network, self.route)]

    def workbook_rows(self) -> list[Record]:
        from mcpath.planning.batch.results import DemandResult
        from mcpath.reports.sections.batch_workbook import workbook_row

        return [workbook_row(DemandResult.of(self.route, "", 1), self.network)]

    @property
    def workbook_columns(self) -> list[str]:
        """Those of a batch. They are imported only here, so that other runs start quickly."""
        from mcpath.reports.sections.batch_workbook import workbook_columns

        columns = workbook_columns(self.route.weight)
        return [column for column in columns if column not in _BATCH_ONLY_COLUMNS]

    def summary_rows(self) -> Iterator[LabelledValue]:
        yield "Verdict", self.headline()
        if self.route.availability is not None:
            yield "Availability", availability_text(1 - self.route.availability, self.route)
        yield from note_rows([*self.network.notes, *self.notes()])

    def option_rows(self) -> Iterator[LabelledValue]:
        return option_rows(self.network, route_options(self.route))

    def headline(self) -> str:
        return verdict(self.route, self.network)


def paths_table(network: Network, route: Route) -> Table:
    """Each path with its cost, hops, sums of `--show`, number of risks and nodes."""
    shown = list(dict.fromkeys(name for path in route.paths for name in path.totals))
    rows: list[list[Value]] = [
        [
            path.role if len(route.paths) > 1 else None,
            None if route.weight == "hops" else path.cost,
            path.hops,
            *(total_cell(path, name) for name in shown),
            len(path.colors),
            path_cell(network, path),
        ]
        for path in route.paths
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


def route_row(network: Network, route: Route) -> Record:
    """A route as a CSV row with the `ROUTE_COLUMNS`, and with what the columns of sums need."""
    fields = route.to_dict()
    for path in route.paths:
        fields[path.role] = path_text(network, path)
        fields[f"{path.role}_links"] = path.links
        fields[f"{path.role}_cost"] = path.cost
    return {column: fields.get(column) for column in (*ROUTE_COLUMNS, "totals", "paths")}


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
        exposure = f"is exposed to {count_risks(shortest, shortest.colors)}"
    elif shortest.shared_colors:
        names = join_names(shortest.shared_colors, most=3)
        exposure = f"shares {count_risks(shortest, shortest.shared_colors)} ({names})"
    else:
        exposure = f"shares no known {shortest.options.get('color_by') or 'risk'}"
    cost = format_cost(shortest.cost or 0, route.weight)
    return (
        f"{subject} costs {cost} and {exposure}. "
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
        return f"at a cost of {format_cost(new, route.weight)}"
    return f"for {format_percent(abs(new - old) / old)} {'more' if new > old else 'less'} cost"
