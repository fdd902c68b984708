"""Errors and notes, each with its place, its cause and the likely fix."""

import difflib
import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mcpath.model.text import join_names

# Messages put the user's own text in quotes, so a match next to a quote is not a keyword.
_KEYWORD = re.compile(r"""(?<!['"\w])`(?P<name>[a-z_]+)(='?(?P<value>[^`]*?)'?)?`(?!['"\w])""")


class McpathError(Exception):
    """The base class of every error that mcpath raises."""


class SolverError(McpathError):
    """A bug in mcpath: a solver failed, or its answer did not pass the final check."""


class WorkerError(McpathError):
    """A worker process ended early, or the connection to a cluster was lost."""


@dataclass(frozen=True, slots=True)
class Place:
    """A location in the user's input.

    Attributes:
        file: The name of the file, or "" if the input is not a file.
        line: The line or row, counted from 1, if it is known.
        element: The item at that location, such as "link 'A-B'", or "".
    """

    file: str = ""
    line: int | None = None
    element: str = ""

    def __str__(self) -> str:
        line = "" if self.line is None else f"line {self.line}"
        return ", ".join(part for part in (self.file, line, self.element) if part)


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing that is wrong with the input.

    Attributes:
        cause: What is wrong.
        fix: How to correct it, or "" if there is no advice.
        place: Where it is.

    Examples:
        >>> print(Fault("there is no node 'Nise'", "did you mean 'Nice'?", Place("net.yaml", 2)))
        net.yaml, line 2: there is no node 'Nise'; did you mean 'Nice'?
    """

    cause: str
    fix: str = ""
    place: Place = Place()

    def __str__(self) -> str:
        text = f"{self.cause}; {self.fix}" if self.fix else self.cause
        return f"{self.place}: {text}" if str(self.place) else text


class InputError(McpathError):
    """Bad input. Its message has one line for each fault.

    Attributes:
        faults: Every `Fault` that was found.
    """

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


@dataclass(frozen=True, slots=True)
class Note:
    """An assumption that mcpath made about the input.

    Attributes:
        text: The assumption, in words.
        warning: True if it could change a verdict.
    """

    text: str
    warning: bool = False


def keyword(name: str, value: object = None) -> str:
    """Write an option for an error message: as a Python keyword, between backticks.

    >>> keyword("max_cost"), keyword("protect", "overlap")
    ('`max_cost`', "`protect='overlap'`")
    """
    return f"`{name}`" if value is None else f"`{name}={value!r}`"


def with_flags(message: str) -> str:
    """Replace each keyword in a message with its command-line flag.

    >>> with_flags("`max_hops` needs `protect='overlap'` or `all_pairs=True`")
    '--max-hops needs --protect overlap or --all-pairs'
    >>> with_flags("use `column='source=A End'`")
    "use --column 'source=A End'"
    """

    def as_flag(match: re.Match[str]) -> str:
        flag = "--" + match["name"].replace("_", "-")
        value = match["value"]
        if value in (None, "True"):
            return flag
        return f"{flag} {shlex.quote(value) if ' ' in value else value}"

    return _KEYWORD.sub(as_flag, message)


def join_faults(faults: Sequence[Fault], place: Place) -> str:
    """Join the faults of one row into a `reason`. Advice that repeats is given only once.

    >>> join_faults([Fault("no A", "see B"), Fault("no C", "see B")], Place("x.csv", 2))
    'x.csv, line 2: no A; see B. Also, no C'
    """
    text, fixes_given = "", set()
    for fault in faults:
        if text:
            text += " Also, " if text.endswith("?") else ". Also, "
        text += str(Fault(fault.cause, "" if fault.fix in fixes_given else fault.fix))
        fixes_given.add(fault.fix)
    return with_flags(str(Fault(text, place=place)))


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Suggest the known names that are close to `name`. Return "" if none is.

    >>> did_you_mean("lisbn", ["Lisbon", "Madrid"])
    "did you mean 'Lisbon'?"
    """
    spellings = {candidate.casefold(): candidate for candidate in known}
    close = difflib.get_close_matches(name.casefold(), spellings, n=3)
    if not close:
        return ""
    return f"did you mean {join_names([repr(spellings[match]) for match in close], 'or')}?"
