"""Worker processes on this machine.

The standard pools are not suitable: `ProcessPoolExecutor` cannot stop a running task, and
`multiprocessing.Pool` waits forever if a worker is killed.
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
from mcpath.parallel.chunks import run_chunk

_SPAWN = multiprocessing.get_context("spawn")  # forking is unsafe once there are threads


class Processes:
    """`Workers` that are up to `count` processes.

    Each process is started and used by its own thread, because Ctrl-C only interrupts the main one.
    """

    def __init__(self, function: bytes, count: int) -> None:
        self.count = count
        self._function = function
        self._threads = ThreadPoolExecutor(count)
        self._thread_state = threading.local()
        self._processes: dict[Connection, BaseProcess] = {}
        self._start_lock = threading.Lock()
        self._is_closed = False

    def submit(self, chunk: bytes) -> Callable[[], bytes]:
        return self._threads.submit(self._run_in_process, chunk).result

    def close(self) -> None:
        with self._start_lock:
            self._is_closed = True
        for process in self._processes.values():
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for connection, process in self._processes.items():
            process.join()
            connection.close()

    def _run_in_process(self, chunk: bytes) -> bytes:
        try:
            if not hasattr(self._thread_state, "connection"):
                self._thread_state.connection = self._start_process()
            connection: Connection = self._thread_state.connection
            connection.send_bytes(chunk)
            return connection.recv_bytes()
        except (EOFError, OSError):
            cause = (
                "a worker process ended early: it was killed, it ran out of memory, or the script "
                'that started it has no `if __name__ == "__main__":` guard'
            )
            raise WorkerError(cause) from None

    def _start_process(self) -> Connection:
        with self._start_lock:
            if self._is_closed:
                raise EOFError
            _block_interrupts()
            ours, theirs = _SPAWN.Pipe()
            process = _SPAWN.Process(target=_serve, args=(theirs,), daemon=True)
            with theirs:
                process.start()
            self._processes[ours] = process
        ours.send_bytes(self._function)
        return ours


def _serve(connection: Connection) -> None:
    """The main loop of a worker: receive the function, and then run chunks."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent handles Ctrl-C
    with suppress(EOFError, OSError):  # the parent has ended
        function = pickle.loads(connection.recv_bytes())
        while True:
            connection.send_bytes(run_chunk(function, connection.recv_bytes()))


def _block_interrupts() -> None:
    """Block Ctrl-C in this thread. Its child inherits that, and so never prints a traceback."""
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # starting it later would remove the block
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
