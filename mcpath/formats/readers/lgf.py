"""The LEMON graph format, with an `@srlgs` section that lists the links of one group to a line."""

import re
from collections.abc import Iterator
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record, Topology, Unquoted
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import with_structure
from mcpath.model.errors import Fault

_WORD = re.compile(r'"((?:[^"\\]|\\.)*)"|(\([^()]*\)|\S+)')
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_READ = ("nodes", "edges", "arcs", "srlgs", "attributes")
_RENAMED = {"label": "id", "unav": "probability"}


def read(source: Source) -> Topology:
    log = FaultLog()
    found: dict[str, list[Record]] = {name: [] for name in _READ}
    header: list[str] | None = None
    for section, words, line in _lines(source):
        place = source.place(line)
        if not words:
            header = None
        elif section == "srlgs":
            found[section].append(Record({"id": f"g{len(found[section])}", "links": words}, place))
        elif section == "attributes":
            found[section].append(Record({words[0]: " ".join(words[1:])}, place))
        elif header is None:
            header = [] if words == ["-"] else [_RENAMED.get(word, word) for word in words]
            if len(set(header)) < len(header):
                log.add(Fault("a column is repeated", "give each column once", place))
            elif all(map(str.isdigit, words)):
                log.add(Fault("the section has no header", "name its columns, or write -", place))
        elif len(words) != (width := len(header) + (0 if section == "nodes" else 2)):
            log.add(Fault(f"the line has {len(words)} values", f"give {width} values", place))
        elif section == "nodes":
            found[section].append(Record(_node(dict(zip(header, words, strict=True))), place))
        else:
            data = dict(zip(header, words[2:], strict=True))
            fields = with_structure(data, source=words[0], target=words[1])
            found["edges"].append(Record(fields, place, directed=section == "arcs" or None))
        limits.check_items(max(map(len, found.values())), source.name, line)
    log.check()
    own = {key: value for record in found["attributes"] for key, value in record.fields.items()}
    about = Record(own, source.place())
    return Topology(about, found["edges"], found["nodes"], found["srlgs"])


def _lines(source: Source) -> Iterator[tuple[str, list[str], int]]:
    """The words of each line in a section that is read; no words where a section begins."""
    section = ""
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        if line.startswith("@"):
            section = line.split()[0].removeprefix("@").lower()
            if section not in _READ:
                source.warn(f"the section @{section} is not read")
            yield section, [], number
        elif line and not line.startswith("#") and section in _READ:
            words = [
                Unquoted(bare) if bare else _unescaped(text) for text, bare in _WORD.findall(line)
            ]
            yield section, words, number


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text)


def _node(fields: dict[str, Any]) -> dict[str, Any]:
    point = fields.pop("coords", None) or fields.pop("coordinates", None)
    if point is not None:
        fields["x"], _, fields["y"] = point.strip("()").partition(",")
    return fields
