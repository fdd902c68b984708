"""The LEMON graph format (LGF), with an `@srlgs` section that has one SRLG on each line."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record, Topology, Unquoted
from mcpath.formats.files import Source
from mcpath.formats.readers.added_risks import states_risks
from mcpath.formats.readers.graph_fields import with_id_and_ends
from mcpath.formats.readers.unread_sections import report_unread_section
from mcpath.model.errors import Fault

_WORD = re.compile(r'"((?:[^"\\]|\\.)*)"|(\([^()]*\)|\S+)')
_ESCAPE = re.compile(r"\\(?:x([0-7][0-9A-Fa-f])|([01][0-7]{2})|(.))")
_ESCAPED_LETTERS = {"n": "\n", "t": "\t", "r": "\r"}
_NODE_SECTIONS = ("nodes", "red_nodes", "blue_nodes")
_EDGE_SECTIONS = ("edges", "arcs")
_FIELD_NAMES = {"label": "id", "unav": "probability"}


@dataclass(slots=True)
class _Section:
    kind: str  # such as "edges"
    title: str  # the whole line, such as "@edges costs"
    line: int
    rows: list[tuple[int, list[str]]] = field(default_factory=list)  # line number and words


def read(source: Source) -> Topology:
    """Read a network in LGF. Like LEMON, read only the first section of edges."""
    log = FaultLog()
    nodes: list[Record] = []
    groups: list[tuple[int, list[str]]] = []
    attributes: dict[str, str] = {}
    edge_sections, unknown_sections = [], []
    for section in _sections(source):
        if section.kind in _NODE_SECTIONS:
            nodes += _records(section, source, log)
        elif section.kind in _EDGE_SECTIONS:
            edge_sections.append((section, list(_records(section, source, log))))
        elif section.kind == "srlgs":
            groups += section.rows
        elif section.kind == "attributes":
            attributes |= {words[0]: " ".join(words[1:]) for _, words in section.rows}
        else:
            unknown_sections.append(section)
    log.check()
    edge_sections = [(section, edges) for section, edges in edge_sections if edges]
    links = edge_sections.pop(0)[1] if edge_sections else []
    grouped_labels = {label for _, labels in groups for label in labels}
    unread_labels: set[str | None] = set()
    for section, edges in edge_sections:
        source.warn(
            f"{source.place(section.line)}: the section {section.title} is not read, because only "
            "the first section of edges counts; put all edges and their columns in that one"
        )
        _mark_repeated_edges(links, edges, section.title, grouped_labels)
        unread_labels.update(edge.fields.get("id") for edge in edges)
    unread_labels.difference_update(link.fields.get("id") for link in links)
    srlgs = []
    for number, (line, labels) in enumerate(groups):
        members = [label for label in labels if label not in unread_labels]
        srlgs.append(Record({"id": f"g{number}", "links": members}, source.place(line)))
    topology = Topology(Record(attributes, source.place()), links, nodes, srlgs)
    for section in unknown_sections:
        texts = (word for _, words in section.rows for word in words)
        report_unread_section(source, topology, section.title, texts)
    return topology


def _mark_repeated_edges(
    links: Sequence[Record], unread: Sequence[Record], title: str, grouped_labels: set[str]
) -> None:
    """Mark the links between the same nodes as an unread edge that has risks."""

    def ends(edge: Record) -> frozenset[str]:
        return frozenset((edge.fields["source"], edge.fields["target"]))

    groups_of_unread = grouped_labels - {link.fields.get("id") for link in links}
    risky_ends = {
        ends(edge)
        for edge in unread
        if states_risks(edge) or edge.fields.get("id") in groups_of_unread
    }
    for link in links:
        if ends(link) in risky_ends:
            link.mark_unverified(f"the section {title} may give it SRLGs, and is not read")


def _sections(source: Source) -> list[_Section]:
    sections: list[_Section] = []
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        if line.startswith("@"):
            kind = line.split()[0].removeprefix("@").lower()
            sections.append(_Section(kind, " ".join(line.split()), number))
            limits.check_values(len(sections), source.name, number)
        elif line and sections and not line.startswith("#"):
            words = [
                Unquoted(bare) if bare else _unescape(text) for text, bare in _WORD.findall(line)
            ]
            limits.check_items(len(sections[-1].rows), source.name, number)
            sections[-1].rows.append((number, words))
    return sections


def _records(section: _Section, source: Source, log: FaultLog) -> Iterator[Record]:
    """Yield the nodes or edges of a section. Its first line names the columns."""
    if not section.rows:
        return
    (line, names), *rows = section.rows
    header = [] if names == ["-"] else [_FIELD_NAMES.get(name, name) for name in names]
    if len(set(header)) < len(header):
        log.add(Fault("a column is repeated", "give each column once", source.place(line)))
    elif all(map(str.isdigit, names)):
        fix = "name its columns, or write -"
        log.add(Fault("the section has no header", fix, source.place(line)))
    has_ends = section.kind in _EDGE_SECTIONS
    width = len(header) + 2 if has_ends else len(header)
    directed = True if section.kind == "arcs" else None  # edges may also be listed both ways
    for line, words in rows:
        place = source.place(line)
        if len(words) != width:
            log.add(Fault(f"the line has {len(words)} values", f"give {width} values", place))
        elif has_ends:
            data = dict(zip(header, words[2:], strict=True))
            fields = with_id_and_ends(data, source=words[0], target=words[1])
            yield Record(fields, place, directed=directed)
        else:
            yield Record(_node_fields(dict(zip(header, words, strict=True))), place)


def _unescape(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        hexadecimal, octal, letter = escape.groups()
        if letter:
            return _ESCAPED_LETTERS.get(letter, letter)
        return chr(int(hexadecimal, 16) if hexadecimal else int(octal, 8))

    return _ESCAPE.sub(character, text)


def _node_fields(fields: dict[str, Any]) -> dict[str, Any]:
    point = fields.pop("coords", None) or fields.pop("coordinates", None)
    if point is not None:
        fields["x"], _, fields["y"] = point.strip("()").partition(",")
    return fields
