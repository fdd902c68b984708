"""A lazy, ordered map that runs in this process, in worker processes or on a Dask cluster."""

import os
import pickle
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from itertools import chain, islice
from typing import TypeVar

from mcpath.model.errors import Fault, InputError
from mcpath.model.validation import check_integer, raise_faults
from mcpath.parallel.chunks import Workers, map_in_chunks

Item = TypeVar("Item")
Result = TypeVar("Result")

_SAMPLE_SECONDS = 0.5  # how long to work in this process before estimating the work that is left
_LONG_RUN_SECONDS = 2  # with this much work left, starting processes saves time


def ordered_map(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> Generator[Result, None, None]:
    """Like `map`, but on `jobs` processes or on the Dask cluster at `scheduler`.

    `jobs=None` uses every core, but only after a run turns out to be long. Memory use does not
    grow with the number of items. Closing the generator stops the workers.

    The function, items and results must be picklable. The function is sent to each worker only
    once, so bind large data such as a network to it with `functools.partial`.

    >>> list(ordered_map(abs, [-2, 1, -3], jobs=None))
    [2, 1, 3]
    """
    check_workers(jobs, scheduler)
    remaining = iter(items)
    if scheduler is None and (jobs or available_cores()) == 1:
        yield from map(function, remaining)
        return
    if scheduler is None and jobs is None:
        left_over = yield from _map_while_short(function, remaining)
        if left_over is None:
            return
        remaining = left_over
    workers = _start_workers(pickle.dumps(function), jobs or available_cores(), scheduler)
    with closing(workers):
        yield from map_in_chunks(workers, remaining)


def check_workers(jobs: int | None, scheduler: str | None) -> None:
    """Raise InputError if `jobs` is not valid, or is given together with `scheduler`."""
    raise_faults(check_integer("jobs", 1 if jobs is None else jobs, 1))
    if scheduler is not None and jobs not in (None, 1):
        raise InputError(Fault("`jobs` and `scheduler` cannot be used together", "give only one"))


def available_cores() -> int:
    """Count the cores that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _map_while_short(
    function: Callable[[Item], Result], items: Iterator[Item]
) -> Generator[Result, None, Iterator[Item] | None]:
    """Yield results from this process until the run turns out to be long.

    Returns the items that are left at that point, or None if all are done.
    """
    upcoming: deque[Item] = deque()
    done, seconds = 0, 0.0
    while True:
        look_ahead = 1
        if seconds > _SAMPLE_SECONDS:
            look_ahead = max(2, round(_LONG_RUN_SECONDS * done / seconds))
        upcoming.extend(islice(items, max(0, look_ahead - len(upcoming))))
        if not upcoming:
            return None
        if seconds > _SAMPLE_SECONDS and len(upcoming) >= look_ahead:
            return chain(upcoming, items)
        started = time.perf_counter()
        result = function(upcoming.popleft())
        done, seconds = done + 1, seconds + time.perf_counter() - started
        yield result


def _start_workers(function: bytes, jobs: int, scheduler: str | None) -> Workers:
    if scheduler is None:
        from mcpath.parallel.processes import Processes

        return Processes(function, jobs)
    from mcpath.parallel.cluster import Cluster

    return Cluster(function, scheduler)
