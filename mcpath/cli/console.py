"""Results go to standard output; notes, warnings and errors go to standard error."""

import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

import typer

from mcpath.cli.destination import Destination
from mcpath.formats.output_files import write_atomically
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.text import count_noun, join_names
from mcpath.reports.output.formatting import printable, risk_counts
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import terminal_width, wrapped_text
from mcpath.reports.output.writers import WRITERS, TextWriter, save_report


def escape_unsupported_characters() -> None:
    """Write a character that the console cannot show as an escape, instead of failing."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def use_utf8_output() -> None:
    """Write UTF-8 with LF line ends on every system, for output that a program reads."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def show_report(report: Report, output: Destination, *inputs: str | None) -> None:
    """Write a report to standard output, or atomically to a file.

    `inputs` are the files that the command read. If a pipe closes early, this returns normally,
    so the command keeps its exit status.
    """
    writer = WRITERS[output.format]
    if output.file is not None:
        with write_atomically(output.file) as binary:
            save_report(report, output.format, binary, list(dict.fromkeys(filter(None, inputs))))
        headline = report.headline()
        note(f"wrote {output.file}. {headline}" if headline else f"wrote {output.file}")
    elif isinstance(writer, TextWriter):
        if output.format != "table":
            use_utf8_output()
        with until_pipe_closes(sys.stdout):
            writer.write(report, sys.stdout)
    else:
        raise ValueError(f"{output.format} cannot be written to standard output")


def is_on_screen(output: Destination) -> bool:
    """Whether the report is a table on a terminal, so that its messages need not be repeated."""
    return output.format == "table" and output.file is None and sys.stdout.isatty()


@contextmanager
def until_pipe_closes(stream: TextIO) -> Iterator[None]:
    """End the block quietly if nobody reads the stream any more, as after `| head`."""
    try:
        yield
        stream.flush()
    except OSError as os_error:
        closed_on_windows = os.name == "nt" and os_error.errno == errno.EINVAL
        if not (isinstance(os_error, BrokenPipeError) or closed_on_windows):
            raise
        # Python flushes the stream again at exit, and that must not fail.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def describe_size(network: Network) -> str:
    """The size of a network in words, such as "3 nodes, 2 links and 1 SRLG"."""
    counts = {"node": len(network.nodes), "link": len(network.links), **risk_counts(network)}
    return join_names([count_noun(count, noun) for noun, count in counts.items()])


def show_notes(notes: Iterable[Note]) -> None:
    """Print each note, as a warning if it is one."""
    for item in notes:
        if item.warning:
            warn(item.text)
        else:
            note(item.text)


def note(text: str) -> None:
    """Print a note on standard error."""
    _print_message("note", "cyan", text)


def warn(text: str) -> None:
    """Print a warning on standard error."""
    _print_message("warning", "yellow", text)


def error(text: str) -> None:
    """Print an error on standard error."""
    _print_message("error", "red", text)


def _print_message(kind: str, color: str, text: str) -> None:
    label = f"{kind}:"
    message = f"{label} {printable(text)}"
    if sys.stderr.isatty():
        # A terminal would break a long line inside a word. In a log, a message stays on one line.
        message = "\n  ".join(wrapped_text(message).lines(terminal_width() - 2))
        if not os.environ.get("NO_COLOR"):
            message = typer.style(label, fg=color, bold=True) + message.removeprefix(label)
    with until_pipe_closes(sys.stderr):
        typer.echo(message, file=sys.stderr)
