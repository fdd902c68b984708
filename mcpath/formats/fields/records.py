"""What a reader gives to the builder: the file's own keys and values, each with its place."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mcpath.formats.fields.vocabulary import Vocabulary
from mcpath.model.errors import Fault, Note, Place

FORMAT_VERSIONS = (1, 2)


class Unquoted(str):
    """Text written without quotes. A name keeps its spelling; an attribute may become a number."""

    __slots__ = ()


class NumberText(Unquoted):
    """A number in a format that has numbers, such as JSON. As a name, `101.0` is `101`."""

    __slots__ = ()


class FormattedCell(Unquoted):
    """The full value of a spreadsheet cell. `name` is the text that the spreadsheet displays."""

    __slots__ = ("name", "problem")
    name: str
    problem: tuple[str, str] | None  # why it is unsafe to read as a list of names, and the fix


def formatted_cell(
    value: str, name: str = "", problem: tuple[str, str] | None = None
) -> FormattedCell:
    """Create a FormattedCell. Its `name` is the value itself by default."""
    cell = FormattedCell(value)
    cell.name, cell.problem = name or value, problem
    return cell


class LocatedDict(dict[str, Any]):
    """A mapping that knows the line on which it starts, and the line of each key."""

    __slots__ = ("is_template", "line", "lines")

    def __init__(self, line: int | None = None) -> None:
        self.line = line
        self.lines: dict[str, int] = {}
        self.is_template = False  # it has a YAML anchor, so its keys are read where it is used


class LocatedList(list[Any]):
    """A list that knows the line of each item."""

    __slots__ = ("lines",)

    def __init__(self) -> None:
        self.lines: list[int] = []


@dataclass(frozen=True, slots=True)
class TableHeader:
    """The place of a table's header row, and the decimal mark of the table."""

    place: Place
    decimal: str  # "." or "," if the table shows which it uses; "?" if a point may group digits
    vocabulary: Vocabulary | None = None  # what this table's own headers mean


@dataclass(slots=True)
class Record:
    """One node, link, SRLG or demand. Only some formats set the fields after `place`."""

    fields: Mapping[str, Any]
    place: Place
    header: TableHeader | None = None  # set for a row of a table
    fault: Fault | None = None  # why this row of a table cannot be trusted
    merged: Collection[str] = ()  # for a row: the keys whose cells are merged with those above
    label: str | None = None  # for a node: its name, if no other node has that label
    directed: bool | None = None  # for a link: overrides the file's own setting
    pair_key: Hashable = None  # for an arc: equal for the two directions of one link
    aliases: Sequence[str] = ()  # more names for a link or a node, such as a circuit id
    # For a link: the ids of the links that it rides, in any order and in either direction. They
    # are looked up in the lower layers, the nearest first, and then in the link's own layer.
    lower_links: Sequence[str] = ()
    # For a node: the lower nodes that support it. For a link: lower nodes that it passes through.
    lower_nodes: Sequence[str] = ()
    unverified_reasons: tuple[str, ...] = ()  # see `mark_unverified`

    def mark_unverified(self, reason: str) -> None:
        """Record that something here may affect the risks, and that it could not be read.

        On a link or a node, this makes the link or the node unverified. On an SRLG it makes the
        members unverified, and on the network's own record all links. The reason is a clause
        such as "its template 'gold' is not in the file".
        """
        if reason not in self.unverified_reasons:
            self.unverified_reasons += (reason,)

    def place_of(self, key: str | None) -> Place:
        """The place of a key, or of the whole record if the line of the key is not known."""
        lines = self.fields.lines if isinstance(self.fields, LocatedDict) else {}
        return Place(self.place.file, lines.get(key or "", self.place.line), self.place.element)


@dataclass(slots=True)
class Topology:
    """The contents of one network file, before they are checked."""

    document: Record  # the network's own name and attributes, and maybe its `srlgs` and `demands`
    links: list[Record] | None = None  # None: `document` is a whole document in the native shape
    nodes: list[Record] | None = None  # None: the links' ends are the nodes
    srlgs: list[Record] = field(default_factory=list)  # the SRLGs that the file declares
    memberships: Sequence[Record] = ()  # rows of a table of SRLGs; an SRLG can have many rows
    demands: list[Record] = field(default_factory=list)
    directed: bool | None = None  # None: the file does not say
    notes: list[Note] = field(default_factory=list)
    lower: "Topology | None" = None  # the layer below, if the file has one
    columns: dict[str, str | None] = field(default_factory=dict)  # of a table: header -> field
    # For each sheet that lists SRLGs and is not read: the normalized names of each SRLG's links.
    unread_sheets: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    # The lines of each SRLG name that is written over several lines.
    joined_names: Mapping[str, Sequence[str]] = field(default_factory=dict)
    added_nodes: Sequence[Record] = ()  # from the user's separate file of nodes
    # The keys that the user has chosen as attributes, so that they say nothing of risks or status.
    chosen_attributes: frozenset[str] = frozenset()
    is_drawn: bool = False  # the links are lines on a map
