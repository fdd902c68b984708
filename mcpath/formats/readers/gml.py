"""GML, as Topology Zoo, networkx and yEd write it. A repeated key is a list."""

import html
import math
import re
from collections.abc import Iterator
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.records import LocatedDict, NumberText, Record, Topology, Unquoted
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import adopt_keys, labelled_node, named_keys, take

_TOKEN = re.compile(r'"[^"]*"?|#[^\n]*|[\[\]]|[^\s"\[\]]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_FRACTION = re.compile(r"\d+\.\d+")
_ENTITY = re.compile(r"&#?\w{1,10};")
_LIST_START = "_networkx_list_start"  # networkx puts it before the item of a list of one


def read(source: Source) -> Topology:
    limits.check_items(source.text.count("edge ["), source.name)  # before any time is spent
    graph = take(_parsed(source), "graph")
    if not isinstance(graph, LocatedDict):
        raise source.error("the file must have exactly one `graph [ ... ]`")
    nodes = [_node(node, source) for node in _blocks(graph, "node", source)]
    edges = list(_blocks(graph, "edge", source))
    for edge in edges:
        _drop_drawing(edge)
    if take(graph, "multigraph") is not None:
        adopt_keys(edges, named_keys([take(edge, "key") for edge in edges]))
    links = [Record(edge, source.place(edge.line)) for edge in edges]
    return Topology(Record(graph, source.place(graph.line)), links, nodes)


def _blocks(graph: LocatedDict, kind: str, source: Source) -> Iterator[LocatedDict]:
    while (found := take(graph, kind)) is not None:
        for block in found if isinstance(found, list) else [found]:
            if not isinstance(block, LocatedDict):
                cause = f"{quote_value(block)} is not a valid {kind}"
                raise source.error(cause, f"write {kind} [ ... ]", graph.lines.get(kind))
            yield block


def _node(node: LocatedDict, source: Source) -> Record:
    graphics = _drop_drawing(node)
    if isinstance(graphics, LocatedDict) and {"x", "y"} <= graphics.keys():
        node["drawing"] = [graphics["x"], graphics["y"]]
    return labelled_node(node, source.place(node.line))


def _drop_drawing(block: LocatedDict) -> Any:
    take(block, "labelgraphics")
    return take(block, "graphics")


def _parsed(source: Source) -> LocatedDict:
    begun = [LocatedDict(1)]
    key: str | None = None
    for count, (token, line) in enumerate(_tokens(source)):
        limits.check_values(count // 2, source.name, line)
        if key is None and token == "]" and len(begun) > 1:
            begun.pop()
        elif key is None:
            if not _KEY.fullmatch(token):
                fix = "give a key, then a number, text in quotes or a [ list ]"
                raise source.error(f"not valid GML: {quote_value(token)} is not a key", fix, line)
            key = token
            begun[-1].lines.setdefault(key, line)
        else:
            value = _value(key, token, line, source)
            limits.check_items(_add(begun[-1], key, value), source.name, line)
            if isinstance(value, LocatedDict):
                limits.check_depth(len(begun), source.name, line)
                begun.append(value)
            key = None
    if key is not None or len(begun) > 1:
        raise source.error("not valid GML: a [ or a key is left open", "close it", begun[-1].line)
    return begun[0]


def _tokens(source: Source) -> Iterator[tuple[str, int]]:
    text, line, counted = source.text, 1, 0
    for match in _TOKEN.finditer(text):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        if not match[0].startswith("#"):
            yield match[0], line


def _value(key: str, token: str, line: int, source: Source) -> Any:
    if token == "[":
        return LocatedDict(line)
    if token == "]" or token.count('"') == 1:
        raise source.error(f"not valid GML: {key} has no complete value", "give it a value", line)
    if token == "NAN":
        return math.nan
    if not token.startswith('"'):
        return (NumberText if _FRACTION.fullmatch(token) else Unquoted)(token)
    text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    return [] if text in (_LIST_START, "[]", "()") else text


def _add(block: LocatedDict, key: str, value: Any) -> int:
    """Put a value under its key, beside any that are there; how many there are now."""
    if key not in block:
        block[key] = value
        return 1
    if not isinstance(block[key], list):
        block[key] = [block[key]]
    block[key].append(value)
    return len(block[key])
