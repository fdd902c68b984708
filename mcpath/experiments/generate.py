"""The random networks of Yuan, Varma and Jue, section V."""

import math
import random
from collections.abc import Iterator
from fractions import Fraction

from mcpath.formats.limits import MOST_ITEMS
from mcpath.model.errors import Fault
from mcpath.model.network import Color, Link, Network, Node
from mcpath.model.text import clean_number
from mcpath.model.validation import check_integer, check_minimum, invalid_option, raise_faults


def generate(*, nodes: int = 20, degree: float = 3, intensity: float = 4, seed: int = 1) -> Network:
    """A random network without bridges: a ring through all nodes, and chords drawn uniformly.

    `degree` is the mean number of links at a node, and `intensity` that of links to a color. Each
    link has one color, and each color at least one link. The same seed gives the same links at any
    intensity. Raises InputError if there is no such network.

    >>> generate(nodes=40, degree=2.6, intensity=4, seed=7)
    <Network 'Random (degree 2.6, intensity 4, seed 7)': 40 nodes, 52 links, 13 colors>
    """
    raise_faults(
        check_integer("nodes", nodes, 3),
        check_minimum("degree", degree, 2, "because every node needs two links"),
        check_minimum("intensity", intensity, 1, "because every SRLG needs a link"),
        check_integer("seed", seed, 0),
    )
    link_count = _nearest(nodes * Fraction(str(degree)) / 2)
    color_count = _nearest(link_count / Fraction(str(intensity)))
    raise_faults(_misfits(nodes, degree, intensity, link_count, color_count))

    rng = random.Random(int(seed))
    ends = _ring_with_chords(rng, nodes, link_count)
    colors = [f"c{number}" for number in range(1, color_count + 1)]
    drawn = colors + rng.choices(colors, k=link_count - color_count)
    rng.shuffle(drawn)
    links = [
        Link(f"n{a}-n{b}", f"n{a}", f"n{b}", (color,))
        for (a, b), color in zip(ends, drawn, strict=True)
    ]
    return Network(
        nodes={f"n{number}": Node(f"n{number}") for number in range(1, nodes + 1)},
        links={link.id: link for link in links},
        colors={color: Color(color) for color in colors},
        name=f"Random (degree {clean_number(degree)}, intensity {clean_number(intensity)}, seed {seed})",
    )


def _nearest(number: Fraction) -> int:
    return math.floor(number + Fraction(1, 2))


def _misfits(
    nodes: int, degree: float, intensity: float, link_count: int, color_count: int
) -> Iterator[Fault]:
    if degree > nodes - 1:
        yield invalid_option(
            "degree",
            degree,
            f"each of the {nodes:,} nodes has only {nodes - 1:,} others to link to",
        )
    elif link_count > MOST_ITEMS:
        cause = f"{link_count:,} links are more than the {MOST_ITEMS:,} that mcpath can read"
        yield Fault(cause, "lower `nodes` or `degree`")
    if color_count == 0:
        fix = f"give {link_count:,} or less, which puts all {link_count:,} links in one SRLG"
        yield invalid_option("intensity", intensity, fix)


def _ring_with_chords(rng: random.Random, nodes: int, links: int) -> list[tuple[int, int]]:
    ring = rng.sample(range(1, nodes + 1), nodes)
    ends = {(min(pair), max(pair)) for pair in zip(ring, [*ring[1:], ring[0]], strict=True)}
    while len(ends) < links:
        pair = rng.sample(ring, 2)
        ends.add((min(pair), max(pair)))
    return sorted(ends)
