"""The native format as YAML, one node, link, SRLG or demand to a line."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from mcpath.formats.writers.document import SECTIONS

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_UNBROKEN = 2**31 - 1
_WORDS = re.compile(r"[^\W\d][\w.#/()-]*( [\w.(][\w.#/()-]*)*")
# What any version of YAML would read as a flag or as nothing.
_SPECIAL = frozenset(("y", "n", "yes", "no", "on", "off", "true", "false", "null"))


def write(document: Mapping[str, Any]) -> str:
    return yaml.emit(_document(document), Dumper=_DUMPER, width=_UNBROKEN, allow_unicode=True)


def _document(document: Mapping[str, Any]) -> Iterator[yaml.Event]:
    yield from (yaml.StreamStartEvent(), yaml.DocumentStartEvent())
    yield yaml.MappingStartEvent(None, None, True, flow_style=False)
    for key, value in document.items():
        yield _scalar(key)
        yield from _events(value, flow=key not in SECTIONS)
    yield from (yaml.MappingEndEvent(), yaml.DocumentEndEvent(), yaml.StreamEndEvent())


def _events(value: Any, flow: bool = True) -> Iterator[yaml.Event]:
    if isinstance(value, dict):
        yield yaml.MappingStartEvent(None, None, True, flow_style=flow)
        for key, item in value.items():
            yield _scalar(key, plain=key == "y")
            yield from _events(item)
        yield yaml.MappingEndEvent()
    elif isinstance(value, list):
        yield yaml.SequenceStartEvent(None, None, True, flow_style=flow)
        for item in value:
            yield from _events(item)
        yield yaml.SequenceEndEvent()
    else:
        yield _scalar(value)


def _scalar(value: Any, plain: bool = False) -> yaml.ScalarEvent:
    """A value that other YAML readers also take for what it is."""
    if isinstance(value, str):
        plain = plain or bool(_WORDS.fullmatch(value) and value.lower() not in _SPECIAL)
        return yaml.ScalarEvent(None, None, (True, True), value, style=None if plain else '"')
    text = "null" if value is None else repr(value).lower()
    if isinstance(value, float) and "." not in text:
        text = text.replace("e", ".0e")
    return yaml.ScalarEvent(None, None, (True, True), text)
