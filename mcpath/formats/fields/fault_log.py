"""Collecting the faults and notes found while a file is read."""

import re
from collections.abc import Iterable, Sequence

from mcpath.model.errors import Fault, InputError, Note, Place, did_you_mean
from mcpath.model.text import join_names

_MAX_CAUSES = 200
_MAX_EXAMPLES = 3  # the places that a message names when many faults are alike
MAX_SUGGESTIONS = 20  # each suggestion searches all known names, which is slow
# The parts of a message that differ between faults with one cause: quoted text and numbers.
_VALUE = re.compile(r"""(?<!\w)('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*)(?!\w)""")
_VALUE_LIST = re.compile(r"_((,| and| or| >) _)+( more)?")


class BadValueError(Exception):
    """A value that cannot be read. The code that catches this adds the key and the place."""

    def __init__(self, problem: str, fix: str = "") -> None:
        super().__init__(problem, fix)
        self.problem, self.fix = problem, fix


class FaultLog:
    """Faults and notes in the order found, without repeats."""

    def __init__(self) -> None:
        self.faults: dict[Fault, None] = {}
        self.notes: dict[Note, None] = {}
        self._causes: set[tuple[str, str]] = set()

    def add(self, fault: Fault) -> None:
        """Log a fault. If there are now too many different causes, stop with an InputError."""
        self.faults[fault] = None
        self._causes.add(_general_cause(fault))
        if len(self._causes) >= _MAX_CAUSES:
            last = Fault(f"stopped after {_MAX_CAUSES} errors", "fix these first")
            raise InputError(*self._sorted_faults(), last)

    def note(self, text: str) -> None:
        """Log an assumption that was made about the input."""
        self.notes[Note(text)] = None

    def warn(self, text: str) -> None:
        """Log an assumption that could change a verdict."""
        self.notes[Note(text, warning=True)] = None

    def add_notes(self, notes: Iterable[Note]) -> None:
        """Log notes and warnings that were made elsewhere."""
        self.notes.update(dict.fromkeys(notes))

    def suggest(self, name: str, known: Iterable[str]) -> str:
        """A "did you mean" suggestion, or "" if there are already many faults."""
        return did_you_mean(name, known) if len(self.faults) < MAX_SUGGESTIONS else ""

    def check(self) -> None:
        """Raise an InputError with all the faults logged so far, if there are any."""
        if self.faults:
            raise InputError(*self._sorted_faults())

    def _sorted_faults(self) -> list[Fault]:
        faults = sorted(self.faults, key=lambda fault: (fault.place.file, fault.place.line or 0))
        return group_faults(faults)


def group_faults(faults: Iterable[Fault]) -> list[Fault]:
    """Replace faults that differ only in their values and places with one that counts them.

    A few faults with different values stay apart, because each can have its own fix.

    >>> rows = [Fault("cost is 'x'", "give a number", Place("a.csv", n)) for n in range(2, 92)]
    >>> print(*group_faults(rows))
    a.csv, line 2: cost is 'x' (90 times: also line 3, line 4 and 87 more); give a number
    """
    alike: dict[tuple[str, str], list[Fault]] = {}
    for fault in dict.fromkeys(faults):
        alike.setdefault(_general_cause(fault), []).append(fault)
    grouped = []
    for group in alike.values():
        if len(group) > _MAX_EXAMPLES:
            grouped.append(_as_one_fault(group))
            continue
        same: dict[tuple[str, str], list[Fault]] = {}
        for fault in group:
            same.setdefault((fault.cause, fault.fix), []).append(fault)
        grouped += map(_as_one_fault, same.values())
    return grouped


def _general_cause(fault: Fault) -> tuple[str, str]:
    """The file of a fault, and its cause without the values."""
    return fault.place.file, _VALUE_LIST.sub("_", _VALUE.sub("_", fault.cause))


def _as_one_fault(faults: Sequence[Fault]) -> Fault:
    """The first fault, with the count and a few more examples."""
    first, *others = faults
    if not others:
        return first
    examples = [_example(fault, first) for fault in others[: _MAX_EXAMPLES - 1]]
    examples = list(dict.fromkeys(filter(None, examples)))
    if examples and len(others) > len(examples):
        examples.append(f"{len(others) - len(examples):,} more")
    also = f": also {join_names(examples)}" if examples else ""
    return Fault(f"{first.cause} ({len(faults):,} times{also})", first.fix, first.place)


def _example(fault: Fault, first: Fault) -> str:
    """Where a fault is, with the first of its values that differs from those of `first`."""
    place = fault.place
    where = place.element if place.line is None else str(Place(line=place.line))
    known = _VALUE.findall(first.cause)
    value = next((value for value in _VALUE.findall(fault.cause) if value not in known), "")
    return f"{value} at {where}" if value and where else value or where


def quote_value(value: object) -> str:
    """A value quoted for a message, and shortened if it is long."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."
