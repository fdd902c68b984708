"""Errors and notes, each with its place, its cause and the likely fix."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mcpath.model.text import join_names

# Messages put the user's own text in quotes, so a match next to a quote is not a keyword.
_KEYWORD = re.compile(r"""(?<!['"\w])`(?P<name>[a-z_]+)(='?(?P<value>[^`]*?)'?)?`(?!['"\w])""")


class McpathError(Exception):
    """The root of every error that mcpath raises."""


class SolverError(McpathError):
    """A bug of ours: a solver failed, or its answer did not pass the final check."""


class WorkerError(McpathError):
    """A process or a cluster that the work was given to was lost."""


@dataclass(frozen=True, slots=True)
class Place:
    """Where something stands in the user's input."""

    file: str = ""
    line: int | None = None
    element: str = ""

    def __str__(self) -> str:
        line = "" if self.line is None else f"line {self.line}"
        return ", ".join(part for part in (self.file, line, self.element) if part)


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong with the input.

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
    """Bad input. Holds every fault found, and prints one to a line."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


@dataclass(frozen=True, slots=True)
class Note:
    """An assumption made about the input; a warning if it could change a verdict."""

    text: str
    warning: bool = False


def keyword(name: str, value: object = None) -> str:
    """An option as an error message writes it: as a Python keyword, between backticks.

    >>> keyword("max_cost"), keyword("protect", "overlap")
    ('`max_cost`', "`protect='overlap'`")
    """
    return f"`{name}`" if value is None else f"`{name}={value!r}`"


def with_flags(message: str) -> str:
    """The message with each keyword replaced by its command-line flag.

    >>> with_flags("`max_hops` needs `protect='overlap'` or `all_pairs=True`")
    '--max-hops needs --protect overlap or --all-pairs'
    """

    def as_flag(match: re.Match[str]) -> str:
        flag = "--" + match["name"].replace("_", "-")
        return flag if match["value"] in (None, "True") else f"{flag} {match['value']}"

    return _KEYWORD.sub(as_flag, message)


def join_faults(faults: Sequence[Fault], place: Place) -> str:
    """The faults of one row, after its place. Advice that repeats is given once.

    >>> join_faults([Fault("no A", "see B"), Fault("no C", "see B")], Place("x.csv", 2))
    'x.csv, line 2: no A; see B. Also, no C'
    """
    first = {fault.fix: fault for fault in reversed(faults)}
    *others, last = (str(Fault(x.cause, x.fix if first[x.fix] is x else "")) for x in faults)
    ended = (text if text.endswith("?") else f"{text}." for text in others)
    return with_flags(str(Fault(" Also, ".join([*ended, last]), place=place)))


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A suggestion from the known names, or "" if none is close.

    >>> did_you_mean("lisbn", ["Lisbon", "Madrid"])
    "did you mean 'Lisbon'?"
    """
    spellings = {candidate.casefold(): candidate for candidate in known}
    close = difflib.get_close_matches(name.casefold(), spellings, n=3)
    if not close:
        return ""
    return f"did you mean {join_names([repr(spellings[match]) for match in close], 'or')}?"
