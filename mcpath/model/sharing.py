"""What paths have in common. There may be any number of them, with any ends."""

from collections.abc import Iterable, Sequence, Set
from itertools import chain, combinations, product
from typing import NamedTuple

from mcpath.model.request import Leg, Request
from mcpath.model.risks import ColorTable
from mcpath.model.route import Path


class Sharing(NamedTuple):
    """What at least two paths share. All the lists are sorted.

    Attributes:
        colors: The shared colors.
        overlap: The same colors, each repeated once for every use beyond its first. Its length is
            the objective of `protect="overlap"`.
        links: The links that two paths use.
        nodes: The nodes that two paths touch, and that at least one of the two passes through.
    """

    colors: list[str]
    overlap: list[str]
    links: list[str]
    nodes: list[str]


def sharing_of(
    table: ColorTable,
    paths: Sequence[Path],
    existing: Sequence[Path] = (),
    colors: Sequence[Set[str]] = (),
) -> Sharing:
    """Work out what paths share with each other, and with paths that are already in service.

    A color is used once by each path that has it. A `node:` color is also used once by each
    different end node that has it, however many paths end there. The `existing` paths count as
    one path, so what they share only with each other is left out.

    Args:
        table: The colors to compare, such as `Risks.color_table` or `Risks.event_table`.
        paths: The paths to compare.
        existing: The paths in service that `paths` should be diverse from.
        colors: What `table.along` gives for each of `paths`, if the caller already has that.
    """
    if len(paths) < 2 and not existing:
        return Sharing([], [], [], [])
    links: set[str] = set()
    nodes: set[str] = set()
    for first, second in chain(combinations(paths, 2), product(paths, existing)):
        links |= set(first.links).intersection(second.links)
        nodes |= set(first.nodes).intersection(second.nodes) - (first.ends & second.ends)
    overlap = sorted(beyond_first(_users(table, paths, existing, colors)))
    return Sharing(list(dict.fromkeys(overlap)), overlap, sorted(links), sorted(nodes))


def colors_of_each_user(table: ColorTable, request: Request) -> list[Set[str]]:
    """The sets of colors that `sharing_of` would compare, if the legs to find had no links."""
    return _users(table, request.legs, request.existing)


def beyond_first(color_sets: Iterable[Set[str]]) -> list[str]:
    """Each color, once for every set beyond the first that has it."""
    repeated: list[str] = []
    used: set[str] = set()
    for colors in color_sets:
        repeated += used & colors
        used |= colors
    return repeated


def _users(
    table: ColorTable,
    paths: Sequence[Path | Leg],
    existing: Sequence[Path | Leg],
    colors: Sequence[Set[str]] = (),
) -> list[Set[str]]:
    """One set of colors for each path, one for each end node, and one for all existing paths."""
    users = list(colors) or [table.along(path.links) for path in paths]
    if table.of_end:
        users += [table.at_ends([node]) for node in _end_nodes(paths)]
    if existing:
        in_service = table.at_ends(_end_nodes(existing) - _end_nodes(paths))
        users.append(in_service.union(*(table.along(path.links) for path in existing)))
    return users


def _end_nodes(paths: Sequence[Path | Leg]) -> set[str]:
    return {node for path in paths for node in path.ends}
