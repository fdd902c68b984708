"""Turning the sections of a native document (nodes, links, SRLGs, demands) into records.

A section is a list, or a mapping from ids to items. An item is a mapping or a short form.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import (
    FORMAT_VERSIONS,
    LocatedDict,
    LocatedList,
    Record,
    Topology,
)
from mcpath.formats.fields.synonyms import DEMAND, DOCUMENT, LINK, NODE, SRLG
from mcpath.formats.fields.values import as_boolean, as_names, is_blank, parse_embedded_json
from mcpath.formats.fields.vocabulary import Vocabulary, map_keys
from mcpath.model.errors import Fault, InputError, Place, did_you_mean
from mcpath.model.text import join_names

Fields = Mapping[str, Any]

_EXAMPLES = {
    NODE: "a name, or as {id: A, lat: 52.5, lon: 13.4}",
    LINK: "[A, B], or as {source: A, target: B, srlgs: [duct]}",
    SRLG: "duct: {probability: 0.001, links: [ab]}",
    DEMAND: "{source: A, target: B, bandwidth: 10}",
}


def expand_sections(topology: Topology, document: Entry) -> Topology:
    """Add to the topology the records of every section in its top-level entry, `document`."""
    _check_version(document)
    if topology.links is None:
        if document.key("links") is None:
            close = did_you_mean("links", document.record.fields).removeprefix("did you mean ")
            example = "add one, such as links: [[A, B]]"
            fix = f"did you mean 'links' for {close}" if close else example
            document.fault("there is no list of links", fix)
        links, nodes = _section(document, "links", LINK), _section(document, "nodes", NODE)
        topology = replace(topology, links=links, nodes=nodes)
    directed = document.read("directed", as_boolean)
    groups = list(topology.srlgs)
    for key, value in document.risk_values():
        groups += _records(document, key, value, SRLG)
    return replace(
        topology,
        srlgs=groups,
        demands=[*topology.demands, *_section(document, "demands", DEMAND)],
        directed=topology.directed if directed is None else directed,
    )


def member_keys(topology: Topology) -> set[str]:
    """The keys of all links and nodes. Any faults are left for the builder to report."""
    if topology.links is None:
        topology = expand_sections(topology, Entry(topology.document, DOCUMENT, FaultLog()))
    records = [*(topology.links or ()), *(topology.nodes or ())]
    return {str(key) for record in records for key in record.fields}


def _check_version(document: Entry) -> None:
    """Reject another format version at once, because other errors in it could be misleading."""
    version = document.text("mcpath_format")
    known = [str(number) for number in FORMAT_VERSIONS]
    if version and version not in known:
        cause = f"the file has format version {version}, but this mcpath reads {join_names(known)}"
        is_newer = version.isdigit() and version != "0"
        fix = "upgrade to a newer mcpath" if is_newer else f"give {join_names(known, 'or')}"
        raise InputError(Fault(cause, fix, document.record.place_of(document.key("mcpath_format"))))


def _section(document: Entry, field: str, vocabulary: Vocabulary) -> list[Record]:
    return list(_records(document, document.key(field) or field, document.raw(field), vocabulary))


def _records(document: Entry, key: str, section: Any, vocabulary: Vocabulary) -> Iterator[Record]:
    """Yield a record for each valid item of the section under `key`, and log the other items."""
    start, kind = document.record.place_of(key), vocabulary.kind
    fix = f"write each {kind} as {_EXAMPLES[vocabulary]}"
    section = document.convert(key, section, parse_embedded_json)
    if is_blank(section):
        return
    if vocabulary is SRLG and isinstance(section, str):
        section = document.convert(key, section, as_names) or []
    if vocabulary is DEMAND and _is_matrix(section):
        section = [[source, *cell] for source, row in section.items() for cell in row.items()]
    if not isinstance(section, Mapping | list | tuple):
        document.log.add(Fault(f"{key} is {quote_value(section)}, not a list", fix, start))
        return
    for number, (name, item, line) in enumerate(_items(section), 1):
        label = f"number {number}" if name is None else quote_value(name)
        place = Place(start.file, line or start.line, f"{kind} {label}")
        if name is None and type(item) is LocatedDict:
            yield Record(item, place)
        elif (fields := _item_fields(item, vocabulary, has_name=name is not None)) is None:
            document.log.add(Fault(f"{quote_value(item)} is not a valid {kind}", fix, place))
        else:
            yield Record(_with_id(fields, name, vocabulary), place)


def _items(section: Any) -> Iterator[tuple[str | None, Any, int | None]]:
    """The name (in a mapping), the value and the line (if known) of each item."""
    if isinstance(section, Mapping):
        lines = section.lines if isinstance(section, LocatedDict) else {}
        return ((str(name), item, lines.get(name)) for name, item in section.items())
    if isinstance(section, LocatedList):
        return ((None, item, line) for item, line in zip(section, section.lines, strict=True))
    return ((None, item, getattr(item, "line", None)) for item in section)


def _item_fields(item: Any, vocabulary: Vocabulary, has_name: bool) -> Fields | None:
    """The fields of an item, with its short form expanded. None if it has no valid form."""
    if isinstance(item, Mapping):
        return item
    if has_name and is_blank(item):
        return {}
    if not isinstance(item, list):
        return {"id": item} if vocabulary in (NODE, SRLG) and not has_name else None
    if vocabulary is LINK and len(item) >= 2:
        source, target, *srlgs = item
        return {"source": source, "target": target, "srlgs": srlgs[0] if len(srlgs) == 1 else srlgs}
    if vocabulary is DEMAND and len(item) in (2, 3):
        return dict(zip(("source", "target", "bandwidth"), item, strict=False))
    return {"links": item} if vocabulary is SRLG and has_name else None


def _is_matrix(section: Any) -> bool:
    """Whether demands are given as {source: {target: bandwidth}}."""
    return isinstance(section, Mapping) and all(
        isinstance(row, Mapping) and "source" not in map_keys(DEMAND, tuple(map(str, row))).keys
        for row in section.values()
    )


def _with_id(fields: Fields, name: str | None, vocabulary: Vocabulary) -> Fields:
    """The fields with text keys, and with the item's name in the section as its id."""
    named = LocatedDict()
    named.update((str(key), value) for key, value in fields.items())
    named.lines = getattr(fields, "lines", {})
    if name is not None:
        # If the item has a different id, both are kept and later reported as a repeated key.
        key = "srlg" if vocabulary is SRLG else "id"
        named[key if named.get(key, name) == name else f"{key} "] = name
    return named
