"""A lower bound on the weight still to come, from every node to the target.

A front spreads from the target like Dijkstra's, but pays for each color once: a color is paid for
during one stretch of time, as long as its weight, and every hop that waits on it shares that
stretch. The front crosses a hop when all of its colors are paid. So any path from a node to the
target covers the whole time until the front reached that node with stretches of its own colors.
"""

from heapq import heappop, heappush

from mcpath.solvers.graph.chains import Hops
from mcpath.solvers.problem import Problem

Moat = tuple[int, int]


def moats(problem: Problem, hops: Hops, prepaid: int) -> list[Moat]:
    """By node, the front's time on arrival, and the mask of the colors not begun by then.

    Beyond the prepaid colors, a route through the node weighs at least that time, plus whatever
    it has picked up from that mask.
    """
    weight = problem.graph.weight
    reached: dict[int, Moat] = {}
    paid_at = [0] * len(weight)
    begun = prepaid
    heap = [(0, problem.target, 0)]
    while problem.source not in reached:
        now, node, waiting = heappop(heap)
        if node in reached:
            continue
        ready, running = now, waiting & begun
        waiting ^= running
        while running:
            color = running.bit_length() - 1
            running ^= 1 << color
            if paid_at[color] > ready:
                ready = paid_at[color]
        if ready == now and waiting:
            color = waiting.bit_length() - 1
            waiting ^= 1 << color
            begun |= 1 << color
            ready = paid_at[color] = now + weight[color]
        if ready > now:
            heappush(heap, (ready, node, waiting))
            continue
        reached[node] = now, ~begun
        for end, mask, own, _, _, _ in hops[node]:
            if end not in reached:
                heappush(heap, (now + own, end, mask))
    by_node = [reached[problem.source]] * len(hops)  # nodes not reached are at least as far
    for node, moat in reached.items():
        by_node[node] = moat
    return by_node
