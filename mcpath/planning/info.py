"""A summary of a network: its size and its single points of failure."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from mcpath.model.costs import link_costs
from mcpath.model.errors import Note
from mcpath.model.geography import length_km
from mcpath.model.network import Network, check_network
from mcpath.model.pickling import loads_older_pickles
from mcpath.model.route import JSON_SCHEMA
from mcpath.solvers.graph.blocks import Blocks

_COLORS_LISTED = 10

# The two ends of a link, and the sorted numbers of the colors that take it down.
_Edge = tuple[str, str, Sequence[int]]


@dataclass(frozen=True, slots=True)
class ColorSize:
    """The size of one SRLG.

    Attributes:
        color: The id of the SRLG.
        links: The number of links in it.
        nodes: The number of nodes in it.
    """

    color: str
    links: int
    nodes: int


@loads_older_pickles
@dataclass(frozen=True, slots=True)
class Info:
    """The result of `info`. Lists of ids are sorted.

    Attributes:
        name: The name of the network.
        nodes: The number of nodes.
        links: The number of links.
        colors: The number of SRLGs, and of the risks that come from lower layers or attributes.
        demands: The number of demands stored in the network.
        weight: The link attribute that is used as the cost.
        capacities: The number of links that have a capacity.
        link_attributes: The names of the link attributes that are not standard fields.
        components: The number of connected components.
        bridges: The links whose failure splits a component.
        cut_nodes: The nodes whose failure splits a component.
        largest_colors: The ten SRLGs with the most links and nodes, largest first.
        cutting_colors: The SRLGs whose failure disconnects two nodes that are still up.
        uncolored_links: The links that are in no SRLG.
        unplaced_links: The links whose risks are unknown because they have no coordinates.
        notes: Assumptions and warnings.
        options: The options that the network was read with.
        unverified_links: The links whose risks are not known, for any reason.
        inactive_links: The links that are not in service.
        columns: For a table of links, each header and the field that it was read as, or None.
        length: The length of all links in km, or None if some have no length.
    """

    name: str
    nodes: int
    links: int
    colors: int
    demands: int
    weight: str
    capacities: int
    link_attributes: list[str]
    components: int
    bridges: list[str]
    cut_nodes: list[str]
    largest_colors: list[ColorSize]
    cutting_colors: list[str]
    uncolored_links: list[str]
    unplaced_links: list[str]
    notes: list[Note]
    unverified_links: list[str] = field(default_factory=list)
    inactive_links: list[str] = field(default_factory=list)
    columns: dict[str, str | None] = field(default_factory=dict)
    length: float | None = None
    options: dict[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The summary as `mcpath info --json` prints it."""
        return {"schema": JSON_SCHEMA, **asdict(self)}


def info(network: Network, *, weight: str | None = None) -> Info:
    """Summarize a network, and find its single points of failure.

    Args:
        network: The network to describe.
        weight: The link attribute to use as the cost. The default is the cost, else the length,
            else the hop count.

    Returns:
        The counts, and the links, nodes and SRLGs whose failure splits the network.

    Raises:
        InputError: `network` is not a `Network`, or `weight` cannot be used as a cost.

    Examples:
        >>> summary = mcpath.info(mcpath.load("net.yaml"))
        >>> summary.nodes, summary.links, summary.bridges
        (12, 19, ['Docks-Lighthouse'])
    """
    check_network(network)
    costs = link_costs(network, weight)
    components, bridges, cut_nodes = _connectivity(network)
    links = network.links.values()
    srlgs = {color.id for color in network.colors.values() if color.is_srlg}
    return Info(
        name=network.name,
        nodes=len(network.nodes),
        links=len(links),
        colors=len(network.colors),
        demands=len(network.demands),
        weight=costs.weight,
        capacities=sum(link.capacity is not None for link in links),
        link_attributes=sorted({key for link in links for key in link.attributes}),
        components=components,
        bridges=sorted(bridges),
        cut_nodes=sorted(cut_nodes),
        largest_colors=_largest_colors(network),
        cutting_colors=sorted(_cutting_colors(network, bridges)),
        uncolored_links=sorted(link.id for link in links if srlgs.isdisjoint(link.colors)),
        unplaced_links=sorted(link.id for link in links if link.unplaced),
        notes=[*network.notes, *costs.notes],
        options=dict(network.read_options),
        unverified_links=sorted(link.id for link in links if network.unverified_reason(link.id)),
        inactive_links=sorted(link.id for link in links if link.inactive),
        columns=dict(network.columns),
        length=_total_length(network),
    )


def _total_length(network: Network) -> float | None:
    lengths = []
    for link in network.links.values():
        if (length := length_km(network, link)) is None:
            return None
        lengths.append(length)
    total = sum(lengths)
    return round(total, 3) if math.isfinite(total) else None


