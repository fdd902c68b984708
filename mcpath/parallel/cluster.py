"""The workers of an existing Dask cluster."""

import logging
import pickle
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

from mcpath.model.errors import Fault, InputError, WorkerError
from mcpath.model.text import join_names
from mcpath.parallel.chunks import run_chunk

_DISTRIBUTION = "mcpath-planner"
_CONNECT_SECONDS = 2
_FIRST_WORKER_SECONDS = 10

_thread_state = threading.local()


class Cluster:
    """`Workers` behind a Dask scheduler, which gives the chunks of a lost worker to the others."""

    def __init__(self, function: bytes, address: str) -> None:
        self._address = address
        self._client = _connect(address)
        try:
            with self._translate_errors():
                self.count = self._count_threads()
                self._check_versions(_own_version())
                # Unlike scattered data, a task's result is computed again if its worker is lost.
                self._function = self._client.submit(bytes, function, pure=False)
        except BaseException:
            self.close()
            raise

    def submit(self, chunk: bytes) -> Callable[[], bytes]:
        with self._translate_errors():
            future = self._client.submit(_run_task, self._function, chunk, pure=False)
        return partial(self._wait, future)

    def close(self) -> None:
        # Dask logs a traceback if it is closed while it tries to reach a lost scheduler.
        log = logging.getLogger("distributed.client")
        was_disabled, log.disabled = log.disabled, True
        try:
            self._client.close()
        finally:
            log.disabled = was_disabled

    def _wait(self, future: Any) -> bytes:
        with self._translate_errors():
            return bytes(future.result())

    def _count_threads(self) -> int:
        try:
            self._client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            cause = f"the Dask scheduler at {self._address} has no workers"
            raise InputError(Fault(cause, f"start one: `dask worker {self._address}`")) from None
        return max(1, sum(self._client.nthreads().values()))

    def _check_versions(self, ours: str) -> None:
        """Require this release everywhere, because another might choose a different equal route.

        The scheduler needs it too, because it unpickles the tasks.
        """
        versions = self._client.run(version, _DISTRIBUTION, on_error="return")
        try:
            versions[self._address] = self._client.run_on_scheduler(version, _DISTRIBUTION)
        except ImportError:
            versions[self._address] = None
        if others := sorted(address for address, theirs in versions.items() if theirs != ours):
            cause = f"{_DISTRIBUTION} {ours} is not installed at {join_names(others, most=3)}"
            raise InputError(Fault(cause, "install it for the scheduler and for every worker"))

    @contextmanager
    def _translate_errors(self) -> Iterator[None]:
        """Turn the errors that Dask raises for a lost worker or scheduler into WorkerError."""
        from distributed import KilledWorker
        from distributed.client import ClosedClientError

        try:
            yield
        except KilledWorker:
            cause = f"the workers of {self._address} keep crashing on the same task"
            raise WorkerError(f"{cause}; see their logs") from None
        except (CancelledError, ClosedClientError, OSError):
            raise WorkerError(
                f"the connection to the Dask scheduler at {self._address} was lost"
            ) from None


def _own_version() -> str:
    return version(_DISTRIBUTION)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        fix = 'in the folder that mcpath was installed from, run pip install ".[cluster]"'
        raise InputError(Fault("`scheduler` needs Dask", fix)) from None
    client: Any = distributed.Client
    fix = "give the address that `dask scheduler` prints, such as tcp://HOST:8786"
    if not address.strip():
        raise InputError(Fault("`scheduler` is empty", fix))
    try:
        return client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        raise InputError(Fault(f"no Dask scheduler answers at {address!r}", fix)) from None


def _run_task(function: bytes, chunk: bytes) -> bytes:
    """Run a chunk. Each thread keeps its own copy of the function, so its caches are reused."""
    if getattr(_thread_state, "pickled", None) != function:
        _thread_state.function, _thread_state.pickled = pickle.loads(function), function
    return run_chunk(_thread_state.function, chunk)
