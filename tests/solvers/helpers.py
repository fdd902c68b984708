"""Options and node pairs that several solver tests use."""

import itertools
import random

from mcpath.model.request import Leg, Request

PROTECTS = ["none", "total", "overlap"]
WEIGHTS = [{}, {"minimize": "probability", "default_probability": 5e-4}]


def random_pairs(network, count):
    return random.Random(0).sample(list(itertools.combinations(network.nodes, 2)), count)


def with_working_path(router, source, target, links):
    """The best pair that keeps this working path."""
    return router.solve(Request((Leg(source, target, links=tuple(links)), Leg(source, target))))
