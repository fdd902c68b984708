"""Worker processes on this machine.

Neither of the standard pools will do: `ProcessPoolExecutor` cannot stop a running task, and
`multiprocessing.Pool` waits for ever if a worker is killed.
"""

import multiprocessing
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from mcpath.model.errors import WorkerError
from mcpath.parallel.ordered_map import run_chunk

_SPAWN = multiprocessing.get_context("spawn")  # forking is unsafe once there are threads


class Processes:
    """Up to `count` processes, each started and tended by a thread, which Ctrl-C does not reach."""

    def __init__(self, function: bytes, count: int) -> None:
        self.count = count
        self._function = function
        self._threads = ThreadPoolExecutor(count)
        self._of_this_thread = threading.local()
        self._started: dict[Connection, BaseProcess] = {}
        self._starting = threading.Lock()
        self._is_closed = False

    def submit(self, chunk: bytes) -> Callable[[], bytes]:
        return self._threads.submit(self._ask, chunk).result

    def close(self) -> None:
        with self._starting:
            self._is_closed = True
        for process in self._started.values():
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for connection, process in self._started.items():
            process.join()
            connection.close()

    def _ask(self, chunk: bytes) -> bytes:
        try:
            if not hasattr(self._of_this_thread, "connection"):
                self._of_this_thread.connection = self._start_one()
            connection: Connection = self._of_this_thread.connection
            connection.send_bytes(chunk)
            return connection.recv_bytes()
        except (EOFError, OSError):
            cause = (
                "a worker process ended early: it was killed, it ran out of memory, or the script "
                'that started it has no `if __name__ == "__main__":` guard'
            )
            raise WorkerError(cause) from None

    def _start_one(self) -> Connection:
        with self._starting:
            if self._is_closed:
                raise EOFError
            _block_interrupts()
            ours, theirs = _SPAWN.Pipe()
            process = _SPAWN.Process(target=_serve, args=(theirs,), daemon=True)
            with theirs:
                process.start()
            self._started[ours] = process
        ours.send_bytes(self._function)
        return ours


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    with suppress(EOFError, OSError):  # the parent has gone
        function = pickle.loads(connection.recv_bytes())
        while True:
            connection.send_bytes(run_chunk(function, connection.recv_bytes()))


def _block_interrupts() -> None:
    """For this thread and so for its child, which then prints no traceback on an early Ctrl-C."""
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # which would lift the block if it started later
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
