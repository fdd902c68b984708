"""A table of demands, read one row at a time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mcpath.formats.builder.bandwidth_warnings import demand_notes
from mcpath.formats.builder.demands import DemandIds, read_demand
from mcpath.formats.fields.synonyms import DEMAND
from mcpath.formats.files import FilePath, Source
from mcpath.formats.tables.table import read_table
from mcpath.model.errors import Fault, Note, Place
from mcpath.model.network import Demand

_NETWORK_LINE = re.compile(r"#\s*network\s*:\s*(\S.*)", re.IGNORECASE)
_IDS_REMEMBERED = 50_000  # so that memory stays flat, however long the table


@dataclass(frozen=True, slots=True)
class DemandRow:
    """One row. If it has faults, its demand is only what could be read of it."""

    demand: Demand
    place: Place
    faults: tuple[Fault, ...] = ()


class DemandTable:
    """The demands in a CSV, TSV or XLSX file, or on standard input for "-".

    A fault of the whole table is an InputError; one of a row stays with that row.
    """

    def __init__(self, file: FilePath | Source) -> None:
        self._table = read_table(file, DEMAND, "demands")
        self._table.check_header()

    @property
    def network(self) -> Path | None:
        """The file that a `# network: FILE` line names, relative to the table."""
        for line in self._table.preamble:
            if named := _NETWORK_LINE.fullmatch(line):
                path = named[1].strip("\"'").replace("\\", "/")
                return Path(self._table.source.name).parent / path
        return None

    @property
    def notes(self) -> list[Note]:
        """What was assumed in reading the table."""
        return [*self._table.source.notes, *demand_notes(self._table.columns)]

    def count(self) -> int:
        return self._table.count()

    def __iter__(self) -> Iterator[DemandRow]:
        ids = DemandIds(most=_IDS_REMEMBERED)
        for number, entry in enumerate(self._table, 1):
            demand = read_demand(entry, number, ids)
            yield DemandRow(demand, entry.record.place, tuple(entry.log.faults))
