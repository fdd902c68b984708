"""Bursts keep the order of a stream, and read only a little ahead."""

import itertools

import pytest

from mcpath.planning.batch import bursts
from mcpath.planning.batch.bursts import in_bursts
from mcpath.planning.batch.run import Batch, batch
from tests.solvers.helpers import network_with_chains, random_pairs


@pytest.mark.parametrize("count", [0, 1, bursts.MAX_ITEMS, 300])
def test_gives_every_item_in_order(count):
    assert list(in_bursts(iter(range(count)))) == list(range(count))


@pytest.mark.parametrize(("seconds", "taken"), [(1000, bursts.MAX_ITEMS), (-1, 1)])
def test_a_burst_ends_at_the_first_limit(seconds, taken, monkeypatch):
    monkeypatch.setattr(bursts, "MAX_SECONDS", seconds)
    numbers = itertools.count()
    assert next(in_bursts(numbers)) == 0
    assert next(numbers) == taken


def test_the_items_before_an_error_are_not_lost():
    stream = in_bursts(map(int, "12x3"))
    assert [next(stream), next(stream)] == [1, 2]
    with pytest.raises(ValueError, match="'x'"):
        next(stream)


def test_a_batch_in_stages_equals_one_that_goes_row_by_row(monkeypatch):
    monkeypatch.setattr(bursts, "MAX_ITEMS", 16)
    network = network_with_chains(1)
    rows = random_pairs(network, 70)
    rows.insert(40, ("h0", "nowhere"))
    in_stages = batch(network, rows, protect="overlap")
    assert in_stages == batch(network, iter(rows), protect="overlap")
    assert {result.status for result in in_stages.results} == {"optimal", "infeasible", "invalid"}


def test_an_iterator_of_demands_is_not_read_ahead():
    rows = iter([("h0", "h1"), ("h0", "h2")])
    next(iter(Batch(network_with_chains(1), rows)))
    assert list(rows) == [("h0", "h2")]
