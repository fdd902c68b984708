"""Writes a batch's results as they arrive, with a progress bar, and in whole lines on Ctrl-C."""

import io
import os
import signal
import sys
import threading
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager, redirect_stdout
from itertools import chain, islice
from types import FrameType

from mcpath.cli import console
from mcpath.cli.destination import Destination
from mcpath.cli.progress import Progress, progress
from mcpath.planning.batch.results import DemandResult
from mcpath.planning.batch.run import Batch
from mcpath.reports.batch import PAGE_ROWS

# The bar must be erased before results are printed on the same terminal, so results are printed
# in pages. JSON is a single page, because its last line is unfinished until the end.
_PAGE_SIZES = {"table": PAGE_ROWS, "json": None, "jsonl": 1, "csv": 1}


@contextmanager
def stream_results(batch: Batch, output: Destination) -> Iterator[Iterator[DemandResult]]:
    """Run the batch while the block reads and writes its results."""
    bar, to_file = _ProgressBar(batch), output.file is not None
    on_terminal = not to_file and sys.stdout.isatty() and sys.stderr.isatty()
    with_bar = (
        bar.show_between_pages(_PAGE_SIZES[output.format]) if on_terminal else bar.show_always()
    )
    with _delay_interrupts() as handler, closing(batch), closing(with_bar):
        results = handler.allow_between(with_bar)
        # Wait for the first result, so that a run that cannot start prints no header. A file is
        # opened before the run instead, so that a bad file name is reported at once.
        yield results if to_file else chain(list(islice(results, 1)), results)


class _ProgressBar:
    """The progress of a batch. It keeps its count when it is erased and shown again."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self._state = Progress("Routing")
        self._total: int | None = None
        if sys.stderr.isatty():
            # Counting a long table takes seconds, and the first results should not wait for that.
            threading.Thread(target=self._count_demands, daemon=True).start()

    def show_always(self) -> Generator[DemandResult, None, None]:
        """Yield the results, with the bar on the screen all the time."""
        with self._visible():
            yield from self._batch

    def show_between_pages(self, page_size: int | None) -> Generator[DemandResult, None, None]:
        """Yield the results, with the bar on the screen only while a page is being computed."""
        while True:
            with self._visible():
                page = list(islice(self._batch, page_size))
            if not page:
                return
            yield from page

    @contextmanager
    def _visible(self) -> Iterator[None]:
        done = self._state.done
        with progress(self._state.text) as self._state:
            self._state.done, self._state.total = done, self._total
            self._batch.on_progress = self._state.advance
            yield

    def _count_demands(self) -> None:
        self._total = self._state.total = self._batch.total()


class _InterruptHandler:
    """Delays Ctrl-C while a result is being written. A second Ctrl-C is never delayed."""

    def __init__(self) -> None:
        self.is_pending = False
        self._is_allowed = False

    def __call__(self, signal_number: int, frame: FrameType | None) -> None:
        if self._is_allowed or self.is_pending:
            raise KeyboardInterrupt
        self.is_pending = True

    def allow_between(self, results: Iterator[DemandResult]) -> Iterator[DemandResult]:
        """Yield the results, and allow Ctrl-C only while the next one is being computed."""
        self._is_allowed = True
        for result in results:
            self._is_allowed = False
            yield result
            self._is_allowed = True
            if self.is_pending:
                raise KeyboardInterrupt
        self._is_allowed = False


@contextmanager
def _delay_interrupts() -> Iterator[_InterruptHandler]:
    """Delay Ctrl-C until the handler allows it or the block ends."""
    handler = _InterruptHandler()
    with ExitStack() as stack:
        is_main = threading.current_thread() is threading.main_thread()
        if is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            previous = signal.signal(signal.SIGINT, handler)
            stack.callback(signal.signal, signal.SIGINT, previous)
        stdout = sys.stdout
        if isinstance(getattr(stdout, "buffer", None), io.FileIO):
            # With PYTHONUNBUFFERED, Python drops the rest of a write that a signal interrupts.
            buffered = os.fdopen(
                stdout.fileno(), "w", encoding=stdout.encoding, errors=stdout.errors, closefd=False
            )
            stack.enter_context(redirect_stdout(stack.enter_context(buffered)))
        try:
            yield handler
        finally:
            with console.until_pipe_closes(sys.stdout):  # Ctrl-C may have ended the reader too
                sys.stdout.flush()
    if handler.is_pending:
        raise KeyboardInterrupt
