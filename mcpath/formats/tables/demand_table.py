"""A table of demands, read one row at a time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from mcpath.formats.builder.bandwidth_warnings import unit_notes
from mcpath.formats.builder.demands import DemandIds, read_demand
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.synonyms import DEMAND
from mcpath.formats.files import FilePath, Source
from mcpath.formats.tables.table import read_table
from mcpath.formats.tables.unread_connections import unread_column_notes, unread_sheet_notes
from mcpath.model.errors import Fault, Note, Place
from mcpath.model.network import Demand

_NETWORK_LINE = re.compile(r"#\s*network\s*:\s*(\S.*)", re.IGNORECASE)
_ROWS_CHECKED_EARLY = 2000
_MAX_REMEMBERED_IDS = 50_000  # limits memory use for very long tables


@dataclass(frozen=True, slots=True)
class DemandRow:
    """One row of the table. If it has faults, `demand` has only the values that could be read."""

    demand: Demand
    place: Place
    faults: tuple[Fault, ...] = ()


class DemandTable:
    """The demands in a CSV, TSV or XLSX file, or on standard input for "-".

    A fault in the whole table raises InputError. A fault in one row is returned with that row.
    """

    def __init__(self, file: FilePath | Source, columns: ColumnChoices | None = None) -> None:
        self._table = read_table(file, DEMAND, "demands", columns)
        self._table.check_header()
        self._unread = [
            *unread_sheet_notes(self._table, DEMAND, columns),
            *unread_column_notes(self._table, self.attribute_columns),
        ]

    @property
    def attribute_columns(self) -> tuple[str, ...]:
        """The headers of the columns that become the attributes of each demand."""
        return self._table.unused_columns

    @property
    def fields(self) -> frozenset[str]:
        """The fields of a demand that the table has a column for."""
        return frozenset(self._table.layout.keys)

    @property
    def network(self) -> Path | None:
        """The file that a `# network: FILE` line names, relative to the table."""
        for line in self._table.preamble:
            if match := _NETWORK_LINE.fullmatch(line):
                path = match[1].strip("\"'").replace("\\", "/")
                return Path(self._table.source.name).parent / path
        return None

    @property
    def notes(self) -> list[Note]:
        """The notes and warnings from reading the table."""
        # Notes are shown before the rows are routed, so the first rows are read for theirs now.
        for _ in islice(self._table.records(), _ROWS_CHECKED_EARLY):
            pass
        return [
            *self._table.source.notes,
            *self._unread,
            *unit_notes(self._table.layout.keys.get("bandwidth")),
        ]

    def count(self) -> int:
        """The number of rows."""
        return self._table.count()

    def __iter__(self) -> Iterator[DemandRow]:
        ids = DemandIds(most=_MAX_REMEMBERED_IDS)
        for number, entry in enumerate(self._table, 1):
            demand = read_demand(entry, number, ids)
            if self.attribute_columns:
                demand = replace(demand, attributes=self._table.unused_cells(entry.record))
            yield DemandRow(demand, entry.record.place, tuple(entry.log.faults))
