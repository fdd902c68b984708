"""GraphML. What it has no type for is written as JSON text."""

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
_AS_TEXT = {
    "graph": ("name", "srlgs", "demands"),
    "node": ("srlgs", "aliases", "drawing"),
    "edge": ("srlgs", "aliases", "geometry"),
}
_MEASURES = {"graph": GRAPH.quantities, "node": NODE.quantities, "edge": LINK.quantities}

Keys = dict[tuple[str, str, str], str]  # by domain, name and type, the id


def write(document: Mapping[str, Any]) -> str:
    keys: Keys = {}
    about = {k: v for k, v in document.items() if k not in ("nodes", "links", "directed")}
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


def _element(tag: str, item: Mapping[str, Any], own: tuple[str, ...], keys: Keys) -> list[str]:
    start = " ".join(f"{name}={quoteattr(item[name])}" for name in own)
    data = list(_data(tag, {key: item[key] for key in item if key not in own}, keys))
    if not data:
        return [f"    <{tag} {start}/>"]
    return [f"    <{tag} {start}>", *(f"      {line}" for line in data), f"    </{tag}>"]


def _data(domain: str, item: Mapping[str, Any], keys: Keys) -> Iterator[str]:
    values, apart = {}, dict(item.get("attributes", {}))
    for name, value in item.items():
        if name in _AS_TEXT[domain]:
            values[name] = _as_text(name, value)
        elif _fits(name) and (_fits(value) if isinstance(value, str) else type(value) in _TYPES):
            values[name] = value
        elif name != "attributes":
            apart[name] = value
    if apart:
        values["attributes"] = _as_json(apart)
    for name, value in values.items():
        kind = "double" if name in _MEASURES[domain] else _TYPES[type(value)]
        key = keys.setdefault((domain, name, kind), f"d{len(keys)}")
        text = escape(value) if isinstance(value, str) else json.dumps(value)
        yield f'<data key="{key}">{text}</data>'


def _fits(text: str) -> bool:
    return bool(text) and text.isprintable()


def _as_text(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\r", "\n")
    if name in ("srlgs", "aliases") and isinstance(value, list) and all(map(_is_simple, value)):
        return ";".join(value)
    return _as_json(value)


def _is_simple(name: str) -> bool:
    """Whether a name reads back as itself from among others in one text."""
    return _fits(name) and not SEPARATOR.search(name) and not re.search(r"^[\[({]|\d\s+\d", name)


def _as_json(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return _NOT_XML.sub(lambda character: f"\\u{ord(character[0]):04x}", text)
