"""Seeded families of networks, for the benchmark and the tests."""

import itertools
import math
import random
from collections import defaultdict
from dataclasses import replace

import networkx as nx

from mcpath import Network

GridPoint = tuple[int, int]

_OUTER_FACE = (-1, -1)


def site(point: GridPoint) -> str:
    """The name of the node at a grid point."""
    return f"{point[0]}/{point[1]}"


def regional(side: int, seed: int, nodes_per_zone: float = 3) -> Network:
    """A bridgeless square grid, thinned to a mean degree of about 2.8, under disaster zones.

    A zone is a disk with a radius of 0.6 to 1.6 grid steps, and contains the links whose middle it
    covers. Nodes are named `x/y`.
    """
    rng = random.Random(seed)
    grid = _thinned_grid(side, rng)
    zones_over: dict[GridPoint, list[str]] = defaultdict(list)  # by the middle of a link, doubled
    for zone in range(round(side * side / nodes_per_zone)):
        centre = rng.uniform(0, 2 * side - 2), rng.uniform(0, 2 * side - 2)
        radius = rng.uniform(1.2, 3.2)
        spans = (range(math.ceil(at - radius), math.floor(at + radius) + 1) for at in centre)
        for middle in itertools.product(*spans):
            if math.dist(middle, centre) <= radius:
                zones_over[middle].append(f"zone{zone}")
    graph = nx.Graph()
    for first, second in grid.edges:
        zones = zones_over[first[0] + second[0], first[1] + second[1]]
        graph.add_edge(site(first), site(second), srlgs=zones, cost=rng.randint(10, 30))
    return Network.from_networkx(graph)


def _thinned_grid(side: int, rng: random.Random) -> nx.Graph:
    """A grid with random links removed, except those whose removal would create a bridge.

    In a planar graph, those are the links between two faces that also touch elsewhere.
    """
    grid = nx.grid_2d_graph(side, side)

    def faces_beside(link: tuple[GridPoint, GridPoint]) -> list[GridPoint]:
        (x, y), other = sorted(link)
        cells = [(x, y), (x, y - 1) if other[1] == y else (x - 1, y)]
        return [cell if 0 <= min(cell) <= max(cell) < side - 1 else _OUTER_FACE for cell in cells]

    borders, merged = nx.MultiGraph(map(faces_beside, grid.edges)), nx.utils.UnionFind()
    for link in rng.sample(list(grid.edges), grid.number_of_edges() // 3):
        first, second = (merged[face] for face in faces_beside(link))
        if borders.number_of_edges(first, second) == 1:
            grid.remove_edge(*link)
            merged.union(first, second)
            kept, gone = (first, second) if merged[first] == first else (second, first)
            borders.add_edges_from(
                [(kept, face) for _, face in borders.edges(gone) if face != kept]
            )
            borders.remove_node(gone)
    return grid


def layered(width: int, depth: int, colors: int, seed: int) -> Network:
    """Fully connected layers from `source` to `target`, with three colors drawn for each link.

    The colors have a normal distribution and no relation to geography, which makes the problem
    hard (Kumar, SEA 2019).
    """
    rng = random.Random(seed)
    inner = [[site((layer, row)) for row in range(width)] for layer in range(depth)]
    graph = nx.Graph()
    for near, far in itertools.pairwise([["source"], *inner, ["target"]]):
        for ends in itertools.product(near, far):
            drawn = {round(rng.gauss(colors / 2, 0.16 * colors)) % colors for _ in range(3)}
            graph.add_edge(*ends, srlgs=[f"color{number}" for number in sorted(drawn)], cost=1)
    return Network.from_networkx(graph)


def with_probabilities(network: Network, seed: int, low=1e-5, high=1e-2) -> Network:
    """The network with every color and uncolored link given a log-uniform probability."""
    rng = random.Random(seed)

    def draw(part):
        return replace(part, probability=low * (high / low) ** rng.random())

    return replace(
        network,
        colors={name: draw(color) for name, color in network.colors.items()},
        links={name: link if link.colors else draw(link) for name, link in network.links.items()},
    )


def with_capacity(network: Network, capacity: float | None) -> Network:
    """The network with the same capacity on every link."""
    links = {name: replace(link, capacity=capacity) for name, link in network.links.items()}
    return replace(network, links=links)
