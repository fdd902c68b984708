"""The least price of a route, on which the bound of a joint plan rests, against enumeration."""

import random

from mcpath.model.options import Options
from mcpath.planning.route import make_router
from mcpath.solvers.joint.priced_routes import Prices
from tests.enumeration_of_requests import random_case


def test_no_route_pays_less_than_the_least_prices():
    exact_counts = set()
    for seed in range(250):
        rng, case = random.Random(seed), random_case(seed)
        router = make_router(case.network, Options.from_keywords(case.keywords))
        problem = router.problem(router.request(*case.ends[0]))
        price = {link: rng.choice([0, 1, 5, 20]) for link in case.network.links}
        paid = [
            sum(price[link] for walk in walks for link in walk.links) for walks in case.solutions()
        ]
        if not paid:
            continue
        least_prices, paths = Prices(list(price.values())).route(problem)
        assert sum(least_prices) <= min(paid), case.keywords
        assert paths is None or problem.is_feasible(paths)
        if problem.is_plain and not problem.is_limited:
            assert sum(least_prices) == min(paid), case.keywords
            exact_counts.add(len(paths))
    assert exact_counts == {1, 2}
