"""A network as solvers see it: numbered nodes, links and colors, with integer costs and weights."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from mcpath.model.network import Network
from mcpath.model.text import clean_number
from mcpath.solvers.graph.blocks import Blocks
from mcpath.solvers.graph.chains import Chains
from mcpath.solvers.graph.color_cuts import ColorCuts
from mcpath.solvers.graph.masks import mask_of

# Within these ranges, sums of costs and of weights are exact in the doubles that OR-Tools reports.
_COST_RANGE = 2**48
_WEIGHT_RANGE = 2**51


@dataclass(frozen=True, eq=False)
class Graph:
    """Built once and reused for every request. What only some solvers need is computed lazily."""

    node_ids: list[str]
    link_ids: list[str]
    ends: list[tuple[int, int]]  # by link
    cost: list[int]  # by link
    cost_scale: Decimal  # `cost` per unit of the user's cost
    color_ids: list[str]
    colors: list[tuple[int, ...]]  # by link
    weight: list[int]  # by color, above 0
    weight_unit: float  # the user's weight per unit of `weight`
    # A color that is on only one link is private. A route cannot use it twice, so the searches
    # simply add up private weights, and keep only the other colors in masks.
    mask: list[int]  # by link
    private_weight: list[int]  # by link
    removed: frozenset[int] = frozenset()

    def without(self, links: Set[int]) -> "Graph":
        """The same graph, with the same numbering, but without these links."""
        return replace(self, removed=self.removed | links) if links else self

    @cached_property
    def node_number(self) -> dict[str, int]:
        """The number of each node, by id."""
        return {name: number for number, name in enumerate(self.node_ids)}

    @cached_property
    def link_number(self) -> dict[str, int]:
        """The number of each link, by id."""
        return {name: number for number, name in enumerate(self.link_ids)}

    @cached_property
    def color_number(self) -> dict[str, int]:
        """The number of each color, by id."""
        return {name: number for number, name in enumerate(self.color_ids)}

    @cached_property
    def arcs(self) -> list[list[tuple[int, int]]]:
        """For each node, its (neighbour, link) pairs."""
        arcs: list[list[tuple[int, int]]] = [[] for _ in self.node_ids]
        for link, (start, end) in enumerate(self.ends):
            if link not in self.removed:
                arcs[start].append((end, link))
                arcs[end].append((start, link))
        return arcs

    @cached_property
    def links_of(self) -> list[list[int]]:
        """For each color, the links that have it."""
        links: list[list[int]] = [[] for _ in self.color_ids]
        for link, colors in enumerate(self.colors):
            if link not in self.removed:
                for color in colors:
                    links[color].append(link)
        return links

    @cached_property
    def masks_by_size(self) -> list[int]:
        """The colors in masks by their number of links, from the most links to the fewest."""
        masks: dict[int, int] = defaultdict(int)
        for color in range(max(self.mask, default=0).bit_length()):
            masks[len(self.links_of[color])] |= 1 << color
        return [masks[size] for size in sorted(masks, reverse=True)]

    @cached_property
    def _color_sets(self) -> list[frozenset[int]]:
        """`colors` as sets, which are faster to join than tuples."""
        return list(map(frozenset, self.colors))

    @cached_property
    def equal_weights(self) -> bool:
        """Whether the weight of a set of colors is simply its size."""
        return all(weight == 1 for weight in self.weight)

    @cached_property
    def has_few_colors(self) -> bool:
        """Whether at least a quarter of the links have no color that two paths could share."""
        return 4 * self.mask.count(0) >= len(self.mask)

    @cached_property
    def blocks(self) -> Blocks:
        """The biconnected components."""
        return Blocks(self.arcs, len(self.ends))

    @cached_property
    def chains(self) -> Chains:
        """The graph with its chains of degree-2 nodes contracted."""
        return Chains(self.arcs, self.mask, self.private_weight, self.cost)

    @cached_property
    def color_cuts(self) -> ColorCuts:
        """The colors that disconnect pairs of nodes."""
        return ColorCuts(self.arcs, self.mask)

    def nodes_along(self, start: int, path: Iterable[int]) -> list[int]:
        """The nodes of a path, in order from `start`."""
        nodes = [start]
        for link in path:
            first, second = self.ends[link]
            nodes.append(second if first == nodes[-1] else first)
        return nodes

    def colors_along(self, path: Iterable[int]) -> set[int]:
        """The colors on these links."""
        return set().union(*map(self._color_sets.__getitem__, path))

    def cost_along(self, path: Iterable[int]) -> int:
        """The total cost of these links."""
        return sum(map(self.cost.__getitem__, path))

    def unscaled_cost(self, cost: float) -> float:
        """Convert a finite integer cost back to the user's unit."""
        return clean_number(float(int(cost) / self.cost_scale))


def index_network(
    network: Network,
    costs: Mapping[str, float],
    colors_of_link: Mapping[str, Set[str]],
    weights: Mapping[str, float],
    *,
    links_can_be_shared: bool,
) -> Graph:
    """Number the nodes, links and colors. Colors without a weight above 0 are left out.

    If two paths may share a link, they can share any color, so no color is private.
    """
    node_number = {name: number for number, name in enumerate(network.nodes)}
    uses = Counter(name for names in colors_of_link.values() for name in names if weights.get(name))
    in_masks = sorted(color for color in uses if uses[color] > 1 or links_can_be_shared)
    color_ids, first_private = in_masks + sorted(uses.keys() - in_masks), len(in_masks)
    color_number = {name: number for number, name in enumerate(color_ids)}
    colors = [
        tuple(sorted(color_number[color] for color in colors_of_link[link] if color in uses))
        for link in network.links
    ]
    cost, cost_scale = _integer_costs([costs[link] for link in network.links])
    weight, weight_unit = _integer_weights([weights[color] for color in color_ids])
    links = network.links.values()
    return Graph(
        node_ids=list(network.nodes),
        link_ids=list(network.links),
        ends=[(node_number[link.source], node_number[link.target]) for link in links],
        cost=cost,
        cost_scale=cost_scale,
        color_ids=color_ids,
        colors=colors,
        weight=weight,
        weight_unit=weight_unit,
        mask=[mask_of(n for n in numbers if n < first_private) for numbers in colors],
        private_weight=[
            sum(weight[n] for n in numbers if n >= first_private) for numbers in colors
        ],
    )


def _integer_costs(costs: list[float]) -> tuple[list[int], Decimal]:
    """The costs times a power of ten, and that factor. This makes 0.1 + 0.2 equal to 0.3."""
    decimals = {cost: Decimal(repr(cost)).normalize() for cost in set(costs) if cost}
    places = max((-int(value.as_tuple().exponent) for value in decimals.values()), default=0)
    if decimals:
        places = min(places, math.floor(math.log10(_COST_RANGE) - math.log10(sum(costs))))
    scale = Decimal(10) ** places
    scaled = {cost: round(value * scale) for cost, value in decimals.items()}
    return [scaled.get(cost, 0) for cost in costs], scale


def _integer_weights(weights: list[float]) -> tuple[list[int], float]:
    """The weights in the smallest unit that fits, and that unit. Equal weights all become 1."""
    if len(set(weights)) < 2:
        return [1] * len(weights), max(weights, default=1)
    total = math.fsum(weights)
    scaled = [max(1, round(weight / total * _WEIGHT_RANGE)) for weight in weights]
    return scaled, total / _WEIGHT_RANGE
