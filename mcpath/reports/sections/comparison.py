"""How a route compares with the shortest one, in words."""

from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.text import count_noun, join_names
from mcpath.reports.output.formatting import format_cost, format_downtime, format_percent
from mcpath.reports.sections.path_labels import route_noun
from mcpath.reports.sections.verdict import count_risks


def comparison(route: Route, shortest: Route, options: Options) -> str:
    """The risks of the shortest route, and how `route` differs in risks and cost."""
    noun = route_noun(route)
    if route.disjoint != shortest.disjoint and (len(route.paths) > 1 or route.existing_paths):
        noun = f"link-disjoint {noun}"
    subject = f"The shortest {noun}, ignoring risks,"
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
    if route.minimize == "downtime":
        return f"{format_downtime(new)} of downtime a year instead of {format_downtime(old)}"
    if route.minimize == "probability":
        return f"a {risk} down for {format_downtime(new)} a year instead of {format_downtime(old)}"
    if route.protect == "overlap":
        counts = len(route.shared_colors), len(shortest.shared_colors)
        if (new, old) != counts:  # a risk on three paths counts twice
            return f"an overlap of {new:g} instead of {old:g}" if new != old else "the same overlap"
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
