"""The color variables of the LP relaxation, and the few constraints that tie them to the flow."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.search.region import Region


class Element(NamedTuple):
    """An edge, or a node that only one path fits through. A route that uses it has its colors."""

    mask: int  # for an edge, without the colors that the nodes at its ends already have
    implied: int  # the mask with those colors
    edges: list[int]  # the edge itself, or all edges of the node
    arcs: list[int]  # their summed flow is the flow through the element


class ColorGroup(NamedTuple):
    """Colors that are on exactly the same elements, and so share one variable.

    The variable is at least that of each group in `subgroups`, and at least the flow through each
    element in `uncovered`. Together, these cover all its `elements`.
    """

    mask: int
    weight: int
    elements: list[Element]
    subgroups: list[int]
    uncovered: list[Element]


class Grouping(NamedTuple):
    """The colors of a region that are not forced."""

    groups: list[ColorGroup]
    private: list[tuple[Element, int]]  # each element with the colors that no other one has


def group_colors(region: Region, weigh: Callable[[int], int]) -> Grouping:
    """Merge the colors that are on the same elements, and choose the constraints of each group."""
    elements = _elements(region)
    seen = repeated = 0
    for element in elements:
        repeated |= seen & element.mask
        seen |= element.mask
    once = seen ^ repeated
    private = [(element, element.mask & once) for element in elements if element.mask & once]

    elements_of = defaultdict(list)
    for number, element in enumerate(elements):
        for color in colors_in(element.mask & repeated):
            elements_of[color].append(number)
    mask_on: dict[frozenset[int], int] = defaultdict(int)
    for color, numbers in elements_of.items():
        mask_on[frozenset(numbers)] |= 1 << color
    return Grouping(_nested_groups(elements, mask_on, weigh), private)


def _elements(region: Region) -> list[Element]:
    """The nodes and edges that have avoidable colors.

    One constraint on the flow through a node is tighter than one for each of its edges. So a node
    takes over the colors that a path cannot pass it without.
    """
    avoidable, elements = ~region.forced, []
    at_node: dict[int, int] = defaultdict(int)
    for node, edges in region.edges_at.items():
        if len(edges) > 2 and region.fits_one_path(node):
            at_node[node] = mask = region.colors_on_any_two(edges) & avoidable
            if mask:
                elements.append(Element(mask, mask, edges, region.entering[node]))
    for number, edge in enumerate(region.edges):
        at_ends = at_node[edge.start] | at_node[edge.end]
        if mask := edge.mask & avoidable & ~at_ends:
            elements.append(Element(mask, mask | at_ends, [number], [2 * number, 2 * number + 1]))
    return elements


def _nested_groups(
    elements: list[Element], mask_on: dict[frozenset[int], int], weigh: Callable[[int], int]
) -> list[ColorGroup]:
    """Make the groups from small to large, so that each can reuse the constraints of smaller ones.

    Here a group is known by its highest color, and `later` has those of the groups still to make.
    """
    later = sum(1 << mask.bit_length() - 1 for mask in mask_on.values())
    in_order = sorted(mask_on, key=len)
    implied_by: dict[int, list[int]] = defaultdict(list)
    groups: list[ColorGroup] = []
    for numbers in in_order:
        mask = mask_on[numbers]
        uncovered, subgroups = numbers, []
        for smaller in reversed(implied_by[mask.bit_length() - 1]):
            if len(uncovered & in_order[smaller]) > 1:
                uncovered -= in_order[smaller]
                subgroups.append(smaller)

        members = [elements[number] for number in sorted(numbers)]
        implied = later = later & ~mask
        for element in members:
            implied &= element.implied
        for color in colors_in(implied):
            implied_by[color].append(len(groups))
        rest = [elements[number] for number in sorted(uncovered)] if subgroups else members
        groups.append(ColorGroup(mask, weigh(mask), members, subgroups, rest))
    return groups
