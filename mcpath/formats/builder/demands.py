"""Reading demands, from a network file or from a table."""

import math
import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from typing import get_args

from mcpath.formats.builder.bandwidth_warnings import demand_notes
from mcpath.formats.builder.names import UniqueIds
from mcpath.formats.builder.nodes import Nodes
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.saved_fields import SAVED_DEMAND
from mcpath.model.errors import did_you_mean
from mcpath.model.network import Demand
from mcpath.model.options import Disjoint, Protect
from mcpath.model.text import join_names

_NO_GROUP = re.compile(r"[-\u2013\u2014]*|none|n/a", re.IGNORECASE)


class DemandIds:
    """Assigns ids to demands and detects repeats. `most` limits how many ids are remembered."""

    def __init__(self, most: float = math.inf) -> None:
        self._given, self._limit = UniqueIds("demand", most), most
        # The numbers used as ids, stored as ranges to save memory: start, stop, start, stop...
        self._ranges: list[int] = []

    def assign(self, entry: Entry, number: int) -> str:
        """The demand's own id, or its number if it has none."""
        if name := entry.text("id"):
            is_repeated = self._given.add(name, entry) and self._is_used_number(name)
        else:
            name = str(number)
            is_repeated = name in self._given
            if self._ranges and self._ranges[-1] == number:
                self._ranges[-1] += 1
            elif len(self._ranges) < self._limit:
                self._ranges += [number, number + 1]
        if is_repeated:
            cause = f"the id {name!r} is repeated: a demand without an id is named by its number"
            entry.fault(cause, "give each demand a unique id", "id")
        return name

    def _is_used_number(self, name: str) -> bool:
        is_number = name.isdecimal() and len(name) < 19 and str(int(name)) == name
        return is_number and bisect(self._ranges, int(name)) % 2 == 1


def read_demand(entry: Entry, number: int, ids: DemandIds) -> Demand:
    """Read one demand, and log its faults. The router checks later that its ends exist."""
    name = ids.assign(entry, number)
    bandwidth = entry.number("bandwidth")
    return Demand(
        entry.name("source").strip(),
        entry.name("target").strip(),
        1 if bandwidth is None else bandwidth,
        id=name,
        protect=_read_choice(entry, "protect", get_args(Protect)),
        disjoint=_read_choice(entry, "disjoint", get_args(Disjoint)),
        diverse_group=group_name(entry.text("diverse_group")),
        backup_source=entry.text("backup_source"),
        backup_target=entry.text("backup_target"),
    )


def group_name(text: str) -> str:
    """The diverse group that a cell names, or "" if the cell says that there is none."""
    return "" if _NO_GROUP.fullmatch(text.strip()) else text.strip()


def read_network_demands(records: Sequence[Record], nodes: Nodes, log: FaultLog) -> list[Demand]:
    """Read the demands of a network file, and match their ends to its nodes where possible."""
    demands, ids = [], DemandIds()
    for number, record in enumerate(records, 1):
        entry = Entry(record, SAVED_DEMAND, log)
        log.add_notes(demand_notes(tuple(record.fields), entry.vocabulary))
        demand = read_demand(entry, number, ids)
        source, target = (nodes.find(end, entry) or end for end in (demand.source, demand.target))
        attributes = entry.typed_attributes()
        demands.append(replace(demand, source=source, target=target, attributes=attributes))
    return demands


def _read_choice(entry: Entry, field: str, choices: tuple[str, ...]) -> str | None:
    typed = entry.text(field)
    if typed.lower() in choices:
        return typed.lower()
    if typed:
        fix = did_you_mean(typed, choices) or f"use {join_names(choices, 'or')}"
        entry.fault(f"{field} cannot be {typed!r}", fix, field)
    return None
