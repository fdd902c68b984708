"""The label search against enumeration, from each end and from both in turn."""

import itertools
import math
import random

import pytest

from mcpath import route
from mcpath.solvers.search import label_setting
from tests.enumeration import network_of
from tests.enumeration_of_requests import Case, check_route, random_case

CASES = [case for case in map(random_case, range(500)) if len(case.ends) == 1]


@pytest.fixture(autouse=True, params=[-math.inf, 0, math.inf], ids=["back", "both", "forward"])
def direction(request, monkeypatch):
    monkeypatch.setattr(label_setting, "HEAD_START", request.param)
    monkeypatch.setattr(label_setting, "TURN", 0)


def stages(seed):
    """A row of hubs with three ways between each two, so that many labels meet at each hub."""
    rng, links = random.Random(seed), []
    for hub, way in itertools.product(range(4), range(3)):
        inner = [f"n{hub}.{way}.{n}" for n in range(rng.choice([0, 1, 2]))]
        for position, ends in enumerate(itertools.pairwise([f"h{hub}", *inner, f"h{hub + 1}"])):
            shared = rng.sample("abcdef", rng.randint(0, 3))
            private = [f"p{hub}.{way}.{n}" for n in range(rng.randint(0, 3))]
            colors = "" if position else " ".join(shared + private)
            links.append((*ends, colors, rng.randint(0, 4)))
    return network_of(*links)


@pytest.mark.parametrize("limits", [{}, {"max_cost": 12}, {"max_hops": 7}], ids=str)
def test_no_label_that_leads_to_the_optimum_is_dominated(limits):
    keywords = {"protect": "none", "link_risk": "none", **limits}
    for network in map(stages, range(40)):
        check_route(Case(network, [("h0", "h4")], keywords), route(network, "h0", "h4", **keywords))


def test_each_direction_is_exact():
    assert len(CASES) > 30
    for case in CASES:
        check_route(case, route(case.network, *case.ends[0], **case.keywords))
