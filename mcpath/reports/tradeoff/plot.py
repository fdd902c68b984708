"""The plot of `tradeoff`: the least risk that each cost can buy."""

from mcpath.model.risks import MINUTES_A_YEAR
from mcpath.model.route import Route
from mcpath.model.text import join_names
from mcpath.planning.tradeoff import Tradeoff, TradeoffStep
from mcpath.reports.output.formatting import cost_header, printable
from mcpath.reports.output.plots import StepPlot, StepPoint
from mcpath.reports.sections.path_labels import ends_text
from mcpath.reports.tradeoff.main_steps import main_steps
from mcpath.reports.tradeoff.wording import extra_share, objective_header, removed_names, risk_noun

_MAX_LABEL_LENGTH = 45  # characters


def tradeoff_plot(tradeoff: Tradeoff) -> StepPlot:
    """Every step as a point, with labels on those that the table shows. There must be a step."""
    steps, safest = tradeoff.results, tradeoff.safest
    labels = {step.step: _label(step) for step in main_steps(steps)}
    unit = MINUTES_A_YEAR if safest.minimize == "downtime" else 1
    points = [
        StepPoint(
            step.cost or 0,
            unit * (step.objective or 0),
            labels.get(step.step, ""),
            not step.verified,
        )
        for step in steps
    ]
    title = f"Cost and risk {printable(ends_text(safest))}"
    if not tradeoff.complete:
        title += " (the time ran out, so steps may be missing)"
    x_label = printable(cost_header(safest.weight))
    if len(safest.paths) > 1:
        x_label += " (all paths together)"
    marked = "Rests on a link that is unverified or not in service"
    return StepPlot(title, x_label, _y_label(safest), points, marked)


def _label(step: TradeoffStep) -> str:
    """The number of the step, its extra cost and, if there is room, the risks that it removes."""
    share = extra_share(step)
    label = f"{step.step}: +{share}" if share else str(step.step)
    if step.removed_colors and not step.added_colors:
        longer = f"{label}, removes {printable(join_names(removed_names(step)))}"
        if len(longer) <= _MAX_LABEL_LENGTH:
            return longer
    return label


def _y_label(route: Route) -> str:
    if route.minimize == "downtime":
        return "Downtime (minutes a year)"
    if route.minimize == "probability":
        return f"Probability that a {risk_noun(route)} is down"
    return objective_header(route)
