"""What the searches so far say about the traffic between two nodes, for any set of candidates.

A set of candidates is a bit mask, with one bit for each candidate in file order. A new link never
adds a single point of failure. So a route that was found gives an upper bound for every set that
holds the candidates it uses, and a proof for one set gives a lower bound for all its subsets.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

UNREACHABLE = math.inf  # the number of single points of failure where there is no path


def members(mask: int) -> Iterator[int]:
    """The numbers of the candidates in a set.

    >>> list(members(0b1010))
    [1, 3]
    """
    return (number for number in range(mask.bit_length()) if mask >> number & 1)


class KnownRoute(NamedTuple):
    """A pair of paths, or the only path. Better routes sort first."""

    risk_count: float
    cost: float
    candidates: int  # the set that it uses
    risks: tuple[str, ...]  # its single points of failure
    paths: tuple[tuple[str, ...], ...]  # as link ids
    shared_ignored_colors: tuple[str, ...] = ()


NO_ROUTE = KnownRoute(UNREACHABLE, 0, 0, (), ())


@dataclass(slots=True)
class Bounds:
    """The routes and the proofs that are known for two nodes.

    Attributes:
        routes: The routes that were found, the best first.
        proofs: For each set that was searched, a number of risks that no route can be below.
    """

    source: str
    target: str
    routes: list[KnownRoute] = field(default_factory=list)
    proofs: dict[int, float] = field(default_factory=dict)

    def add(self, built: int, route: KnownRoute, lower_bound: float) -> None:
        """Record the result of a search with the candidates `built`."""
        self.proofs[built] = lower_bound
        if route.paths and route not in self.routes:
            self.routes = sorted([*self.routes, route])

    def best_route(self, built: int) -> KnownRoute:
        """The best known route that needs no other candidates than these."""
        for route in self.routes:
            if not route.candidates & ~built:
                return route
        return NO_ROUTE

    def upper(self, built: int) -> float:
        """The risks of the best known route with these candidates."""
        return self.best_route(built).risk_count

    def lower(self, built: int) -> float:
        """A number of risks that no route with these candidates can be below."""
        bounds = (bound for searched, bound in self.proofs.items() if not built & ~searched)
        return max(bounds, default=0)

    def is_exact(self, built: int) -> bool:
        """Whether the best known route with these candidates is proven to be the best."""
        upper = self.upper(built)
        return upper == 0 or upper <= self.lower(built)

    def strongest_proofs(self) -> Iterator[tuple[int, float]]:
        """The proofs that do not follow from another one."""
        for searched, bound in self.proofs.items():
            if bound > 0 and not any(
                other != searched and not searched & ~other and other_bound >= bound
                for other, other_bound in self.proofs.items()
            ):
                yield searched, bound
