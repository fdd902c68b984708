"""A network as solvers see it: numbered nodes, links and colors, with integer costs and weights."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from mcpath.model.network import Network
from mcpath.solvers.graph.blocks import Blocks
from mcpath.solvers.graph.chains import Chains
from mcpath.solvers.graph.color_cuts import Separation
from mcpath.solvers.graph.masks import mask_of

# Sums of costs and of weights stay exact in the doubles that OR-Tools reports.
_COST_RANGE = 2**48
_WEIGHT_RANGE = 2**51


@dataclass(frozen=True, eq=False)
class Graph:
    """Built once and reused for every query. What only some solvers need is worked out lazily."""

    node_ids: list[str]
    link_ids: list[str]
    ends: list[tuple[int, int]]
    cost: list[int]
    cost_scale: Decimal  # `cost` per unit of the user's cost
    color_ids: list[str]
    colors: list[tuple[int, ...]]  # by link
    weight: list[int]  # by color, above 0
    weight_unit: float  # the user's weight per unit of `weight`
    # The searches see a link's colors as the bits of `mask`, but for those found on no other link:
    # these can never be reused, so their weights simply add up, as `own`.
    mask: list[int]
    own: list[int]
    removed: frozenset[int] = frozenset()

    def without(self, links: Set[int]) -> "Graph":
        """The same graph, with the same numbering, less these links."""
        return replace(self, removed=self.removed | links) if links else self

    @cached_property
    def node_number(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.node_ids)}

    @cached_property
    def link_number(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.link_ids)}

    @cached_property
    def arcs(self) -> list[list[tuple[int, int]]]:
        """By node, each (neighbour, link)."""
        arcs: list[list[tuple[int, int]]] = [[] for _ in self.node_ids]
        for link, (start, end) in enumerate(self.ends):
            if link not in self.removed:
                arcs[start].append((end, link))
                arcs[end].append((start, link))
        return arcs

    @cached_property
    def links_of(self) -> list[list[int]]:
        """By color, the links that carry it."""
        links: list[list[int]] = [[] for _ in self.color_ids]
        for link, colors in enumerate(self.colors):
            if link not in self.removed:
                for color in colors:
                    links[color].append(link)
        return links

    @cached_property
    def equal_weights(self) -> bool:
        return all(weight == 1 for weight in self.weight)

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self.arcs, len(self.ends))

    @cached_property
    def chains(self) -> Chains:
        return Chains(self.arcs, self.mask, self.own, self.cost)

    @cached_property
    def separation(self) -> Separation:
        return Separation(self.arcs, self.mask)

    def nodes_along(self, start: int, path: Iterable[int]) -> list[int]:
        nodes = [start]
        for link in path:
            first, second = self.ends[link]
            nodes.append(second if first == nodes[-1] else first)
        return nodes

    def colors_along(self, path: Iterable[int]) -> set[int]:
        return set[int]().union(*map(self.colors.__getitem__, path))

    def cost_along(self, path: Iterable[int]) -> int:
        return sum(map(self.cost.__getitem__, path))


def index_network(
    network: Network,
    costs: Mapping[str, float],
    colors_of_link: Mapping[str, Set[str]],
    weights: Mapping[str, float],
    *,
    links_can_be_shared: bool,
) -> Graph:
    """Number a network. Colors without a weight above 0 are left out.

    Where two paths may share a link, they share its own colors too, so all colors become bits.
    """
    node_number = {name: number for number, name in enumerate(network.nodes)}
    uses = Counter(c for colors in colors_of_link.values() for c in colors if weights.get(c))
    bits = sorted(color for color in uses if uses[color] > 1 or links_can_be_shared)
    color_ids = bits + sorted(uses.keys() - bits)
    color_number = {name: number for number, name in enumerate(color_ids)}
    colors = [
        tuple(sorted(color_number[color] for color in colors_of_link[link] if color in uses))
        for link in network.links
    ]
    cost, cost_scale = _integer_costs([costs[link] for link in network.links])
    weight, weight_unit = _integer_weights([weights[color] for color in color_ids])
    return Graph(
        node_ids=list(network.nodes),
        link_ids=list(network.links),
        ends=[(node_number[x.source], node_number[x.target]) for x in network.links.values()],
        cost=cost,
        cost_scale=cost_scale,
        color_ids=color_ids,
        colors=colors,
        weight=weight,
        weight_unit=weight_unit,
        mask=[mask_of(color for color in own if color < len(bits)) for own in colors],
        own=[sum(weight[color] for color in own if color >= len(bits)) for own in colors],
    )


def _integer_costs(costs: list[float]) -> tuple[list[int], Decimal]:
    """Costs times a power of ten, so that 0.1 + 0.2 ties with 0.3."""
    decimals = {cost: Decimal(repr(cost)).normalize() for cost in set(costs) if cost}
    places = max((-int(value.as_tuple().exponent) for value in decimals.values()), default=0)
    if decimals:
        places = min(places, math.floor(math.log10(_COST_RANGE) - math.log10(sum(costs))))
    scale = Decimal(10) ** places
    scaled = {cost: round(value * scale) for cost, value in decimals.items()}
    return [scaled.get(cost, 0) for cost in costs], scale


def _integer_weights(weights: list[float]) -> tuple[list[int], float]:
    """Weights in the finest unit that fits; all 1 if they are equal."""
    if len(set(weights)) < 2:
        return [1] * len(weights), max(weights, default=1)
    total = math.fsum(weights)
    scaled = [max(1, round(weight / total * _WEIGHT_RANGE)) for weight in weights]
    return scaled, total / _WEIGHT_RANGE
