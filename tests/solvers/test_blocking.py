"""The links that a blocked route names."""

import random
import re

import pytest

from mcpath.model.options import Options
from mcpath.solvers.router import Router
from tests.enumeration import network_of, requests


def named_links(result):
    return set(re.findall(r"\bl\d+\b", result.reason))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"protect": "overlap"},
        {"protect": "overlap", "disjoint": "node"},
        {"protect": "overlap", "disjoint": "max"},
        {"protect": "overlap", "disjoint": "none"},
    ],
    ids=str,
)
def test_the_named_links_alone_block_the_route(options):
    blocked = 0
    for seed, (network, source, target) in enumerate(requests(150)):
        rng, router = random.Random(seed), Router(network, Options(**options))
        spare = {link: rng.choice([0, 0, 1]) for link in rng.sample(sorted(network.links), 5)}
        result = router.route(source, target, spare=spare)
        if result.status == "blocked":
            blocked += 1
            only_named = {link: spare[link] for link in named_links(result)}
            assert router.route(source, target, spare=only_named).status == "blocked"
    assert blocked > 10


def test_a_full_link_that_does_not_matter_is_not_named():
    network = network_of(("A", "M", "", 1), ("M", "B", "", 1), ("A", "Z", "", 1))
    result = Router(network, Options()).route("A", "B", spare={"l1": 0, "l2": 0})
    assert result.reason == "a route exists, but not enough capacity is left on link l1"


def test_with_a_limit_the_full_link_of_the_route_is_named():
    network = network_of(("A", "B", "", 1), ("A", "B", "", 9), ("A", "B", "", 9))
    result = Router(network, Options(max_cost=5)).route("A", "B", spare={"l0": 0, "l2": 0})
    assert (result.status, named_links(result)) == ("blocked", {"l0"})
