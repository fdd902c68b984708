"""The lists of a native document, in each shape they may take, as records."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.records import LocatedDict, LocatedList, Record
from mcpath.formats.fields.synonyms import DEMAND, LINK, NODE, SRLG
from mcpath.formats.fields.values import as_names, is_blank, parse_embedded_json
from mcpath.formats.fields.vocabulary import Vocabulary, map_keys
from mcpath.model.errors import Fault, Place

Fields = Mapping[str, Any]
# Reads an item that is not a mapping, or gives None; is told whether the item stands under a name.
Shorthand = Callable[[Any, bool], Fields | None]


def _short_node(item: Any, named: bool) -> Fields | None:
    return None if named or isinstance(item, list) else {"id": item}


def _short_link(item: Any, named: bool) -> Fields | None:
    if not isinstance(item, list) or len(item) < 2:
        return None
    source, target, *rest = item
    return {"source": source, "target": target, "srlgs": rest[0] if len(rest) == 1 else rest}


def _short_group(item: Any, named: bool) -> Fields | None:
    if isinstance(item, list):
        return {"links": item} if named else None
    return None if named else {"id": item}


def _short_demand(item: Any, named: bool) -> Fields | None:
    if not isinstance(item, list) or len(item) not in (2, 3):
        return None
    return dict(zip(("source", "target", "bandwidth"), item, strict=False))


_SHAPES: dict[Vocabulary, tuple[Shorthand, str]] = {
    NODE: (_short_node, "a name, or as {id: A, lat: 52.5, lon: 13.4}"),
    LINK: (_short_link, "[A, B], or as {source: A, target: B, srlgs: [duct]}"),
    SRLG: (_short_group, "duct: {probability: 0.001, links: [ab]}"),
    DEMAND: (_short_demand, "{source: A, target: B, bandwidth: 10}"),
}


def section(about: Entry, field: str, vocabulary: Vocabulary) -> list[Record]:
    """The records under one key of the document."""
    return list(_records(about, about.key(field) or field, about.raw(field), vocabulary))


def group_sections(about: Entry) -> list[Record]:
    """The records under every key of the document that names risks."""
    return [r for key, held in about.risk_values() for r in _records(about, key, held, SRLG)]


def _records(about: Entry, key: str, held: Any, vocabulary: Vocabulary) -> Iterator[Record]:
    whole = about.record.place_of(key)
    shorthand, shape = _SHAPES[vocabulary]
    fix = f"write each {vocabulary.kind} as {shape}"
    held = about.converted(key, held, parse_embedded_json)
    if is_blank(held):
        return
    if vocabulary is SRLG and isinstance(held, str):
        held = about.converted(key, held, as_names) or []
    if vocabulary is DEMAND and _is_matrix(held):
        held = [[start, end, size] for start, row in held.items() for end, size in row.items()]
    if not isinstance(held, Mapping | list | tuple):
        about.log.add(Fault(f"{key} is {quote_value(held)}, not a list", fix, whole))
        return
    for number, (name, item, line) in enumerate(_items(held), 1):
        which = f"number {number}" if name is None else quote_value(name)
        place = Place(whole.file, line or whole.line, f"{vocabulary.kind} {which}")
        fields = item if isinstance(item, Mapping) else shorthand(item, name is not None)
        if name is not None and is_blank(item):
            fields = {}
        if fields is None:
            about.log.add(
                Fault(f"{quote_value(item)} is not a valid {vocabulary.kind}", fix, place)
            )
        else:
            yield Record(_with_id(fields, name, vocabulary), place)


def _items(held: Any) -> Iterator[tuple[str | None, Any, int | None]]:
    """Each item with the name that it stands under, if any, and its line, if known."""
    if isinstance(held, Mapping):
        lines = held.lines if isinstance(held, LocatedDict) else {}
        return ((str(name), item, lines.get(name)) for name, item in held.items())
    if isinstance(held, LocatedList):
        return ((None, item, line) for item, line in zip(held, held.lines, strict=True))
    return ((None, item, getattr(item, "line", None)) for item in held)


def _is_matrix(held: Any) -> bool:
    """Whether demands are given as {source: {target: bandwidth}}."""
    return isinstance(held, Mapping) and all(
        isinstance(row, Mapping) and "source" not in map_keys(DEMAND, tuple(map(str, row))).keys
        for row in held.values()
    )


def _with_id(fields: Fields, name: str | None, vocabulary: Vocabulary) -> Fields:
    if name is None and isinstance(fields, LocatedDict):
        return fields
    named = LocatedDict()
    named.update((str(key), value) for key, value in fields.items())
    named.lines = getattr(fields, "lines", {})
    if name is not None:
        # An `id` that contradicts the name it stands under shows as a repeated key.
        key = "srlg" if vocabulary is SRLG else "id"
        named[key if named.get(key, name) == name else f"{key} "] = name
    return named
