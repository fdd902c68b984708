"""The random networks of Yuan, Varma and Jue, section V."""

import math
import random
from collections.abc import Iterator
from fractions import Fraction

from mcpath.formats.limits import MAX_ITEMS
from mcpath.model.errors import Fault
from mcpath.model.network import Color, Link, Network, Node
from mcpath.model.text import clean_number
from mcpath.model.validation import check_integer, check_minimum, invalid_option, raise_faults


def generate(*, nodes: int = 20, degree: float = 3, intensity: float = 4, seed: int = 1) -> Network:
    """Make a random network without bridges: a ring through all nodes, plus random links.

    Each link is in exactly one SRLG, and each SRLG has at least one link.

    Args:
        nodes: The number of nodes, 3 or more.
        degree: The mean number of links at a node, 2 or more.
        intensity: The mean number of links in an SRLG, 1 or more.
        seed: The random seed. The same seed gives the same links at any intensity.

    Returns:
        A network with nodes `n1`, `n2`, ... and SRLGs `c1`, `c2`, ...

    Raises:
        InputError: No network has these parameters, or it would be too large.

    Examples:
        >>> mcpath.generate(nodes=40, degree=2.6, intensity=4, seed=7)
        <Network 'Random (degree 2.6, intensity 4, seed 7)': 40 nodes, 52 links, 13 colors>
    """
    raise_faults(
        check_integer("nodes", nodes, 3),
        check_minimum("degree", degree, 2, "because every node needs two links"),
        check_minimum("intensity", intensity, 1, "because every SRLG needs a link"),
        check_integer("seed", seed, 0),
    )
    link_count = _round_half_up(nodes * Fraction(str(degree)) / 2)
    color_count = _round_half_up(link_count / Fraction(str(intensity)))
    raise_faults(_check_counts(nodes, degree, intensity, link_count, color_count))

    rng = random.Random(int(seed))
    ends = _ring_with_chords(rng, nodes, link_count)
    colors = [f"c{number}" for number in range(1, color_count + 1)]
    link_colors = colors + rng.choices(colors, k=link_count - color_count)
    rng.shuffle(link_colors)
    links = [
        Link(f"n{first}-n{second}", f"n{first}", f"n{second}", (color,))
        for (first, second), color in zip(ends, link_colors, strict=True)
    ]
    parameters = f"degree {clean_number(degree)}, intensity {clean_number(intensity)}, seed {seed}"
    return Network(
        nodes={f"n{number}": Node(f"n{number}") for number in range(1, nodes + 1)},
        links={link.id: link for link in links},
        colors={color: Color(color) for color in colors},
        name=f"Random ({parameters})",
    )


def _round_half_up(number: Fraction) -> int:
    return math.floor(number + Fraction(1, 2))


def _check_counts(
    nodes: int, degree: float, intensity: float, link_count: int, color_count: int
) -> Iterator[Fault]:
    """Check that a network with this many links and colors can exist and can be read."""
    if degree > nodes - 1:
        fix = f"each of the {nodes:,} nodes has only {nodes - 1:,} others to link to"
        yield invalid_option("degree", degree, fix)
    elif link_count > MAX_ITEMS:
        cause = f"{link_count:,} links are more than the {MAX_ITEMS:,} that mcpath can read"
        yield Fault(cause, "lower `nodes` or `degree`")
    if color_count == 0:
        fix = f"give {link_count:,} or less, which puts all {link_count:,} links in one SRLG"
        yield invalid_option("intensity", intensity, fix)


def _ring_with_chords(rng: random.Random, nodes: int, links: int) -> list[tuple[int, int]]:
    """Return the ends of each link: a ring in random order, plus uniformly chosen pairs."""
    ring = rng.sample(range(1, nodes + 1), nodes)
    ends = {(min(pair), max(pair)) for pair in zip(ring, [*ring[1:], ring[0]], strict=True)}
    while len(ends) < links:
        pair = rng.sample(ring, 2)
        ends.add((min(pair), max(pair)))
    return sorted(ends)
