"""A route set beside what the color-blind shortest route would have given."""

from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.text import count_and_names, count_noun
from mcpath.reports.output.formatting import format_downtime, format_number, format_percent


def comparison(route: Route, blind: Route, options: Options) -> str:
    """What `blind` is exposed to, and what `route` gains on it for how much. Both have paths."""
    pair = "pair" if route.disjoint == blind.disjoint else "link-disjoint pair"
    subject = f"The shortest {'path' if route.protect == 'none' else pair}, ignoring risks,"
    if {tuple(x.links) for x in route.paths} == {tuple(x.links) for x in blind.paths}:
        return f"{subject} is the same."
    if not all(options.within_limits(path.cost, path.hops) for path in blind.paths):
        subject += " breaks the limits,"
    return (
        f"{subject} costs {format_number(blind.cost or 0)} and {_exposure(blind)}. "
        f"This one has {_gain(route, blind)}, {_price(route.cost or 0, blind.cost or 0)}."
    )


def _exposure(route: Route) -> str:
    if route.protect != "overlap":
        return f"is exposed to {count_noun(len(route.colors), 'risk')}"
    if not (shared := route.shared_colors):
        return "shares no known risk"
    return f"shares {count_and_names(shared, 'risk', most=3)}"


def _gain(route: Route, blind: Route) -> str:
    risk = "shared risk" if route.protect == "overlap" else "risk"
    ours, theirs = route.objective or 0, blind.objective or 0
    if route.minimize == "probability":
        return f"a {risk} down for {format_downtime(ours)} a year instead of {format_downtime(theirs)}"
    if ours == theirs:
        return f"as many {risk}s"
    return f"{count_noun(round(abs(ours - theirs)), risk)} {'fewer' if ours < theirs else 'more'}"


def _price(ours: float, theirs: float) -> str:
    if ours == theirs:
        return "at the same cost"
    if theirs == 0:
        return f"at a cost of {format_number(ours)}"
    return f"for {format_percent(abs(ours - theirs) / theirs)} {'more' if ours > theirs else 'less'} cost"
