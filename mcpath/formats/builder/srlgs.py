"""The SRLGs of a network: their names, their details, and members given from their side."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from mcpath.formats.builder.nodes import Nodes
from mcpath.formats.builder.similar_names import (
    warn_of_joined,
    warn_of_lookalikes,
    warn_of_namesakes,
    warn_of_split,
)
from mcpath.formats.builder.spellings import Ids, Spellings
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import FormattedCell, Record
from mcpath.formats.fields.synonyms import MEMBERSHIP, SRLG
from mcpath.formats.fields.values import as_names, as_text, is_blank
from mcpath.model.names import normalize_name
from mcpath.model.network import LINK_COLOR_PREFIX, Color, Link, Node
from mcpath.model.text import count_and_names, join_names

Member = TypeVar("Member", Link, Node)

_SPREADSHEET_ERROR = re.compile(r"#(N/A|(REF|VALUE|NULL|NUM|SPILL|DIV/0)!|NAME\?)")
_GIVE_A_LINK = "give a link in the column 'link', or its ends in 'source' and 'target'"
_PLACEHOLDERS = frozenset(("-", "--", "?", "n/a", "na", "nan", "none", "null", "tbd", "unknown"))


class Members:
    """Finds the links and nodes that a group names."""

    def __init__(
        self, links: Sequence[Link], loops: Sequence[Link], arcs: Container[str], nodes: Nodes
    ) -> None:
        """Those of the `links` whose ids are in `arcs` have yet to pair up."""
        self._arcs = arcs
        self._links = [*links, *loops]  # naming a dropped self-loop is no fault
        self._ids = {link.id for link in self._links}
        self._nodes = nodes

    def links(self, entry: Entry) -> list[str]:
        """The ids of the links that a group lists, or that join its `source` and `target`."""
        found = []
        for name in _listed(entry, "links", self._ids):
            if owners := [name] if name in self._ids else self._by_name.get(normalize_name(name)):
                found += owners
            else:
                entry.fault(f"there is no link {name!r}", self._meant(name, entry), "links")
        if is_blank(entry.raw("source")) and is_blank(entry.raw("target")):
            return found
        between = self._between(entry, warn=not found)
        if between and not set(found) <= set(between):
            entry.fault("the link does not join this source and target", "fix the link or its ends")
        return found or between

    def nodes(self, entry: Entry) -> list[str]:
        names = _listed(entry, "nodes", self._nodes.by_name)
        return [node for name in names if (node := self._node(name, entry))]

    def _meant(self, name: str, entry: Entry) -> str:
        for link in self._links:
            if name in link.names_by_ends:
                return f"did you mean {link.id!r}, which joins those nodes?"
        return entry.log.suggest(name, self._ids) or "name a link by its id"

    def _between(self, entry: Entry, warn: bool) -> list[str]:
        source, target = (self._node(entry.name(end), entry) for end in ("source", "target"))
        if not (source and target):
            return []
        found = self._by_ends.get(frozenset((source, target)), [])
        ways = Counter(link.source for link in found if link.id in self._arcs)
        count = len(found) - ways.total() + max(ways.values(), default=0)
        if not found:
            entry.fault(f"no link joins {source!r} and {target!r}", "fix or remove this row")
        elif warn and count > 1:
            entry.log.warn(
                f"an SRLG given by the ends {source!r} and {target!r} is put on all "
                f"{count} links between them; to choose one link, give its id"
            )
        return [link.id for link in found]

    def _node(self, typed: str, entry: Entry) -> str | None:
        name = self._nodes.find(typed, entry, by_name=entry.record.heading is not None)
        if typed and name is None:
            fix = entry.log.suggest(typed, self._nodes.by_name)
            entry.fault(f"there is no node {typed.strip()!r}", fix)
        return name

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for link in self._links:
            for name in (link.id, *link.aliases):
                found.setdefault(normalize_name(name), []).append(link.id)
        return found

    @cached_property
    def _by_ends(self) -> dict[frozenset[str], list[Link]]:
        found: dict[frozenset[str], list[Link]] = {}
        for link in self._links:
            found.setdefault(frozenset((link.source, link.target)), []).append(link)
        return found


def _listed(entry: Entry, field: str, known: Container[str]) -> list[str]:
    """The names under a field; a text that is one known name is not split."""
    names = []
    for key, value in entry.values(field):
        if (
            isinstance(value, str)
            and type(value) is not FormattedCell
            and as_text(value).strip() in known
        ):
            names.append(as_text(value))
        else:
            names += entry.converted(key, value, as_names) or ()
    return [name.strip() for name in names]


class Groups:
    """The SRLGs that a file declares, and the spelling of all that it uses."""

    def __init__(self, records: Sequence[Record], log: FaultLog) -> None:
        self._log = log
        ids = Ids("SRLG")
        self._declared: dict[str, Entry] = {}
        for record in records:
            entry = Entry(record, SRLG, log)
            if (name := entry.name("id").strip()) and ids.add(name, entry):
                self._declared[name] = entry
        self.spellings = Spellings("SRLG", self._declared)
        self._details: dict[str, Color] = {}
        self._memberless: list[tuple[str, Entry]] = []  # rows of a side table without a link
        self._of_link: dict[str, list[str]] = {}
        self._of_node: dict[str, list[str]] = {}

    def spell_declared(self) -> None:
        """Let the declarations have the first spelling, where they come first in the file."""
        for name, entry in self._declared.items():
            self.spellings.name(name, entry)

    def named(self, typed: Iterable[str], entry: Entry) -> tuple[str, ...]:
        """The SRLGs that these names stand for, each once."""
        names = tuple(dict.fromkeys(self.spellings.name(name, entry) for name in typed))
        for name in names:
            if name.startswith(LINK_COLOR_PREFIX):
                cause = f"the SRLG name {name!r} is reserved for a link that fails alone"
                entry.fault(cause, "rename it; a link's own probability goes on the link")
            elif _SPREADSHEET_ERROR.fullmatch(name):
                entry.fault(f"the SRLG {name!r} is a spreadsheet error", "fix the formula")
        return names

    def read_declared(self, members: Members | None) -> None:
        """Take in the details of each declared SRLG, and with `members` its members too."""
        for name, entry in self._declared.items():
            self._take(self.named([name], entry), entry, members)

    def read_rows(self, rows: Iterable[Record], members: Members | None, beside: bool) -> None:
        """Take in the rows of a table, each of which adds to any number of SRLGs.

        A table `beside` the network may give details alone only for an SRLG that is in use.
        """
        for record in rows:
            entry = Entry(record, MEMBERSHIP, self._log)
            names = self.named(_listed(entry, "id", self.spellings.seen), entry)
            if not names:
                entry.fault("the row names no SRLG", "give the SRLG on each row, or remove the row")
            self._take(names, entry, members)
            given = {field for field in MEMBERSHIP.names if entry.values(field)}
            if given == {"id"} and beside:
                entry.fault("the row names no link", _GIVE_A_LINK)
            elif beside and not given & {"links", "nodes", "source", "target"}:
                self._memberless += [(name, entry) for name in names]

    def added_to(self, member: Member) -> Member:
        """A link or node with the SRLGs that name it as their member."""
        by_id = self._of_link if isinstance(member, Link) else self._of_node
        added: list[str] = by_id.get(member.id, [])
        if not added:
            return member
        return replace(member, colors=tuple(dict.fromkeys((*member.colors, *added))))

    def colors(self, members: Iterable[Link | Node], mind_unused: bool) -> dict[str, Color]:
        """The SRLGs of these links and nodes, in the order of their first use."""
        used = dict.fromkeys(name for member in members for name in member.colors)
        for name, entry in self._memberless:
            if name not in used:
                entry.fault("this SRLG has no links", self._log.suggest(name, used) or _GIVE_A_LINK)
        warn_of_lookalikes("SRLG", used, self._declared, self._log)
        warn_of_joined(used, self._declared, self._log)
        warn_of_split(used, self._declared, self._log)
        warn_of_namesakes(self._details.values(), self._log)
        unused = [repr(name) for name in self._details if name not in used]
        if unused and mind_unused:
            named = count_and_names(unused, "declared SRLG", most=3)
            self._log.warn(f"no link or node belongs to {named}")
        if fillers := [repr(name) for name in used if name.casefold() in _PLACEHOLDERS]:
            read = "is read as the name of an SRLG" if len(fillers) == 1 else "are read as SRLGs"
            self._log.warn(
                f"{join_names(fillers)} {read}; the real risks of those links are not checked"
            )
        return {name: self._details.get(name) or Color(name) for name in used}

    def _take(self, names: Sequence[str], entry: Entry, members: Members | None) -> None:
        if members:
            for link in members.links(entry):
                self._of_link.setdefault(link, []).extend(names)
            for node in members.nodes(entry):
                self._of_node.setdefault(node, []).extend(names)
        details = Color(
            "",
            **entry.reliability(),
            description=entry.text("description"),
            attributes=entry.attributes(),
        )
        for name in names:
            known = self._details.get(name)
            stated = replace(details, id=name)
            self._details[name] = _merged(known, stated, entry) if known else stated


def _merged(known: Color, stated: Color, entry: Entry) -> Color:
    if known.probability is not None and stated.probability not in (None, known.probability):
        cause = f"{known.id!r} has the probability {known.probability} elsewhere"
        entry.fault(f"{cause}, and {stated.probability} here", "use one value", "probability")
    return replace(
        stated if known.probability is None else known,
        description=known.description or stated.description,
        attributes={**stated.attributes, **known.attributes},
    )
