"""Connections, and a choice of routes for them that fits the capacity of the links."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from mcpath.solvers.problem import Paths, Problem
from mcpath.solvers.router import Router


class PlanScore(NamedTuple):
    """How good a plan or a part of it is. Lower is better, and earlier fields count first."""

    unrouted: int
    objective: float
    cost: int
    backup_cost: int


class Choice(NamedTuple):
    """One route for a connection, with the load that it puts on each link, and its score."""

    paths: Paths
    loads: dict[int, int]
    score: PlanScore


@dataclass(frozen=True, eq=False)
class Connection:
    """One demand, or one diverse group, which is routed whole or not at all.

    Equal demands share one object, so that they need only one search.

    Attributes:
        router: The router for its options.
        problem: Its problem on the empty network.
        bandwidths: The bandwidth of each leg, in the unit of `whole_units`.
        demands: The number of demands that it serves.
        best_alone: Its route on the empty network, if one is known.
    """

    router: Router
    problem: Problem
    bandwidths: Sequence[int]
    demands: int
    best_alone: Paths | None

    def choice(self, paths: Paths) -> Choice:
        """The loads and the score of a route."""
        loads: dict[int, int] = {}
        for path, bandwidth in zip(paths, self.bandwidths, strict=True):
            for link in path:
                loads[link] = loads.get(link, 0) + bandwidth
        score = self.problem.score(paths)
        objective = self.problem.user_weight(score.weight)
        if self.router.options.minimize == "probability":
            objective = -math.expm1(-objective)
        return Choice(paths, loads, PlanScore(0, objective, score.cost, score.backup_cost))


class Allocation:
    """A route or None for each connection. Connections are given by their position.

    Attributes:
        capacity: The capacity of each link that has one.
        left: The capacity that is left on those links.
        users: The connections on those links.
        routed: The number of demands that have a route.
    """

    def __init__(self, connections: Sequence[Connection], capacity: Mapping[int, int]) -> None:
        self.connections, self.capacity = connections, capacity
        self.choices: list[Choice | None] = [None] * len(connections)
        self.left = dict(capacity)
        self.users: dict[int, set[int]] = {link: set() for link in capacity}
        self.routed = 0

    def fits(self, choice: Choice) -> bool:
        """Whether there is room to add this route."""
        return loads_fit(choice.loads, self.left)

    def assign(self, position: int, choice: Choice | None) -> None:
        """Give a connection another route, or none. The caller must check that it fits."""
        demands = self.connections[position].demands
        if old := self.choices[position]:
            self.routed -= demands
            for link in old.loads.keys() & self.left.keys():
                self.left[link] += old.loads[link]
                self.users[link].remove(position)
        self.choices[position] = choice
        if choice:
            self.routed += demands
            for link in choice.loads.keys() & self.left.keys():
                self.left[link] -= choice.loads[link]
                self.users[link].add(position)

    def score(self) -> PlanScore:
        """The score of the whole plan."""
        return self.score_of(enumerate(self.choices))

    def score_of(self, choices: Iterable[tuple[int, Choice | None]]) -> PlanScore:
        """The summed score of some connections, if they had these routes."""
        unrouted, scores = 0, []
        for position, choice in choices:
            if choice:
                scores.append(choice.score)
            else:
                unrouted += self.connections[position].demands
        return PlanScore(
            unrouted,
            math.fsum(score.objective for score in scores),
            sum(score.cost for score in scores),
            sum(score.backup_cost for score in scores),
        )


def loads_fit(loads: Mapping[int, int], capacity: Mapping[int, int]) -> bool:
    """Whether each load is within the capacity of its link. A link without one has no limit."""
    return all(load <= capacity.get(link, load) for link, load in loads.items())


def whole_units(bandwidths: Iterable[Fraction]) -> Fraction:
    """The largest unit of which every bandwidth is a whole multiple.

    Capacities can be rounded down to this unit, which keeps sums exact and tightens the bound.

    >>> whole_units([Fraction(5, 2), Fraction(10)])
    Fraction(5, 2)
    """
    distinct = set(bandwidths)
    numerator = math.gcd(*(bandwidth.numerator for bandwidth in distinct))
    return Fraction(numerator or 1, math.lcm(*(bandwidth.denominator for bandwidth in distinct)))
