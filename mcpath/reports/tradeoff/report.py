"""The report of `tradeoff`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mcpath.model.diversity import doubtful_links
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.planning.tradeoff import Tradeoff, TradeoffStep
from mcpath.reports.output.formatting import (
    cost_header,
)
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import (
    Block,
    Table,
    Value,
    name_list,
    right_aligned,
    wrapped_text,
)
from mcpath.reports.route import RouteReport, path_cell, total_cell
from mcpath.reports.sections.availability import availability_notes
from mcpath.reports.sections.path_labels import path_label
from mcpath.reports.sections.route_columns import route_row
from mcpath.reports.sections.workbook_sheets import option_rows, route_options
from mcpath.reports.tradeoff.main_steps import main_steps
from mcpath.reports.tradeoff.wording import (
    caveats,
    extra_text,
    headline,
    objective_header,
    objective_text,
    removed_names,
    risk_text,
    summary,
)

_MAX_NAMES = 4  # in a cell
_MAX_LINKS = 200  # in the table of paths
_STEP_COLUMNS = ("step", "extra_cost", "removed_colors", "added_colors", "verified")


@dataclass(frozen=True)
class TradeoffReport(Report):
    """The cheapest and the safest route, the steps between them, and their paths."""

    network: Network
    tradeoff: Tradeoff
    options: Options

    def notes(self) -> list[Note]:
        """The assumptions behind the steps."""
        safest = self.tradeoff.safest
        if safest.minimize != "downtime":
            return list(self.tradeoff.notes)
        return [*self.tradeoff.notes, *availability_notes(self.network, safest)]

    def blocks(self) -> Iterator[Block]:
        steps = self.tradeoff.results
        yield wrapped_text(summary(self.network, self.tradeoff), "bold" if steps else "bold red")
        yield wrapped_text(" ".join(caveats(self.tradeoff)), "yellow")
        if not steps:
            return
        shown = main_steps(steps)
        yield _steps_table(shown)
        if any(risk in step.counted_colors for step in shown for risk in step.removed_colors):
            yield wrapped_text("* This risk is now on fewer paths, but not gone.")
        if len(shown) < len(steps):
            yield wrapped_text(
                f"These are the {len(shown)} main steps of {len(steps):,}, and each is compared "
                "with the row above it. --json lists all of them."
            )
        if sum(path.hops for step in shown for path in step.paths) <= _MAX_LINKS:
            yield self._paths_table(shown)
        else:
            yield wrapped_text("To see the paths of each step, use --map or --format csv.")

    def headline(self) -> str:
        return headline(self.network, self.tradeoff)

    def document(self) -> Record:
        return self.tradeoff.to_dict()

    def records(self) -> list[Record]:
        return [route.to_dict() for route in self._routes()]

    @property
    def columns(self) -> Sequence[str]:
        return [*self._report_on(self.tradeoff.safest).columns, *_STEP_COLUMNS, "complete"]

    @property
    def path_count(self) -> int:
        return self._report_on(self.tradeoff.safest).path_count

    @property
    def total_columns(self) -> Sequence[str]:
        return self.options.show

    def rows(self) -> Iterator[Record]:
        for route in self._routes():
            of_step = {name: getattr(route, name, None) for name in _STEP_COLUMNS}
            yield {**route_row(self.network, route), **of_step, "complete": self.tradeoff.complete}

    @property
    def workbook_columns(self) -> list[str]:
        of_route = self._report_on(self.tradeoff.safest).workbook_columns
        return [*_workbook_cells(self.tradeoff.safest), *of_route]

    def workbook_rows(self) -> Iterator[Record]:
        for route in self._routes():
            (row,) = self._report_on(route).workbook_rows()
            if route.paths:  # the verdict of `route` would say that a cheaper step is not the best
                row = {**row, "Explanation": risk_text(self.network, route)}
            yield {**row, **_workbook_cells(route)}

    def all_notes(self) -> list[Note]:
        return [*self.network.notes, *self.notes()]

    def summary_rows(self) -> Iterator[LabelledValue]:
        yield "Summary", summary(self.network, self.tradeoff)
        for caveat in caveats(self.tradeoff):
            yield "Warning", caveat
        yield "Steps", len(self.tradeoff.results)
        yield "Complete", self.tradeoff.complete

    def option_rows(self) -> Iterator[LabelledValue]:
        return option_rows(self.network, route_options(self.tradeoff.safest))

    def _routes(self) -> Sequence[Route]:
        """The steps, or else the route that says why there are none."""
        steps: Sequence[Route] = self.tradeoff.results
        return steps or [self.tradeoff.safest]

    def _report_on(self, route: Route) -> RouteReport:
        return RouteReport(self.network, route, self.options)

    def _paths_table(self, steps: Sequence[TradeoffStep]) -> Table:
        shown = list(steps[0].totals)
        rows: list[list[Value]] = [
            [
                None if index else step.step,
                path_label(index) if len(step.paths) > 1 else None,
                *(total_cell(path, name) for name in shown),
                path_cell(self.network, path),
            ]
            for step in steps
            for index, path in enumerate(step.paths)
        ]
        return Table(["Step", "Path", *map(cost_header, shown), "Route"], rows)


def _steps_table(steps: Sequence[TradeoffStep]) -> Table:
    """For downtime, each detour adds many small risks, so the table counts the shared ones."""
    first = steps[0]
    is_downtime = first.minimize == "downtime"
    rows: list[list[Value]] = [
        [
            step.step,
            step.cost,
            right_aligned(extra_text(step)) if step.extra_cost else None,
            right_aligned(objective_text(step)),
            len(step.shared_colors) if is_downtime and len(step.paths) > 1 else None,
            name_list(removed_names(step, mark="*"), most=_MAX_NAMES),
            None if is_downtime else name_list(step.added_colors, most=_MAX_NAMES),
            replace(name_list(doubtful_links(step), most=_MAX_NAMES), style="yellow"),
        ]
        for step in steps
    ]
    headers = ["Step", cost_header(first.weight), "Extra", objective_header(first), "Shared"]
    return Table([*headers, "Removes", "Adds", "Not verified"], rows, may_stack=True)


def _workbook_cells(route: Route) -> Record:
    """The first columns of the workbook. They are empty if there is no step."""
    step = route if isinstance(route, TradeoffStep) else None
    return {
        "Step": step.step if step else None,
        "Extra cost": step.extra_cost if step else None,
        "Objective": route.objective,
        "Risks removed": removed_names(step) if step else [],
        "Risks added": step.added_colors if step else [],
    }
