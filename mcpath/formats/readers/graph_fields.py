"""Helpers that several readers share, for labels, SRLGs added by the user, and edge keys."""

from collections.abc import Mapping, Sequence
from typing import Any

from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import GRAPH, LINK
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import RISK_FIELD, looks_like_risk_key, normalize_key
from mcpath.model.errors import Place

_STATE_KEYS = ("unverified", "inactive", "status", "underlay")
_FALSE = ("false", "no", "0")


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


def risk_fields(*mappings: Any) -> dict[str, Any]:
    """Collect the SRLG fields that a user added to a format that has none of its own.

    Repeated keys are numbered, so no value is lost. Keys that only resemble an SRLG key are
    collected too, so that the builder can report them.
    """
    fields: dict[str, Any] = {}
    for mapping in mappings:
        for key, value in mapping.items() if isinstance(mapping, dict) else ():
            if is_risk_key(key):
                fields[f"{key} 0{len(fields)}" if key in fields else key] = value
            elif looks_like_risk_key(key) or LINK.typo_of(key):
                fields[key] = value
    return fields


def is_risk_key(key: str) -> bool:
    """Whether the values under this key are read as SRLGs."""
    meaning = LINK.meaning(key)
    return meaning is not None and meaning.field == RISK_FIELD


def added_fields(*mappings: Any) -> dict[str, Any]:
    """Like `risk_fields`, with the keys that say a link is unverified, inactive or layered.

    A key is also kept if risks are nested in its value, so that the builder can report it.
    """
    fields = risk_fields(*mappings)
    for mapping in mappings:
        for key, value in mapping.items() if isinstance(mapping, dict) else ():
            is_wanted = normalize_key(key) in _STATE_KEYS or _has_nested_risks(value)
            if is_wanted and not is_blank(value):
                fields.setdefault(key, value)
    return fields


def _has_nested_risks(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(looks_like_risk_key, value)) or _has_nested_risks(list(value.values()))
    return isinstance(value, list) and any(map(_has_nested_risks, value))


def add_risks(record: Record, risks: Mapping[str, Any]) -> None:
    """Add SRLG fields to a record. A key that the record already has is numbered."""
    fields = dict(record.fields)
    taken = {key.strip().casefold() for key in fields}
    for key, value in risks.items():
        free_key = key
        while free_key.strip().casefold() in taken:
            free_key = f"{key} 0{len(taken)}" if free_key == key else f"{free_key}0"
        taken.add(free_key.strip().casefold())
        fields[free_key] = value
    record.fields = fields


def copy_risks(origin: Record, record: Record) -> None:
    """Give a record the SRLGs of a group or a port that it belongs to, and any doubt about them."""
    add_risks(record, _stated_risks(origin.fields))
    for reason in origin.unverified_reasons:
        record.mark_unverified(reason)
    if _says_unverified(origin.fields):
        record.mark_unverified("it belongs to a group or a port that is unverified")


def states_risks(record: Record) -> bool:
    """Whether a record has SRLGs, or says that they are not known."""
    has_risks = bool(_stated_risks(record.fields))
    return has_risks or bool(record.unverified_reasons) or _says_unverified(record.fields)


def _stated_risks(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that may hold SRLGs. Blank values and colors such as #ff0000 are left out."""
    return {
        key: value
        for key, value in added_fields(fields).items()
        if normalize_key(key) not in _STATE_KEYS and not is_blank(value)
        if not (normalize_key(key) in ("color", "colour") and str(value).startswith("#"))
    }


def _says_unverified(fields: Mapping[str, Any]) -> bool:
    values = (value for key, value in fields.items() if normalize_key(key) == "unverified")
    return any(not is_blank(value) and str(value).lower() not in _FALSE for value in values)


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
