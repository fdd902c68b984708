"""The exact methods, `auto` and `exact`, against enumeration."""

import itertools

import pytest

from tests.enumeration import assert_best, requests

PROBLEMS = [
    ("none", "link"),
    *itertools.product(("total", "overlap"), ("link", "node", "max")),
    ("overlap", "none"),
]
LIMITS = [
    {},
    {"max_hops": 3},
    {"max_cost": 5.1},
    {"max_cost": 7, "max_hops": 3},
    {"avoid_node": ("n3",)},
    {"avoid_link": ("l2",), "avoid_color": ("link:l6",)},
    {"link_risk": "all"},
    {"link_risk": "none"},
]


@pytest.mark.parametrize(("protect", "disjoint"), PROBLEMS)
@pytest.mark.parametrize("minimize", ["count", "probability"])
@pytest.mark.parametrize(("method", "rounds"), [("auto", 25), ("exact", 5)])
def test_matches_enumeration(method, rounds, minimize, protect, disjoint):
    for request, limits in zip(requests(rounds * len(LIMITS)), itertools.cycle(LIMITS)):
        options = {"protect": protect, "disjoint": disjoint, "minimize": minimize, **limits}
        assert_best(*request, method, default_probability=5e-4, **options)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_backup_differs_even_where_sharing_every_link_is_free(method):
    options = {"protect": "overlap", "disjoint": "none", "minimize": "probability"}
    for request in requests(30):
        assert_best(*request, method, default_probability=0, **options)
