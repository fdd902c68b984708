"""What paths have in common. There may be any number of them, with any ends."""

from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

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


def sharing_of(table: ColorTable, paths: Sequence[Path], existing: Sequence[Path] = ()) -> Sharing:
    """Work out what paths share with each other, and with paths that are already in service.

    A color is used once by each path that has it. A `node:` color is also used once by each
    different end node that has it, however many paths end there. The `existing` paths count as
    one path, so what they share only with each other is left out.

    Args:
        table: The colors to compare, such as `Risks.color_table` or `Risks.event_table`.
        paths: The paths to compare.
        existing: The paths in service that `paths` should be diverse from.
    """
    pairs = [*combinations(paths, 2), *product(paths, existing)]
    if not pairs:
        return Sharing([], [], [], [])
    links: set[str] = set()
    nodes: set[str] = set()
    for first, second in pairs:
        links.update(set(first.links).intersection(second.links))
        nodes.update(set(first.nodes[1:-1]).intersection(second.nodes))
        nodes.update(set(second.nodes[1:-1]).intersection(first.nodes))
    overlap: list[str] = []
    used: set[str] = set()
    for colors in _colors_of_each_user(table, paths, existing):
        overlap += used & colors
        used |= colors
    return Sharing(sorted(set(overlap)), sorted(overlap), sorted(links), sorted(nodes))


def _colors_of_each_user(
    table: ColorTable, paths: Sequence[Path], existing: Sequence[Path]
) -> list[set[str]]:
    """One set of colors for each path, one for each end node, and one for all existing paths."""
    users = [table.along(path.links) for path in paths]
    in_service: set[str] = set()
    for path in existing:
        in_service |= table.along(path.links)
    if table.of_end:
        ends = _end_nodes(paths)
        users += [table.at_ends([node]) for node in ends]
        in_service |= table.at_ends(_end_nodes(existing) - ends)
    return [*users, in_service]


def _end_nodes(paths: Sequence[Path]) -> set[str]:
    return {node for path in paths for node in (path.nodes[0], path.nodes[-1])}
