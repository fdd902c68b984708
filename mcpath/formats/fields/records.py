"""What a reader hands to the builder: the file's own keys and values, each with its place."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mcpath.model.errors import Fault, Note, Place

FORMAT_VERSION = 1


class Unquoted(str):
    """Text written without quotes: a name just as typed, yet a number where one is wanted."""

    __slots__ = ()


class NumberText(Unquoted):
    """A number in a format that has numbers, such as JSON. As a name, `101.0` is `101`."""

    __slots__ = ()


class FormattedCell(Unquoted):
    """A cell's value in full, which as a name is what the table shows."""

    __slots__ = ("doubt", "name")
    name: str
    doubt: tuple[str, str] | None  # why it cannot be trusted as a list of names, and the fix


def formatted_cell(
    value: str, name: str = "", doubt: tuple[str, str] | None = None
) -> FormattedCell:
    made = FormattedCell(value)
    made.name, made.doubt = name or value, doubt
    return made


class LocatedDict(dict[str, Any]):
    """A mapping that knows the line on which it starts, and that of each key."""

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
    """What the rows of one table have in common."""

    place: Place
    decimal: str  # "." or "," if the table shows which it uses; "?" if a point may group digits


@dataclass(slots=True)
class Record:
    """One node, link, group or demand. What follows `place` is for formats that know more."""

    fields: Mapping[str, Any]
    place: Place
    heading: TableHeader | None = None
    fault: Fault | None = None  # why this row of a table cannot be trusted
    merged: Collection[str] = ()  # of a row: the keys whose cells are merged with those above
    label: str | None = None  # of a node: its name, if no other node has that label
    directed: bool | None = None  # of a link: overrides what the file says of all links
    twin: Hashable = None  # of an arc: equal for the two directions of one link

    def place_of(self, key: str | None, element: str = "") -> Place:
        lines = self.fields.lines if isinstance(self.fields, LocatedDict) else {}
        line = lines.get(key or "", self.place.line)
        return Place(self.place.file, line, element or self.place.element)


@dataclass(slots=True)
class Topology:
    """All that one file states."""

    about: Record  # the network's own name and attributes, and maybe its `srlgs` and `demands`
    links: list[Record] | None = None  # None: `about` is a whole document in the native shape
    nodes: list[Record] | None = None  # None: the links' ends are the nodes
    groups: list[Record] = field(default_factory=list)
    memberships: Sequence[Record] = ()  # rows of a table of SRLGs, any number to a group
    demands: list[Record] = field(default_factory=list)
    directed: bool | None = None  # None: the file does not say
    notes: list[Note] = field(default_factory=list)
