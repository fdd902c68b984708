"""Writing mcpath's YAML format, with one node, link, SRLG or demand on each line."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from mcpath.formats.writers.document import SECTIONS

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_UNLIMITED_WIDTH = 2**31 - 1
_PLAIN_TEXT = re.compile(r"[^\W\d][\w.#/()-]*( [\w.(][\w.#/()-]*)*")
# Words that some version of YAML reads as a boolean or as null.
_RESERVED_WORDS = frozenset(("y", "n", "yes", "no", "on", "off", "true", "false", "null"))


def write(document: Mapping[str, Any]) -> str:
    """The document as YAML text."""
    events = _document_events(document)
    return yaml.emit(events, Dumper=_DUMPER, width=_UNLIMITED_WIDTH, allow_unicode=True)


def _document_events(document: Mapping[str, Any]) -> Iterator[yaml.Event]:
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
            yield _scalar(key, plain=key == "y")  # the coordinate needs no quotes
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
    """A value, quoted or written so that other YAML readers also give it the right type."""
    if isinstance(value, str):
        plain = plain or bool(_PLAIN_TEXT.fullmatch(value) and value.lower() not in _RESERVED_WORDS)
        return yaml.ScalarEvent(None, None, (True, True), value, style=None if plain else '"')
    text = "null" if value is None else repr(value).lower()
    if isinstance(value, float) and "." not in text:
        text = text.replace("e", ".0e")  # YAML 1.1 reads 1e-07 as a string
    return yaml.ScalarEvent(None, None, (True, True), text)
