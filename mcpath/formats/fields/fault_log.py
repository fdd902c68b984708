"""Collecting the faults and notes of one reading."""

from collections.abc import Iterable

from mcpath.model.errors import Fault, InputError, Note, did_you_mean

MOST_FAULTS = 200
_MOST_SUGGESTIONS = 20  # each is a search through every known name


class BadValueError(Exception):
    """A value that cannot be read. Whoever catches this knows the key and the place."""

    def __init__(self, problem: str, fix: str = "") -> None:
        super().__init__(problem, fix)
        self.problem, self.fix = problem, fix


class FaultLog:
    """Faults and notes in the order found, each once."""

    def __init__(self) -> None:
        self.faults: dict[Fault, None] = {}
        self.notes: dict[Note, None] = {}

    def add(self, fault: Fault) -> None:
        self.faults[fault] = None
        if len(self.faults) >= MOST_FAULTS:
            last = Fault(f"stopped after {MOST_FAULTS} errors", "fix these first")
            raise InputError(*self._by_place(), last)

    def note(self, text: str) -> None:
        self.notes[Note(text)] = None

    def warn(self, text: str) -> None:
        self.notes[Note(text, warning=True)] = None

    def tell(self, notes: Iterable[Note]) -> None:
        self.notes.update(dict.fromkeys(notes))

    def suggest(self, name: str, known: Iterable[str]) -> str:
        return did_you_mean(name, known) if len(self.faults) < _MOST_SUGGESTIONS else ""

    def check(self) -> None:
        """Raise an InputError with every fault so far, if there is one."""
        if self.faults:
            raise InputError(*self._by_place())

    def _by_place(self) -> list[Fault]:
        return sorted(self.faults, key=lambda fault: (fault.place.file, fault.place.line or 0))


def quote_value(value: object) -> str:
    """A value as a message quotes it, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."
