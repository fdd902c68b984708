"""Progress on standard error. It is shown only on a terminal, and only after a short delay."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from time import monotonic
from typing import Any

from mcpath.reports.output.formatting import printable

_DELAY_SECONDS = 0.4
_BAR_WIDTH = 30


@dataclass
class Progress:
    """The state of a task. Any thread may change it, and the display follows."""

    text: str
    total: int | None = None
    done: int = 0

    def advance(self, steps: int = 1) -> None:
        """Count finished steps."""
        self.done += steps

    def update(self, done: int, total: int) -> None:
        """Set the counts. A task of one step gets no bar."""
        self.done = done
        self.total = total if total > 1 else None


@contextmanager
def progress(text: str, total: int | None = None) -> Iterator[Progress]:
    """Show a spinner during the block, with a bar if the total is known, and then erase it."""
    state = Progress(text, total)
    if not sys.stderr.isatty():
        yield state
        return
    with ExitStack() as stack:
        timer = threading.Timer(_DELAY_SECONDS, lambda: stack.enter_context(_display(state)))
        timer.start()
        try:
            yield state
        finally:
            timer.cancel()
            timer.join()


def _display(state: Progress) -> Any:
    """A context manager that keeps the progress line on the screen."""
    from rich.console import Console
    from rich.live import Live

    console = Console(stderr=True)
    return Live(
        get_renderable=_renderer(state, ascii_only=console.options.ascii_only),
        console=console,
        transient=True,
        refresh_per_second=8,
        redirect_stdout=False,
    )


def _renderer(state: Progress, *, ascii_only: bool) -> Callable[[], Any]:
    """A function that draws the current state as one line."""
    from rich.progress_bar import ProgressBar
    from rich.spinner import Spinner
    from rich.table import Table
    from rich.text import Text

    spinner = Spinner("line" if ascii_only else "dots")
    started = monotonic() - _DELAY_SECONDS

    def draw() -> Table:
        cells: list[Any] = [spinner, Text(printable(state.text))]
        if state.total:
            cells += [ProgressBar(state.total, state.done, _BAR_WIDTH)]
            cells += [f"{state.done:,} of {state.total:,}"]
        elif state.done:
            cells += [f"{state.done:,}"]
        row = Table.grid(padding=(0, 1))
        row.add_row(*cells, Text(f"({monotonic() - started:.0f} s)", "dim"))
        return row

    return draw
