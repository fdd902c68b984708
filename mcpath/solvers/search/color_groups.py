"""The color variables of the LP relaxation, and the few constraints that tie them to the flow."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from operator import invert
from typing import NamedTuple

from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.search.region import Region


class ColorGroup(NamedTuple):
    """Colors that are on exactly the same edges, and so share one variable.

    The variable is at least that of each group in `subgroups`, the flow through each node in
    `nodes`, and the flow on each edge in `edges`. Together, these cover all edges of the group.
    """

    mask: int
    weight: int
    all_edges: frozenset[int]
    subgroups: list[int]
    nodes: list[int]
    edges: list[int]


class Grouping(NamedTuple):
    """The colors of a region that are not forced."""

    groups: list[ColorGroup]
    private_masks: dict[int, int]  # by edge: the colors that no other edge of the region has


def group_colors(graph: Graph, region: Region, weigh: Callable[[int], int]) -> Grouping:
    """Merge the colors that are on the same edges, and choose the constraints of each group."""
    avoidable = ~region.forced
    masks = [edge.mask & avoidable for edge in region.edges]
    seen = repeated = 0
    for mask in masks:
        repeated |= seen & mask
        seen |= mask
    private_masks = {edge: mask & ~repeated for edge, mask in enumerate(masks) if mask & ~repeated}

    edge_of = {link: number for number, edge in enumerate(region.edges) for link in edge.links}
    mask_on: dict[frozenset[int], int] = defaultdict(int)
    for color in colors_in(repeated):
        links = filter(edge_of.__contains__, graph.links_of[color])
        mask_on[frozenset(map(edge_of.__getitem__, links))] |= 1 << color

    cover = _Cover(region, masks, sum(1 << mask.bit_length() - 1 for mask in mask_on.values()))
    groups = [
        cover.make_group(number, edges, mask_on[edges], weigh(mask_on[edges]))
        for number, edges in enumerate(sorted(mask_on, key=len))
    ]
    return Grouping(groups, private_masks)


class _Cover:
    """Chooses the constraints of each group. It must get the smaller groups first.

    A group is known by its highest color, and `leaders` is the mask of those colors.
    """

    def __init__(self, region: Region, masks: list[int], leaders: int) -> None:
        self._region, self._masks, self._leaders = region, masks, leaders
        self._subgroups: dict[int, list[tuple[int, set[int]]]] = defaultdict(list)
        self._nodes: dict[int, list[int]] = defaultdict(list)
        # One constraint on the flow through a node is tighter than one for each of its edges.
        for node, edges in region.edges_at.items():
            if len(edges) > 2 and region.fits_one_path(node):
                for color in colors_in(region.colors_on_any_two(edges) & leaders):
                    self._nodes[color].append(node)

    def make_group(self, number: int, edges: frozenset[int], mask: int, weight: int) -> ColorGroup:
        """The group of the colors in `mask`, which are on exactly these edges."""
        leader = mask.bit_length() - 1
        nodes = self._nodes[leader]
        lone_edges = edges.difference(*map(self._region.edges_at.__getitem__, nodes))
        # Edges are stored as negative numbers here, so that one set can hold nodes and edges.
        parts = {*nodes, *map(invert, lone_edges)}

        uncovered, subgroups = parts, []
        for subgroup, covered in reversed(self._subgroups[leader]):
            if len(uncovered & covered) > 1:
                uncovered = uncovered - covered
                subgroups.append(subgroup)
        if len(parts) > 1:
            on_all_edges = self._leaders ^ 1 << leader
            for edge in edges:
                on_all_edges &= self._masks[edge]
            for color in colors_in(on_all_edges):
                self._subgroups[color].append((number, parts))

        in_order = sorted(uncovered)
        first_node = bisect_left(in_order, 0)
        nodes, other_edges = in_order[first_node:], list(map(invert, in_order[:first_node]))
        return ColorGroup(mask, weight, edges, subgroups, nodes, other_edges)
