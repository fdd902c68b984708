"""Writing GraphML. Values that GraphML has no type for are written as JSON text."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from mcpath.formats.fields.synonyms import GRAPH, LINK, NODE
from mcpath.formats.fields.values import SEPARATOR
from mcpath.model.errors import Fault, InputError

_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LIKE_A_LIST = re.compile(r"^[\[({]|\d\s+\d")
_TEXT_FIELDS = {
    "graph": ("name", "srlgs", "demands"),
    "node": ("srlgs", "aliases", "drawing"),
    "edge": ("srlgs", "aliases", "geometry"),
}
_NUMERIC_FIELDS = {"graph": GRAPH.quantities, "node": NODE.quantities, "edge": LINK.quantities}

Keys = dict[tuple[str, str, str], str]  # the id of each <key>, by domain, name and type


def write(document: Mapping[str, Any]) -> str:
    """The document as GraphML text."""
    keys: Keys = {}
    about = {key: document[key] for key in document if key not in ("nodes", "links", "directed")}
    body = [f"    {line}" for line in _data("graph", about, keys)]
    for node in document["nodes"]:
        body += _element("node", node, ("id",), keys)
    for link in document["links"]:
        body += _element("edge", link, ("id", "source", "target"), keys)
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


def _element(tag: str, item: Mapping[str, Any], xml_keys: tuple[str, ...], keys: Keys) -> list[str]:
    """The lines of one <node> or <edge>."""
    start = " ".join(f"{name}={quoteattr(item[name])}" for name in xml_keys)
    data = list(_data(tag, {key: item[key] for key in item if key not in xml_keys}, keys))
    if not data:
        return [f"    <{tag} {start}/>"]
    return [f"    <{tag} {start}>", *(f"      {line}" for line in data), f"    </{tag}>"]


def _data(domain: str, item: Mapping[str, Any], keys: Keys) -> Iterator[str]:
    """Yield a <data> element for each value, and add any new key to `keys`."""
    values, nested = {}, dict(item.get("attributes", {}))
    for name, value in item.items():
        if name in _TEXT_FIELDS[domain]:
            values[name] = _as_text(name, value)
        elif _is_storable(name) and _is_storable(value):
            values[name] = value
        elif name != "attributes":
            nested[name] = value
    if nested:
        values["attributes"] = _as_json(nested)
    for name, value in values.items():
        kind = "double" if name in _NUMERIC_FIELDS[domain] else _TYPES[type(value)]
        key = keys.setdefault((domain, name, kind), f"d{len(keys)}")
        text = escape(value) if isinstance(value, str) else json.dumps(value)
        yield f'<data key="{key}">{text}</data>'


def _is_storable(value: Any) -> bool:
    """Whether GraphML has a type for the value, and it is read back unchanged."""
    if isinstance(value, str):
        return value != "" and value.isprintable()
    return type(value) in _TYPES


def _as_text(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\r", "\n")
    if name in ("srlgs", "aliases") and isinstance(value, list) and all(map(_can_be_joined, value)):
        return ";".join(value)
    return _as_json(value)


def _can_be_joined(name: str) -> bool:
    """Whether a name is read back unchanged from a list separated by semicolons."""
    return _is_storable(name) and not SEPARATOR.search(name) and not _LIKE_A_LIST.search(name)


def _as_json(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return _NOT_XML.sub(lambda character: f"\\u{ord(character[0]):04x}", text)
