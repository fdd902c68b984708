"""Reading SRLGs: their names, their details, and the members that they list."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from mcpath.formats.builder import similar_names
from mcpath.formats.builder.names import Spellings, read_by_id
from mcpath.formats.builder.srlg_members import MemberFinder
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import MEMBERSHIP, SRLG
from mcpath.model.network import LINK_COLOR_PREFIX, Color, Link, Node
from mcpath.model.text import count_and_names, join_names

Member = TypeVar("Member", Link, Node)

_SPREADSHEET_ERROR = re.compile(r"#(N/A|(REF|VALUE|NULL|NUM|SPILL|DIV/0)!|NAME\?)")
_GIVE_A_LINK = "give a link in the column 'link', or its ends in 'source' and 'target'"
_PLACEHOLDERS = frozenset(("-", "--", "?", "n/a", "na", "nan", "none", "null", "tbd", "unknown"))


class Srlgs:
    """The SRLGs of one network: those declared in its own list, and those that are only used."""

    def __init__(self, declarations: Sequence[Record], log: FaultLog) -> None:
        self._log = log
        self._declared = read_by_id(declarations, SRLG, log)
        self.spellings = Spellings("SRLG", self._declared)
        self._details: dict[str, Color] = {}
        self._rows_without_members: list[tuple[str, Entry]] = []
        self._by_link: dict[str, list[str]] = {}
        self._by_node: dict[str, list[str]] = {}

    def prefer_declared_spellings(self) -> None:
        """Use the spellings of the declarations. Call this before any link or node is read."""
        for name, entry in self._declared.items():
            self.spellings.resolve(name, entry)

    def resolve(self, typed: Iterable[str], entry: Entry) -> tuple[str, ...]:
        """The SRLGs that these names refer to, without repeats. Invalid names are logged."""
        names = tuple(dict.fromkeys(self.spellings.resolve(name, entry) for name in typed))
        for name in names:
            if name.startswith(LINK_COLOR_PREFIX):
                cause = f"the SRLG name {name!r} is reserved for a link that fails alone"
                entry.fault(cause, "rename it; a link's own probability goes on the link")
            elif _SPREADSHEET_ERROR.fullmatch(name):
                entry.fault(f"the SRLG {name!r} is a spreadsheet error", "fix the formula")
        return names

    def read_declared(self, finder: MemberFinder | None) -> None:
        """Read the details of each declared SRLG. Without a `finder`, members are ignored."""
        for name, entry in self._declared.items():
            self._read_entry(self.resolve([name], entry), entry, finder)

    def read_rows(
        self, rows: Iterable[Record], finder: MemberFinder | None, separate_file: bool
    ) -> None:
        """Read a table in which each row adds members or details to one or more SRLGs.

        In a `separate_file`, a row without members must give details of an SRLG that is in use.
        """
        for record in rows:
            entry = Entry(record, MEMBERSHIP, self._log)
            names = self.resolve(entry.listed_names("id", self.spellings.resolved), entry)
            if not names:
                entry.fault("the row names no SRLG", "give the SRLG on each row, or remove the row")
            self._read_entry(names, entry, finder)
            given = {field for field in MEMBERSHIP.names if entry.values(field)}
            if separate_file and given == {"id"}:
                entry.fault("the row names no link", _GIVE_A_LINK)
            elif separate_file and given.isdisjoint({"links", "nodes", "source", "target"}):
                self._rows_without_members += [(name, entry) for name in names]

    def add_to(self, member: Member) -> Member:
        """The link or node with the SRLGs that list it. The same object if none does."""
        by_id = self._by_link if isinstance(member, Link) else self._by_node
        added: list[str] = by_id.get(member.id, [])
        if not added:
            return member
        return replace(member, colors=tuple(dict.fromkeys((*member.colors, *added))))

    def used_by(self, members: Iterable[Link | Node], warn_if_unused: bool) -> dict[str, Color]:
        """The SRLGs of these links and nodes, in order of first use. Suspect names are logged."""
        used = dict.fromkeys(name for member in members for name in member.colors)
        for name, entry in self._rows_without_members:
            if name not in used:
                entry.fault("this SRLG has no links", self._log.suggest(name, used) or _GIVE_A_LINK)
        similar_names.warn_about_similar("SRLG", used, self._declared, self._log)
        similar_names.warn_about_joined(used, self._declared, self._log)
        similar_names.warn_about_split(used, self._declared, self._log)
        similar_names.warn_about_same_name(self._details.values(), self._log)
        unused = [repr(name) for name in self._details if name not in used]
        if unused and warn_if_unused:
            listing = count_and_names(unused, "declared SRLG", most=3)
            self._log.warn(f"no link or node belongs to {listing}")
        if fillers := [repr(name) for name in used if name.casefold() in _PLACEHOLDERS]:
            read = "is read as the name of an SRLG" if len(fillers) == 1 else "are read as SRLGs"
            effect = "the real risks of those links are not checked"
            self._log.warn(f"{join_names(fillers)} {read}; {effect}")
        return {name: self._details.get(name) or Color(name) for name in used}

    def _read_entry(self, names: Sequence[str], entry: Entry, finder: MemberFinder | None) -> None:
        """Give the members and details in one entry to each of the named SRLGs."""
        if finder:
            for link in finder.links(entry):
                self._by_link.setdefault(link, []).extend(names)
            for node in finder.nodes(entry):
                self._by_node.setdefault(node, []).extend(names)
        details = Color(
            "",
            **entry.reliability(),
            description=entry.text("description"),
            attributes=entry.attributes(),
        )
        for name in names:
            earlier, new = self._details.get(name), replace(details, id=name)
            self._details[name] = _merge_details(earlier, new, entry) if earlier else new


def _merge_details(earlier: Color, new: Color, entry: Entry) -> Color:
    """Combine two descriptions of one SRLG. Earlier values win, and probabilities must agree."""
    if earlier.probability is not None and new.probability not in (None, earlier.probability):
        cause = f"{earlier.id!r} has the probability {earlier.probability} elsewhere"
        entry.fault(f"{cause}, and {new.probability} here", "use one value", "probability")
    return replace(
        new if earlier.probability is None else earlier,
        description=earlier.description or new.description,
        attributes={**new.attributes, **earlier.attributes},
    )
