"""Collecting the faults and notes found while a file is read."""

from collections.abc import Iterable

from mcpath.model.errors import Fault, InputError, Note, did_you_mean

_MAX_FAULTS = 200
_MAX_SUGGESTIONS = 20  # each suggestion searches all known names, which is slow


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

    def add(self, fault: Fault) -> None:
        """Log a fault. If there are now too many, stop reading with an InputError."""
        self.faults[fault] = None
        if len(self.faults) >= _MAX_FAULTS:
            last = Fault(f"stopped after {_MAX_FAULTS} errors", "fix these first")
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
        return did_you_mean(name, known) if len(self.faults) < _MAX_SUGGESTIONS else ""

    def check(self) -> None:
        """Raise an InputError with all the faults logged so far, if there are any."""
        if self.faults:
            raise InputError(*self._sorted_faults())

    def _sorted_faults(self) -> list[Fault]:
        return sorted(self.faults, key=lambda fault: (fault.place.file, fault.place.line or 0))


def quote_value(value: object) -> str:
    """A value quoted for a message, and shortened if it is long."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."
