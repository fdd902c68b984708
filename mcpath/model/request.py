"""A routing request: the paths to find, and the paths that are already there."""

from collections.abc import Iterable
from typing import NamedTuple

from mcpath.model.options import Protect
from mcpath.model.route import Path


class Leg(NamedTuple):
    """One path of a request, by node and link ids.

    Attributes:
        source: The node where the path starts.
        target: The node where it ends.
        via: The nodes that it must pass through, in this order.
        links: The links of a fixed path, which stays as it is. Empty for a path to find.
        bandwidth: What the path carries. Legs that differ in this never swap their paths.
    """

    source: str
    target: str
    via: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    bandwidth: float = 0

    @property
    def ends(self) -> frozenset[str]:
        """The two end nodes, in no order."""
        return frozenset((self.source, self.target))


def fixed_legs(paths: Iterable[Path]) -> tuple[Leg, ...]:
    """The paths of a route as legs that stay as they are."""
    return tuple(Leg(path.nodes[0], path.nodes[-1], links=tuple(path.links)) for path in paths)


class Request(NamedTuple):
    """The paths that are routed together. A plain pair is two equal legs.

    Attributes:
        legs: The paths of the answer, with the working path first.
        existing: Fixed paths that the legs should be diverse from. They count as one path, and
            need not be disjoint from each other.
    """

    legs: tuple[Leg, ...]
    existing: tuple[Leg, ...] = ()

    @property
    def is_plain(self) -> bool:
        """Whether this asks only for one path, or for a pair with the same ends."""
        legs, first = self.legs, self.legs[0]
        if self.existing or first.via or first.links:
            return False
        return legs.count(first) == len(legs) <= 2

    @property
    def fixed(self) -> tuple[Leg, ...]:
        """The paths that are already there: the fixed legs, and then the existing paths."""
        return (*(leg for leg in self.legs if leg.links), *self.existing)

    def objective(self, protect: Protect | None) -> Protect:
        """What is minimized under a `protect` option. For a path on its own, that is its colors."""
        if len(self.legs) == 1 and not self.existing:
            return "none"
        return "overlap" if protect == "overlap" else "total"
