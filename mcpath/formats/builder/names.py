"""Keeping ids unique, and merging names that differ only in case or spacing."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.placeholders import NameKind, name_kind
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.vocabulary import Vocabulary
from mcpath.model.names import normalize_name
from mcpath.model.network import Link
from mcpath.model.text import join_names


class Spellings:
    """Maps each spelling of a node or SRLG name to the spelling that was seen first.

    Names that are `declared` in the file's own list stay separate, even if only their case differs.
    """

    def __init__(self, kind: str, declared: Iterable[str]) -> None:
        self._kind = kind
        self._declared: dict[str, list[str]] = {}  # by normalized name
        for name in declared:
            self._declared.setdefault(normalize_name(name), []).append(name)
        self._first: dict[str, str] = {}  # by normalized name
        self._merged: list[str] = []
        self.resolved: dict[str, str] = {}  # the name for each spelling seen so far

    def is_known(self, typed: str) -> bool:
        """Whether this spelling was already seen, or matches a declared name."""
        return typed in self.resolved or normalize_name(typed) in self._declared

    def prefer(self, name: str) -> str:
        """Use this spelling for the name, unless it already has one. Return the one in use."""
        key = normalize_name(name)
        return name if len(self._declared.get(key, ())) > 1 else self._first.setdefault(key, name)

    def resolve(self, typed: str, entry: Entry) -> str:
        """The name to use for `typed`. Logs a fault if it could mean several declared names."""
        if typed in self.resolved:
            return self.resolved[typed]
        key, name = normalize_name(typed), typed.strip()
        if len(matches := self._declared.get(key, [])) > 1:
            if name not in matches:
                choices = join_names([repr(match) for match in matches], "or", most=8)
                entry.fault(f"{name!r} names more than one {self._kind}", f"use {choices}")
                return matches[0]
        elif (first := self._first.setdefault(key, typed)) != typed:
            name = first.strip()
            if self._kind != "SRLG" or name_kind(name) is NameKind.REAL:
                self._merged.append(f"{typed if typed != name else first!r} as {name!r}")
        self.resolved[typed] = name
        return name

    def warn_about_merged(self, log: FaultLog) -> None:
        """Warn if any name had more than one spelling."""
        if self._merged:
            log.warn(
                f"{self._kind} names that differ only in case or spacing are merged: "
                f"read {join_names(self._merged, most=5)}"
            )


class UniqueIds:
    """The ids seen so far for one kind of record. Only the first `limit` are remembered."""

    def __init__(self, kind: str, limit: float = math.inf) -> None:
        self._kind, self._limit = kind, limit
        self._lines: dict[str, int | None] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._lines

    def add(self, name: str, entry: Entry) -> bool:
        """Remember an id and return True. If it is a repeat, log a fault and return False."""
        if name not in self._lines:
            if len(self._lines) < self._limit:
                self._lines[name] = entry.record.place.line
            return True
        where = f" on line {self._lines[name]}" if self._lines[name] else ""
        fix = f"give each {self._kind} a unique id"
        entry.fault(f"the id {name!r} is repeated: another {self._kind} has it{where}", fix, "id")
        return False


def read_by_id(
    records: Iterable[Record], vocabulary: Vocabulary, log: FaultLog
) -> dict[str, Entry]:
    """The entries for these records by id. A missing or repeated id is logged as a fault."""
    ids, entries = UniqueIds(vocabulary.kind), {}
    for record in records:
        entry = Entry(record, vocabulary, log)
        if (name := entry.name("id").strip()) and ids.add(name, entry):
            entries[name] = entry
    return entries


def without_shared_aliases(links: Sequence[Link], optional: Collection[str]) -> list[Link]:
    """The links, without each `optional` alias that also names another link."""
    if not optional:
        return list(links)
    owners: Counter[str] = Counter()
    for link in links:
        owners.update({normalize_name(name) for name in (link.id, *link.aliases)})
    shared = {alias for alias in optional if owners[normalize_name(alias)] > 1}
    return [
        link
        if shared.isdisjoint(link.aliases)
        else replace(link, aliases=tuple(name for name in link.aliases if name not in shared))
        for link in links
    ]
