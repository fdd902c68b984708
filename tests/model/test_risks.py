import math
import random
from itertools import product

import pytest

from mcpath import Color, Link, Network, Node
from mcpath.model.risks import link_risks


def network_of(links, colors, site_colors=()):
    nodes = {"A": Node("A", site_colors), "B": Node("B")}
    return Network(nodes, {link.id: link for link in links}, {color.id: color for color in colors})


@pytest.mark.parametrize(
    ("link_risk", "colors", "events"),
    [
        ("none", set(), set()),
        ("uncolored", {"link:bare"}, {"link:bare", "link:rated"}),
        (
            "all",
            {"link:bare", "link:rated", "link:ducted"},
            {"link:bare", "link:rated", "link:ducted"},
        ),
    ],
)
def test_link_risk_decides_which_links_are_risks_of_their_own(link_risk, colors, events):
    links = [
        Link("bare", "A", "B"),
        Link("ducted", "A", "B", ("duct",)),
        Link("rated", "A", "B", ("duct",), probability=0.1),
    ]
    network = network_of(links, [Color("duct"), Color("power")], site_colors=("power",))
    risks = link_risks(network, link_risk, None)
    assert risks.colors(network.links) == {"duct", "power"} | colors
    assert risks.events(network.links) == {"duct", "power"} | events


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("paths", [[["a", "b"]], [["a", "b"], ["c"]], [["a", "b"], ["b", "c"]]])
def test_unavailability_agrees_with_enumerating_all_failures(seed, paths):
    rng = random.Random(seed)
    colors = [Color(f"c{number}", rng.random()) for number in range(5)]
    names = [color.id for color in colors]
    network = network_of([Link(name, "A", "B", rng.sample(names, 2)) for name in "abc"], colors)
    expected = 0
    for states in product([False, True], repeat=len(colors)):
        down = {name for name, is_down in zip(names, states, strict=True) if is_down}
        if all(any(down & set(network.links[link].colors) for link in path) for path in paths):
            expected += math.prod(
                color.probability if color.id in down else 1 - color.probability for color in colors
            )
    assert link_risks(network, "none", None).unavailability(paths) == pytest.approx(expected)


def test_an_unknown_probability_is_never_taken_as_zero():
    network = network_of([Link("L", "A", "B", ("known", "new"))], [Color("known", 0), Color("new")])
    assert link_risks(network, "none", None).unavailability([["L"]]) is None
    assert link_risks(network, "none", 0.25).unavailability([["L"]]) == pytest.approx(0.25)


def test_tiny_probabilities_keep_their_precision():
    risks = link_risks(network_of([], [Color("a", 1e-20), Color("b", 2e-20)]), "none", None)
    assert risks.chance_down(["a", "b"]) == pytest.approx(3e-20, rel=1e-12, abs=0)
