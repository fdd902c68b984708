"""The route that pays the least when links have prices. Risks are ignored."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mcpath.solvers.problem import NumberedLeg, Paths, Problem
from mcpath.solvers.sequential import one_after_another
from mcpath.solvers.shortest import (
    Lengths,
    close_links,
    path_length,
    shortest_between,
    shortest_pair,
)


class PricedRoute(NamedTuple):
    """The result of a search by price.

    Attributes:
        least_prices: A price for each leg. No valid route pays less for a set of equal legs than
            the sum of their prices.
        paths: A valid route at a low price, or None if this quick search found none.
    """

    least_prices: list[int]
    paths: Paths | None


class Prices:
    """A whole price for each unit of bandwidth on each link.

    Attributes:
        lengths: Link lengths that order paths and pairs by price, and then by hops.
    """

    def __init__(self, of_link: Sequence[int]) -> None:
        self.of_link = of_link
        self._hop_range = 2 * len(of_link) + 1
        self.lengths = [price * self._hop_range + 1 for price in of_link]

    def route(self, problem: Problem, lengths: Lengths | None = None) -> PricedRoute | None:
        """Search for the cheapest route, or return None if there is certainly no route.

        The result is exact for a plain path or pair without limits. `lengths` may be given to
        close some links.
        """
        lengths = lengths or self.lengths
        least_prices = [0] * len(problem.legs)
        paths: Paths = [[] for _ in problem.legs]
        for positions in problem.interchangeable_legs():
            leg = problem.legs[positions[0]]
            first_paths = _shortest_paths(problem, leg, lengths, len(positions))
            if first_paths is None:
                return None
            prices = [int(path_length(self.of_link, path)) for path in first_paths]
            # Any two of the equal legs pay at least as much as the cheapest pair. So the legs
            # after the first two add at least half of its price each.
            prices += [sum(prices) // 2] * (len(positions) - len(prices))
            for position, price in zip(positions, prices, strict=True):
                least_prices[position] = price
            for position, path in zip(positions, first_paths, strict=False):
                paths[position] = path
        if all(paths) and problem.is_feasible(paths):
            return PricedRoute(least_prices, paths)
        return PricedRoute(least_prices, problem.best([one_after_another(problem, lengths)]))


def _shortest_paths(
    problem: Problem, leg: NumberedLeg, lengths: Lengths, count: int
) -> Paths | None:
    """The shortest path for one leg, or the shortest pair for several equal legs."""
    if leg.closed:
        lengths = close_links(lengths, leg.closed)
    if count > 1 and problem.disjoint != "none":
        is_first = leg == problem.legs[0]
        return shortest_pair(problem if is_first else replace(problem, legs=(leg, leg)), lengths)
    first = shortest_between(problem.graph, lengths, leg.source, leg.target)
    if first is None:
        return None
    if count == 1:
        return [first]
    # The paths only have to differ, so the second one avoids at least one link of the first.
    detours = (
        shortest_between(problem.graph, close_links(lengths, [link]), leg.source, leg.target)
        for link in first
    )
    second = min(filter(None, detours), key=lambda path: path_length(lengths, path), default=None)
    return None if second is None else [first, second]
