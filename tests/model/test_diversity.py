"""What a route may be called."""

from dataclasses import replace

import pytest

from mcpath import Link, Node, route
from mcpath.model.diversity import Diversity, diversity_of
from tests.enumeration import network_of


def ring(colors, read_options=None, nodes=(), **changes):
    """The paths A-M-B and A-N-B. The `changes` apply to the two links at A."""
    ends = ["AM", "MB", "AN", "NB"]
    links = [
        Link(name, *name, tuple(names.split()), **(changes if "A" in name else {}))
        for name, names in zip(ends, colors.split(","), strict=True)
    ]
    return replace(network_of(*links, nodes=nodes), read_options=read_options or {})


BY_CARRIER = {"color_by": "carrier"}
ONE_BUILDING = [Node(name, ignored_colors=("building",)) for name in "MN"]


@pytest.mark.parametrize(
    ("network", "expected"),
    [
        (ring("a,b,c,d"), Diversity.FULLY_DIVERSE),
        (ring("a,b,c,d", inactive="planned"), Diversity.FULLY_DIVERSE),
        (ring("a,b,c,d", unverified="no survey"), Diversity.UNVERIFIED),
        (ring("a,b,b,d"), Diversity.SHARED),
        (ring("a,b,a,d"), Diversity.SHARED_AT_END_SITES),
        (ring("a,b,a,d", unplaced=True), Diversity.SHARED),
        (ring(",,,"), Diversity.NO_SRLGS),
        (ring("span:a,span:b,span:c,node:x"), Diversity.NO_SRLGS),
        (ring("a,a,b,b", BY_CARRIER), Diversity.DIVERSE_BY_ATTRIBUTE),
        (ring("a,a,b,b", BY_CARRIER, ignored_colors=("duct",)), Diversity.SHARED),
        (ring("a,a,b,b", BY_CARRIER, nodes=ONE_BUILDING), Diversity.SHARED),
    ],
)
def test_pairs(network, expected):
    pair = route(network, "A", "B", protect="overlap")
    assert diversity_of(pair) is expected
    is_diverse = expected in (Diversity.FULLY_DIVERSE, Diversity.DIVERSE_BY_ATTRIBUTE)
    assert pair.fully_diverse is is_diverse


def test_routes_that_are_not_pairs():
    network = ring("a,b,c,d")
    assert diversity_of(route(network, "A", "B")) is Diversity.SINGLE_PATH
    assert diversity_of(route(network, "A", "B", max_hops=1)) is Diversity.NO_ROUTE
