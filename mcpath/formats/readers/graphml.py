"""GraphML, with key defaults, nested graphs, and yEd's labels and positions."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import Record, Topology, Unquoted
from mcpath.formats.fields.synonyms import LINK, NODE
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import (
    labelled_node,
    merge_network_fields,
    pop_key,
    risk_fields,
    use_keys_as_ids,
    with_id_and_ends,
)
from mcpath.formats.syntax.xml_tree import Element, parse_xml
from mcpath.model.errors import Fault
from mcpath.model.text import join_names

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_EDGE_DEFAULTS = {"directed": True, "undirected": False}
_STANDARD_ATTRS = ("id", "source", "target", "directed", "sourceport", "targetport", "edgedefault")
_STANDARD_TAGS = ("data", "desc", "edge", "graph", "key", "locator", "node", "port")
_BOX_ATTRS = ("x", "y", "width", "height")
_GEPHI_STYLE = {"r", "g", "b", "size", "x", "y"}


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

    keys = _Keys(root, source)
    links, edge_fields, edge_ids = [], [], []
    linked_nodes: set[str | None] = set()
    for edge, directed in _edges(graph, None, source):
        ends = {end: edge.attributes.get(end) for end in ("source", "target")}
        linked_nodes.update(ends.values())
        edge_fields.append(with_id_and_ends(keys.data(edge), **ends))
        edge_ids.append(edge.attributes.get("id"))
        links.append(Record(edge_fields[-1], source.place(edge.line), directed=directed))
    use_keys_as_ids(edge_fields, edge_ids)
    nodes = []
    for node in _nodes(graph):
        record = _node(node, keys.data(node), source)
        inner = node.find("graph")  # a node with an inner graph is a group of nodes
        if inner is None or node.attributes.get("id") in linked_nodes:
            nodes.append(record)
        if inner and (_has_risks(record.fields) or _has_risks(keys.data(inner))):
            fix = "put them on each node"
            source.warn(f"the SRLGs of a group of nodes are not applied to its nodes; {fix}")
    if any(_has_risks(keys.data(port)) for port in graph.descendants("port")):
        source.warn("the SRLGs of ports are not read; put them on the edges")
    network_fields = merge_network_fields(keys.data(root), keys.data(graph))
    about = Record(network_fields, source.place(graph.line))
    keys.log.check()
    if keys.undeclared:
        key_ids = join_names([*keys.undeclared], "or", most=3)
        fix = 'if it contains SRLGs, declare it with attr.name="srlgs"'
        source.warn(f"no <key> declares {key_ids}, so the meaning of that <data> is unknown; {fix}")
    return Topology(about, links, nodes, directed=_directed(graph, None, source))


def _directed(element: Element, inherited: bool | None, source: Source) -> bool | None:
    """Whether an edge or a graph is directed. If it does not say, `inherited` is returned."""
    if element.tag == "edge":
        name, known, fix = "directed", _BOOLEANS, "give true or false"
    else:
        name, known, fix = "edgedefault", _EDGE_DEFAULTS, "give directed or undirected"
    value = element.attributes.get(name, "").strip()
    if value and value.lower() not in known:
        raise source.error(f"{name} is {quote_value(value)}", fix, element.line)
    return known.get(value.lower(), inherited)


def _edges(
    element: Element, inherited: bool | None, source: Source
) -> Iterator[tuple[Element, bool | None]]:
    """Yield each edge at any depth, and whether it is directed."""
    directed = _directed(element, inherited, source)
    if element.tag == "edge":
        yield element, directed
    for child in element.children:
        if child.tag in ("graph", "node", "edge"):
            yield from _edges(child, directed, source)


def _has_risks(fields: Mapping[str, Any]) -> bool:
    """Whether the fields list any SRLG. A display color such as #ff0000 does not count."""
    return any(value and not str(value).startswith("#") for value in risk_fields(fields).values())


class _Keys:
    """The <key> declarations, which give each <data> element its name, type and default."""

    def __init__(self, root: Element, source: Source) -> None:
        self._source, self.log, self._copies = source, FaultLog(), 0
        self._keys: dict[str, Element] = {}
        self.undeclared: dict[str, None] = {}
        self._defaults: dict[str, dict[str, Any]] = {}
        for key in root.find_all("key"):
            if self._keys.setdefault(key.attributes.get("id", ""), key) is not key:
                self._report_repeat(f"the key id {key.attributes.get('id')!r} is repeated", key)
            if default := key.text_of("default"):
                domain = key.attributes.get("for", "all")
                for tag in ("node", "edge") if domain == "all" else (domain,):
                    self._defaults.setdefault(tag, {})[_key_name(key)] = _typed_value(default, key)

    def data(self, element: Element) -> dict[str, Any]:
        """The values of a node, an edge or a graph by name, including the defaults."""
        values = element.extras(*_STANDARD_ATTRS, *_STANDARD_TAGS)
        edge_labels: list[str] = []
        for item in element.find_all("data"):
            key_id = item.attributes.get("key", "")
            key = self._keys.get(key_id) or self._undeclared_key(key_id, item)
            if "yfiles.type" in key.attributes:
                labels = (label.text.strip() for label in item.descendants("EdgeLabel"))
                edge_labels += filter(None, labels)
                continue
            if (name := _key_name(key)) in values:
                self._report_repeat(f"the key {name!r} is repeated in one {element.tag}", item)
            is_list = any(any(child.texts()) for child in item.children)
            values[name] = [*item.texts()] if is_list else _typed_value(item.text, key)
        if edge_labels:
            values.setdefault("label", "; ".join(edge_labels))
        for name, default in self._defaults.get(element.tag, {}).items():
            if name not in values:
                values[name] = default
                self._copies += limits.text_weight(str(default))
        limits.check_copies(self._copies, "key defaults", self._source.name, element.line)
        return values

    def _undeclared_key(self, key_id: str, item: Element) -> Element:
        """Make a key that uses its id as its name. Remember the id if it is not a known field."""
        if not (LINK.meaning(key_id) or NODE.meaning(key_id)):
            self.undeclared[quote_value(key_id)] = None
        return Element("key", {"id": key_id}, item.line, [])

    def _report_repeat(self, cause: str, element: Element) -> None:
        self.log.add(Fault(cause, "give it once", self._source.place(element.line)))


def _key_name(key: Element) -> str:
    return key.attributes.get("attr.name") or key.attributes.get("id", "")


def _typed_value(text: str, key: Element) -> Any:
    """Convert text to the type that its key declares."""
    kind = key.attributes.get("attr.type", "string")
    if kind == "string":
        return text.strip() if "\n" in text else text  # an XML formatter may have indented it
    text = text.strip()
    if kind == "boolean":
        return _BOOLEANS.get(text.lower(), text)
    if kind in ("float", "double"):
        with suppress(ValueError):
            return float(text)  # so that the SRLG 100.0 is the SRLG 100
    return Unquoted(text)


def _nodes(graph: Element) -> Iterator[Element]:
    """Yield each node, including those in nested graphs."""
    for node in graph.find_all("node"):
        yield node
        for inner in node.find_all("graph"):
            yield from _nodes(inner)


def _node(element: Element, data: dict[str, Any], source: Source) -> Record:
    """A node record, with the label and position that yEd or Gephi drew it with."""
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
    return labelled_node(fields, source.place(element.line), label)
