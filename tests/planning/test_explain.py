"""The split of downtime by cause, against a sum over all failure states."""

import math
import random
from itertools import compress, product

import pytest

from mcpath.model.network import Color, Link, Network, Node
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request
from mcpath.planning.explain import hints, outages
from mcpath.solvers.router import Router


@pytest.mark.parametrize("seed", range(20))
def test_outages_add_up_to_the_time_down(seed):
    draw = random.Random(seed)
    chances = {name: draw.choice([0, 1e-9, 0.01, 0.3]) for name in "uvwxyz"}
    paths = [set(draw.sample(sorted(chances), 3)) for _ in range(2)]
    network = Network(
        {name: Node(name) for name in "AB"},
        {f"{i}": Link(f"{i}", "A", "B", tuple(sorted(colors))) for i, colors in enumerate(paths)},
        {name: Color(name, chance) for name, chance in chances.items()},
    )
    router = Router(network, Options(protect="overlap"))
    legs = tuple(Leg("A", "B", links=(link,)) for link in network.links)
    causes = outages(router.risks, router.describe(Request(legs)))

    down = 0
    for state in product([False, True], repeat=len(chances)):
        failed = {name for name, fails in zip(chances, state, strict=True) if fails}
        if all(failed & path for path in paths):
            down += math.prod(p if name in failed else 1 - p for name, p in chances.items())
    assert sum(outage.unavailability for outage in causes) == pytest.approx(down, rel=1e-9, abs=0)
    alone = {outage.colors[0] for outage in causes if len(outage.colors) == 1}
    assert alone == {name for name in paths[0] & paths[1] if chances[name]}


@pytest.mark.parametrize("seed", range(20))
def test_the_causes_for_more_paths_include_the_most_likely_cut(seed):
    draw = random.Random(seed)
    chances = {name: draw.uniform(0.001, 0.3) for name in "stuvwxyz"}
    paths = [set(draw.sample(sorted(chances), 3)) for _ in range(draw.randint(3, 5))]
    network = Network(
        {name: Node(name) for name in "AB"},
        {f"{i}": Link(f"{i}", "A", "B", tuple(sorted(colors))) for i, colors in enumerate(paths)},
        {name: Color(name, chance) for name, chance in chances.items()},
    )
    router = Router(network, Options(protect="overlap"))
    legs = tuple(Leg("A", "B", links=(link,)) for link in network.links)
    causes = outages(router.risks, router.describe(Request(legs)))
    states = [set(compress(chances, downs)) for downs in product([0, 1], repeat=len(chances))]
    cuts = [state for state in states if all(state & path for path in paths)]
    time_down = sum(
        math.prod(p if name in cut else 1 - p for name, p in chances.items()) for cut in cuts
    )
    assert sum(cause.unavailability for cause in causes) == pytest.approx(time_down)
    on_every_path = set.intersection(*paths)
    (combined,) = [set(cause.colors) for cause in causes if len(cause.colors) > 1]
    other_cuts = [cut for cut in cuts if not cut & on_every_path]
    assert combined == max(other_cuts, key=lambda cut: math.prod(map(chances.get, cut)))


def test_hints_use_only_the_time_that_is_left():
    links = {"a": Link("a", "A", "B", cost=1, inactive="planned"), "b": Link("b", "A", "B", cost=2)}
    router = Router(Network({name: Node(name) for name in "AB"}, links, {}), Options())
    route = router.route("A", "B")
    (hint,) = hints(router, route, Options(), seconds=20)
    assert hint.route.paths[0].links == ["b"]
    assert hint.route.options["time_limit"] <= 20
    assert hints(router, route, Options(), seconds=0) == []
