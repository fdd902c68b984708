"""The networks of an RFC 8345 file, as layers of nodes and arcs that can refer to each other."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mcpath.formats.fields.records import Record
from mcpath.formats.readers.ietf.risk_keys import RiskKeys
from mcpath.formats.syntax.json_values import object_records, text_at, value_at, values_at
from mcpath.model.errors import Place
from mcpath.model.names import normalize_name


@dataclass(eq=False)
class Element:
    """What nodes and arcs have in common. `data` is empty if the file names it but lacks it."""

    layer: "Layer"
    id: str
    data: Any
    place: Place
    name: str = ""  # unique in the whole file
    attribute_sources: list[Any] = field(default_factory=list)  # the strongest first
    srlgs: list[str] = field(default_factory=list)
    unverified_reasons: list[str] = field(default_factory=list)
    lower_nodes: list["Node"] = field(default_factory=list)

    def attribute(self, name: str) -> Any:
        """A TE attribute, from the strongest source that has it."""
        values = (value_at(attributes, name) for attributes in self.attribute_sources)
        return next((value for value in values if value is not None), None)

    def add_risks_in(self, value: Any) -> None:
        """Add the SRLGs in a YANG object. A risk key that cannot be read makes this unverified."""
        keys = RiskKeys()
        keys.search(value)
        self.srlgs += keys.srlgs
        self.unverified_reasons += [f"its risk key {key!r} cannot be read" for key in keys.unread]


@dataclass(eq=False)
class Node(Element):
    """A node, with its termination points by id."""

    ports: dict[str, list[Any]] = field(default_factory=dict)


class Port(NamedTuple):
    """A termination point. The id is "" for a link that names only the node."""

    node: Node
    id: str

    @property
    def data(self) -> list[Any]:
        """The entries that the node lists for this termination point."""
        return self.node.ports.get(self.id, [])


@dataclass(eq=False)
class Arc(Element):
    """One direction of a link. `ends` is empty unless the file gives both nodes."""

    ends: tuple[Port, ...] = ()
    # The ports that it uses at each end: its own, its components' and those that support them.
    used_ports: tuple[list[Port], list[Port]] = field(default_factory=lambda: ([], []))
    lower_paths: list[list["Arc"]] = field(default_factory=list)  # side by side, the main one first
    pair_key: Hashable = None
    length: float | None = None

    @property
    def lower_arcs(self) -> list["Arc"]:
        """The arcs of all the paths that it rides."""
        return list(dict.fromkeys(arc for path in self.lower_paths for arc in path))

    @property
    def nodes(self) -> list[Node]:
        """The source and the destination."""
        return [port.node for port in self.ends]


class Layer:
    """One network. A network that the file names but does not hold has no `records`."""

    def __init__(self, name: str, records: Sequence[Record], file: str) -> None:
        self.name, self.records = name, records
        self.place = records[0].place if records else Place(file)
        self.below: list[Layer] = []  # the other layers that this one refers to
        self.nodes: list[Node] = []
        self.arcs: list[Arc] = []
        self._node_by_id: dict[str, Node] = {}
        self._node_by_spelling: dict[str, Node] = {}
        self._arcs_by_id: dict[str, list[Arc]] = {}
        self._arcs_by_port: dict[Port, list[Arc]] = {}
        self._arcs_by_nodes: dict[frozenset[Node], list[Arc]] = {}
        networks = [record.fields for record in records]
        for record in object_records(values_at(networks, "node"), "node", file):
            self._add_node(record)
        for record in object_records(values_at(networks, "link"), "link", file):
            self._add_arc(record)

    def find_node(self, node_id: str) -> Node | None:
        """The node with this id, if the file holds or names it.

        The builder merges names that differ only in case, so they must be one node here too.
        """
        return self._node_by_id.get(node_id) or self._node_by_spelling.get(normalize_name(node_id))

    def node(self, node_id: str) -> Node:
        """The node with this id. An empty one is added if the file does not hold it."""
        node = self.find_node(node_id)
        if node is None:
            node = Node(self, node_id, {}, self.place)
            self._node_by_id[node_id] = self._node_by_spelling[normalize_name(node_id)] = node
            self.nodes.append(node)
        return node

    def find_arcs(self, link_id: str) -> list[Arc]:
        """The arcs with this id. A valid file has at most one."""
        return self._arcs_by_id.get(link_id, [])

    def arcs_named(self, link_id: str) -> list[Arc]:
        """The arcs with this id. An empty one is added if the file does not hold it."""
        if link_id not in self._arcs_by_id:
            self._arcs_by_id[link_id] = [Arc(self, link_id, {}, self.place)]
            self.arcs += self._arcs_by_id[link_id]
        return self._arcs_by_id[link_id]

    def arcs_at(self, port: Port) -> list[Arc]:
        """The arcs that start or end at a termination point."""
        return self._arcs_by_port.get(port, []) if port.id else []

    def arcs_between(self, first: Node, second: Node) -> list[Arc]:
        """The arcs that join two nodes, in either direction."""
        return self._arcs_by_nodes.get(frozenset((first, second)), [])

    def _add_node(self, record: Record) -> None:
        node = Node(self, text_at(record.fields, "node-id"), record.fields, record.place)
        ports = values_at(record.fields, "termination-point")
        for port in object_records(ports, "port", record.place.file or ""):
            node.ports.setdefault(text_at(port.fields, "tp-id"), []).append(port.fields)
        self.nodes.append(node)
        self._node_by_spelling.setdefault(normalize_name(node.id), node)
        if (first := self._node_by_id.setdefault(node.id, node)) is not node:
            first.lower_nodes.append(node)  # a repeated id must not lose the second entry's risks

    def _add_arc(self, record: Record) -> None:
        link = record.fields
        arc = Arc(self, text_at(link, "link-id"), link, record.place)
        self.arcs.append(arc)
        self._arcs_by_id.setdefault(arc.id, []).append(arc)
        source = text_at(link, "source", "source-node")
        target = text_at(link, "destination", "dest-node")
        if source and target:
            arc.ends = (
                Port(self.node(source), text_at(link, "source", "source-tp")),
                Port(self.node(target), text_at(link, "destination", "dest-tp")),
            )
            self._arcs_by_nodes.setdefault(frozenset(arc.nodes), []).append(arc)
            for port in arc.ends:
                self._arcs_by_port.setdefault(port, []).append(arc)


class Layers:
    """The networks of a file. Each is read only when another one refers to it."""

    def __init__(self, networks: Sequence[Record], top: Record, file: str) -> None:
        self._networks, self._file = networks, file
        self.top = Layer(text_at(top.fields, "network-id"), [top], file)
        self._by_name = {self.top.name: self.top}

    def below(self, upper: Layer, reference: Any) -> Layer:
        """The layer that an object in `upper` names with its `network-ref`.

        Without that key it is the only supporting network, or else `upper` itself.
        """
        name = text_at(reference, "network-ref")
        if not name:
            networks = [record.fields for record in upper.records]
            supporting = values_at(networks, "supporting-network")
            name = text_at(supporting, "network-ref") if len(supporting) == 1 else upper.name
        if name not in self._by_name:
            records = [
                record for record in self._networks if text_at(record.fields, "network-id") == name
            ]
            self._by_name[name] = Layer(name, records, self._file)
        layer = self._by_name[name]
        if layer is not upper and layer not in upper.below:
            upper.below.append(layer)
        return layer
