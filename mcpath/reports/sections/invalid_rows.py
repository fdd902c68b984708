"""Why the rows of a table are invalid, with one message for each cause."""

from collections.abc import Iterable

from mcpath.formats.fields.fault_log import group_faults
from mcpath.model.errors import Fault, with_flags
from mcpath.reports.output.terminal import Table, Value, wrapped_text

_MAX_CAUSES = 20


def invalid_causes_table(faults: Iterable[Fault]) -> Table:
    """The first causes, each with its count and a few places."""
    causes = [with_flags(str(fault)) for fault in group_faults(faults)]
    if len(causes) > _MAX_CAUSES:
        causes[_MAX_CAUSES:] = [f"and {len(causes) - _MAX_CAUSES:,} more; --json gives each reason"]
    rows: list[list[Value]] = [["-", wrapped_text(cause)] for cause in causes]
    return Table(["", ""], rows, "Why rows are invalid")
