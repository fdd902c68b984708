"""YAML as text, lists and mappings, built from the parser's events.

PyYAML's own loader would turn `NO` and `010` into other things, keep the last of two equal keys,
and know no bound on nesting or aliases.
"""

import re
from dataclasses import dataclass
from typing import Any

import yaml

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import LocatedDict, LocatedList, Unquoted
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.vocabulary import RISK_FIELD
from mcpath.formats.files import Source
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.text import join_names

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_STRING_TAG = "tag:yaml.org,2002:str"
_NULL_TAG = "tag:yaml.org,2002:null"
_CLOSE_COMMENT = re.compile(r"[ \t]+(#[^\s#]+)")


def parse_yaml(source: Source) -> Any:
    """The one document in the file."""
    tree, file = _Tree(source), source.name
    try:
        for event in yaml.parse(source.text, _LOADER):
            tree.take(event)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        begun = (
            f" {error.context} from line {error.context_mark.line + 1}"
            if error.context_mark
            else ""
        )
        fix = "check indentation (no tabs), brackets and quotes"
        cause = f"not valid YAML: {error.problem}{begun}"
        raise InputError(Fault(cause, fix, Place(file, line))) from None
    except (yaml.YAMLError, UnicodeError) as error:
        cause = f"not valid YAML: {getattr(error, 'reason', error)}"
        raise InputError(Fault(cause, "remove or escape that character", Place(file))) from None
    return tree.finish()


@dataclass(slots=True)
class _Open:
    """A list or mapping that has begun and not yet ended."""

    value: LocatedDict | LocatedList
    line: int
    anchor: str | None = None
    flow: bool = False
    size_before: int = 0
    height: int = 1
    key: str | None = None
    key_end: int = 0
    merges: bool = False  # it has the key <<, without quotes


class _Tree:
    def __init__(self, source: Source) -> None:
        self._source, self._text, self._file = source, source.text, source.name
        self._doubts: dict[str, list[str]] = {}  # by warning, the lines that it holds for
        self._log = FaultLog()
        self._documents = LocatedList()
        self._open = [_Open(self._documents, 1)]
        self._anchors: dict[str, tuple[Any, int, int]] = {}  # value, size, height
        self._size = self._copies = 0

    def take(self, event: Any) -> None:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.ScalarEvent):
            quoted = event.style or event.tag == _STRING_TAG
            value, size = (
                event.value if quoted else Unquoted(event.value),
                limits.weight(event.value),
            )
            self._size += size
            if event.anchor:
                self._anchors[event.anchor] = value, size, 0
            if not quoted and not self._open[-1].flow:
                self._mind_unquoted(event, line)
            self._add(value, line, event)
        elif isinstance(event, yaml.CollectionStartEvent):
            held = LocatedDict(line) if isinstance(event, yaml.MappingStartEvent) else LocatedList()
            self._open.append(_Open(held, line, event.anchor, bool(event.flow_style), self._size))
            self._size += 1
            limits.check_depth(len(self._open) - 1, self._file, line)
            limits.check_values(self._size, self._file, line)
        elif isinstance(event, yaml.CollectionEndEvent):
            done = self._open.pop()
            if done.merges and isinstance(done.value, LocatedDict):
                self._merge(done.value)
            if done.anchor and isinstance(done.value, LocatedDict):
                done.value.is_template = True
            if done.anchor:
                self._anchors[done.anchor] = done.value, self._size - done.size_before, done.height
            self._add(done.value, done.line, event, done.height)
        elif isinstance(event, yaml.AliasEvent):
            self._add_copy(event, line)

    def finish(self) -> Any:
        found = zip(self._documents, self._documents.lines, strict=True)
        documents = [(document, line) for document, line in found if document != ""]
        if len(documents) > 1:
            self._fault("a second YAML document begins", "put each document in its own file", documents[1][1])
        self._log.check()
        for doubt, lines in self._doubts.items():
            self._source.warn(f"{self._file}, line {join_names(lines, most=3)}: {doubt}")
        return documents[0][0] if documents else None

    def _mind_unquoted(self, event: Any, line: int) -> None:
        """Where YAML's own syntax eats a name, or makes one name of two."""
        if not event.value and (event.anchor or event.tag not in (None, _NULL_TAG)):
            cause = "a name that begins with & or ! is read by YAML as an empty value"
            self._fault(cause, "put it in quotes", line)
        comment = _CLOSE_COMMENT.match(self._text, event.end_mark.index)
        if comment and (comment[1][1].isdigit() or (not event.value and self._in_risks())):
            doubt = "# begins a comment; if it is part of a name, put the name in quotes"
            self._doubts.setdefault(doubt, []).append(str(line))
        if event.end_mark.line >= line and self._in_risks():
            doubt = "several lines are read as one SRLG; begin each with a dash, equally indented"
            self._doubts.setdefault(doubt, []).append(str(line))

    def _in_risks(self) -> bool:
        key = next((held.key for held in reversed(self._open[-2:]) if held.key), "")
        meaning = LINK.meaning(key)
        return meaning is not None and meaning.field == RISK_FIELD

    def _add_copy(self, event: Any, line: int) -> None:
        if event.anchor not in self._anchors:
            cause = f"the alias *{event.anchor} does not refer to a complete value above it"
            self._fault(cause, "if it is a name, put it in quotes", line)
        value, size, height = self._anchors.get(event.anchor, ("", 0, 0))
        self._size += size
        self._copies += size
        limits.check_copies(self._copies, "aliases", self._file, line)
        limits.check_depth(len(self._open) - 1 + height, self._file, line)
        self._add(value, line, event, height)

    def _add(self, value: Any, line: int, event: Any, height: int = 0) -> None:
        parent = self._open[-1]
        held = parent.value
        if height >= parent.height:
            parent.height = height + 1
        if isinstance(held, LocatedList):
            held.append(value)
            held.lines.append(line)
        elif parent.key is None:
            self._add_key(held, value, line)
            parent.key, parent.key_end = str(value), event.end_mark.index
            parent.merges |= value == "<<" and isinstance(value, Unquoted)
        else:
            # In {srlgs: a, b} and {cost: 1,5} the part after the comma is a key without a colon.
            between = slice(parent.key_end, event.end_mark.index)
            if parent.flow and value == "" and ":" not in self._text[between]:
                fix = "put lists in [brackets], quote text with a comma, and put a space after a colon"
                self._fault(f"{parent.key!r} stands alone, without a key or a value", fix, line)
            held[parent.key], parent.key = value, None
        if len(held) > limits.MOST_ITEMS:
            limits.check_items(len(held), self._file, line)

    def _add_key(self, held: LocatedDict, key: Any, line: int) -> None:
        if not isinstance(key, str):
            self._fault(
                f"{quote_value(key)} cannot be a key", "if it is a name, put it in quotes", line
            )
        elif key in held:
            cause = (
                f"the key {quote_value(key)} is repeated; it first appears on line {held.lines.get(key)}"
            )
            self._fault(cause, "give it once, with all its values in one list", line)
        else:
            held.lines[str(key)] = line

    def _merge(self, held: LocatedDict) -> None:
        merged = held.pop("<<")
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, LocatedDict):
                self._fault("<< can merge only mappings", "", held.lines.get("<<"))
                continue
            for key, value in other.items():
                held.setdefault(key, value)

    def _fault(self, cause: str, fix: str, line: int | None) -> None:
        self._log.add(Fault(cause, fix, Place(self._file, line)))
