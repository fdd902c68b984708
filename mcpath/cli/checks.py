"""The checks that several commands make: standard input, `--max-shared`, and invalid rows."""

from collections.abc import Iterable, Sequence

from mcpath.cli import console
from mcpath.formats.fields.fault_log import group_faults
from mcpath.model.diversity import doubtful_risks
from mcpath.model.errors import Fault, InputError, with_flags
from mcpath.model.route import Route
from mcpath.model.text import count_noun, join_names

# Only the first few problems are kept, so that memory does not grow with the size of a batch.
_MAX_LISTED = 10
_MAX_GROUPED_ROWS = 2_000


def check_standard_input(**files: str | None) -> None:
    """Raise InputError if two of the files are standard input. Each keyword names a file."""
    piped = [name for name, file in files.items() if file == "-"]
    if len(piped) > 1:
        cause = f"standard input cannot hold both the {piped[0]} and the {piped[1]}"
        raise InputError(Fault(cause, "name a file for one of them"))


class SharingCheck:
    """The `--max-shared` check. If the option was not given, every route passes."""

    def __init__(self, limit: int | None) -> None:
        self._limit = limit
        self._over_limit = _FirstNames()
        self._unverified = _FirstNames()

    def require_pairs(self, has_pairs: bool) -> None:
        """Refuse to check single paths, so that a script that forgot `--protect` does not pass."""
        if self._limit is not None and not has_pairs:
            cause = "--max-shared checks pairs of paths, but no pair was requested"
            raise InputError(Fault(cause, "add --diverse or --protect overlap"))

    def add(self, name: str, route: Route) -> None:
        """Check one route. With unverified links, it may share more than is known."""
        if self._limit is None:
            return
        if len(route.shared_colors) > self._limit:
            self._over_limit.add(name)
        elif route.unverified_links or doubtful_risks(route):
            self._unverified.add(name)

    def report(self) -> set[str]:
        """Name the routes that did not pass, and return their outcomes for `exit_for`."""
        outcomes = set()
        if self._over_limit.count:
            pairs = self._over_limit.describe("pair")
            console.error(f"--max-shared {self._limit} is exceeded by {pairs}")
            outcomes.add("over_limit")
        if self._unverified.count:
            routes = self._unverified.describe("route")
            console.warn(
                f"--max-shared {self._limit} cannot be confirmed, because of unverified links "
                f"or risks that are set aside on {routes}"
            )
            outcomes.add("unproven")
        return outcomes


class _FirstNames:
    """Counts names, and keeps the first few."""

    def __init__(self) -> None:
        self.count = 0
        self._names: list[str] = []

    def add(self, name: str) -> None:
        self.count += 1
        if self.count <= _MAX_LISTED:
            self._names.append(name)

    def describe(self, noun: str) -> str:
        names = list(self._names)
        if self.count > _MAX_LISTED:
            names.append(f"{self.count - _MAX_LISTED:,} more")
        return f"{count_noun(self.count, noun)}: {join_names(names)}"


class InvalidRows:
    """Counts the invalid rows of a table, and reports each cause once."""

    def __init__(self, rows: Iterable[Sequence[Fault]] = ()) -> None:
        self.count = 0
        self._faults: list[Fault] = []
        for faults in rows:
            self.add(faults)

    def add(self, faults: Sequence[Fault]) -> None:
        """Count one invalid row, with what is wrong with it."""
        self.count += 1
        if self.count <= _MAX_GROUPED_ROWS:
            self._faults += faults

    def report(self, *, total_rows: int, already_shown: bool) -> None:
        """Print the first causes as errors, unless the report has already shown them."""
        if not already_shown:
            causes = group_faults(self._faults)
            for fault in causes[:_MAX_LISTED]:
                console.error(with_flags(str(fault)))
            if len(causes) > _MAX_LISTED or self.count > _MAX_GROUPED_ROWS:
                console.error(f"{self.count:,} rows are invalid in all; --json gives each reason")
        if total_rows > 1 and self.count == total_rows:
            console.note("every row is invalid; is this the network that the rows belong to?")
