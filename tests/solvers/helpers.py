"""Options and node pairs that several solver tests use."""

import itertools
import math
import random

from mcpath.model.request import Leg, Request
from tests.enumeration import PROBABILITIES, network_of

PROTECTS = ["none", "total", "overlap"]
WEIGHTS = [{}, {"minimize": "probability", "default_probability": 5e-4}]


def random_pairs(network, count):
    return random.Random(0).sample(list(itertools.combinations(network.nodes, 2)), count)


def with_working_path(router, source, target, links):
    """The best pair that keeps this working path."""
    return router.solve(Request((Leg(source, target, links=tuple(links)), Leg(source, target))))


def grid_with_disks(seed, size=4):
    """A grid of three rows with overlapping regional risks, and with many ties in cost.

    Some links are missing and some are doubled. A bridge leads to one more node.
    """
    rng = random.Random(seed)
    points = list(itertools.product(range(size), range(3)))
    sides = [pair for pair in itertools.combinations(points, 2) if math.dist(*pair) == 1]
    sides = [*rng.sample(sides, len(sides) - rng.randint(0, 2)), rng.choice(sides)]
    sides.append(((0, 0), (-1, 0)))
    centers = {f"c{n}": (rng.uniform(0, size - 1), rng.uniform(0, 2)) for n in range(4 * size)}
    links = []
    for start, end in sides:
        middle = [(a + b) / 2 + rng.uniform(-0.3, 0.3) for a, b in zip(start, end, strict=True)]
        colors = [name for name, center in centers.items() if math.dist(center, middle) < 0.9]
        ends = (f"n{x}.{y}" for x, y in (start, end))
        links.append((*ends, " ".join(colors), rng.choice([0, 1, 1, 1, 2])))
    probabilities = {name: rng.choice([0.01, 0.02, rng.choice(PROBABILITIES)]) for name in centers}
    return network_of(*links, probabilities=probabilities)


def network_with_chains(seed, hubs=12):
    """A network with chains, loops, leaves, parallel links and links of cost 0."""
    rng, links = random.Random(seed), []
    for chain in range(3 * hubs):
        inner = [f"c{chain}.{n}" for n in range(rng.choice([0, 0, 1, 3]))]
        end = f"leaf{chain}" if chain % 12 == 0 else f"h{rng.randrange(hubs)}"
        for ends in itertools.pairwise([f"h{chain % hubs}", *inner, end]):
            if ends[0] != ends[1]:
                links.append((*ends, f"z{rng.randrange(2 * hubs)}", rng.choice([0, 1, 1, 2, 9])))
    return network_of(*links)
