"""The formats that mcpath reads, and how each is recognised."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from mcpath.formats.fields.records import Topology
from mcpath.formats.files import Source
from mcpath.model.errors import Fault, InputError, did_you_mean
from mcpath.model.text import join_names

Test = Callable[[Source], bool]

_XML_PROLOG = r"\A(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>)*"


@dataclass(frozen=True, slots=True)
class Format:
    """A format, whose reader in `mcpath.formats.readers` is imported only when it is met."""

    reader: str  # module.function
    suffixes: tuple[str, ...]
    recognises: Test

    def read(self, source: Source) -> Topology:
        module, function = self.reader.split(".")
        reader = getattr(import_module(f"mcpath.formats.readers.{module}"), function)
        topology: Topology = reader(source)
        return topology


def _text(pattern: str, flags: int = re.MULTILINE) -> Test:
    return lambda source: re.search(pattern, source.text, flags) is not None


def _xml(root: str) -> Test:
    starts, matches = _text(r"\A\s*<"), _text(rf"{_XML_PROLOG}<(\w+:)?{root}", re.DOTALL)
    return lambda source: starts(source) and matches(source)


def _json(*keys: str) -> Test:
    """Whether the text is a JSON object with one of these keys, in any letter case."""

    def recognises(source: Source) -> bool:
        if not re.match(r'\s*(//.*+\s*+)*+\{\s*"', source.text):
            return False
        from mcpath.formats.syntax.json_tree import JsonSyntaxError

        try:
            return any(key.casefold() in keys for key in source.json)
        except JsonSyntaxError:
            if source.suffix in FORMATS["yaml"].suffixes:
                return False
            raise

    return recognises


def _all(*tests: Test) -> Test:
    return lambda source: all(test(source) for test in tests)


def _has_link_header(source: Source) -> bool:
    from mcpath.formats.fields.synonyms import LINK
    from mcpath.formats.tables.table import find_table

    return find_table(source, LINK) is not None


_NATIVE = _json("links", "edges")
_YAML_LINKS = r"""(^ *|^\{(.*[ ,])?)["']?(links|edges)["']? *:[ \t]*([\[{&*#!]|$)"""
_IETF_KEYS = ("ietf-network:networks", "ietf-network:network", "ietf-restconf:data", "network")

# The first that recognises a file reads it; failing that, the first with its suffix.
FORMATS = {
    "xlsx": Format("link_table.read", (".xlsx", ".xlsm"), lambda source: source.is_zip),
    "graphml": Format("graphml.read", (".graphml", ".xml"), _xml("graphml")),
    "sndlib-xml": Format("sndlib.read_xml", (), _all(_xml("network"), _text("networkStructure"))),
    "net2plan": Format("net2plan.read", (".n2p",), _xml("network")),
    "node-link": Format("node_link.read", (), _all(_NATIVE, _json("multigraph", "graph"))),
    "ofds": Format("ofds.read", (), _all(_json("networks", "spans"), _text(r'"spans"\s*:'))),
    "json": Format("native.read_json", (".json",), _NATIVE),
    "gnpy": Format("gnpy.read", (), _json("elements", "gnpy-network-topology:topology")),
    "ietf": Format("ietf.read", (), _all(_json("networks", "data", *_IETF_KEYS), _text("node-id"))),
    "yaml": Format("native.read_yaml", (".yaml", ".yml"), _text(_YAML_LINKS, re.M | re.I)),
    "sndlib": Format("sndlib.read_text", (), _text(r"\A\s*\?SNDlib|^NODES *\( *$")),
    "lgf": Format("lgf.read", (".lgf",), _text(r"^[ \t]*@(nodes|edges|arcs)\b")),
    "gml": Format("gml.read", (".gml",), _text(r'(^|")[ \t]*graph\s*\[')),
    "csv": Format("link_table.read", (".csv", ".tsv"), _has_link_header),
}
_OTHER_NAMES = {"yml": "yaml", "tsv": "csv", "n2p": "net2plan"}


def detect_format(source: Source) -> str | None:
    """The name of the format that the content shows, if any does."""
    if not source.is_zip and _json("mcpath_format")(source):  # whatever other keys it has
        return "json"
    return next((name for name, known in FORMATS.items() if known.recognises(source)), None)


def format_of(source: Source, asked: str | None) -> Format:
    """The format asked for; else the one that the content shows; else that of the suffix."""
    if asked is not None:
        name = _OTHER_NAMES.get(asked.lower(), asked.lower())
        if name not in FORMATS:
            fix = did_you_mean(asked, FORMATS) or f"use {join_names([*FORMATS], 'or')}"
            raise InputError(Fault(f"there is no input format {asked!r}", fix))
        return FORMATS[name]
    if found := detect_format(source):
        return FORMATS[found]
    for known in FORMATS.values():
        if source.suffix in known.suffixes:
            return known
    if re.search(r"^[\w-]+:\s", source.text, re.MULTILINE):
        return FORMATS["yaml"]
    fix = f"if it is a network, set `input_format` to {join_names([*FORMATS], 'or')}"
    raise source.error("the file is not in a format that mcpath knows", fix)
