"""Sending work to workers in chunks, which is the same for processes and for a cluster."""

import pickle
import time
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, Protocol

_CHUNK_SECONDS = 0.1
_MAX_CHUNK_SIZE = 250
# This limits memory use, and lets the other workers continue while one has a slow chunk.
_PENDING_CHUNKS_PER_WORKER = 8


class Workers(Protocol):
    """A group of `count` workers that call `run_chunk`. Each receives the function only once."""

    count: int

    def submit(self, chunk: bytes) -> Callable[[], bytes]:
        """Start work on a chunk, and return a function that waits for its results."""

    def close(self) -> None:
        """Stop all work at once."""


def map_in_chunks(workers: Workers, items: Iterator[Any]) -> Iterator[Any]:
    """Yield the workers' result for each item, in the order of the items.

    The first chunks hold one item, so that the first results come quickly. Later chunks grow
    until each takes about `_CHUNK_SECONDS`.
    """
    pending: deque[Callable[[], bytes]] = deque()
    max_pending = _PENDING_CHUNKS_PER_WORKER * workers.count
    size = 1
    while True:
        while len(pending) < max_pending and (chunk := list(islice(items, size))):
            pending.append(workers.submit(pickle.dumps(chunk)))
        if not pending:
            return
        wait_for_oldest = pending.popleft()
        results, seconds, error = pickle.loads(wait_for_oldest())
        yield from results
        if error:
            raise error
        ideal_size = int(_CHUNK_SECONDS * len(results) / max(seconds, 1e-9))
        size = max(1, min(ideal_size, 4 * len(results), _MAX_CHUNK_SIZE))


def run_chunk(function: Callable[[Any], Any], chunk: bytes) -> bytes:
    """Run a chunk in a worker. Return the results, the seconds taken and any error, pickled."""
    started, results, failure = time.perf_counter(), [], None
    try:
        for item in pickle.loads(chunk):
            results.append(function(item))
    except Exception as error:
        import traceback

        error.add_note(f"In a worker:\n{traceback.format_exc()}")
        failure = error
    return pickle.dumps((results, time.perf_counter() - started, failure))
