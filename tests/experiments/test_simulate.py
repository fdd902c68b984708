import csv
import io
import math
from itertools import islice, product

import pytest
from PIL import Image

from mcpath import InputError, generate, load, route, simulate
from mcpath.experiments.confidence_intervals import batch_means_interval
from mcpath.experiments.dynamic_traffic import Arrival, LiveNetwork, poisson_arrivals
from mcpath.model.options import Options
from mcpath.reports.output.plots import draw
from mcpath.reports.simulate import simulation_plot
from mcpath.solvers.router import Router
from tests.enumeration import network_of


def erlang_b(erlangs, circuits):
    terms = [erlangs**n / math.factorial(n) for n in range(circuits + 1)]
    return terms[-1] / sum(terms)


@pytest.fixture
def links(write):
    """A network from (source, target, capacity) triples, each link with a color of its own."""

    def network(*triples):
        rows = (f"- {{source: {a}, target: {b}, capacity: {c}}}" for a, b, c in triples)
        return load(write("net.yaml", "\n".join(["links:", *rows])))

    return network


def assert_close(run, expected):
    low, high = run.blocking_interval
    assert low < run.blocking < high < low + 0.05
    assert abs(run.blocking - expected) < high - low  # four standard errors


@pytest.mark.parametrize(
    ("capacities", "protect", "circuits"),
    [([6], "none", 6), ([2, 4], "none", 6), ([4, 9], "overlap", 4), ([4.9], "none", 4)],
)
def test_blocking_between_two_nodes_is_erlang_b(links, capacities, protect, circuits):
    network = links(*(("A", "B", capacity) for capacity in capacities))
    (run,) = simulate(network, load=5, arrivals=8000, protect=protect).results
    assert_close(run, erlang_b(5, circuits))


def test_blocking_on_a_line_has_the_product_form(links):
    # Each of the three pairs is offered 2 Erlangs, and A to C takes both links.
    states = [s for s in product(range(4), repeat=3) if s[0] + s[2] <= 3 and s[1] + s[2] <= 3]
    weight = {s: math.prod(2**n / math.factorial(n) for n in s) for s in states}
    refused = 0
    for ab, bc, ac in states:
        first_full, second_full = ab + ac == 3, bc + ac == 3
        refused += weight[ab, bc, ac] * (first_full + second_full + (first_full or second_full)) / 3
    (run,) = simulate(links(("A", "B", 3), ("B", "C", 3)), load=6, arrivals=8000).results
    assert_close(run, refused / sum(weight.values()))


def test_pairs_without_a_route_are_not_blocking(links):
    (run,) = simulate(links(("A", "B", 4), ("B", "C", 0)), load=9, arrivals=15000).results
    assert run.unroutable == pytest.approx(10000, abs=250)
    assert run.carried + run.blocked + run.unroutable == 15000
    assert_close(run, erlang_b(3, 4))


def test_a_heuristic_that_misses_a_route_blocks(samples):
    network = load(samples / "trap.yaml")
    auto, stsa = simulate(
        network, load=1, capacity=99, arrivals=600, method=["auto", "stsa"]
    ).results
    assert (auto.blocked, auto.blocking_interval[0]) == (0, pytest.approx(0))
    assert auto.blocking_interval[1] > 3 / 600
    assert (stsa.unroutable, stsa.not_found) == (0, stsa.blocked)
    assert stsa.blocking == pytest.approx(1 / 6, abs=0.05)  # one of its six pairs is the trap


def test_the_warm_up_is_discarded(links):
    network = links(("A", "B", 50))

    def blocked(warm_up):
        return simulate(network, load=1e6, arrivals=50, warm_up=warm_up).results[0].blocked

    assert (blocked(0), blocked(30), blocked(None)) == (0, 30, 50)


@pytest.mark.parametrize(
    "keywords",
    [{"protect": "overlap"}, {"method": "shortest"}, {"method": "jsmoca"}, {"method": "spacoa"}],
)
def test_each_arrival_is_routed_in_the_spare_capacity(samples, keywords):
    network = load(samples / "net.yaml")
    live, held, blocked = LiveNetwork(Router(network, Options(**keywords)), 2), [], 0
    for arrival in islice(poisson_arrivals(list(network.nodes), 10, seed=1), 150):
        used = [link for until, link in held if until > arrival.time]
        full = [link for link in network.links if used.count(link) >= 2]
        expected = route(network, arrival.source, arrival.target, avoid_link=full, **keywords)
        answer = live.offer(arrival)
        assert (answer and answer.cost) == expected.cost
        taken = [link for path in answer.paths for link in path.links] if answer else []
        assert set(taken).isdisjoint(full)
        held += [(arrival.time + arrival.holding, link) for link in taken]
        blocked += bool(answer) and not taken
    assert blocked > 10


