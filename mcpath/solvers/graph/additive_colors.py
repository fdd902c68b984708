"""The colors that one simple path can add up link by link, as if they were private.

These are the colors on one link, and those on exactly the links of one node. Without them in its
masks, label setting finds many more labels that are dominated.
"""

from dataclasses import replace

from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.graph.masks import colors_in, mask_of

WEIGHT_FACTOR = 2  # a path has two links at a node, and each takes half of the node's weight


def additive_colors(graph: Graph) -> int:
    """The mask of the colors that are on one link, or on all the links of a node and no other."""
    at_nodes = {frozenset(link for _, link in arcs) for arcs in graph.arcs}
    return mask_of(
        color
        for color, links in enumerate(graph.links_of)
        if len(links) == 1 or frozenset(links) in at_nodes
    )


def with_private_colors(graph: Graph, colors: int) -> Graph:
    """The graph for one path, in which these additive colors are private.

    All weights are multiplied by `WEIGHT_FACTOR`. The colors must not include those of a node
    where the path ends.
    """
    private_weight = [WEIGHT_FACTOR * weight for weight in graph.private_weight]
    for link, mask in enumerate(graph.mask):
        for color in colors_in(mask & colors):
            is_on_node = len(graph.links_of[color]) > 1
            private_weight[link] += graph.weight[color] * (1 if is_on_node else WEIGHT_FACTOR)
    return replace(
        graph,
        weight=[WEIGHT_FACTOR * weight for weight in graph.weight],
        weight_unit=graph.weight_unit / WEIGHT_FACTOR,
        mask=[mask & ~colors for mask in graph.mask],
        private_weight=private_weight,
    )
