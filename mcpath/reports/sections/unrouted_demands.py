"""The demands of a batch that have no route. A reason that holds for many is given once."""

from collections.abc import Iterator
from typing import NamedTuple

from mcpath.model.errors import Fault
from mcpath.model.text import count_noun
from mcpath.planning.batch.results import DemandResult
from mcpath.reports.output.formatting import with_spaces
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.sections.connection_lists import reason_without_ends
from mcpath.reports.sections.invalid_rows import invalid_causes_table

_MAX_DEMANDS = 5000  # limits the memory that a long batch needs
_MIN_GROUP = 3  # fewer demands with one reason are ordinary rows of a table


class _Demand(NamedTuple):
    id: str
    source: str
    target: str


class UnroutedDemands:
    """Collects results without a route, by their status and reason."""

    def __init__(self) -> None:
        self._by_reason: dict[tuple[str, str], list[_Demand]] = {}
        self._invalid_ids: list[str] = []
        self._faults: list[Fault] = []
        self._count = 0

    @property
    def is_full(self) -> bool:
        """Whether it is time to show these demands and to start a new collection."""
        return self._count >= _MAX_DEMANDS

    def add(self, result: DemandResult) -> None:
        """Keep what the report needs of one result."""
        self._count += 1
        if result.faults:
            self._invalid_ids.append(result.id)
            self._faults += result.faults
            return
        key = with_spaces(result.status), reason_without_ends(result, result.reason or "")
        self._by_reason.setdefault(key, []).append(_Demand(result.id, result.source, result.target))

    def blocks(self) -> Iterator[Block]:
        """A list for each common reason, a table of the other demands, and the invalid rows."""
        rows: list[list[Value]] = []
        for (status, reason), demands in self._by_reason.items():
            if len(demands) < _MIN_GROUP:
                rows += ([*row, Cell([status], "red"), wrapped_text(reason)] for row in demands)
                continue
            names = [f"{row.id} ({row.source} to {row.target})" for row in demands]
            title = f"{count_noun(len(demands), 'demand')} are {status}: {reason}"
            yield Table([""], [[name_list(names)]], title)
        yield Table(["Demand", "From", "To", "Status", "Why"], rows, "Not routed", may_stack=True)
        if self._invalid_ids:
            title = f"Invalid rows ({len(self._invalid_ids):,})"
            yield Table([""], [[name_list(self._invalid_ids)]], title)
            yield invalid_causes_table(self._faults)
