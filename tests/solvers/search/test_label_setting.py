"""The label search against enumeration, from each end and from both in turn."""

import math

import pytest

from mcpath import route
from mcpath.solvers.search import label_setting
from tests.enumeration_of_requests import check_route, random_case

CASES = [case for case in map(random_case, range(500)) if len(case.ends) == 1]


@pytest.mark.parametrize("head_start", [-math.inf, 0, math.inf])
def test_each_direction_is_exact(head_start, monkeypatch):
    monkeypatch.setattr(label_setting, "HEAD_START", head_start)
    monkeypatch.setattr(label_setting, "TURN", 0)
    assert len(CASES) > 30
    for case in CASES:
        check_route(case, route(case.network, *case.ends[0], **case.keywords))
