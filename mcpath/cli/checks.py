"""The checks on results that several commands make: `--max-shared`, and invalid rows."""

from collections.abc import Iterable, Sequence

from mcpath.cli import console
from mcpath.model.errors import Fault, InputError
from mcpath.model.text import count_noun, join_names

_MOST_NAMED = 10


class FirstFew:
    """Counts texts, and keeps only the first few."""

    def __init__(self, texts: Iterable[str] = ()) -> None:
        self.count = 0
        self.first: list[str] = []
        for text in texts:
            self.add(text)

    def add(self, text: str) -> None:
        self.count += 1
        if self.count <= _MOST_NAMED:
            self.first.append(text)

    @property
    def more(self) -> int:
        return self.count - len(self.first)


class SharingCheck:
    """`--max-shared`, which passes everything if it was not given."""

    def __init__(self, most: int | None) -> None:
        self._most = most
        self._failing = FirstFew()

    def require_pairs(self, has_pairs: bool) -> None:
        """A pipeline that forgot `--protect` must not pass for diverse."""
        if self._most is not None and not has_pairs:
            cause = "--max-shared checks pairs of paths, but no pair was requested"
            raise InputError(Fault(cause, "add --protect overlap"))

    def add(self, name: str, shared_colors: Sequence[str]) -> None:
        if self._most is not None and len(shared_colors) > self._most:
            self._failing.add(name)

    def fails(self) -> bool:
        """Whether any pair shares too much; those that do are named in an error."""
        failing = self._failing
        if failing.count:
            names = join_names(failing.first + [f"{failing.more:,} more"] * bool(failing.more))
            pairs = count_noun(failing.count, "pair")
            console.error(f"--max-shared {self._most} is exceeded by {pairs}: {names}")
        return bool(failing.count)


def tell_invalid(reasons: FirstFew, *, out_of: int, is_shown: bool) -> None:
    """Give the first reasons, unless they are shown already."""
    for reason in () if is_shown else reasons.first:
        console.error(reason)
    if reasons.more and not is_shown:
        console.error(
            f"and {count_noun(reasons.more, 'more invalid row')}; --json gives each reason"
        )
    if reasons.count == out_of > 1:
        console.note("every row is invalid; is this the network that the rows belong to?")
