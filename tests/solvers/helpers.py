"""Options and node pairs that several solver tests use."""

import itertools
import random

PROTECTS = ["none", "total", "overlap"]
WEIGHTS = [{}, {"minimize": "probability", "default_probability": 5e-4}]


def random_pairs(network, count):
    return random.Random(0).sample(list(itertools.combinations(network.nodes, 2)), count)
