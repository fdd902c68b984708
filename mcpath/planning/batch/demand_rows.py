"""The demands of a batch, from any source, as one stream of rows."""

import math
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from mcpath.formats import FORMATS, is_network, load
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.synonyms import DEMAND, DOCUMENT, LINK
from mcpath.formats.files import FilePath, Source
from mcpath.formats.tables.demand_table import DemandRow, DemandTable
from mcpath.formats.tables.table import find_table
from mcpath.model.errors import Fault, InputError, Note, Place
from mcpath.model.network import Demand, Network

Demands = FilePath | DemandTable | Iterable[Demand | tuple[Any, ...] | Mapping[str, Any]]

_NO_PLACE = Place()
_GROUP_FIELDS = ("diverse_group", "backup_source", "backup_target")


class DemandStream(NamedTuple):
    """The rows of a batch, with functions that give their number and the notes about them."""

    rows: Iterator[DemandRow]
    total: Callable[[], int | None]  # may have to read the whole table
    notes: Callable[[], list[Note]] = list  # reading more rows may add notes
    attribute_columns: Sequence[str] = ()  # empty for an iterator, which cannot be read twice
    fields: Collection[str] = ()  # those of `_GROUP_FIELDS` that rows may have; likewise
    can_read_ahead: bool = True  # an iterator may wait for a result before it gives the next row


def demand_rows(
    network: Network, demands: Demands | None, *, all_pairs: bool, columns: ColumnChoices
) -> DemandStream:
    """The given demands, or every unordered pair of nodes, or by default the network's own."""
    if all_pairs:
        if demands is not None:
            raise InputError(
                Fault("`all_pairs=True` cannot be used with demands", "give only one of the two")
            )
        pairs = enumerate(combinations(network.nodes, 2), 1)
        rows = (DemandRow(Demand(*ends, id=str(number)), _NO_PLACE) for number, ends in pairs)
        return DemandStream(rows, lambda: math.comb(len(network.nodes), 2))
    if demands is None:
        demands = network_demands(network)
    elif isinstance(demands, str | os.PathLike):
        source = Source(demands, columns=columns)
        if holds_network(source):
            demands = network_demands(load(source, column=columns), source.name)
        else:
            demands = DemandTable(source)
    if isinstance(demands, DemandTable):
        return DemandStream(
            iter(demands),
            demands.count,
            lambda: demands.notes,
            demands.attribute_columns,
            demands.fields.intersection(_GROUP_FIELDS),
        )
    if not isinstance(demands, Collection):
        return DemandStream(_numbered(demands), lambda: None, can_read_ahead=False)
    count = len(demands)
    objects = [row for row in demands if isinstance(row, Demand)]
    names = list(dict.fromkeys(name for row in objects for name in row.attributes))
    fields = [name for name in _GROUP_FIELDS if any(getattr(row, name) for row in objects)]
    return DemandStream(_numbered(demands), lambda: count, list, names, fields)


def network_demands(network: Network, file: str = "") -> tuple[Demand, ...]:
    """The demands stored in a network. Raises InputError if there are none."""
    if not network.demands:
        fix = "give a table with the columns source and target, or use `all_pairs=True`"
        raise InputError(Fault("the network holds no demands", fix, Place(file)))
    return network.demands


def holds_network(source: Source) -> bool:
    """Whether a file of demands is a network and not a table. It does not read a whole table."""
    if source.is_workbook:
        parts = {name: part.field for name in source.sheets if (part := DOCUMENT.meaning(name))}
        if "links" in parts.values():
            return True
        # If there is a sheet of demands, a sheet with an unknown name may hold the links.
        others = [name for name in source.sheets if name not in parts]
        table = find_table(source, LINK, others) if others and "demands" in parts.values() else None
        return table is not None and bool(table.layout.risks)
    for name, file_format in FORMATS.items():
        if source.suffix in file_format.suffixes:
            return name != "csv"
    return find_table(source, DEMAND) is None and is_network(source)


def _numbered(demands: Iterable[object]) -> Iterator[DemandRow]:
    for number, demand in enumerate(map(_as_demand, demands), 1):
        yield DemandRow(demand if demand.id else replace(demand, id=str(number)), _NO_PLACE)


def _as_demand(given: object) -> Demand:
    if isinstance(given, Demand):
        return given
    with suppress(TypeError):
        if isinstance(given, Mapping):
            return Demand(**given)
        if isinstance(given, Iterable) and not isinstance(given, str):
            return Demand(*given)
    fix = "give a Demand, its arguments as a tuple or a mapping, or a file of demands"
    raise InputError(Fault(f"{quote_value(given)} is not a demand", fix))
