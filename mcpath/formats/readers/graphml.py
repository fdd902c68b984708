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
    adopt_keys,
    labelled_node,
    overlaid,
    risk_fields,
    take,
    with_structure,
)
from mcpath.formats.syntax.xml_tree import Element, parse_xml
from mcpath.model.errors import Fault
from mcpath.model.text import join_names

_FLAGS = {"true": True, "1": True, "false": False, "0": False}
_DEFAULTS = {"directed": True, "undirected": False}
_OWN_ATTRIBUTES = ("id", "source", "target", "directed", "sourceport", "targetport", "edgedefault")
_OWN_ELEMENTS = ("data", "desc", "edge", "graph", "key", "locator", "node", "port")
_GEPHI_STYLE = {"r", "g", "b", "size", "x", "y"}


def read(source: Source) -> Topology:
    limits.check_items(source.text.count("<edge "), source.name)  # before any time is spent
    root = parse_xml(source, "graphml")
    graphs = list(root.all("graph"))
    if len(graphs) != 1:
        cause = f"the file has {len(graphs)} graphs"
        raise source.error(cause, "keep exactly one <graph> in it", root.line)
    (graph,) = graphs
    if hyperedge := next(graph.below("hyperedge"), None):
        raise source.error(
            "a hyperedge is not a link", "give an edge for each pair", hyperedge.line
        )

    keys = _Keys(root, source)
    found = list(_edges(graph, None, source))
    edges = [edge for edge, _ in found]
    ends = [{end: edge.attributes.get(end) for end in ("source", "target")} for edge in edges]
    data = [with_structure(keys.data(edge), **two) for edge, two in zip(edges, ends, strict=True)]
    adopt_keys(data, [edge.attributes.get("id") for edge in edges])
    links = [
        Record(fields, source.place(edge.line), directed=directed)
        for fields, (edge, directed) in zip(data, found, strict=True)
    ]
    linked = {name for two in ends for name in two.values()}
    nodes = []
    for node in _nodes(graph):
        record = _node(node, keys.data(node), source)
        if node.first("graph") is None or node.attributes.get("id") in linked:
            nodes.append(record)
        inner = node.first("graph")
        if inner and (_has_risks(record.fields) or _has_risks(keys.data(inner))):
            source.warn("the SRLGs of a group of nodes are not applied to its nodes; put them on each node")
    if any(_has_risks(keys.data(port)) for port in graph.below("port")):
        source.warn("the SRLGs of ports are not read; put them on the edges")
    about = Record(overlaid(keys.data(root), keys.data(graph)), source.place(graph.line))
    keys.log.check()
    if keys.undeclared:
        source.warn(
            f"no <key> declares {join_names([*keys.undeclared], 'or', most=3)}, so what such <data> "
            'means is unknown; if it holds SRLGs, declare it with attr.name="srlgs"'
        )
    return Topology(about, links, nodes, directed=_directed(graph, None, source))


def _directed(element: Element, outer: bool | None, source: Source) -> bool | None:
    """Whether an edge or a graph says that it is directed, or else the graph around it."""
    name, known = ("directed", _FLAGS) if element.tag == "edge" else ("edgedefault", _DEFAULTS)
    stated = element.attributes.get(name, "").strip()
    if stated and stated.lower() not in known:
        fix = "give true or false" if known is _FLAGS else "give directed or undirected"
        raise source.error(f"{name} is {quote_value(stated)}", fix, element.line)
    return known.get(stated.lower(), outer)


def _edges(
    element: Element, outer: bool | None, source: Source
) -> Iterator[tuple[Element, bool | None]]:
    """The edges at any depth, each with whether it is directed."""
    directed = _directed(element, outer, source)
    if element.tag == "edge":
        yield element, directed
    for child in element.children:
        if child.tag in ("graph", "node", "edge"):
            yield from _edges(child, directed, source)


