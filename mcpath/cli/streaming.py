"""Writing a batch's results while they are still being worked out."""

import sys
import threading
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from itertools import chain, islice

from mcpath.cli.interrupts import whole_lines
from mcpath.cli.progress import Progress, progress
from mcpath.planning.batch.results import DemandResult
from mcpath.planning.batch.run import Batch
from mcpath.reports.batch import PAGE_ROWS
from mcpath.reports.output.writers import OutputFormat

# A bar must be erased before results reach its terminal, so they are held back in pages. JSON is
# one page, since it leaves its last line open.
_PAGE_ON_TERMINAL = {"table": PAGE_ROWS, "json": None, "jsonl": 1, "csv": 1}


@contextmanager
def streaming(
    run: Batch, output: OutputFormat, *, to_file: bool
) -> Iterator[Iterator[DemandResult]]:
    """The results, for the block to write: under a progress bar, and in whole lines on Ctrl-C."""
    bar = _Bar(run)
    on_terminal = not to_file and sys.stdout.isatty() and sys.stderr.isatty()
    shown = bar.between_pages(_PAGE_ON_TERMINAL[output]) if on_terminal else bar.throughout()
    with whole_lines() as gate, closing(run), closing(shown):
        results = gate.through(shown)
        # A run that cannot start, as with an unreachable cluster, prints no header. A file is
        # opened first, though, so that a bad name wastes no run.
        yield results if to_file else chain(list(islice(results, 1)), results)


class _Bar:
    """One count of progress, however often its display is erased and shown again."""

    def __init__(self, run: Batch) -> None:
        self._run = run
        self._state = Progress("Routing")
        self._total: int | None = None
        if sys.stderr.isatty():
            # Counting a long table takes seconds, which the first results need not wait for.
            threading.Thread(target=self._count, daemon=True).start()

    def throughout(self) -> Generator[DemandResult, None, None]:
        with self._showing():
            yield from self._run

    def between_pages(self, size: int | None) -> Generator[DemandResult, None, None]:
        while True:
            with self._showing():
                page = list(islice(self._run, size))
            if not page:
                return
            yield from page

    @contextmanager
    def _showing(self) -> Iterator[None]:
        done = self._state.done
        with progress(self._state.text) as self._state:
            self._state.done, self._state.total = done, self._total
            self._run.watch = self._state.advance
            yield

    def _count(self) -> None:
        self._total = self._state.total = self._run.total()