def test_a_link_that_both_paths_share_carries_both(links):
    network = links(("A", "B", 9), ("A", "B", 9), ("B", "C", 3))
    live = LiveNetwork(Router(network, Options(protect="overlap", disjoint="max")), None)
    arrival = next(poisson_arrivals(["A", "C"], 1, seed=1))
    assert [live.offer(arrival).status for _ in range(2)] == ["optimal", "blocked"]


def test_the_interval_is_the_t_interval_of_the_batch_means():
    margin = 2.093 * math.sqrt(20 * 0.1**2 / 19) / math.sqrt(20)
    interval = batch_means_interval([200, 400] * 10, [1000] * 20)
    assert interval == pytest.approx((0.3 - margin, 0.3 + margin))


def test_a_run_depends_only_on_its_load_method_and_seed():
    def runs(**keywords):
        return simulate(generate(), capacity=2, arrivals=100, **keywords).results

    together = runs(load=[9, 5], method=["auto", "shortest"], jobs=2)
    assert [(run.load, run.method) for run in together[:2]] == [(9, "auto"), (9, "shortest")]
    assert together[3:] == runs(load=5, method="shortest")
    assert together[3:] != runs(load=5, method="shortest", seed=2)


def test_the_plot_shows_each_method_by_rising_load(links):
    simulation = simulate(links(("A", "B", 3)), load=[4, 2], method=["auto", "spcra"], arrivals=99)
    blocking, _ = draw(simulation_plot(simulation)).axes
    assert [curve.get_label() for curve in blocking.containers] == ["auto", "spcra"]
    line, _, (bars,) = blocking.containers[0]
    heavy, _, light, _ = simulation.results
    assert line.get_xydata().tolist() == [[2, 100 * light.blocking], [4, 100 * heavy.blocking]]
    assert list(bars.get_segments()[0][:, 1] / 100) == pytest.approx(light.blocking_interval)


def test_the_command_gives_the_same_in_every_format(cli, links):
    simulation = simulate(links(("A", "B", 3)), load=[2, 4.5], arrivals=500, seed=4)
    line = "simulate net.yaml --load 2 --load 4.5 --arrivals 500 --seed 4"
    assert cli(f"{line} --json").json == simulation.to_dict()
    last = simulation.results[-1]
    *_, row = csv.DictReader(io.StringIO(cli(f"{line} --format csv").out))
    assert (float(row["blocking_low"]), float(row["blocking_high"])) == last.blocking_interval
    assert f"4.5 auto {100 * last.blocking:.2f} %" in cli(f"{line} --plot curve.png").text
    with Image.open("curve.png") as picture:
        assert picture.format == "PNG"


def test_nothing_routable_is_a_failure(cli, links):
    links(("A", "B", 3))
    run = cli("simulate net.yaml --load 1 --arrivals 100 --protect total --plot a.svg", status=1)
    assert "100 arrivals had no route" in run.text


@pytest.mark.parametrize(
    ("triples", "arguments", "message"),
    [
        ([("A", "B", 3)], "--capacity 5", "--capacity is not used"),
        ([("A", "B", 3), ("B", "C", "null")], "", "no capacity for 1 link (B-C)"),
        ([("A", "B", 3)], "--load 30", "give --arrivals 3000 or more"),
    ],
)
def test_questionable_options_get_a_warning(cli, links, triples, arguments, message):
    links(*triples)
    assert message in cli(f"simulate net.yaml --load 1 --arrivals 100 {arguments}").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--load 1", "give --capacity, the number of connections"),
        ("--capacity 1 --load 0", "--load cannot be 0"),
        ("--capacity 1 --load 1 --load nan", "--load cannot be nan"),
        ("--capacity 1 --load 1e-320 --plot a.png", "from 0.001 to 1,000,000,000"),
        ("--capacity 0 --load 1", "--capacity cannot be 0"),
        ("--capacity 1 --load 1 --arrivals 19", "20 or more"),
        ("--capacity 1 --load 1 --warm-up -1", "--warm-up cannot be -1"),
        ("--capacity 1 --load 1 --plot net.yaml", "end its name in .png, .svg or .pdf"),
        ("--capacity 1 --load 1 --plot nowhere/a.png", "create its folder first"),
    ],
)
def test_bad_options_are_refused_before_the_run(cli, samples, arguments, message):
    run = cli(f"simulate net.yaml {arguments}", status=2)
    assert message in run.err
    assert not run.out


def test_three_paths_that_share_a_link_each_need_room_on_it():
    network = network_of(*[("A", "M", "", 1)] * 3, ("M", "B", "", 1))
    router = Router(network, Options(paths=3, disjoint="none"))
    arrival = Arrival(0, "A", "B", 1)
    assert LiveNetwork(router, 2).offer(arrival) is None
    assert len(LiveNetwork(router, 3).offer(arrival).paths) == 3


def test_a_simulation_refuses_options_that_name_nodes():
    with pytest.raises(InputError, match="`backup_source` cannot be used for many different"):
        simulate(network_of(("A", "B", "", 1)), load=1, capacity=1, backup_source="A")