def _has_risks(fields: Mapping[str, Any]) -> bool:
    return any(value and not str(value).startswith("#") for value in risk_fields(fields).values())


class _Keys:
    """The declared keys, which turn an element's <data> into named values."""

    def __init__(self, root: Element, source: Source) -> None:
        self._source, self.log, self._copies = source, FaultLog(), 0
        self._keys: dict[str, Element] = {}
        self.undeclared: dict[str, None] = {}
        self._defaults: dict[str, dict[str, Any]] = {}
        for key in root.all("key"):
            if self._keys.setdefault(key.attributes.get("id", ""), key) is not key:
                self._fault(f"the key id {key.attributes.get('id')!r} is repeated", key)
            if default := key.text_of("default"):
                domain = key.attributes.get("for", "all")
                for tag in ("node", "edge") if domain == "all" else (domain,):
                    self._defaults.setdefault(tag, {})[_name(key)] = _typed(default, key)

    def data(self, element: Element) -> dict[str, Any]:
        found = element.extras(*_OWN_ATTRIBUTES, *_OWN_ELEMENTS)
        drawn: list[str] = []
        for item in element.all("data"):
            key_id = item.attributes.get("key", "")
            key = self._keys.get(key_id) or self._undeclared(key_id, item)
            if "yfiles.type" in key.attributes:
                drawn += filter(None, (label.text.strip() for label in item.below("EdgeLabel")))
                continue
            if (name := _name(key)) in found:
                self._fault(f"the key {name!r} is repeated in one {element.tag}", item)
            is_list = any(any(child.texts()) for child in item.children)
            found[name] = [*item.texts()] if is_list else _typed(item.text, key)
        if drawn:
            found.setdefault("label", "; ".join(drawn))
        for name, default in self._defaults.get(element.tag, {}).items():
            if name not in found:
                found[name] = default
                self._copies += limits.weight(str(default))
        limits.check_copies(self._copies, "key defaults", self._source.name, element.line)
        return found

    def _undeclared(self, key_id: str, item: Element) -> Element:
        """A key whose id stands in for its name."""
        if not (LINK.meaning(key_id) or NODE.meaning(key_id)):
            self.undeclared[quote_value(key_id)] = None
        return Element("key", {"id": key_id}, item.line, [])

    def _fault(self, cause: str, element: Element) -> None:
        self.log.add(Fault(cause, "give it once", self._source.place(element.line)))


def _name(key: Element) -> str:
    return key.attributes.get("attr.name") or key.attributes.get("id", "")


def _typed(text: str, key: Element) -> Any:
    kind = key.attributes.get("attr.type", "string")
    if kind == "string":
        return text.strip() if "\n" in text else text  # set apart from its tags by a formatter
    text = text.strip()
    if kind == "boolean":
        return _FLAGS.get(text.lower(), text)
    if kind in ("float", "double"):
        with suppress(ValueError):
            return float(text)  # so that the SRLG 100.0 is the SRLG 100
    return Unquoted(text)


def _nodes(graph: Element) -> Iterator[Element]:
    for node in graph.all("node"):
        yield node
        for inner in node.all("graph"):
            yield from _nodes(inner)


def _node(element: Element, data: dict[str, Any], source: Source) -> Record:
    drawn = [item for item in element.all("data") if item.children]
    texts = (label.text for item in drawn for label in item.below("NodeLabel"))
    label = next((" ".join(text.split()) for text in texts if text.strip()), None)
    if box := next((box for item in drawn for box in item.below("Geometry")), None):
        with suppress(KeyError, ValueError):
            x, y, width, height = (float(box.attributes[k]) for k in ("x", "y", "width", "height"))
            data["drawing"] = [x + width / 2, y + height / 2]
    elif data.keys() >= _GEPHI_STYLE and isinstance(data["y"], float):
        data["drawing"] = [take(data, "x"), -take(data, "y")]
    fields = with_structure(data, id=element.attributes.get("id"))
    return labelled_node(fields, source.place(element.line), label)
