"""GML, as written by Topology Zoo, networkx and yEd. A repeated key is read as a list."""

import html
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.records import LocatedDict, NumberText, Record, Topology, Unquoted
from mcpath.formats.fields.synonyms import NODE
from mcpath.formats.fields.vocabulary import map_keys
from mcpath.formats.files import Source
from mcpath.formats.readers.added_risks import add_risks, risk_fields
from mcpath.formats.readers.graph_fields import labelled_node, named_keys, pop_key, use_keys_as_ids
from mcpath.formats.readers.graph_structure import PortUse, apply_group, share_ports

_TOKEN = re.compile(r'"[^"]*"?|#[^\n]*|[\[\]]|[^\s"\[\]]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_FRACTION = re.compile(r"\d+\.\d+")
_ENTITY = re.compile(r"&#?\w{1,10};")
_PORT_KEYS = {"sourceport": "source", "targetport": "target"}
_LIST_START = "_networkx_list_start"  # networkx writes this before a list's only item


def read(source: Source) -> Topology:
    """Read a network in GML."""
    limits.check_items(source.text.count("edge ["), source.name)  # fail before the slow parsing
    top_level = _parse(source)
    graph = pop_key(top_level, "graph")
    if not isinstance(graph, LocatedDict):
        raise source.error("the file must have exactly one `graph [ ... ]`")
    nodes = [_node(node, source) for node in _blocks(graph, "node", source)]
    edges = list(_blocks(graph, "edge", source))
    for edge in edges:
        _pop_graphics(edge)
        _read_points(edge)
    if pop_key(graph, "multigraph") is not None:
        use_keys_as_ids(edges, named_keys([pop_key(edge, "key") for edge in edges]))
    links = [Record(edge, source.place(edge.line)) for edge in edges]
    _apply_groups(nodes, links)
    _apply_ports(nodes, links, is_directed=str(graph.get("directed")) == "1")
    about = Record(graph, source.place(graph.line))
    if risks_outside := risk_fields(top_level):
        add_risks(about, risks_outside)
    return Topology(about, links, nodes)


def _read_points(edge: LocatedDict) -> None:
    """Use `points [ point [ Longitude 7 Latitude 50 ] ... ]` as the geometry of an edge."""
    key = next((key for key in edge if key.casefold() == "points"), None)
    if key is None or not isinstance(edge[key], dict) or "geometry" in edge:
        return
    points = pop_key(dict(edge[key]), "point")
    if isinstance(points, list) and points and all(line := [*map(_coordinates, points)]):
        del edge[key]
        edge["geometry"] = line


def _coordinates(point: Any) -> list[Any] | None:
    if isinstance(point, dict):
        keys = map_keys(NODE, tuple(point)).keys
        for first, second in (("lon", "lat"), ("x", "y")):
            if first in keys and second in keys:
                return [point[keys[first]], point[keys[second]]]
    return None


def _apply_groups(nodes: Sequence[Record], links: Sequence[Record]) -> None:
    """Give the risks of yEd's group nodes to their members, which name them with `gid`."""
    members_by_group: dict[str, list[Record]] = defaultdict(list)
    for node in nodes:
        if "gid" in node.fields:
            members_by_group[str(node.fields["gid"])].append(node)
    if not members_by_group:
        return
    linked = {str(link.fields.get(end)) for link in links for end in ("source", "target")}
    groups = {str(node.fields.get("id")): node for node in nodes}
    # Outer groups come first, so that an inner group passes on their risks with its own.
    waiting = [key for key, node in groups.items() if str(node.fields.get("gid")) not in groups]
    while waiting:
        group_id = waiting.pop()
        if members := members_by_group.pop(group_id, None):
            apply_group(groups[group_id], members, group_id in linked)
            waiting += [str(member.fields.get("id")) for member in members]


def _apply_ports(nodes: Sequence[Record], links: Sequence[Record], is_directed: bool) -> None:
    names = {str(node.fields.get("id")): node.label for node in nodes}
    uses = []
    for link in links:
        for key, port in link.fields.items():
            if (end := _PORT_KEYS.get(key.casefold())) and isinstance(port, str):
                node_id = str(link.fields.get(end))
                uses.append(PortUse(link, end, names.get(node_id) or node_id, port))
    share_ports(uses, is_directed)


def _blocks(graph: LocatedDict, kind: str, source: Source) -> Iterator[LocatedDict]:
    """Remove and yield the graph's `node` blocks or `edge` blocks."""
    while (blocks := pop_key(graph, kind)) is not None:
        for block in blocks if isinstance(blocks, list) else [blocks]:
            if not isinstance(block, LocatedDict):
                cause = f"{quote_value(block)} is not a valid {kind}"
                raise source.error(cause, f"write {kind} [ ... ]", graph.lines.get(kind))
            yield block


def _node(node: LocatedDict, source: Source) -> Record:
    graphics = _pop_graphics(node)
    if isinstance(graphics, LocatedDict) and {"x", "y"} <= graphics.keys():
        node["drawing"] = [graphics["x"], graphics["y"]]
    record = labelled_node(node, source.place(node.line))
    if isinstance(node.get("graph"), dict):
        record.mark_unverified("it contains a graph, which is not read")
    return record


def _pop_graphics(block: LocatedDict) -> Any:
    """Remove the drawing styles from a block, and return its `graphics`."""
    pop_key(block, "labelgraphics")
    return pop_key(block, "graphics")


def _parse(source: Source) -> LocatedDict:
    """Parse the file into nested mappings."""
    open_blocks = [LocatedDict(1)]
    key: str | None = None
    for count, (token, line) in enumerate(_tokens(source)):
        limits.check_values(count // 2, source.name, line)
        if key is None and token == "]" and len(open_blocks) > 1:
            open_blocks.pop()
        elif key is None:
            if not _KEY.fullmatch(token):
                fix = "give a key, then a number, text in quotes or a [ list ]"
                raise source.error(f"not valid GML: {quote_value(token)} is not a key", fix, line)
            key = token
            open_blocks[-1].lines.setdefault(key, line)
        else:
            value = _parse_value(key, token, line, source)
            limits.check_items(_add_value(open_blocks[-1], key, value), source.name, line)
            if isinstance(value, LocatedDict):
                limits.check_depth(len(open_blocks), source.name, line)
                open_blocks.append(value)
            key = None
    if key is not None or len(open_blocks) > 1:
        cause = "not valid GML: a [ or a key is left open"
        raise source.error(cause, "close it", open_blocks[-1].line)
    return open_blocks[0]


def _tokens(source: Source) -> Iterator[tuple[str, int]]:
    """Yield each token with its line number, skipping comments."""
    text, line, counted_to = source.text, 1, 0
    for match in _TOKEN.finditer(text):
        line += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        if not match[0].startswith("#"):
            yield match[0], line


def _parse_value(key: str, token: str, line: int, source: Source) -> Any:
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


def _add_value(block: LocatedDict, key: str, value: Any) -> int:
    """Add a value under a key, and return the number of values that the key now has."""
    if key not in block:
        block[key] = value
        return 1
    if not isinstance(block[key], list):
        block[key] = [block[key]]
    block[key].append(value)
    return len(block[key])
