"""mcpath's own format, in YAML or JSON. The builder interprets the parsed document."""

import re
from contextlib import suppress
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.syntax.simple_yaml import NotSimpleError, parse_simple_yaml

_LIST = re.compile(r"^\w+: *(\n *- )", re.MULTILINE)
_NEXT_KEY = re.compile(r"\n[^\s#-]|\Z")


def read_yaml(source: Source) -> Topology:
    """Read a network in mcpath's YAML format."""
    _check_list_lengths(source)
    with suppress(NotSimpleError):
        return _topology(parse_simple_yaml(source.text), source)

    from mcpath.formats.syntax.yaml_tree import parse_yaml

    joined_names: dict[str, list[str]] = {}
    topology = _topology(parse_yaml(source.text, source.name, source.warn, joined_names), source)
    topology.joined_names = joined_names
    return topology


def read_json(source: Source) -> Topology:
    """Read a network in mcpath's JSON format."""
    return _topology(source.json, source)


def _check_list_lengths(source: Source) -> None:
    """Check the length of the top-level lists before parsing, which is much slower."""
    if source.text.count("\n") <= limits.MAX_ITEMS:
        return
    for start in _LIST.finditer(source.text):
        if end := _NEXT_KEY.search(source.text, start.end()):
            items = source.text.count(start[1], start.start(), end.start())
            limits.check_items(items, source.name)


def _topology(document: Any, source: Source) -> Topology:
    if isinstance(document, list) and document and isinstance(document[0], dict | list):
        document = {"links": document}  # a plain list of links, as pandas writes it
    if not isinstance(document, dict):
        fix = "put the links under the key 'links', or name the format with `input_format`"
        raise source.error("there is no list of links", fix)
    return Topology(Record(document, source.place()))
