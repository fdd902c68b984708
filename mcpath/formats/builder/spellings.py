"""Making one name of the spellings that differ only in case or space."""

import math
from collections.abc import Container, Iterable

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.model.names import normalize_name
from mcpath.model.text import join_names


class Spellings:
    """The names of one kind of thing, each in its first spelling."""

    def __init__(self, kind: str, declared: Iterable[str] = ()) -> None:
        """Names that are `declared` stay apart, even if they differ only in case."""
        self._kind = kind
        self._declared: dict[str, list[str]] = {}
        for name in declared:
            self._declared.setdefault(normalize_name(name), []).append(name)
        self._first: dict[str, str] = {}
        self._known: dict[str, str] = {}
        self._merged: list[str] = []

    @property
    def seen(self) -> Container[str]:
        """Every spelling so far."""
        return self._known

    def is_declared(self, typed: str) -> bool:
        return typed in self._known or normalize_name(typed) in self._declared

    def name(self, typed: str, entry: Entry) -> str:
        """The one name that `typed` is a spelling of."""
        if typed in self._known:
            return self._known[typed]
        key, name = normalize_name(typed), typed.strip()
        if len(twins := self._declared.get(key, [])) > 1:
            if name not in twins:
                choices = join_names([repr(twin) for twin in twins], "or", most=8)
                entry.fault(f"{name!r} names more than one {self._kind}", f"use {choices}")
                return twins[0]
        elif (first := self._first.setdefault(key, typed)) != typed:
            name = first.strip()
            self._merged.append(f"{typed if typed != name else first!r} as {name!r}")
        self._known[typed] = name
        return name

    def report(self, log: FaultLog) -> None:
        if self._merged:
            merged = join_names(self._merged, most=5)
            log.warn(
                f"{self._kind} names that differ only in case or spacing are merged: read {merged}"
            )


class Ids:
    """The ids that a file gives to one kind of thing, none of which it may give twice."""

    def __init__(self, kind: str, most: float = math.inf) -> None:
        self._kind, self._most = kind, most
        self._lines: dict[str, int | None] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._lines

    def add(self, name: str, entry: Entry) -> bool:
        """Whether the id is new. If not, that is a fault."""
        if name not in self._lines:
            if len(self._lines) < self._most:
                self._lines[name] = entry.record.place.line
            return True
        first = f" on line {self._lines[name]}" if self._lines[name] else ""
        fix = f"give each {self._kind} a unique id"
        entry.fault(f"the id {name!r} is repeated: another {self._kind} has it{first}", fix, "id")
        return False
