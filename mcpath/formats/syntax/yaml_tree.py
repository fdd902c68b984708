"""Parsing YAML into strings, lists and mappings that keep their line numbers.

The tree is built from PyYAML's events. Its own loader would change names such as `NO` and `010`,
keep only the last of two equal keys, and put no limit on nesting or aliases.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import yaml
from yaml.events import (
    AliasEvent,
    MappingEndEvent,
    MappingStartEvent,
    ScalarEvent,
    SequenceEndEvent,
    SequenceStartEvent,
)

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import LocatedDict, LocatedList, Unquoted
from mcpath.formats.fields.synonyms import DOCUMENT, is_risk_key
from mcpath.formats.fields.values import SEPARATOR
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.text import join_names

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_STRING_TAG = "tag:yaml.org,2002:str"
_NULL_TAG = "tag:yaml.org,2002:null"
_QUOTE_THE_NAME = "if it is a name, put it in quotes"
_ADJACENT_COMMENT = re.compile(r"[ \t]+(#[^\s#]+)")
_ADJACENT_COMMENT_START = re.compile(r"#(?<=[ \t]#)[^\s#]")  # quick to search a whole file for


def parse_yaml(
    text: str,
    file: str,
    warn: Callable[[str], None],
    joined_names: dict[str, list[str]] | None = None,
) -> Any:
    """Parse a single YAML document. `warn` is called for text that YAML may have misread.

    `joined_names` receives each SRLG that runs over several lines, with these lines.
    """
    builder = _TreeBuilder(text, file)
    try:
        builder.add_events(_events(text))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        cause = f"not valid YAML: {error.problem}"
        if error.context_mark:
            cause += f" {error.context} from line {error.context_mark.line + 1}"
        fix = "check indentation (no tabs), brackets and quotes"
        raise InputError(Fault(cause, fix, Place(file, line))) from None
    except (yaml.YAMLError, UnicodeError) as error:
        cause = f"not valid YAML: {getattr(error, 'reason', error)}"
        raise InputError(Fault(cause, "remove or escape that character", Place(file))) from None
    if joined_names is not None:
        joined_names.update(builder.joined_names)
    return builder.finish(warn)


def _events(text: str) -> Iterator[Any]:
    """The same events as `yaml.parse` gives, with one call of the parser for each and not two."""
    return iter(_LOADER(text).get_event, None)


@dataclass(slots=True)
class _OpenCollection:
    """A list or mapping that has begun and not yet ended."""

    value: Any  # a LocatedDict or a LocatedList
    is_mapping: bool
    line: int
    anchor: str | None = None
    flow: bool = False  # written in [brackets] or {braces}
    size_before: int = 0  # the number of values in the file before this one
    height: int = 1  # the levels of nesting, including this one
    key: str | None = None  # the key whose value comes next
    key_event: Any = None  # the event that ended that key
    has_merge_key: bool = False  # it has the key <<, without quotes


class _TreeBuilder:
    """Builds the tree from parser events, and checks the size limits as it grows."""

    def __init__(self, text: str, file: str) -> None:
        self._text, self._file = text, file
        self.joined_names: dict[str, list[str]] = {}
        self._warnings: dict[str, list[str]] = {}  # the line numbers for each warning
        self._log = FaultLog()
        self._documents = LocatedList()
        self._open = [_OpenCollection(self._documents, is_mapping=False, line=1)]
        self._anchors: dict[str, tuple[Any, int, int]] = {}  # value, size, height
        self._size = self._copies = 0
        self._unquoted = cache(Unquoted)  # names and numbers repeat, so equal ones are shared
        self._has_adjacent_comments = _ADJACENT_COMMENT_START.search(text) is not None

    def add_events(self, events: Iterator[Any]) -> None:
        """Add the parser's events to the tree."""
        for event in events:
            kind = type(event)
            if kind is ScalarEvent:
                self._add_scalar(event)
            elif kind is MappingStartEvent or kind is SequenceStartEvent:
                self._begin_collection(event, kind is MappingStartEvent)
            elif kind is MappingEndEvent or kind is SequenceEndEvent:
                self._end_collection(event)
            elif kind is AliasEvent:
                self._add_alias(event, event.start_mark.line + 1)

    def finish(self, warn: Callable[[str], None]) -> Any:
        """Raise InputError if there were faults, or else give the warnings and return the tree."""
        located = zip(self._documents, self._documents.lines, strict=True)
        documents = [(document, line) for document, line in located if document != ""]
        if len(documents) > 1:
            _, line = documents[1]
            self._fault("a second YAML document begins", "put each document in its own file", line)
        self._log.check()
        for warning, lines in self._warnings.items():
            warn(f"{self._file}, line {join_names(lines, most=3)}: {warning}")
        return documents[0][0] if documents else None

    def _add_scalar(self, event: Any) -> None:
        text, line = event.value, event.start_mark.line + 1
        self._size += 1 + len(text) // limits.CHARACTERS_PER_VALUE
        is_quoted = event.style
        has_several_lines = event.end_mark.line >= line
        if event.tag or event.anchor or has_several_lines or self._has_adjacent_comments:
            is_quoted = is_quoted or event.tag == _STRING_TAG
            self._check_scalar(event, line, is_quoted)
        parent = self._open[-1]
        if parent.is_mapping and parent.key is None:
            self._add_key(parent, text, line, event)
            if text == "<<" and not is_quoted:
                parent.has_merge_key = True
        else:
            self._add_value(parent, text if is_quoted else self._unquoted(text), line, event)

    def _check_scalar(self, event: Any, line: int, is_quoted: bool) -> None:
        """Remember a scalar's anchor, and check that YAML has read what the writer meant."""
        if event.anchor:
            value = event.value if is_quoted else Unquoted(event.value)
            self._anchors[event.anchor] = value, limits.text_weight(value), 0
        if not is_quoted and not self._open[-1].flow:
            self._check_unquoted(event, line)
        self._check_srlg_name(event, line)

    def _begin_collection(self, event: Any, is_mapping: bool) -> None:
        line = event.start_mark.line + 1
        value = LocatedDict(line) if is_mapping else LocatedList()
        limits.check_depth(len(self._open), self._file, line)
        self._open.append(
            _OpenCollection(value, is_mapping, line, event.anchor, event.flow_style, self._size)
        )
        self._size += 1
        limits.check_values(self._size, self._file, line)

    def _end_collection(self, event: Any) -> None:
        closed = self._open.pop()
        if closed.has_merge_key:
            self._merge(closed.value)
        if closed.anchor:
            if closed.is_mapping:
                closed.value.is_template = True
            size = self._size - closed.size_before
            self._anchors[closed.anchor] = closed.value, size, closed.height
        self._add(closed.value, closed.line, event, closed.height)

    def _check_unquoted(self, event: Any, line: int) -> None:
        """Check for an unquoted name that YAML drops, cuts short or joins with the next one."""
        if not event.value and (event.anchor or event.tag not in (None, _NULL_TAG)):
            cause = "a name that begins with & or ! is read by YAML as an empty value"
            self._fault(cause, "put it in quotes", line)
        comment = _ADJACENT_COMMENT.match(self._text, event.end_mark.index)
        if comment and (comment[1][1].isdigit() or (not event.value and self._in_srlgs())):
            warning = "# begins a comment; if it is part of a name, put the name in quotes"
            self._warnings.setdefault(warning, []).append(str(line))

    def _check_srlg_name(self, event: Any, line: int) -> None:
        """Check for SRLGs that YAML joins over a line end, or that a tag such as !include hides."""
        is_plain = not event.tag and event.end_mark.line < line
        if is_plain or not event.value or not self._in_srlgs():
            return
        if event.tag and event.tag.startswith("!") and event.tag != "!":
            fix = "write the SRLGs here, or put the text in quotes if it is a name"
            self._fault(f"the YAML tag {event.tag} is not supported for SRLGs", fix, line)
        lines = self._text[event.start_mark.index : event.end_mark.index].split("\n")
        if event.style == ">":
            del lines[0]  # it has only the mark of the style
        names = [name for text in lines if (name := text.strip().strip("'\""))]
        joined = [
            name
            for pair in pairwise(names)
            if " ".join(pair) in event.value and not SEPARATOR.search(pair[0][-1] + pair[1][0])
            for name in pair
        ]
        if joined:
            parts = [part.strip() for name in joined for part in SEPARATOR.split(name)]
            for name in map(str.strip, SEPARATOR.split(event.value)):
                if own := [part for part in parts if part and part != name and part in name]:
                    self.joined_names[name] = own
            listing = join_names([quote_value(name) for name in dict.fromkeys(joined)], most=5)
            if self._open[-1].flow or event.style:
                fix = "if they are separate SRLGs, put a comma between them"
            else:
                fix = "begin each with a dash, equally indented"
            warning = f"several lines are read as one SRLG: {listing}; {fix}"
            self._warnings.setdefault(warning, []).append(str(line))

    def _in_srlgs(self) -> bool:
        """Whether the current value is under a key for SRLGs, or after the ends in [A, B, ...]."""
        keys = [parent.key for parent in self._open if parent.key is not None]
        if self._open[-1].is_mapping and self._open[-1].key is None:
            return False  # the value is a key
        if keys and is_risk_key(keys[-1]):
            return True
        meaning = DOCUMENT.meaning(keys[0]) if keys else None
        if keys and (meaning is None or meaning.field != "links"):
            return False
        # The first two open collections are the list of documents and the document itself.
        depth = 3 if keys else 2
        link = self._open[depth].value if len(self._open) > depth else None
        return isinstance(link, list) and len(link) >= 2

    def _add_alias(self, event: Any, line: int) -> None:
        if event.anchor not in self._anchors:
            cause = f"the alias *{event.anchor} does not refer to a complete value above it"
            self._fault(cause, _QUOTE_THE_NAME, line)
        value, size, height = self._anchors.get(event.anchor, ("", 0, 0))
        self._size += size
        self._copies += size
        limits.check_copies(self._copies, "aliases", self._file, line)
        limits.check_depth(len(self._open) - 1 + height, self._file, line)
        self._add(value, line, event, height)

    def _add(self, value: Any, line: int, event: Any, height: int) -> None:
        """Add a complete collection, or the value of an alias, to the open collection."""
        parent = self._open[-1]
        if height >= parent.height:
            parent.height = height + 1
        if not parent.is_mapping or parent.key is not None:
            self._add_value(parent, value, line, event)
        elif isinstance(value, str):
            self._add_key(parent, str(value), line, event)
            parent.has_merge_key |= value == "<<" and isinstance(value, Unquoted)
        else:
            self._fault(f"{quote_value(value)} cannot be a key", _QUOTE_THE_NAME, line)
            parent.key, parent.key_event = str(value), event

    def _add_key(self, parent: _OpenCollection, key: str, line: int, event: Any) -> None:
        mapping = parent.value
        if key in mapping:
            first = mapping.lines.get(key)
            cause = f"the key {quote_value(key)} is repeated; it first appears on line {first}"
            self._fault(cause, "give it once, with all its values in one list", line)
        else:
            mapping.lines[key] = line
        parent.key, parent.key_event = key, event

    def _add_value(self, parent: _OpenCollection, value: Any, line: int, event: Any) -> None:
        """Add a value to a mapping, under the key that came before it, or append it to a list."""
        collection = parent.value
        if parent.is_mapping:
            if parent.flow and value == "":
                self._check_colon(parent, line, event)
            collection[parent.key], parent.key = value, None
        else:
            collection.append(value)
            collection.lines.append(line)
        if len(collection) > limits.MAX_ITEMS:
            limits.check_items(len(collection), self._file, line)

    def _check_colon(self, parent: _OpenCollection, line: int, event: Any) -> None:
        """In {srlgs: a, b} and {cost: 1,5} the part after the comma is a key without a colon."""
        if ":" not in self._text[parent.key_event.end_mark.index : event.end_mark.index]:
            fix = "put lists in [brackets], text with a comma in quotes, and a space after ':'"
            self._fault(f"{parent.key!r} stands alone, without a key or a value", fix, line)

    def _merge(self, mapping: LocatedDict) -> None:
        """Apply YAML's merge key, `<<`. The mapping's own keys take priority."""
        merged = mapping.pop("<<")
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, LocatedDict):
                self._fault("<< can merge only mappings", "", mapping.lines.get("<<"))
                continue
            for key, value in other.items():
                if mapping.setdefault(key, value) != value and is_risk_key(key):
                    warning = f"<< does not add to {key!r}, so the merged SRLGs are not used"
                    self._warnings.setdefault(warning, []).append(str(mapping.lines.get("<<")))

    def _fault(self, cause: str, fix: str, line: int | None) -> None:
        self._log.add(Fault(cause, fix, Place(self._file, line)))
