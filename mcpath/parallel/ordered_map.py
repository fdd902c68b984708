"""A lazy, ordered map that runs here, in other processes, or on a Dask cluster."""

import os
import pickle
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

from mcpath.model.errors import Fault, InputError
from mcpath.model.validation import check_integer, raise_faults

Item = TypeVar("Item")
Result = TypeVar("Result")

_PATIENCE_SECONDS = 0.5  # of work done here before the length of a run is judged
_LONG_SECONDS = 2  # of work still to do, which repays starting processes
_CHUNK_SECONDS = 0.1
_LARGEST_CHUNK = 250
_CHUNKS_PER_WORKER = 8  # in flight; this bounds memory, and lets others go on past a slow chunk


class Workers(Protocol):
    """Somewhere to call `run_chunk`, with a function that each worker is sent once."""

    @property
    def count(self) -> int: ...

    def submit(self, chunk: bytes) -> Callable[[], bytes]:
        """Start on a chunk. Gives a function that waits for the answer."""

    def close(self) -> None:
        """Drop all work at once."""


def ordered_map(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> Generator[Result, None, None]:
    """Like `map`, on `jobs` processes or on the Dask cluster at `scheduler`, in flat memory.

    `jobs=None` uses every core, but only once a run proves long. The function, items and results
    must pickle. The function is sent once, so bind a network to it with `functools.partial`.
    Closing the generator stops the workers.

    >>> list(ordered_map(abs, [-2, 1, -3], jobs=None))
    [2, 1, 3]
    """
    check_workers(jobs, scheduler)
    rest = iter(items)
    if scheduler is None and (jobs or cores()) == 1:
        yield from map(function, rest)
        return
    if scheduler is None and jobs is None:
        long_rest = yield from _while_short(function, rest)
        if long_rest is None:
            return
        rest = long_rest
    workers = _start(pickle.dumps(function), jobs or cores(), scheduler)
    try:
        yield from _in_chunks(workers, rest)
    finally:
        workers.close()


def check_workers(jobs: int | None, scheduler: str | None) -> None:
    """InputError unless these name one place to work."""
    raise_faults(check_integer("jobs", 1 if jobs is None else jobs, 1))
    if scheduler is not None and jobs not in (None, 1):
        raise InputError(Fault("`jobs` and `scheduler` cannot be used together", "give only one"))


def cores() -> int:
    """How many cores this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def run_chunk(function: Callable[[Any], Any], chunk: bytes) -> bytes:
    """A worker's whole task: the results, the seconds they took, and the error that ended them."""
    started, results, failure = time.perf_counter(), [], None
    try:
        for item in pickle.loads(chunk):
            results.append(function(item))
    except Exception as error:
        import traceback

        error.add_note(f"In a worker:\n{traceback.format_exc()}")
        failure = error
    return pickle.dumps((results, time.perf_counter() - started, failure))


def _while_short(
    function: Callable[[Item], Result], items: Iterator[Item]
) -> Generator[Result, None, Iterator[Item] | None]:
    """Work here until the items end, or enough lie ahead for a long run; those are returned."""
    ahead: deque[Item] = deque()
    done, seconds = 0, 0.0
    while True:
        wanted = 1
        if seconds > _PATIENCE_SECONDS:
            wanted = max(2, round(_LONG_SECONDS * done / seconds))
        ahead.extend(islice(items, max(0, wanted - len(ahead))))
        if not ahead:
            return None
        if len(ahead) >= wanted > 1:
            return chain(ahead, items)
        started = time.perf_counter()
        result = function(ahead.popleft())
        done, seconds = done + 1, seconds + time.perf_counter() - started
        yield result


def _start(function: bytes, jobs: int, scheduler: str | None) -> Workers:
    if scheduler is None:
        from mcpath.parallel.processes import Processes

        return Processes(function, jobs)
    from mcpath.parallel.cluster import Cluster

    return Cluster(function, scheduler)


def _in_chunks(workers: Workers, items: Iterator[Any]) -> Iterator[Any]:
    """Chunks start at one item, so that results come at once, and grow to suit the pace."""
    pending: deque[Callable[[], bytes]] = deque()
    size = 1
    while True:
        while len(pending) < _CHUNKS_PER_WORKER * workers.count and (
            chunk := list(islice(items, size))
        ):
            pending.append(workers.submit(pickle.dumps(chunk)))
        if not pending:
            return
        results, seconds, failure = pickle.loads(pending.popleft()())
        yield from results
        if failure:
            raise failure
        fitting = int(_CHUNK_SECONDS * len(results) / max(seconds, 1e-9))
        size = max(1, min(fitting, 4 * len(results), _LARGEST_CHUNK))
