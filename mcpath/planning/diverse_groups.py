"""Collecting the rows of each diverse group, and putting their results back in input order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Generic, NamedTuple, TypeVar

from mcpath.model.errors import Fault, InputError, Note, keyword
from mcpath.model.names import normalize_name
from mcpath.model.options import Options
from mcpath.model.text import count_and_names, join_names
from mcpath.solvers.methods import METHODS

Row = TypeVar("Row")

MAX_GROUP_PATHS = 32  # more is almost surely a column with another meaning, and cannot be solved


class Group(NamedTuple, Generic[Row]):
    """Rows that belong together, or their results. A row without a diverse group is alone.

    Attributes:
        positions: The position of each row in the input, starting at 0.
    """

    positions: list[int]
    rows: list[Row]


def grouped(rows: Iterable[Row], name_of: Callable[[Row], str]) -> Iterator[Group[Row]]:
    """The groups, in the order of their first rows. Letter case in names is ignored.

    Rows are passed on one at a time until one has a group. Then all the others must be read,
    because any of them may belong to it.

    >>> [group.positions for group in grouped(["", "a", "b", "", "A"], str)]
    [[0], [1, 4], [2], [3]]
    """
    numbered = enumerate(rows)
    groups: dict[str | int, Group[Row]] = {}
    for position, row in numbered:
        if not name_of(row):
            yield Group([position], [row])
            continue
        for later_position, later_row in chain([(position, row)], numbered):
            name = name_of(later_row)  # a caller's own demands may give a number
            key = normalize_name(str(name)) if name else later_position
            group = groups.setdefault(key, Group([], []))
            group.positions.append(later_position)
            group.rows.append(later_row)
    yield from groups.values()


def in_input_order(groups: Iterable[Group[Row]]) -> Iterator[Row]:
    """The rows of the groups by position. Each is passed on as soon as it is the next one."""
    waiting: dict[int, Row] = {}
    next_position = 0
    for group in groups:
        waiting.update(zip(group.positions, group.rows, strict=True))
        while next_position in waiting:
            yield waiting.pop(next_position)
            next_position += 1


def others(ids: Sequence[str], position: int) -> list[str]:
    """The ids of the other rows of a group."""
    return [*ids[:position], *ids[position + 1 :]]


def check_supports_groups(options: Options) -> None:
    """Raise InputError if the options serve only plain paths and pairs, but a row needs more."""
    needs = "a diverse group, other ends or more than two paths"
    if not METHODS[options.method].proves:
        cause = f"{keyword('method', options.method)} does not support {needs}"
        raise InputError(Fault(cause, "use `method='auto'` or `method='exact'`"))
    if options.disjoint == "max":
        raise InputError(
            Fault(f"`disjoint='max'` does not support {needs}", "use `disjoint='none'`")
        )


def invalid_member_fault(invalid_ids: Sequence[str]) -> Fault:
    """The fault of a valid row whose group has invalid ones: it cannot be compared with them."""
    names = join_names([repr(name) for name in invalid_ids], most=5)
    rows = "an invalid row" if len(invalid_ids) == 1 else "invalid rows"
    return Fault(f"its diverse group has {rows}: {names}", "correct that first")


def too_large_fault(paths: int) -> Fault:
    """The fault of each row of a group that has more than `MAX_GROUP_PATHS` paths."""
    cause = f"its diverse group has {paths:,} paths, and at most {MAX_GROUP_PATHS} are allowed"
    return Fault(cause, "give one name only to the rows that must be diverse from each other")


def lone_row_notes(names: Sequence[str]) -> list[Note]:
    """Warn about these groups, which have only one row. A name may have a typo."""
    if not names:
        return []
    groups = count_and_names(names, "diverse group")
    text = f"there is only one row in {groups}, so it is compared with no other row"
    return [Note(text, warning=True)]
