"""The paper's reductions from minimum set cover, against a direct set cover."""

import itertools
import random

import pytest

from mcpath import route
from tests.enumeration import network_of

FRAME = "frame"  # the paper's extra color, on the links that stand for no element


def random_sets(size, seed):
    """For each element, the names of the sets that contain it."""
    rng = random.Random(seed)
    return [rng.sample([f"set{n}" for n in range(6)], rng.randint(1, 3)) for _ in range(size)]


def smallest_cover(elements):
    names = sorted(set().union(*elements))
    for size in range(len(names)):
        if any(covers_all(chosen, elements) for chosen in itertools.combinations(names, size)):
            return size
    return len(names)


def covers_all(chosen, elements):
    return all(set(chosen).intersection(names) for names in elements)


def parallel_links(start, end, names):
    return [(start, end, name, 1) for name in names]


def chain(elements):
    """Figure 1: the elements in a row."""
    stops = ["s", *(f"a{n}" for n in range(1, len(elements))), "t"]
    steps = zip(itertools.pairwise(stops), elements, strict=True)
    return [link for ends, names in steps for link in parallel_links(*ends, names)]


def two_rails(elements):
    """Figure 2: odd elements on one rail, even ones on the other."""
    stops = ["s", "s", *(f"a{n}" for n in range(len(elements)))]
    links = []
    for n, names in enumerate(elements):
        links += parallel_links(stops[n], stops[n + 2], names)
    return links + [(stop, "t", FRAME, 1) for stop in stops[-2:]]


def diamonds(elements):
    """Figures 3 and 4: the rails meet after every two elements; an odd last one has a bypass."""
    joints = ["s", *(f"v{n}" for n in range(1, (len(elements) + 1) // 2)), "t"]
    links = [(joints[-2], "t", FRAME, 1)] if len(elements) % 2 else []
    for n, names in enumerate(elements):
        links += [(joints[n // 2], f"u{n}", FRAME, 1), (f"a{n}", joints[n // 2 + 1], FRAME, 1)]
        links += parallel_links(f"u{n}", f"a{n}", names)
    return links


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize(
    ("build", "size", "options"),
    [
        (chain, 9, {}),
        (two_rails, 9, {"protect": "total", "disjoint": "node"}),
        (diamonds, 8, {"protect": "total"}),
        (diamonds, 9, {"protect": "total"}),
    ],
)
def test_the_fewest_colors_are_a_smallest_cover(build, size, options, method):
    for seed in range(10):
        elements = random_sets(size, seed)
        result = route(network_of(*build(elements)), "s", "t", method=method, **options)
        chosen = set(result.colors) - {FRAME}
        assert covers_all(chosen, elements)
        assert len(chosen) == smallest_cover(elements)
