"""The formats that mcpath reads, and how each is recognized."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from mcpath.formats.fields.records import Topology
from mcpath.formats.files import Source
from mcpath.model.errors import Fault, InputError, did_you_mean
from mcpath.model.text import join_names

Detector = Callable[[Source], bool]

_XML_PROLOG = r"\A(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>)*"


@dataclass(frozen=True, slots=True)
class Format:
    """An input format. Its reader is imported only when a file needs it."""

    reader: str  # "module.function" in mcpath.formats.readers
    suffixes: tuple[str, ...]
    recognizes: Detector

    def read(self, source: Source) -> Topology:
        """Import the reader and read the file with it."""
        module, function = self.reader.rsplit(".", 1)
        reader = getattr(import_module(f"mcpath.formats.readers.{module}"), function)
        topology: Topology = reader(source)
        return topology


def _has_text(pattern: str, flags: int = re.MULTILINE) -> Detector:
    """A detector for text that contains the pattern."""
    return lambda source: re.search(pattern, source.text, flags) is not None


def _has_word(*words: str) -> Detector:
    """A quick detector for text that contains one of the words, to put before a slow pattern."""
    return lambda source: any(map(source.text.lower().__contains__, words))


def _has_root(root: str) -> Detector:
    """A detector for XML whose root element has this tag."""
    return _both(_has_text(r"\A\s*<"), _has_text(rf"{_XML_PROLOG}<(\w+:)?{root}", re.DOTALL))


def _has_key(*keys: str) -> Detector:
    """A detector for a JSON object that has one of these keys, in any letter case."""

    def recognizes(source: Source) -> bool:
        if not re.match(r'\s*(//.*+\s*+)*+\{\s*"', source.text):
            return False
        from mcpath.formats.syntax.json_tree import JsonSyntaxError

        try:
            return any(key.casefold() in keys for key in source.json)
        except JsonSyntaxError:
            if source.suffix in FORMATS["yaml"].suffixes:
                return False
            raise

    return recognizes


def _both(first: Detector, second: Detector) -> Detector:
    return lambda source: first(source) and second(source)


def _is_text(source: Source) -> bool:
    return not (source.is_zip or source.is_workbook or source.is_shapefile)


def _has_link_header(source: Source) -> bool:
    from mcpath.formats.fields.synonyms import LINK
    from mcpath.formats.tables.table import find_table

    return find_table(source, LINK) is not None


def _is_kml(source: Source) -> bool:
    """Whether the file is KML or an archive of maps. One reader handles all that it may hold."""
    return source.is_map_archive or _has_root(r"kml\b")(source)


def _is_geojson(source: Source) -> bool:
    if not _has_key("type")(source) or _has_key("edges", "nodes")(source):
        return False
    kind = source.json.get("type")
    return kind in (
        "FeatureCollection",
        "Feature",
        "GeometryCollection",
        "LineString",
        "MultiLineString",
    )


_YAML_LINKS = r"""(^ *|^\{(.*[ ,])?)["']?(links|edges)["']? *:[ \t]*([\[{&*#!]|$)"""
_GNPY_KEYS = ("elements", "gnpy-network-topology:topology", "gnpy-api:api")
_IETF_KEYS = ("ietf-network:networks", "ietf-network:network", "ietf-restconf:data", "network")

_has_links = _has_key("links", "edges")
_is_ofds = _both(_has_key("networks", "spans"), _has_text(r'"spans"\s*:'))
_is_sndlib_xml = _both(_has_root("network"), _has_text("networkStructure"))
_is_ietf = _both(_has_key("networks", "data", *_IETF_KEYS), _has_text("node-id"))
_is_ietf_xml = _both(_has_root("(network|data|config|rpc-reply)"), _has_text("yang:ietf-network"))
_is_yaml = _both(_has_word("links", "edges"), _has_text(_YAML_LINKS, re.M | re.I))
_is_sndlib = _both(_has_word("sndlib", "nodes"), _has_text(r"\A\s*\?SNDlib|^NODES *\( *$"))
_is_lgf = _both(_has_word("@"), _has_text(r"^[ \t]*@(nodes|edges|arcs)\b"))
_is_gml = _both(_has_word("graph"), _has_text(r'(^|")[ \t]*graph\s*\['))

# The order matters: a file is read by the first format that recognizes it.
FORMATS = {
    "xlsx": Format("workbooks.read", (".xlsx", ".xlsm", ".xls"), lambda source: source.is_workbook),
    "shapefile": Format("maps.network.read", (".shp", ".zip"), lambda source: source.is_shapefile),
    "kml": Format("maps.network.read", (".kml", ".kmz"), _is_kml),
    "geojson": Format("maps.network.read_geojson", (".geojson",), _is_geojson),
    "graphml": Format("graphml.read", (".graphml", ".xml"), _has_root("graphml")),
    "sndlib-xml": Format("sndlib.read_xml", (), _is_sndlib_xml),
    "net2plan": Format("net2plan.read", (".n2p",), _has_root("network")),
    "node-link": Format("node_link.read", (), _both(_has_links, _has_key("multigraph", "graph"))),
    "ofds": Format("ofds.read", (), _is_ofds),
    "json": Format("native.read_json", (".json",), _has_links),
    "gnpy": Format("gnpy.read", (), _has_key(*_GNPY_KEYS)),
    "ietf": Format("ietf.read", (), _is_ietf),
    "yaml": Format("native.read_yaml", (".yaml", ".yml"), _is_yaml),
    "sndlib": Format("sndlib.read_text", (), _is_sndlib),
    "lgf": Format("lgf.read", (".lgf",), _is_lgf),
    "gml": Format("gml.read", (".gml",), _is_gml),
    "csv": Format("link_table.read", (".csv", ".tsv"), _has_link_header),
}
_ALIASES = {
    "yml": "yaml",
    "tsv": "csv",
    "xls": "xlsx",
    "n2p": "net2plan",
    "kmz": "kml",
    "shp": "shapefile",
}


def detect_format(source: Source) -> str | None:
    """The name of the format, detected from the content alone, or None."""
    if _is_text(source) and _has_key("mcpath_format")(source):  # overrides any other key
        return "json"
    return next((name for name in FORMATS if FORMATS[name].recognizes(source)), None)


def choose_format(source: Source, requested: str | None) -> Format:
    """Choose the format: the one requested, or else by the content, or else by the suffix."""
    if requested in (None, "ietf") and _is_text(source) and _is_ietf_xml(source):
        fix = "export it as JSON; with RESTCONF, ask for application/yang-data+json"
        raise source.error("this is an RFC 8345 topology in XML, which mcpath does not read", fix)
    if requested is not None:
        name = _ALIASES.get(requested.lower(), requested.lower())
        if name not in FORMATS:
            fix = did_you_mean(requested, FORMATS) or f"use {join_names([*FORMATS], 'or')}"
            raise InputError(Fault(f"there is no input format {requested!r}", fix))
        return FORMATS[name]
    if detected := detect_format(source):
        return FORMATS[detected]
    for file_format in FORMATS.values():
        if source.suffix in file_format.suffixes:
            return file_format
    if re.search(r"^[\w-]+:\s", source.text, re.MULTILINE):
        return FORMATS["yaml"]
    fix = f"if it is a network, set `input_format` to {join_names([*FORMATS], 'or')}"
    raise source.error("the file is not in a format that mcpath knows", fix)
