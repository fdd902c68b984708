"""Lower bounds on the weight of a path to a goal, for the label search.

A front spreads from the goal as in Dijkstra's algorithm, with weight as time. Each color is paid
for once, during one interval that is as long as its weight. The front crosses a segment when the
intervals of all its colors are over. So the intervals of the colors on any path from a node to the
goal cover all the time until the front reaches that node.
"""

from collections import defaultdict

from mcpath.solvers.graph.chains import Segments


def bounds_to_goal(
    segments: Segments, weight: list[int], free: int, start: int, goal: int
) -> list[tuple[int, int] | None]:
    """For each node, a lower bound on the weight to the goal, and the colors it does not count.

    The `free` colors are left out. A path through the node weighs at least the bound, plus the
    weight of the uncounted colors that it already has. The front stops at `start`, whose bound also
    holds for the nodes that have None. If `start` has None, no path joins it to the goal.
    """
    bounds: list[tuple[int, int] | None] = [None] * len(segments)
    unpaid = uncounted = ~free  # the colors whose interval has not ended, and has not started
    interval_end: dict[int, int] = {}  # by color
    paid_at: dict[int, int] = defaultdict(int)  # by time, the colors whose interval ends then
    waiting: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by time, (node, colors to pay)
    waiting[0].append((goal, 0))
    while waiting:
        now = min(waiting)
        unpaid ^= paid_at.pop(now, 0)
        arrivals, bound, blocked = waiting.pop(now), (now, uncounted), []
        for node, mask in arrivals:  # this list grows during the loop
            if bounds[node]:
                continue
            if mask & unpaid:
                blocked.append((node, mask & unpaid))
                continue
            bounds[node] = bound
            if node == start:
                return bounds
            for segment in segments[node]:
                if not bounds[segment.end]:
                    delay = segment.private_weight
                    queue = waiting[now + delay] if delay else arrivals
                    queue.append((segment.end, segment.mask))
        # Intervals start last, so that none is wasted on a node that the front has just reached.
        for node, mask in blocked:
            if not bounds[node]:
                color = (mask & ~uncounted or mask).bit_length() - 1
                if color not in interval_end:
                    interval_end[color] = now + weight[color]
                    paid_at[now + weight[color]] |= 1 << color
                    uncounted ^= 1 << color
                waiting[interval_end[color]].append((node, mask))
    return bounds
