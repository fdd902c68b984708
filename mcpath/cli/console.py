"""Results go to standard output; notes, warnings and errors go to standard error."""

import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

import typer

from mcpath.formats.files import write_atomically
from mcpath.model.errors import Note
from mcpath.reports.output.formatting import printable
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import terminal_width, wrapped_text
from mcpath.reports.output.writers import WRITERS, OutputFormat


def prepare_streams() -> None:
    """Have a character that the console lacks written as an escape, rather than fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def use_plain_lines() -> None:
    """Write UTF-8 with bare line feeds on any system, for a program to read."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def show_report(report: Report, output: OutputFormat, file: str | Path | None = None) -> None:
    """Write a report to standard output, or whole or not at all to a file.

    If the reader of a pipe leaves early, this returns, and the command keeps its exit status.
    """
    if file is not None:
        _save_report(report, output, file)
        return
    if output != "table":
        use_plain_lines()
    with until_pipe_closes(sys.stdout):
        WRITERS[output].write(report, sys.stdout)


def is_on_screen(output: OutputFormat) -> bool:
    """Whether a report is a table that someone sees, so that nothing in it needs saying again."""
    return output == "table" and sys.stdout.isatty()


def _save_report(report: Report, output: OutputFormat, file: str | Path) -> None:
    with write_atomically(file) as binary:
        text = io.TextIOWrapper(binary, "utf-8", errors="backslashreplace", newline="\n")
        try:
            WRITERS[output].write(report, text)
        finally:
            text.detach()


@contextmanager
def until_pipe_closes(stream: TextIO) -> Iterator[None]:
    """End the block quietly if nobody reads the stream any more, as after `| head`."""
    try:
        yield
        stream.flush()
    except OSError as failure:
        closed_on_windows = os.name == "nt" and failure.errno == errno.EINVAL
        if not (isinstance(failure, BrokenPipeError) or closed_on_windows):
            raise
        # Python flushes once more as it exits, which must find somewhere to write.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def show_notes(notes: Iterable[Note]) -> None:
    for each in notes:
        (warn if each.warning else note)(each.text)


def note(text: str) -> None:
    _tell("note", "cyan", text)


def warn(text: str) -> None:
    _tell("warning", "yellow", text)


def error(text: str) -> None:
    _tell("error", "red", text)


def _tell(kind: str, color: str, text: str) -> None:
    label = f"{kind}:"
    message = f"{label} {printable(text)}"
    if sys.stderr.isatty():
        # A terminal would break a long line within a word; a log keeps each message on one.
        message = "\n  ".join(wrapped_text(message).lines(terminal_width() - 2))
        if not os.environ.get("NO_COLOR"):
            message = typer.style(label, fg=color, bold=True) + message.removeprefix(label)
    with until_pipe_closes(sys.stderr):
        typer.echo(message, file=sys.stderr)
