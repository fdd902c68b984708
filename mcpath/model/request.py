"""A routing request: the paths to find, and the paths that are already there."""

from typing import NamedTuple


class Leg(NamedTuple):
    """One path of a request, by node and link ids.

    Attributes:
        source: The node where the path starts.
        target: The node where it ends.
        via: The nodes that it must pass through, in this order.
        links: The links of a fixed path, which stays as it is. Empty for a path to find.
    """

    source: str
    target: str
    via: tuple[str, ...] = ()
    links: tuple[str, ...] = ()


class Request(NamedTuple):
    """The paths that are routed together. A plain pair is two equal legs.

    Attributes:
        legs: The paths of the answer, with the working path first.
        existing: Fixed paths that the legs should be diverse from. They count as one path, and
            need not be disjoint from each other.
    """

    legs: tuple[Leg, ...]
    existing: tuple[Leg, ...] = ()
