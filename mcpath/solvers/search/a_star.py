"""Cheapest paths under bans: the inner search of `conflicts`."""

import math
from heapq import heappop, heappush
from typing import NamedTuple

from mcpath.solvers.graph.chains import Hop, Hops


class Bans(NamedTuple):
    """What a path may not use."""

    colors: int = 0
    keys: frozenset[int] = frozenset()

    def plus(self, more: "Bans") -> "Bans":
        return Bans(self.colors | more.colors, self.keys | more.keys if more.keys else self.keys)


class Detour(NamedTuple):
    cost: int
    mask: int
    hops: list[Hop]


class Detours(dict[Bans, Detour | None]):
    """The cheapest path under any bans, or None; found by A* when first asked for."""

    def __init__(self, hops: Hops, source: int, target: int) -> None:
        self._hops, self._source, self._target = hops, source, target
        self._to_go = _distances(hops, target)
        self.work = 0

    def __missing__(self, bans: Bans) -> Detour | None:
        hops, to_go, target, (colors, keys) = self._hops, self._to_go, self._target, bans
        arrivals: dict[int, tuple[int, Hop]] = {}
        heap: list[tuple[float, int, int, int, Hop]] = []
        node, cost = self._source, 0
        done = {node}
        while node != target:
            for hop in hops[node]:
                end, mask, _, hop_cost, key, _ = hop
                if end not in done and not mask & colors and key not in keys:
                    # Of equally promising nodes, the one further along goes first.
                    heappush(heap, (cost + hop_cost + to_go[end], -cost - hop_cost, end, node, hop))
            while heap and node in done:
                _, minus_cost, node, before, hop = heappop(heap)
            if node in done:
                break
            cost, arrivals[node] = -minus_cost, (before, hop)
            done.add(node)
        self.work += 2 * len(done) + len(keys)
        found = self[bans] = self._trace(arrivals, cost) if node == target else None
        return found

    def _trace(self, arrivals: dict[int, tuple[int, Hop]], cost: int) -> Detour:
        hops, mask, node = [], 0, self._target
        while node != self._source:
            node, hop = arrivals[node]
            hops.append(hop)
            mask |= hop.mask
        return Detour(cost, mask, hops[::-1])


def _distances(hops: Hops, target: int) -> list[float]:
    distance = [math.inf] * len(hops)
    distance[target] = 0
    heap = [(0, target)]
    while heap:
        so_far, node = heappop(heap)
        if so_far == distance[node]:
            for end, _, _, cost, _, _ in hops[node]:
                if so_far + cost < distance[end]:
                    distance[end] = so_far + cost
                    heappush(heap, (so_far + cost, end))
    return distance
