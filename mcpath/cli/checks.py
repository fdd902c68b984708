"""The checks on results that several commands make: `--max-shared`, and invalid rows."""

from collections.abc import Iterable, Sequence

from mcpath.cli import console
from mcpath.model.errors import Fault, InputError
from mcpath.model.text import count_noun, join_names

# Only the first few problems are kept, so that memory does not grow with the size of a batch.
_MAX_LISTED = 10


class MaxSharedCheck:
    """The `--max-shared` check. If the option was not given, every pair passes."""

    def __init__(self, limit: int | None) -> None:
        self._limit = limit
        self._count = 0
        self._names: list[str] = []

    def require_pairs(self, has_pairs: bool) -> None:
        """Refuse to check single paths, so that a script that forgot `--protect` does not pass."""
        if self._limit is not None and not has_pairs:
            cause = "--max-shared checks pairs of paths, but no pair was requested"
            raise InputError(Fault(cause, "add --protect overlap"))

    def add(self, name: str, shared_colors: Sequence[str]) -> None:
        """Check one pair."""
        if self._limit is not None and len(shared_colors) > self._limit:
            self._count += 1
            if self._count <= _MAX_LISTED:
                self._names.append(name)

    def report(self) -> bool:
        """Print an error that names the pairs over the limit. Return whether there are any."""
        if not self._count:
            return False
        names = list(self._names)
        if self._count > _MAX_LISTED:
            names.append(f"{self._count - _MAX_LISTED:,} more")
        pairs = count_noun(self._count, "pair")
        console.error(f"--max-shared {self._limit} is exceeded by {pairs}: {join_names(names)}")
        return True


class InvalidRows:
    """Counts the invalid rows of a table, and keeps the reasons for the first few."""

    def __init__(self, reasons: Iterable[str | None] = ()) -> None:
        self.count = 0
        self._reasons: list[str] = []
        for reason in reasons:
            self.add(reason)

    def add(self, reason: str | None) -> None:
        """Count one invalid row."""
        self.count += 1
        if self.count <= _MAX_LISTED:
            self._reasons.append(reason or "")

    def report(self, *, total_rows: int, already_shown: bool) -> None:
        """Print the first reasons as errors, unless the report has already shown them."""
        if not already_shown:
            for reason in self._reasons:
                console.error(reason)
            if self.count > _MAX_LISTED:
                more = count_noun(self.count - _MAX_LISTED, "more invalid row")
                console.error(f"and {more}; --json gives each reason")
        if total_rows > 1 and self.count == total_rows:
            console.note("every row is invalid; is this the network that the rows belong to?")
