"""Networks made from lines, and distances worked out without the code under test."""

import math

import networkx as nx
import numpy as np

from mcpath.model.network import Network
from mcpath.planning.derive import derive

MEAN_RADIUS = 6371.0088


def network_of(lines, axes=("x", "y")):
    """A link along each line, by name, between nodes of its own."""
    graph = nx.MultiGraph()
    for name, line in lines.items():
        for end, point in (("from", line[0]), ("to", line[-1])):
            graph.add_node(f"{name}-{end}", **dict(zip(axes, point, strict=True)))
        graph.add_edge(f"{name}-from", f"{name}-to", id=name, geometry=[list(x) for x in line])
    return Network.from_networkx(graph)


def on_plane(lines, **options):
    return derive(network_of(lines), **options).results


def on_globe(lines, **options):
    return derive(network_of(lines, ("lon", "lat")), **options).results


def sets(groups):
    """Groups of links with one-letter names, as sorted words."""
    return sorted("".join(group.links) for group in groups)


def wgs84_km(start, end):
    """The geodesic distance by Lambert's formula, which is good to about 10 m in 10,000 km."""
    flattening = 1 / 298.257223563
    one, two = (
        math.atan((1 - flattening) * math.tan(math.radians(lat))) for _, lat in (start, end)
    )
    mean, half = (one + two) / 2, (two - one) / 2
    across = math.cos(one) * math.cos(two) * math.sin(math.radians(end[0] - start[0]) / 2) ** 2
    angle = 2 * math.asin(math.sqrt(math.sin(half) ** 2 + across))
    x = (angle - math.sin(angle)) * (math.sin(mean) * math.cos(half) / math.cos(angle / 2)) ** 2
    y = (angle + math.sin(angle)) * (math.cos(mean) * math.sin(half) / math.sin(angle / 2)) ** 2
    return 6378.137 * (angle - flattening / 2 * (x + y))


def on_sphere(points):
    lon, lat = np.radians(np.array(points, float)).T
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=1)


def sampled_km(line, points, samples=400):
    """From each point to the nearest of many points along a great circle."""
    start, end = on_sphere(line)
    angle, share = math.acos(start @ end), np.linspace(0, 1, samples)[:, None]
    along = (np.sin((1 - share) * angle) * start + np.sin(share * angle) * end) / math.sin(angle)
    return MEAN_RADIUS * np.arccos(np.minimum((on_sphere(points) @ along.T).max(axis=1), 1))


def random_lines(rng, count, size=100):
    """Bent lines between a few sites, so that some meet, cross or have the same ends."""
    sites = [(rng.uniform(0, size), rng.uniform(0, size)) for _ in range(count)]
    lines = {}
    for name in "abcdefghijklmnopqrstuvwxyz"[:count]:
        start, end = rng.sample(sites, 2)
        bends = [
            tuple(
                a + share * (b - a) + rng.gauss(0, size / 20)
                for a, b in zip(start, end, strict=True)
            )
            for share in sorted(rng.random() for _ in range(rng.randrange(3)))
        ]
        lines[name] = [start, *bends, end]
    return lines
