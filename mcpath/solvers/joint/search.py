"""The joint search for plans of any size: relax, round, and then rip up and reroute."""

import time
from collections import defaultdict
from collections.abc import Sequence

from mcpath.solvers.joint.allocation import Allocation, Connection
from mcpath.solvers.joint.relaxation import Relaxation, Share
from mcpath.solvers.joint.rerouting import Rerouter

_SHARE_FOR_ROUTES = 0.5  # of the time, for adding routes to the relaxation
_SHARE_FOR_TIES = 0.2  # of the time that is left after that
_SHARE_FOR_DIVE = 0.5  # likewise


def improve_plan(start: Allocation, deadline: float) -> tuple[Allocation, int]:
    """A plan that is at least as good, and an upper bound on the demands that any plan routes.

    `start` may be changed.
    """
    relaxation = Relaxation(start)
    relaxation.solve(share_of_time(_SHARE_FOR_ROUTES, deadline))
    plan = start
    if start.routed < relaxation.bound:
        relaxation.prefer_short_routes(share_of_time(_SHARE_FOR_TIES, deadline))
        relaxation.dive(share_of_time(_SHARE_FOR_DIVE, deadline))
        rounded = _rounded(start, relaxation.shares)
        Rerouter(rounded, relaxation.prices, deadline).fill()
        plan = min(start, rounded, key=Allocation.score)
    rerouter = Rerouter(plan, relaxation.prices, deadline)
    rerouter.lower_risks(range(len(plan.connections)))
    rerouter.improve(relaxation.bound, relaxation.routes())
    return plan, relaxation.bound


def share_of_time(share: float, deadline: float) -> float:
    """The moment when this share of the time until the deadline has passed."""
    now = time.monotonic()
    return now + share * (deadline - now)


def _rounded(start: Allocation, shares: Sequence[Share]) -> Allocation:
    """A plan with the whole part of each share, and then the largest fractions that still fit."""
    plan = Allocation(start.connections, start.capacity)
    waiting = defaultdict[Connection, list[int]](list)
    for position, connection in reversed(list(enumerate(plan.connections))):
        waiting[connection].append(position)
    whole = [share for share in shares for _ in range(share.whole)]
    fractions = [share for share in shares if share.fraction >= 0.5]
    fractions.sort(key=lambda share: -share.fraction)
    for connection, choice, _ in [*whole, *fractions]:
        if waiting[connection] and plan.fits(choice):
            plan.assign(waiting[connection].pop(), choice)
    return plan
