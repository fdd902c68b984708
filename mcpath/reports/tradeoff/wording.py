"""The steps of `tradeoff` in words, for the table, the plot and the map."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import count_noun, join_names
from mcpath.planning.tradeoff import Tradeoff, TradeoffStep, compared_with
from mcpath.reports.output.formatting import (
    format_cost,
    format_downtime,
    format_number,
    format_percent,
)
from mcpath.reports.sections.path_labels import ends_text, route_noun
from mcpath.reports.sections.verdict import exposure, shared_but_not_counted, verdict


def headline(network: Network, tradeoff: Tradeoff) -> str:
    """The summary, followed by the caveats."""
    return " ".join([summary(network, tradeoff), *caveats(tradeoff)])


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
        return f"{text} The probability that a {risk_noun(route)} is down is {value}."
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


def risk_noun(route: Route) -> str:
    """What the objective of a route counts."""
    return "shared risk" if route.protect == "overlap" else "risk"


def objective_header(route: Route) -> str:
    """What the objective of a route measures."""
    if route.minimize == "count":
        return f"{risk_noun(route).capitalize()}s"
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
    return [risk + mark if risk in step.counted_colors else risk for risk in step.removed_colors]
