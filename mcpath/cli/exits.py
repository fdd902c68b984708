"""Exit statuses."""

from collections.abc import Iterable
from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mcpath.cli.checks import SharingCheck


class Exit(IntEnum):
    """The exit statuses of every command."""

    DONE = 0
    FAILED = 1  # no route, or a check failed
    BAD_INPUT = 2
    UNDECIDED = 3
    BUG = 70
    INTERRUPTED = 130


_OUTCOMES_WORST_FIRST = {
    Exit.BAD_INPUT: {"invalid"},
    Exit.FAILED: {"infeasible", "blocked", "improvable", "unprotected", "over_limit"},
    Exit.UNDECIDED: {"not_found", "unproven"},
}


def exit_for(outcomes: Iterable[str], sharing: "SharingCheck | None" = None) -> Exit:
    """The exit status for any number of route statuses or audit verdicts.

    If routes did not pass the `sharing` check, this also prints their names.

    >>> exit_for(["optimal", "not_found", "blocked"]), exit_for(["feasible"])
    (<Exit.FAILED: 1>, <Exit.DONE: 0>)
    """
    seen = set(outcomes)
    if sharing is not None:
        seen |= sharing.report()
    for status, triggers in _OUTCOMES_WORST_FIRST.items():
        if seen & triggers:
            return status
    return Exit.DONE
