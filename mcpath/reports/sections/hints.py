"""What it would take to remove a weakness of a route, in words."""

from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import join_names, noun_and_names
from mcpath.planning.explain import Hint
from mcpath.reports.output.formatting import format_cost, format_downtime, format_percent
from mcpath.reports.sections.path_labels import route_noun
from mcpath.reports.sections.verdict import exposure


def hint_text(hint: Hint, route: Route, network: Network) -> str:
    """The extra cost of the other route, the option that finds it, and what it is exposed to."""
    noun = route_noun(route)
    if hint.weakness == "shared sites":
        subject = f"A {noun} that does not share {noun_and_names('site', hint.removed)}"
    elif hint.weakness == "downtime":
        downtime = format_downtime(hint.route.objective or 0)
        subject = f"A {noun} with only {downtime} of downtime a year"
    elif hint.weakness == "unverified links":
        subject = f"A {noun} without unverified links"
    elif hint.weakness == "links in doubt":
        subject = f"A {noun} with all its links verified and in service"
    else:
        subject = f"A {noun} with all its links in service"
    advice = f"{'use' if hint.weakness == 'downtime' else 'add'} {hint.add_flag}"
    if hint.drop_flags:
        advice += f", and leave out {join_names(hint.drop_flags)}"
    return (
        f"{subject} {_cost_difference(hint.route, route)}: {advice}. "
        f"That {noun} {exposure(hint.route, network)}."
    )


def _cost_difference(other: Route, route: Route) -> str:
    now = route.cost or 0
    extra = (other.cost or 0) - now
    if extra == 0:
        return "costs the same"
    direction, amount = "more" if extra > 0 else "less", format_cost(abs(extra), route.weight)
    if now == 0:
        return f"costs {amount} {direction}"
    sign = "+" if extra > 0 else "-"
    return f"costs {format_percent(abs(extra) / now)} {direction} ({sign}{amount})"
