"""The paper's ILP must solve the same problems as ours, or the benchmark means nothing."""

import pytest

from benchmarks.paper_ilp import paper_ilp
from tests.enumeration import Enumeration, requests


@pytest.mark.parametrize("protect", ["none", "total", "overlap"])
def test_the_papers_program_matches_enumeration(protect):
    for request in requests(25):
        if best := Enumeration(*request, protect).best():
            assert paper_ilp(*request, protect, time_limit=60) == (best[0], True)
