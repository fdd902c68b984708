"""Groups of paths, with every option combined with every other, against enumeration."""

import pytest

from mcpath import route
from tests.enumeration_of_requests import check_route, random_case


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("first_seed", range(0, 300, 50))
def test_every_combination_of_options_gets_the_best_answer(method, first_seed):
    for seed in range(first_seed, first_seed + 50):
        case = random_case(seed)
        check_route(case, route(case.network, *case.ends[0], method=method, **case.keywords))
