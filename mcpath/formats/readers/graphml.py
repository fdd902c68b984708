"""GraphML, with key defaults, nested graphs, ports, and yEd's labels and positions."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.values import as_text
from mcpath.formats.files import Source
from mcpath.formats.readers.added_risks import copy_risks, states_risks
from mcpath.formats.readers.graph_fields import (
    labelled_node,
    merge_network_fields,
    pop_key,
    use_keys_as_ids,
    with_id_and_ends,
)
from mcpath.formats.readers.graph_structure import PortUse, apply_group, share_ports
from mcpath.formats.readers.graphml_keys import BOOLEANS, Keys
from mcpath.formats.syntax.xml_tree import Element, is_name_token, parse_xml

_ENDS = ("source", "target")
_EDGE_DEFAULTS = {"directed": True, "undirected": False}
_BOX_ATTRS = ("x", "y", "width", "height")
_GEPHI_STYLE = {"r", "g", "b", "size", "x", "y"}
_IGRAPH_ID = re.compile(r"n\d+")


def read(source: Source) -> Topology:
    """Read a network in GraphML."""
    limits.check_items(source.text.count("<edge "), source.name)  # fail before the slow parsing
    root = parse_xml(source.text, source.name, "graphml")
    graphs = list(root.find_all("graph"))
    if len(graphs) != 1:
        cause = f"the file has {len(graphs)} graphs"
        raise source.error(cause, "keep exactly one <graph> in it", root.line)
    (graph,) = graphs
    if hyperedge := next(graph.descendants("hyperedge"), None):
        fix = "give an edge for each pair"
        raise source.error("a hyperedge is not a link", fix, hyperedge.line)

    keys = Keys(root, source)
    contents = _Contents(graph, keys, source)
    file_data, about = keys.record(root), keys.record(graph)
    about.fields = merge_network_fields(dict(file_data.fields), dict(about.fields))
    about.unverified_reasons += file_data.unverified_reasons
    keys.check()
    if "mcpath_format" in about.fields:
        _restore_names(contents.nodes, contents.links)
    else:
        _use_igraph_names(contents.nodes, contents.links)
    return Topology(about, contents.links, contents.nodes, directed=_directed(graph, None, source))


class _Contents:
    """The nodes and links of a graph and of the graphs nested in it."""

    def __init__(self, graph: Element, keys: Keys, source: Source) -> None:
        self._keys, self._source = keys, source
        self.nodes: list[Record] = []
        self.links: list[Record] = []
        self._edges: list[Element] = []  # one for each link
        self._ports: dict[str, dict[str, Record]] = {}  # by node id and port name
        self._linked = {edge.attributes.get(end) for edge in _all_edges(graph) for end in _ENDS}
        self._read_graph(graph, None)
        self._set_link_ids()
        self._apply_ports()

    def _read_graph(self, graph: Element, inherited: bool | None) -> None:
        directed = _directed(graph, inherited, self._source)
        for child in graph.children:
            if child.tag == "node":
                self._read_node(child, directed)
            elif child.tag == "edge":
                self._read_edge(child, directed)
            elif child.tag == "graph":
                self._read_nested([child], Record({}, self._source.place(child.line)), directed)

    def _read_node(self, element: Element, directed: bool | None) -> None:
        node, node_id = _node(element, self._keys.record(element)), element.attributes.get("id")
        if ports := dict(self._read_ports(element, None)):
            self._ports[node_id or ""] = ports
        inner_graphs = list(element.find_all("graph"))  # a node that has one is a group of nodes
        is_linked = node_id in self._linked
        if is_linked or not inner_graphs:
            self.nodes.append(node)
        for edge in element.find_all("edge"):
            self._read_edge(edge, directed)
        if inner_graphs:
            apply_group(node, self._read_nested(inner_graphs, node, directed), is_linked)

    def _read_edge(self, element: Element, inherited: bool | None) -> None:
        link = self._keys.record(element)
        ends = {end: element.attributes.get(end) for end in _ENDS}
        link.fields = with_id_and_ends(dict(link.fields), **ends)
        link.directed = _directed(element, inherited, self._source)
        self.links.append(link)
        self._edges.append(element)
        link_count = len(self.links)
        self._read_nested(list(element.find_all("graph")), link, link.directed)
        if len(self.links) > link_count:
            link.mark_unverified("it contains a graph, whose edges may be its own route")

    def _read_nested(
        self, graphs: Sequence[Element], owner: Record, directed: bool | None
    ) -> list[Record]:
        """Read the graphs inside a node or an edge, and return their nodes.

        The risks of such a graph are its owner's, and those of the owner apply to its edges.
        """
        first_node, first_link = len(self.nodes), len(self.links)
        for graph in graphs:
            copy_risks(self._keys.record(graph), owner)
            self._read_graph(graph, directed)
        for link in self.links[first_link:]:
            copy_risks(owner, link)
        return self.nodes[first_node:]

    def _read_ports(self, parent: Element, outer: Record | None) -> Iterator[tuple[str, Record]]:
        """Yield each port by name. A port inside another one has the risks of both."""
        for element in parent.find_all("port"):
            port = self._keys.record(element)
            if outer:
                copy_risks(outer, port)
            yield element.attributes.get("name", ""), port
            yield from self._read_ports(element, port)

    def _apply_ports(self) -> None:
        names = {node.fields["id"]: node.label for node in self.nodes}
        has_risky_port = {
            node_id
            for node_id, ports in self._ports.items()
            if any(map(states_risks, ports.values()))
        }
        uses = []
        for edge, link in zip(self._edges, self.links, strict=True):
            for end in _ENDS:
                node_id = edge.attributes.get(end, "")
                node, port = names.get(node_id) or node_id, edge.attributes.get(f"{end}port", "")
                if port:
                    uses.append(PortUse(link, end, node, port))
                if port in self._ports.get(node_id, ()):
                    copy_risks(self._ports[node_id][port], link)
                elif node_id in has_risky_port:
                    link.mark_unverified(f"the ports of {node!r} have SRLGs, and it is on none")
        share_ports(uses, is_directed=False)

    def _set_link_ids(self) -> None:
        """Use the ids of the edges, except those that networkx repeats for other pairs of nodes."""
        ids = [edge.attributes.get("id") for edge in self._edges]
        fields = [dict(link.fields) for link in self.links]
        use_keys_as_ids(fields, ids)
        counts = Counter(edge["id"] for edge in fields if isinstance(edge.get("id"), str))
        uses = Counter(map(_edge_identity, ids, self.links))
        for link, edge, edge_id in zip(self.links, fields, ids, strict=True):
            is_repeated = edge_id is not None and edge.get("id") == edge_id and counts[edge_id] > 1
            if is_repeated and uses[_edge_identity(edge_id, link)] == 1:
                edge.setdefault("key", edge.pop("id"))
                link.pair_key = edge_id
                self._source.note(
                    "edge ids that are repeated are kept as the attribute 'key'; "
                    "if equal ids mean one cable, add --also-color-by key"
                )
            link.fields = edge


def _edge_identity(edge_id: str | None, link: Record) -> tuple[str | None, ...]:
    """What tells the edges of a networkx multigraph apart: the key and the ends."""
    ends = [str(link.fields[end]) for end in _ENDS]
    return (edge_id, *(ends if link.directed else sorted(ends)))


def _all_edges(element: Element) -> Iterator[Element]:
    for child in element.children:
        if child.tag == "edge":
            yield child
        if child.tag in ("graph", "node", "edge"):
            yield from _all_edges(child)


def _directed(element: Element, inherited: bool | None, source: Source) -> bool | None:
    """Whether an edge or a graph is directed. If it does not say, `inherited` is returned."""
    if element.tag == "edge":
        name, known, fix = "directed", BOOLEANS, "give true or false"
    else:
        name, known, fix = "edgedefault", _EDGE_DEFAULTS, "give directed or undirected"
    value = element.attributes.get(name, "").strip()
    if value and value.lower() not in known:
        raise source.error(f"{name} is {quote_value(value)}", fix, element.line)
    return known.get(value.lower(), inherited)


def _node(element: Element, record: Record) -> Record:
    """A node record, with the label and position that yEd or Gephi drew it with."""
    data: dict[str, Any] = dict(record.fields)
    graphics = [item for item in element.find_all("data") if item.children]
    texts = (label.text for item in graphics for label in item.descendants("NodeLabel"))
    label = next((" ".join(text.split()) for text in texts if text.strip()), None)
    if box := next((box for item in graphics for box in item.descendants("Geometry")), None):
        with suppress(KeyError, ValueError):
            x, y, width, height = (float(box.attributes[name]) for name in _BOX_ATTRS)
            data["drawing"] = [x + width / 2, y + height / 2]
    elif data.keys() >= _GEPHI_STYLE and isinstance(data["y"], float):
        data["drawing"] = [pop_key(data, "x"), -pop_key(data, "y")]
    fields = with_id_and_ends(data, id=element.attributes.get("id"))
    node = labelled_node(fields, record.place, label)
    return replace(node, unverified_reasons=record.unverified_reasons)


def _use_igraph_names(nodes: Sequence[Record], links: Sequence[Record]) -> None:
    """Name the nodes by their `name` if, as in igraph's files, the ids are only n0, n1, ...

    A link that is named after its ends keeps the name by their ids, such as `n0-n1`, as an alias.
    """
    if not all(_IGRAPH_ID.fullmatch(str(node.fields["id"])) for node in nodes):
        return
    labels = {node.fields["id"]: node.label for node in nodes if node.label}
    renamed = set()
    for node in nodes:
        if node.label is None and isinstance(name := node.fields.get("name"), str | float):
            node.label = as_text(name) or None
            renamed.add(node.fields["id"])
    counts: Counter[str] = Counter()
    for link in links:
        ends = [link.fields[end] for end in _ENDS]
        if "id" not in link.fields and renamed.intersection(ends):
            stem = "-".join(str(labels.get(end, end)) for end in ends)
            counts[stem] += 1
            link.aliases = [stem if counts[stem] == 1 else f"{stem}#{counts[stem]}"]


def _restore_names(nodes: Sequence[Record], links: Sequence[Record]) -> None:
    """Drop the ids that mcpath made up for names that cannot be XML ids, such as `New York`."""
    counts = Counter(node.label or node.fields["id"] for node in nodes)
    names = {
        node.fields["id"]: node.label
        for node in nodes
        if node.label and counts[node.label] == 1 and not is_name_token(node.label)
    }
    for records, keys in ((nodes, ("id",)), (links, _ENDS)):
        for record in records:
            renamed = {key: names.get(record.fields[key], record.fields[key]) for key in keys}
            record.fields = {**record.fields, **renamed}