def _connectivity(network: Network) -> tuple[int, list[str], list[str]]:
    """The number of components, the bridges and the cut nodes."""
    numbers = {node: number for number, node in enumerate(network.nodes)}
    arcs: list[list[tuple[int, int]]] = [[] for _ in numbers]
    for number, link in enumerate(network.links.values()):
        arcs[numbers[link.source]].append((numbers[link.target], number))
        arcs[numbers[link.target]].append((numbers[link.source], number))
    blocks = Blocks(arcs, len(network.links)).of_link
    sizes = Counter(blocks)
    blocks_at = {node: len({blocks[link] for _, link in arcs[numbers[node]]}) for node in numbers}
    # Nodes and blocks form a forest with one tree for each component.
    components = len(numbers) + len(sizes) - sum(blocks_at.values())
    bridges = [link for link, block in zip(network.links, blocks, strict=True) if sizes[block] == 1]
    return components, bridges, [node for node, count in blocks_at.items() if count > 1]


def _largest_colors(network: Network) -> list[ColorSize]:
    links = Counter(color for link in network.links.values() for color in link.colors)
    nodes = Counter(color for node in network.nodes.values() for color in node.colors)
    ranked = sorted(network.colors, key=lambda color: (-links[color] - nodes[color], color))
    return [ColorSize(color, links[color], nodes[color]) for color in ranked[:_COLORS_LISTED]]


def _cutting_colors(network: Network, bridges: Iterable[str]) -> set[str]:
    """The colors whose failure disconnects two nodes that do not have that color themselves."""
    cutting = _colors_of_small_cuts(network, bridges)
    others = [color for color in network.colors if color not in cutting]
    return cutting.union(_search_for_cuts(network, others))


def _colors_of_small_cuts(network: Network, bridges: Iterable[str]) -> set[str]:
    """The cutting colors that need no search: they are on a bridge, or on all links of a node."""
    nodes, bridge_ids = network.nodes, set(bridges)
    links = [link for link in network.links.values() if link.source != link.target]
    on_all_links: dict[str, frozenset[str]] = {}  # by node
    for link in links:
        colors = frozenset(link.colors)
        for end in (link.source, link.target):
            on_all_links[end] = colors & on_all_links.get(end, colors)
    cutting: set[str] = set()
    for link in (link for link in links if link.colors):
        if link.id in bridge_ids:
            separating = frozenset(link.colors)
        else:
            separating = on_all_links[link.source] | on_all_links[link.target]
        if separating:
            cutting |= separating.difference(nodes[link.source].colors, nodes[link.target].colors)
    return cutting


def _search_for_cuts(network: Network, colors: Sequence[str]) -> Iterator[str]:
    """Those of the colors that are cutting.

    This divides the colors in half again and again. Each step contracts the links that no color in
    its half affects, which is much faster than searching the whole network once for each color.
    """
    numbers = {color: number for number, color in enumerate(colors)}
    edges: list[_Edge] = []
    for link in network.links.values():
        risks = link.colors + network.nodes[link.source].colors + network.nodes[link.target].colors
        searched = [numbers[color] for color in risks if color in numbers]
        edges.append((link.source, link.target, sorted(searched)))

    def search(edges: Sequence[_Edge], low: int, high: int) -> Iterator[str]:
        edges = _contract_unaffected(edges, low, high)
        if edges and high - low > 1:
            middle = (low + high) // 2
            yield from search(edges, low, middle)
            yield from search(edges, middle, high)
        elif edges:
            # One color is left, and it takes down every edge. So each end is now isolated.
            component_before = _components(edges)
            up = [end for end in component_before if colors[low] not in network.nodes[end].colors]
            if len({component_before[end] for end in up}) < len(up):
                yield colors[low]

    return search(edges, 0, len(colors))


def _contract_unaffected(edges: Iterable[_Edge], low: int, high: int) -> list[_Edge]:
    """Contract the edges that have no color in `range(low, high)`, and return the others."""
    affected, unaffected = [], []
    for edge in edges:
        if bisect_left(edge[2], low) < bisect_left(edge[2], high):
            affected.append(edge)
        else:
            unaffected.append(edge)
    merged = _components(unaffected)
    contracted = ((merged.get(u, u), merged.get(v, v), colors) for u, v, colors in affected)
    return [edge for edge in contracted if edge[0] != edge[1]]


def _components(edges: Iterable[_Edge]) -> dict[str, str]:
    """For each end of these edges, the node that represents its connected component."""
    neighbors: dict[str, list[str]] = {}
    for source, target, _ in edges:
        neighbors.setdefault(source, []).append(target)
        neighbors.setdefault(target, []).append(source)
    component: dict[str, str] = {}
    for start in neighbors:
        stack = [start]
        while stack:
            if (node := stack.pop()) not in component:
                component[node] = start
                stack += neighbors[node]
    return component
