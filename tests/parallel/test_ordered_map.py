"""The ordered map, on real processes."""

import itertools
import multiprocessing
import os
import signal
import time
from contextlib import closing
from functools import partial
from operator import call, mul, truediv

import pytest

from mcpath.model.errors import InputError, WorkerError
from mcpath.parallel import ordered_map as parallel
from mcpath.parallel.ordered_map import ordered_map


def test_results_keep_the_order_of_the_items():
    assert list(ordered_map(partial(mul, 3), range(5000), jobs=2)) == list(range(0, 15000, 3))


def test_the_work_is_done_by_the_requested_number_of_other_processes():
    workers = set(ordered_map(call, [os.getpid] * 50, jobs=2))
    assert len(workers - {os.getpid()}) == len(workers) == 2


def test_a_short_run_starts_no_process():
    assert set(ordered_map(call, [os.getpid] * 1000, jobs=None)) == {os.getpid()}


@pytest.mark.parametrize(("count", "moves"), [(1, False), (2, False), (40, True)])
def test_a_run_moves_to_processes_only_if_much_of_it_is_left(monkeypatch, count, moves):
    ticks = itertools.count()
    monkeypatch.setattr(parallel.time, "perf_counter", lambda: next(ticks))  # 1 s for each item
    monkeypatch.setattr(parallel, "available_cores", lambda: 2)
    first, *rest = ordered_map(call, [os.getpid] * count, jobs=None)
    assert (first, len(rest)) == (os.getpid(), count - 1)
    assert all((pid != os.getpid()) == moves for pid in rest)


def test_items_are_read_only_a_limited_way_ahead():
    items = itertools.count()
    with closing(ordered_map(abs, items, jobs=2)) as results:
        assert list(itertools.islice(results, 20_000)) == list(range(20_000))
    assert next(items) < 25_000


def test_closing_stops_work_that_is_in_progress():
    with closing(ordered_map(time.sleep, [0, 60, 60], jobs=2)) as results:
        next(results)
        workers = multiprocessing.active_children()
    assert {bool(worker.exitcode) for worker in workers} == {True}  # none ended by itself


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_error_comes_after_the_results_before_it(jobs):
    results = ordered_map(partial(truediv, 1), range(-100, 100), jobs=jobs)
    assert len(list(itertools.islice(results, 100))) == 100
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_a_process_that_dies_raises_an_error_and_does_not_hang():
    with pytest.raises(WorkerError, match="ended early"):
        list(ordered_map(os._exit, [1, 1, 1], jobs=2))


@pytest.mark.parametrize("where", [{"jobs": 0}, {"jobs": 1.5}, {"jobs": 2, "scheduler": "x"}])
def test_bad_jobs_are_refused(where):
    with pytest.raises(InputError, match="`jobs`"):
        list(ordered_map(abs, [1], **where))


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_while_a_process_starts_is_not_lost(monkeypatch):
    start = multiprocessing.context.SpawnProcess.start
    presses = iter([True])

    def interrupted_start(process):
        if next(presses, False):
            os.kill(os.getpid(), signal.SIGINT)
        start(process)

    monkeypatch.setattr(multiprocessing.context.SpawnProcess, "start", interrupted_start)
    with pytest.raises(KeyboardInterrupt):
        list(ordered_map(abs, range(10), jobs=2))
    assert not multiprocessing.active_children()
