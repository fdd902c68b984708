"""The report of `tradeoff`."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from mcpath.model.diversity import doubtful_links
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.tradeoff import Tradeoff, TradeoffStep, compared_with
from mcpath.reports.output.formatting import (
    cost_header,
    format_cost,
    format_downtime,
    format_number,
    format_percent,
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
from mcpath.reports.sections.path_labels import ends_text, path_label, route_noun
from mcpath.reports.sections.route_columns import route_row
from mcpath.reports.sections.verdict import exposure, shared_but_not_counted, verdict
from mcpath.reports.sections.workbook_sheets import option_rows, route_options

MAX_STEPS = 10  # in the table, and with a label in the plot
_MAX_NAMES = 4  # in a cell
_MAX_LINKS = 200  # in the table of paths
_STEP_COLUMNS = ("step", "extra_cost", "removed_risks", "added_risks", "verified")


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
        if any(risk in step.counted_risks for step in shown for risk in step.removed_risks):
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
        return " ".join([summary(self.network, self.tradeoff), *caveats(self.tradeoff)])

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


def summary(network: Network, tradeoff: Tradeoff) -> str:
    """The cheapest and the safest route in a few sentences, or why there is no route."""
    if not tradeoff.results:
        return verdict(tradeoff.safest, network)
    cheapest, safest = tradeoff.results[0], tradeoff.results[-1]
    found = "" if tradeoff.complete else " found"
    text = f"The cheapest {route_noun(cheapest)}{found} {ends_text(cheapest)} costs "
    text += f"{format_cost(cheapest.cost or 0, cheapest.weight)}. {risk_text(network, cheapest)}"
    if cheapest is safest:
        is_proven = safest.status == "optimal"
        return f"{text} No {route_noun(safest)} is safer at any cost." if is_proven else text
    text += f" The safest{found} costs {format_cost(safest.cost or 0, safest.weight)}"
    if share := extra_share(compared_with(safest, cheapest)):
        text += f", or {share} more"
    return f"{text}. {risk_text(network, safest)}"


def risk_text(network: Network, route: Route) -> str:
    """What a route is exposed to, and its objective if that is not already said."""
    text, value = f"It {exposure(route, network)}.", objective_text(route)
    if route.minimize == "downtime":
        return f"{text} Its downtime is {value} a year."
    if route.minimize == "probability":
        risk = "shared risk" if route.protect == "overlap" else "risk"
        return f"{text} The probability that a {risk} is down is {value}."
    if route.protect == "total":
        return f"{text} It has {count_noun(len(route.colors), 'risk')} in total."
    return text


def caveats(tradeoff: Tradeoff) -> Iterator[str]:
    """The reasons why the list may not hold."""
    steps = tradeoff.results
    if steps and not tradeoff.complete:
        yield "The time ran out, so steps may be missing; a longer --time-limit may find them."
        if tradeoff.safest.status != "optimal":
            yield "The last step is not proven to be the safest."
        if names := _steps_where(steps, lambda step: not step.cost_optimal):
            yield f"The cost of {names} is not proven to be the least."
    if names := _steps_where(steps, lambda step: any(shared_but_not_counted(step))):
        yield f"The paths of {names} also share a node or a link; --diverse counts those as risks."
    if names := _steps_where(steps, lambda step: step.shared_ignored_colors):
        yield f"The paths of {names} also share an SRLG; --also-color-by counts the SRLGs too."
    if names := _steps_where(steps, lambda step: step.unverified_links):
        yield f"Some links of {names} have unknown risks; --avoid-unverified leaves them out."
    if names := _steps_where(steps, lambda step: step.inactive_links):
        yield f"Some links of {names} are not in service; --avoid-inactive leaves them out."


def _steps_where(steps: Sequence[TradeoffStep], test: Callable[[TradeoffStep], object]) -> str:
    """The steps that pass a test, such as "steps 1 to 4 and 7", or "" if there are none."""
    names: list[str] = []
    for passes, group in groupby(steps, key=lambda step: bool(test(step))):
        if passes:
            numbers = [str(step.step) for step in group]
            names += [f"{numbers[0]} to {numbers[-1]}"] if len(numbers) > 2 else numbers
    if not names:
        return ""
    is_one = len(names) == 1 and names[0].isdigit()
    return f"{'step' if is_one else 'steps'} {join_names(names)}"


def main_steps(steps: Sequence[TradeoffStep]) -> list[TradeoffStep]:
    """At most `MAX_STEPS` steps, each compared with the one before it in the new list.

    The cheapest, the safest and the safest verified step always stay. Then the step with the
    largest gain is added, again and again. Its gain is the risk that it removes from the kept step
    before it, times the cost that it saves against the kept step after it.
    """
    levels, costs = _risk_levels(steps), [step.cost or 0 for step in steps]
    safest_verified = max((i for i, step in enumerate(steps) if step.verified), default=0)
    kept = sorted({0, safest_verified, len(steps) - 1})
    while len(kept) < min(MAX_STEPS, len(steps)):
        gains = {
            index: (levels[before] - levels[index]) * (costs[after] - costs[index])
            for before, after in pairwise(kept)
            for index in range(before + 1, after)
        }
        kept = sorted([*kept, max(gains, key=gains.__getitem__)])
    return [steps[0], *(compared_with(steps[i], steps[before]) for before, i in pairwise(kept))]


def _risk_levels(steps: Sequence[TradeoffStep]) -> list[float]:
    """Counts as they are, and probabilities as logarithms, since each further nine matters."""
    objectives = [step.objective or 0 for step in steps]
    if steps[0].minimize == "count":
        return objectives
    instead_of_zero = min(filter(None, objectives), default=1) / 10
    return [math.log(objective or instead_of_zero) for objective in objectives]


def objective_header(route: Route) -> str:
    """What the objective of a route measures."""
    if route.minimize == "count":
        return "Shared risks" if route.protect == "overlap" else "Risks"
    return "Downtime" if route.minimize == "downtime" else "Probability"


def objective_text(route: Route) -> str:
    """The objective: a count, a probability, or the downtime in a year."""
    objective = route.objective or 0
    return format_downtime(objective) if route.minimize == "downtime" else format_number(objective)


def extra_share(step: TradeoffStep) -> str:
    """The extra cost as a percentage of the cheaper step, or "" if there is none to give."""
    cost_before = (step.cost or 0) - step.extra_cost
    return format_percent(step.extra_cost / cost_before) if step.extra_cost and cost_before else ""


def extra_text(step: TradeoffStep) -> str:
    """The extra cost, such as "+46 (40 %)", or "" for the first step."""
    text, share = f"+{format_number(step.extra_cost)}", extra_share(step)
    if share:
        return f"{text} ({share})"
    return text if step.extra_cost else ""


def removed_names(step: TradeoffStep, mark: str = " (from some paths)") -> list[str]:
    """The removed risks. One that still counts, but on fewer paths, gets a mark."""
    return [risk + mark if risk in step.counted_risks else risk for risk in step.removed_risks]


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
            None if is_downtime else name_list(step.added_risks, most=_MAX_NAMES),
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
        "Risks added": step.added_risks if step else [],
    }
