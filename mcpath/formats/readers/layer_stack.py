"""Helpers for the readers of files that hold several layers."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import pairwise
from typing import TypeVar

from mcpath.formats.fields.records import Topology
from mcpath.model.names import normalize_name

Item = TypeVar("Item", bound=Hashable)


def reachable(start: Item, neighbors: Callable[[Item], Iterable[Item]]) -> list[Item]:
    """`start` and all that it leads to, the nearest first. Loops are allowed."""
    items, seen = [start], {start}
    for item in items:
        for neighbor in neighbors(item):
            if neighbor not in seen:
                seen.add(neighbor)
                items.append(neighbor)
    return items


def top_down(top: Item, layers_below: Callable[[Item], Iterable[Item]]) -> list[Item]:
    """`top` and the layers below it, each before the layers that it rides."""
    _, *lower = reachable(top, layers_below)
    # A layer reaches more layers than any layer below it does.
    return [top, *sorted(lower, key=lambda layer: -len(reachable(layer, layers_below)))]


def stack(topologies: Sequence[Topology]) -> Topology:
    """Put each topology below the one before it, and return the first."""
    for upper, lower in pairwise(topologies):
        upper.lower = lower
    return topologies[0]


class UniqueNames:
    """Gives names that are unique in a file whose ids are only unique within a layer."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(map(normalize_name, taken))

    def new(self, layer: str, file_id: str) -> str:
        """The id if it is free, and otherwise `layer/id`, with a number if that is taken too."""
        name, number = file_id, 1
        while not name or normalize_name(name) in self._taken:
            name = f"{layer}/{file_id}" if number == 1 else f"{layer}/{file_id}#{number}"
            number += 1
        self._taken.add(normalize_name(name))
        return name
