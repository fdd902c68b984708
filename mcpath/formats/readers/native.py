"""mcpath's own format, as YAML or JSON. The builder knows its shape."""

import re
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source

_LIST = re.compile(r"^\w+: *(\n *- )", re.MULTILINE)
_NEXT_KEY = re.compile(r"\n[^\s#-]|\Z")


def read_yaml(source: Source) -> Topology:
    from mcpath.formats.syntax.yaml_tree import parse_yaml

    _check_lengths(source)
    return _topology(parse_yaml(source), source)


def read_json(source: Source) -> Topology:
    return _topology(source.json, source)


def _check_lengths(source: Source) -> None:
    """Count the items of the outermost lists, which is far quicker than parsing them."""
    for start in _LIST.finditer(source.text):
        if end := _NEXT_KEY.search(source.text, start.end()):
            items = source.text.count(start[1], start.start(), end.start())
            limits.check_items(items, source.name)


def _topology(document: Any, source: Source) -> Topology:
    if isinstance(document, list) and document and isinstance(document[0], dict | list):
        document = {"links": document}  # as a data frame is written
    if not isinstance(document, dict):
        fix = "put the links under the key 'links', or name the format with `input_format`"
        raise source.error("there is no list of links", fix)
    return Topology(Record(document, source.place()))
