"""What a network holds, and where it is weak."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from mcpath.model.costs import link_costs
from mcpath.model.errors import Note
from mcpath.model.network import Network, check_network
from mcpath.model.route import JSON_SCHEMA
from mcpath.solvers.graph.blocks import Blocks

_LARGEST = 10


@dataclass(frozen=True, slots=True)
class ColorSize:
    """How many links and nodes have one color."""

    color: str
    links: int
    nodes: int


@dataclass(frozen=True, slots=True)
class Info:
    """The size and the single points of failure of a network. Lists of names are sorted."""

    name: str
    nodes: int
    links: int
    colors: int
    demands: int
    weight: str
    capacities: int  # the links that have one
    link_attributes: list[str]  # kept, but read as none of the known fields
    components: int
    bridges: list[str]
    cut_nodes: list[str]
    largest_colors: list[ColorSize]
    cutting_colors: list[str]
    uncolored_links: list[str]
    unplaced_links: list[str]
    notes: list[Note]

    def to_dict(self) -> dict[str, Any]:
        return {"schema": JSON_SCHEMA, **asdict(self)}


def info(network: Network, *, weight: str | None = None) -> Info:
    """Describe a network; `weight` is the link attribute that serves as the cost."""
    check_network(network)
    costs = link_costs(network, weight)
    components, bridges, cut_nodes = _shape(network)
    return Info(
        name=network.name,
        nodes=len(network.nodes),
        links=len(network.links),
        colors=len(network.colors),
        demands=len(network.demands),
        weight=costs.weight,
        capacities=sum(link.capacity is not None for link in network.links.values()),
        link_attributes=sorted({key for x in network.links.values() for key in x.attributes}),
        components=components,
        bridges=sorted(bridges),
        cut_nodes=sorted(cut_nodes),
        largest_colors=_largest(network),
        cutting_colors=sorted(cutting_colors(network)),
        uncolored_links=sorted(link.id for link in network.links.values() if not link.colors),
        unplaced_links=sorted(link.id for link in network.links.values() if link.unplaced),
        notes=[*network.notes, *costs.notes],
    )


def _shape(network: Network) -> tuple[int, list[str], list[str]]:
    """The number of components, the bridges and the cut nodes."""
    numbers = {name: number for number, name in enumerate(network.nodes)}
    arcs: list[list[tuple[int, int]]] = [[] for _ in numbers]
    for number, link in enumerate(network.links.values()):
        arcs[numbers[link.source]].append((numbers[link.target], number))
        arcs[numbers[link.target]].append((numbers[link.source], number))
    block = Blocks(arcs, len(network.links)).of_link
    sizes = Counter(block)
    blocks_at = {name: len({block[link] for _, link in arcs[numbers[name]]}) for name in numbers}
    # Nodes and blocks form a forest, with one tree to each component.
    components = len(numbers) + len(sizes) - sum(blocks_at.values())
    bridges = [name for name, own in zip(network.links, block, strict=True) if sizes[own] == 1]
    return components, bridges, [name for name, count in blocks_at.items() if count > 1]


def _largest(network: Network) -> list[ColorSize]:
    links = Counter(color for link in network.links.values() for color in link.colors)
    nodes = Counter(color for node in network.nodes.values() for color in node.colors)
    ranked = sorted(network.colors, key=lambda color: (-links[color] - nodes[color], color))
    return [ColorSize(color, links[color], nodes[color]) for color in ranked[:_LARGEST]]


_Edge = tuple[str, str, Sequence[int]]  # two ends, and the sorted numbers of the colors that cut it


def cutting_colors(network: Network) -> list[str]:
    """The colors that part two connected nodes, neither of which has that color itself."""
    colors = list(network.colors)
    numbers = {color: number for number, color in enumerate(colors)}
    edges: list[_Edge] = []
    for link in network.links.values():
        ends = network.nodes[link.source].colors + network.nodes[link.target].colors
        edges.append((link.source, link.target, sorted(numbers[c] for c in link.colors + ends)))

    def cuts(edges: Sequence[_Edge], low: int, high: int) -> Iterator[str]:
        edges = _contracted(edges, low, high)
        if edges and high - low > 1:
            middle = (low + high) // 2
            yield from cuts(edges, low, middle)
            yield from cuts(edges, middle, high)
        elif edges:
            # Every edge left is down, and every end is a piece of its own.
            was_part_of = _pieces(edges)
            up = [end for end in was_part_of if colors[low] not in network.nodes[end].colors]
            if len({was_part_of[end] for end in up}) < len(up):
                yield colors[low]

    return list(cuts(edges, 0, len(colors)))


def _contracted(edges: Iterable[_Edge], low: int, high: int) -> list[_Edge]:
    """The edges that a color from `low` up to `high` cuts, between the pieces the others join."""
    touched: list[_Edge] = []
    safe: list[_Edge] = []
    for edge in edges:
        is_touched = bisect_left(edge[2], low) < bisect_left(edge[2], high)
        (touched if is_touched else safe).append(edge)
    piece = _pieces(safe)
    renamed = ((piece.get(a, a), piece.get(b, b), colors) for a, b, colors in touched)
    return [edge for edge in renamed if edge[0] != edge[1]]


def _pieces(edges: Iterable[_Edge]) -> dict[str, str]:
    """For each end, one node that stands for all that these edges join it to."""
    neighbours: dict[str, list[str]] = {}
    for first, second, _ in edges:
        neighbours.setdefault(first, []).append(second)
        neighbours.setdefault(second, []).append(first)
    piece: dict[str, str] = {}
    for start in neighbours:
        waiting = [start]
        while waiting:
            if (node := waiting.pop()) not in piece:
                piece[node] = start
                waiting += neighbours[node]
    return piece
