"""The labels, ids and edge keys of the graph formats, as the fields of records."""

from collections.abc import Sequence
from typing import Any

from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import GRAPH
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import RISK_FIELD
from mcpath.model.errors import Place


def pop_key(fields: dict[str, Any], name: str) -> Any:
    """Remove and return the value under a key in any letter case, or None."""
    key = next((key for key in fields if key.casefold() == name), None)
    return None if key is None else fields.pop(key)


def labelled_node(fields: dict[str, Any], place: Place, drawn_label: str | None = None) -> Record:
    """A node record with its `label` field as the label, or else the text drawn on the node."""
    label = pop_key(fields, "label")
    if is_blank(label) or not isinstance(label, str | int | float):
        label = drawn_label
    return Record(fields, place, label=None if label is None else str(label))


def with_id_and_ends(fields: dict[str, Any], **structure: Any) -> dict[str, Any]:
    """Add the id or the ends to the data of a node or an edge.

    Data that has one of the same keys but a different value is moved to `attributes`.
    """
    clashes = {key: fields.pop(key) for key in list(fields) if key.casefold() in structure}
    different = {
        key: value for key, value in clashes.items() if str(value) != str(structure[key.casefold()])
    }
    if different:
        structure["attributes"] = different
    return structure | fields


def merge_network_fields(base: dict[str, Any], override: dict[str, Any]) -> dict[str, Any]:
    """Merge two sets of network fields. SRLGs from both are kept. Two demand lists are a fault."""
    fields = {**base, **override}
    for key, value in base.items():
        meaning = GRAPH.meaning(key)
        if meaning and value != fields[key] and not is_blank(value):
            if meaning.field == RISK_FIELD:
                fields[f"{key} 00"] = value
            elif meaning.field == "demands":
                fields[f"{key} "] = value  # the builder reports this as a repeated key
    return fields


def use_keys_as_ids(edges: Sequence[dict[str, Any]], keys: Sequence[Any]) -> None:
    """Use each edge's key as its id, unless the keys only number parallel edges from 0."""
    keys_by_ends: dict[frozenset[str], set[str]] = {}
    for edge, key in zip(edges, keys, strict=True):
        ends = frozenset(str(edge.get(end)) for end in ("source", "target"))
        keys_by_ends.setdefault(ends, set()).add(str(key))
    if len(keys_by_ends) > 1 and all("0" in group for group in keys_by_ends.values()):
        return
    for edge, key in zip(edges, keys, strict=True):
        if key is not None and not any(name.casefold() == "id" for name in edge):
            edge["id"] = key


def named_keys(keys: Sequence[Any]) -> Sequence[Any]:
    """The edge keys of a networkx multigraph that are strings, with None for the other keys.

    All are None if any string is repeated.
    """
    names = [key if type(key) is str else None for key in keys]
    given = [name for name in names if name is not None]
    return names if len(set(given)) == len(given) else [None] * len(keys)
