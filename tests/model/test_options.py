import math

import numpy as np
import pytest

from mcpath import InputError
from mcpath.model.options import Options


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"protect": "both"}, "`protect` cannot be 'both'; use none, total or overlap"),
        ({"minimize": None}, "`minimize` cannot be None"),
        ({"node_risk": "no"}, "`node_risk` cannot be 'no'; use True or False"),
        ({"diverse": True, "protect": "total"}, "cannot go with `protect='total'`"),
        ({"default_probability": 1.0}, "cannot be 1; .* at least 0 and less than 1"),
        ({"max_cost": math.inf}, "`max_cost` cannot be inf"),
        ({"max_cost": "5"}, "`max_cost` cannot be '5'"),
        ({"max_hops": 2.5}, "`max_hops` cannot be 2.5"),
        ({"max_hops": True}, "`max_hops` cannot be True"),
        ({"time_limit": math.nan}, "`time_limit` cannot be nan"),
        ({"time_limit": None}, "`time_limit` cannot be None"),
        ({"max_hop": 3}, "there is no routing option 'max_hop'; did you mean 'max_hops'"),
        ({"minimize": "all", "max_cost": -1}, "`minimize` cannot .*\n`max_cost` cannot"),
    ],
)
def test_bad_values_are_refused(keywords, message):
    with pytest.raises(InputError, match=message):
        Options.from_keywords(keywords)


@pytest.mark.parametrize(
    ("given", "names"),
    [
        ("Hub", ("Hub",)),
        (["Hub", 7], ("Hub", "7")),
        (np.array([0, 1]), ("0", "1")),
        (0, ("0",)),  # the first node of many networkx graphs
        (None, ()),
    ],
)
def test_names_to_avoid_may_be_one_or_many(given, names):
    assert Options.from_keywords({"avoid_node": given}).avoid_node == names


def test_a_path_exactly_at_a_limit_is_within_it():
    options = Options(max_cost=np.float32(0), max_hops=np.int64(2))
    assert options.within_limits(0, 2)
    assert not options.within_limits(0.1, 2)
    assert not options.within_limits(0, 3)


def test_avoid_srlg_adds_to_avoid_color():
    options = Options.from_keywords({"avoid_srlg": "duct", "avoid_color": ["bridge"]})
    assert options.avoid_color == ("bridge", "duct")
