"""What other formats have in common: labels, added risks, and edge keys that are not ids."""

from collections.abc import Sequence
from typing import Any

from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import GRAPH, LINK
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import RISK_FIELD, looks_like_risk_key
from mcpath.model.errors import Place


def take(fields: dict[str, Any], name: str) -> Any:
    """Remove and return the value under a key in any letter case, or None."""
    key = next((key for key in fields if key.casefold() == name), None)
    return None if key is None else fields.pop(key)


def labelled_node(fields: dict[str, Any], place: Place, drawn_label: str | None = None) -> Record:
    """A node that goes by its `label`, or else by the text drawn on it."""
    label = take(fields, "label")
    if is_blank(label) or not isinstance(label, str | int | float):
        label = drawn_label
    return Record(fields, place, label=None if label is None else str(label))


def with_structure(fields: dict[str, Any], **structure: Any) -> dict[str, Any]:
    """The data of a node or edge with its id or ends; data under those keys become attributes."""
    clashes = {key: fields.pop(key) for key in list(fields) if key.casefold() in structure}
    apart = {k: v for k, v in clashes.items() if str(v) != str(structure[k.casefold()])}
    return {**structure, **({"attributes": apart} if apart else {}), **fields}


def overlaid(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """A network's own data from two places. SRLGs add up; two lists of demands are a fault."""
    fields = {**under, **over}
    for key, value in under.items():
        meaning = GRAPH.meaning(key)
        if meaning and value != fields[key] and not is_blank(value):
            if meaning.field == RISK_FIELD:
                fields[f"{key} 00"] = value
            elif meaning.field == "demands":
                fields[f"{key} "] = value  # shows as a repeated key
    return fields


def risk_fields(*holders: Any) -> dict[str, Any]:
    """What a user has added about risks to a format that knows none, each under a key of its own.

    Keys that only look like one for risks stay as they are, for the builder to object to.
    """
    fields: dict[str, Any] = {}
    for held in holders:
        for key, value in held.items() if isinstance(held, dict) else ():
            meaning = LINK.meaning(key)
            if meaning and meaning.field == RISK_FIELD:
                fields[f"{key} 0{len(fields)}" if key in fields else key] = value
            elif looks_like_risk_key(key) or LINK.slip_from(key):
                fields[key] = value
    return fields


def adopt_keys(edges: Sequence[dict[str, Any]], keys: Sequence[Any]) -> None:
    """Make each edge's key its id, unless the keys merely count parallel edges from 0."""
    counts: dict[frozenset[str], set[str]] = {}
    for edge, key in zip(edges, keys, strict=True):
        ends = frozenset(str(edge.get(end)) for end in ("source", "target"))
        counts.setdefault(ends, set()).add(str(key))
    if len(counts) > 1 and all("0" in found for found in counts.values()):
        return
    for edge, key in zip(edges, keys, strict=True):
        if key is not None and not any(name.casefold() == "id" for name in edge):
            edge["id"] = key


def named_keys(keys: Sequence[Any]) -> Sequence[Any]:
    """The edge keys of a networkx multigraph, if they are names that tell all edges apart."""
    names = [key if type(key) is str else None for key in keys]
    given = [name for name in names if name is not None]
    return names if len(set(given)) == len(given) else [None] * len(keys)
