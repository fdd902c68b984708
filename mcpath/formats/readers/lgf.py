"""The LEMON graph format (LGF), with an `@srlgs` section that has one SRLG on each line."""

import re
from collections.abc import Iterator
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record, Topology, Unquoted
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import with_id_and_ends
from mcpath.model.errors import Fault

_WORD = re.compile(r'"((?:[^"\\]|\\.)*)"|(\([^()]*\)|\S+)')
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_SECTIONS = ("nodes", "edges", "arcs", "srlgs", "attributes")
_FIELD_NAMES = {"label": "id", "unav": "probability"}


def read(source: Source) -> Topology:
    """Read a network in LGF."""
    log = FaultLog()
    records: dict[str, list[Record]] = {name: [] for name in _SECTIONS}
    attributes: dict[str, str] = {}
    header: list[str] | None = None
    for section, words, line in _lines(source):
        place = source.place(line)
        if not words:
            header = None
        elif section == "srlgs":
            srlg_id = f"g{len(records[section])}"
            records[section].append(Record({"id": srlg_id, "links": words}, place))
        elif section == "attributes":
            attributes[words[0]] = " ".join(words[1:])
        elif header is None:
            header = [] if words == ["-"] else [_FIELD_NAMES.get(word, word) for word in words]
            if len(set(header)) < len(header):
                log.add(Fault("a column is repeated", "give each column once", place))
            elif all(map(str.isdigit, words)):
                log.add(Fault("the section has no header", "name its columns, or write -", place))
        elif len(words) != (width := len(header) + (0 if section == "nodes" else 2)):
            log.add(Fault(f"the line has {len(words)} values", f"give {width} values", place))
        elif section == "nodes":
            fields = _node_fields(dict(zip(header, words, strict=True)))
            records[section].append(Record(fields, place))
        else:
            data = dict(zip(header, words[2:], strict=True))
            fields = with_id_and_ends(data, source=words[0], target=words[1])
            directed = True if section == "arcs" else None  # edges may also be listed both ways
            records["edges"].append(Record(fields, place, directed=directed))
        limits.check_items(max(len(attributes), *map(len, records.values())), source.name, line)
    log.check()
    about = Record(attributes, source.place())
    return Topology(about, records["edges"], records["nodes"], records["srlgs"])


def _lines(source: Source) -> Iterator[tuple[str, list[str], int]]:
    """Yield (section, words, line number) for each line. A section's title line has no words."""
    section = ""
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        if line.startswith("@"):
            section = line.split()[0].removeprefix("@").lower()
            if section not in _SECTIONS:
                source.warn(f"the section @{section} is not read")
            yield section, [], number
        elif line and not line.startswith("#") and section in _SECTIONS:
            words = [
                Unquoted(bare) if bare else _unescape(text) for text, bare in _WORD.findall(line)
            ]
            yield section, words, number


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text)


def _node_fields(fields: dict[str, Any]) -> dict[str, Any]:
    point = fields.pop("coords", None) or fields.pop("coordinates", None)
    if point is not None:
        fields["x"], _, fields["y"] = point.strip("()").partition(",")
    return fields
