"""A demand, from a network file or from a table of them."""

import math
from bisect import bisect
from typing import get_args

from mcpath.formats.builder.spellings import Ids
from mcpath.formats.fields.entry import Entry
from mcpath.model.errors import did_you_mean
from mcpath.model.network import Demand
from mcpath.model.options import Disjoint, Protect
from mcpath.model.text import join_names


class DemandIds:
    """Gives a demand its own id or else its number, and remembers `most` to tell a clash."""

    def __init__(self, most: float = math.inf) -> None:
        self._given, self._most = Ids("demand", most), most
        self._runs: list[int] = []  # where each run of unnamed demands starts, and stops

    def take(self, entry: Entry, number: int) -> str:
        if name := entry.text("id"):
            is_number = name.isdecimal() and len(name) < 19 and str(int(name)) == name
            clashes = (
                self._given.add(name, entry)
                and is_number
                and bisect(self._runs, int(name)) % 2 == 1
            )
        else:
            name = str(number)
            clashes = name in self._given
            if self._runs and self._runs[-1] == number:
                self._runs[-1] += 1
            elif len(self._runs) < self._most:
                self._runs += number, number + 1
        if clashes:
            cause = f"the id {name!r} is repeated: a demand without an id is named by its number"
            entry.fault(cause, "give each demand a unique id", "id")
        return name


def read_demand(entry: Entry, number: int, ids: DemandIds) -> Demand:
    """The demand as far as it can be read. Whether its ends exist is for the router to say."""
    name = ids.take(entry, number)
    bandwidth = entry.number("bandwidth")
    return Demand(
        entry.name("source").strip(),
        entry.name("target").strip(),
        1 if bandwidth is None else bandwidth,
        id=name,
        protect=_choice(entry, "protect", get_args(Protect)),
        disjoint=_choice(entry, "disjoint", get_args(Disjoint)),
    )


def _choice(entry: Entry, field: str, choices: tuple[str, ...]) -> str | None:
    typed = entry.text(field)
    if typed.lower() in choices:
        return typed.lower()
    if typed:
        fix = did_you_mean(typed, choices) or f"use {join_names(choices, 'or')}"
        entry.fault(f"{field} cannot be {typed!r}", fix, field)
    return None
