"""Writing GraphML. Values that GraphML has no type for are written as JSON text."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from mcpath.formats.fields.saved_fields import SAVED_LINK, SAVED_NODE
from mcpath.formats.fields.synonyms import GRAPH, LINK, NODE
from mcpath.formats.fields.values import SEPARATOR
from mcpath.formats.syntax.xml_tree import is_name_token
from mcpath.formats.writers.native_json import json_line
from mcpath.model.errors import Fault, InputError
from mcpath.model.names import normalize_name

_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LIKE_A_LIST = re.compile(r"^[\[({]|\d\s+\d")
_FIELDS = {
    "graph": {*GRAPH.names},
    "node": {*SAVED_NODE.names, "label"},
    "edge": {*SAVED_LINK.names},
}
_NUMERIC_FIELDS = {"graph": GRAPH.quantities, "node": NODE.quantities, "edge": LINK.quantities}

Keys = dict[tuple[str, str, str], str]  # the id of each <key>, by domain, name and type


def write(document: Mapping[str, Any]) -> str:
    """The document as GraphML text."""
    keys: Keys = {}
    about = {key: document[key] for key in document if key not in ("nodes", "links", "directed")}
    body = [f"    {line}" for line in _data("graph", about, keys)]
    xml_ids = _node_ids(document["nodes"])
    for node in document["nodes"]:
        name, data = node["id"], {key: node[key] for key in node if key != "id"}
        if xml_ids[name] != name:
            data = {"label": name, **data}
        body += _element("node", {"id": xml_ids[name]}, data, keys)
    for link in document["links"]:
        data = dict(link)
        # The id of an edge is optional. One that GraphML does not allow is written as data.
        structure = {"id": data.pop("id")} if is_name_token(link["id"]) else {}
        structure |= {end: xml_ids[data.pop(end)] for end in ("source", "target")}
        body += _element("edge", structure, data, keys)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{key}" for="{domain}" attr.name={quoteattr(name)} attr.type="{kind}"/>'
            for (domain, name, kind), key in keys.items()
        ),
        '  <graph edgedefault="undirected">',
        *body,
        "  </graph>",
        "</graphml>\n",
    ]
    text = "\n".join(lines)
    if control := _NOT_XML.search(text):
        cause = f"a name contains the character {control[0]!r}, which GraphML cannot store"
        raise InputError(Fault(cause, "write .yaml or .json, or remove the character"))
    return text


def _node_ids(nodes: Sequence[Mapping[str, Any]]) -> dict[str, str]:
    """The XML id for each node: its name if GraphML allows that, or else a similar, unused name."""
    names = (name for node in nodes for name in (node["id"], *node.get("aliases", ())))
    taken = {normalize_name(name) for name in names if is_name_token(name)}
    xml_ids: dict[str, str] = {}
    for node in nodes:
        xml_id = name = node["id"]
        if not is_name_token(name):
            stem = "".join(letter if is_name_token(letter) else "_" for letter in name)
            xml_id = stem
            while normalize_name(xml_id) in taken:
                xml_id = f"{xml_id}.{len(xml_ids)}"
            taken.add(normalize_name(xml_id))
        xml_ids[name] = xml_id
    return xml_ids


def _element(
    tag: str, structure: Mapping[str, str], item: Mapping[str, Any], keys: Keys
) -> list[str]:
    """The lines of one <node> or <edge>. `structure` has its XML attributes."""
    start = " ".join(f"{name}={quoteattr(value)}" for name, value in structure.items())
    data = list(_data(tag, item, keys))
    if not data:
        return [f"    <{tag} {start}/>"]
    return [f"    <{tag} {start}>", *(f"      {line}" for line in data), f"    </{tag}>"]


def _data(domain: str, item: Mapping[str, Any], keys: Keys) -> Iterator[str]:
    """Yield a <data> element for each value, and add any new key to `keys`."""
    values, nested = {}, dict(item.get("attributes", {}))
    for name, value in item.items():
        if name == "attributes":
            continue
        if name in _FIELDS[domain] and isinstance(value, str | list | dict):
            values[name] = _as_text(name, value)
        elif is_name_token(name) and _is_storable(value):  # the name of a key is an NMTOKEN too
            values[name] = value
        else:
            nested[name] = value
    if nested:
        values["attributes"] = _as_json(nested)
    for name, value in values.items():
        kind = "double" if name in _NUMERIC_FIELDS[domain] else _TYPES[type(value)]
        key = keys.setdefault((domain, name, kind), f"d{len(keys)}")
        text = escape(value, {"\r": "&#13;"}) if isinstance(value, str) else json.dumps(value)
        yield f'<data key="{key}">{text}</data>'


def _is_storable(value: Any) -> bool:
    """Whether GraphML has a type for the value, and it is read back unchanged."""
    if isinstance(value, str):
        return value != "" and value.isprintable()
    return type(value) in _TYPES


def _as_text(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if name in ("srlgs", "aliases") and isinstance(value, list) and all(map(_can_be_joined, value)):
        return ";".join(value)
    return _as_json(value)


def _can_be_joined(name: str) -> bool:
    """Whether a name is read back unchanged from a list separated by semicolons."""
    return _is_storable(name) and not SEPARATOR.search(name) and not _LIKE_A_LIST.search(name)


def _as_json(value: Any) -> str:
    return _NOT_XML.sub(lambda character: f"\\u{ord(character[0]):04x}", json_line(value))
