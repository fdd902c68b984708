"""Why two routes that share no stretch may still not be apart."""

from collections.abc import Callable

from mcpath.model.text import join_names
from mcpath.planning.separation.joined_route import JoinedRoute
from mcpath.planning.separation.results import RoutePair

_WHOLE_ROUTE = 0.99  # the share of a route that a stretch covers, if it is all of the route


def reason_for_doubt(
    pair: RoutePair,
    routes: tuple[JoinedRoute, JoinedRoute],
    share_a_stretch: Callable[[JoinedRoute, JoinedRoute], bool],
) -> str | None:
    """What keeps a pair without a shared stretch from being called apart, if anything does."""
    if incomplete := [route.drawn.name for route in routes if not route.drawn.complete]:
        return f"lines of {join_names(incomplete)} may be missing"
    shorter = min((route.drawn for route in routes), key=lambda route: route.length)
    if any(stretch.length >= _WHOLE_ROUTE * shorter.length for stretch in pair.stretches):
        return f"one end zone holds all of {shorter.name}, so --end-zone is too long"
    if broken := [route.drawn.name for route in routes if route.drawn.parts > 1]:
        first, second = (route.without_gaps for route in routes)
        if first is None or second is None or share_a_stretch(first, second):
            return f"the routes may run together at a gap in {join_names(broken)}"
    return None
